import { checkOptionalFunction, checkOptions } from '../src/errors/arguments.js';
import { runCleanup } from '../src/errors/report.js';
import { compiler } from '../src/stages/rule.js';
import type { Behavior } from '../src/stages/stage.js';
import { listener } from './code.js';
import { forgetShapes, runDirect } from './direct.js';
import { host } from './generating.js';
import { forgetProfiles } from './profile.js';
import { RULES } from './rules.js';
import { countingOnNext, emitCounting } from './tiering.js';

/** The options of {@link enableCompiler}. */
export interface CompilerOptions {
  /** Gets the text of each function as it is generated. */
  onCompile?: ((code: string) => unknown) | undefined;
}

/**
 * Gives each pipeline that proves hot a generated function of its own, in which the engine can inline its callbacks.
 * Results, errors and the order of callbacks stay the same.
 *
 * On Node, Bun and Deno it is on already. In a browser this call opts in, and the page's policy must allow
 * `'unsafe-eval'`. Where the host refuses to generate code, the compiler turns itself off.
 *
 * @example
 * ```ts
 * import { getSync, map, pipe, range, sum } from 'rxflume';
 * import { enableCompiler } from 'rxflume/compiler';
 *
 * enableCompiler({ onCompile: (code) => console.log(code.split('\n')[0]?.slice(3)) });
 * pipe(range(0, 1_000_000), map((x) => x * 2), sum(), getSync()); // range → map → sum
 * ```
 */
export function enableCompiler(options?: CompilerOptions): void {
  const { onCompile } = checkOptions('enableCompiler', options);
  checkOptionalFunction('enableCompiler', 'onCompile', onCompile);
  listener.onCompile = onCompile && ((code): void => runCleanup(() => onCompile(code)));
  host.onRefused = disableCompiler;
  compiler.emitSlice = emitCounting;
  compiler.runDirect = runDirect;
  RULES.forEach((rule, id) => {
    if (!rule) return;
    const behavior = rule.behavior as Behavior;
    behavior.rule = id;
    if (!rule.passive) behavior.counting = countingOnNext;
  });
}

/**
 * Turns the compiler off, and lets go of its code. A subscription that already runs compiled code keeps it.
 *
 * @example
 * ```ts
 * import { disableCompiler } from 'rxflume/compiler';
 *
 * disableCompiler();
 * ```
 */
export function disableCompiler(): void {
  listener.onCompile = host.onRefused = compiler.emitSlice = compiler.runDirect = undefined;
  for (const rule of RULES) if (rule) (rule.behavior as Behavior).counting = undefined;
  forgetProfiles();
  forgetShapes();
}
