/** Describes a value for an error message, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value) return Array.isArray(value) ? 'an array' : 'an object';
  return String(value) + (typeof value === 'bigint' ? 'n' : '');
}

/** Builds the error `operator: name must be expected, got value`. */
export function invalidArgument(
  operator: string,
  name: string,
  expected: string,
  value: unknown,
  kind: new (message: string) => Error = TypeError,
): Error {
  return Object.assign(new kind(`${operator}: ${name} must be ${expected}, got ${describe(value)}`), {
    code: 'ERR_INVALID_ARGUMENT',
  });
}

export function checkFunction(operator: string, name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidArgument(operator, name, 'a function', value);
}

export function checkOptionalFunction(operator: string, name: string, value: unknown): void {
  if (value !== undefined) checkFunction(operator, name, value);
}

/** True for an integer of at least `least`, and for `Infinity`. */
export function isCount(value: number, least: number): boolean {
  return value === Infinity || (Number.isInteger(value) && value >= least);
}

/** Accepts 0, 1, 2, … and `Infinity`. */
export function checkCount(operator: string, name: string, value: number): number {
  if (!isCount(value, 0)) throw invalidArgument(operator, name, 'a non-negative integer', value, RangeError);
  return value;
}

/** Accepts 1, 2, 3, … and `Infinity`. */
export function checkPositive(operator: string, name: string, value: number): number {
  if (!isCount(value, 1)) throw invalidArgument(operator, name, 'a positive integer', value, RangeError);
  return value;
}

/** Accepts milliseconds from 0 to `Infinity`. */
export function checkDuration(operator: string, name: string, value: number): number {
  if (!(typeof value === 'number' && value >= 0)) {
    throw invalidArgument(operator, name, 'a non-negative number of milliseconds', value, RangeError);
  }
  return value;
}

export function checkBoolean(operator: string, name: string, value: boolean): boolean {
  if (typeof value !== 'boolean') throw invalidArgument(operator, name, 'true or false', value);
  return value;
}

export function checkChoice<T extends string>(operator: string, name: string, value: T, choices: readonly T[]): T {
  if (!choices.includes(value)) throw invalidArgument(operator, name, `one of '${choices.join("', '")}'`, value);
  return value;
}

/** Returns the trailing options object, or an empty one. */
export function checkOptions<O extends object>(operator: string, options: O | undefined): Partial<O> {
  if (options === undefined) return {};
  if (typeof options !== 'object' || !options) throw invalidArgument(operator, 'options', 'an object', options);
  return options;
}
