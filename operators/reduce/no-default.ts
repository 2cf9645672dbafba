import { invalidArgument } from '../../src/errors/arguments.js';

/** Refuses the default value that RxJS takes as a last argument. Ignored, it would be missed only by an empty source. */
export function checkNoDefault(name: string, rest: readonly unknown[]): void {
  if (rest.length > 0) throw invalidArgument(name, 'a default value', `given to ${name}OrDefault`, rest[0]);
}
