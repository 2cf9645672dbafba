import { invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { hooks } from '../../src/protocol/hooks.js';
import { runCleanup } from '../../src/errors/report.js';
import { behavior } from '../../src/stages/stage.js';
import { callSite } from './call-site.js';
import { passOn } from './pass-on.js';

/**
 * Marks each error that passes with `label` and the line that made the checkpoint. The error stays the same value.
 *
 * The mark is a line added to the error's `stack`, such as `at checkpoint "parse" (/app/main.js:12:3)`, so it shows
 * wherever the error is printed. The first mark is the nearest below the failure. An error gets each mark once and at
 * most 32 in all, however often it is retried. A primitive, a frozen error or an object with no stack cannot be marked:
 * the line goes to `console.warn` instead, the first time only.
 *
 * To mark every stage, install the hook of the example before the pipelines are built. The first mark then names the
 * operator that failed and the line that called it. That captures a stack for each stage and turns fusion off, so keep
 * it for debugging. Without a checkpoint or the hook, nothing is captured.
 *
 * ```text
 * source                -a--#
 * checkpoint('parse')   -a--#
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { checkpoint, just, map, pipe, resetHooks, setHooks } from 'rxflume';
 *
 * setHooks({ onAssembly: (flowable, name) => pipe(flowable, checkpoint(name)) });
 *
 * pipe(just('{'), map((text) => JSON.parse(text))).subscribe({
 *   error: (error) => console.log((error as Error).stack?.match(/at checkpoint "\w+"/)?.[0]),
 * });
 * // at checkpoint "map"
 * resetHooks();
 * ```
 */
export function checkpoint<T>(label: string): MappingOperator<T> {
  if (typeof label !== 'string') throw invalidArgument('checkpoint', 'label', 'a string', label);
  const origin = hooks.origin ?? new Error();
  let mark: string | undefined;
  // Formatting a stack costs far more than capturing it, so that waits for an error.
  return stageOperator(
    'checkpoint',
    marking,
    () => (mark ??= `${PREFIX}${JSON.stringify(label)} (${callSite(origin.stack)})`),
    label,
  );
}

const PREFIX = '\n    at checkpoint ';
const MOST_MARKS = 32;
const MOST_REMEMBERED = 1000;
/** The marks that have gone to the console. */
const warned = /* @__PURE__ */ new Set<string>();

const marking = /* @__PURE__ */ behavior<() => string>({
  conditional: true,
  onNext: passOn,
  error(stage, error): void {
    runCleanup(() => {
      const mark = stage.arg();
      if (!addToStack(error, mark)) warnOnce(error, mark);
    });
    stage.downstream.onError(error);
  },
});

/** Returns false for an error that cannot carry a mark. */
function addToStack(error: unknown, mark: string): boolean {
  // Primitives count as frozen. Newer engines let a frozen error's stack be set, but its owner asked for no changes.
  if (Object.isFrozen(error)) return false;
  const { stack } = error as Error;
  if (typeof stack !== 'string') return false;
  if (stack.includes(mark) || stack.split(PREFIX).length > MOST_MARKS) return true;
  return Reflect.set(error as Error, 'stack', stack + mark);
}

function warnOnce(error: unknown, mark: string): void {
  if (warned.has(mark)) return;
  if (warned.size === MOST_REMEMBERED) warned.clear();
  warned.add(mark);
  console.warn('rxflume: an error passed a checkpoint:', error, mark);
}
