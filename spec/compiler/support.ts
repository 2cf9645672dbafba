import { disableCompiler, enableCompiler } from '../../compiler/index.js';
import { tuning } from '../../compiler/tuning.js';

const usual = { ...tuning };

/** More items than it takes to be compiled. */
export const HOT = 3 * usual.hot;

afterEach(() => {
  disableCompiler();
  Object.assign(tuning, usual);
});

/** Turns the compiler on, and returns the list that gets its code. */
export function compiling(changes: Partial<typeof tuning> = {}) {
  const code: string[] = [];
  Object.assign(tuning, changes);
  enableCompiler({ onCompile: (text) => code.push(text) });
  return code;
}

export const titles = (code: string[]) => code.map((text) => text.slice(3, text.indexOf('\n')));
