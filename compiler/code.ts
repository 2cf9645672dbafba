import { EMPTY } from '../src/protocol/sentinels.js';

/** The text of one generated function, and the library's values that it refers to. */
export class Code {
  private readonly constants = new Map<string, unknown>();

  /** Makes a value available under a name, and returns the name. */
  use(name: string, value: unknown): string {
    this.constants.set(name, value);
    return name;
  }

  /** Runs `body`, which returns the function. */
  build<F>(title: string, body: string): F {
    // V8 shares type feedback between functions with the same text, which is just what each must not do.
    const name = `rxflume-compiled-${++serial}`;
    // V8 folds constants into the code, but not parameters.
    const constants = `const { ${[...this.constants.keys()].join(', ')} } = library;`;
    const text = indent(`// ${title}\n'use strict';\n${constants}\n${body}\n//# sourceURL=${name}`);
    // eslint-disable-next-line no-new-func
    const built = new Function('library', text)(Object.fromEntries(this.constants)) as F;
    listener.onCompile?.(text);
    return built;
  }
}

let serial = 0;

export const listener: { onCompile: ((code: string) => void) | undefined } = { onCompile: undefined };

/** Lays code out by its braces. */
function indent(code: string): string {
  let depth = 0;
  const lines = code.split('\n').flatMap((raw) => {
    const line = raw.trim();
    if (line.startsWith('}')) depth--;
    const laidOut = line === '' ? [] : '  '.repeat(depth) + line;
    if (line.endsWith('{')) depth++;
    return laidOut;
  });
  return lines.join('\n');
}

/** Declarations by name, in the order in which they were first needed. */
export class Declarations {
  private readonly lines = new Map<string, string>();

  add(name: string, line: string): string {
    if (!this.lines.has(name)) this.lines.set(name, line);
    return name;
  }

  toString(): string {
    return [...this.lines.values()].join('\n');
  }
}

/** Turns a path such as `state.value` into a variable's name. */
export function nameFor(path: string, place: string): string {
  return path.slice(path.lastIndexOf('.') + 1) + place;
}

export function accumulateOrSeed(code: Code, accumulator: string, state: string): string {
  return `${state} === ${code.use('EMPTY', EMPTY)} ? value : ${accumulator}(${state}, value)`;
}
