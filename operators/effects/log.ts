import { checkFunction, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { runCleanup } from '../../src/errors/report.js';
import { behavior } from '../../src/stages/stage.js';
import { show } from '../../src/errors/show.js';

/** The options of {@link log}. */
export interface LogOptions {
  /** Gets each line; `console.log` by default. What it throws is reported as undeliverable, and the stream goes on. */
  sink?: ((line: string) => unknown) | undefined;
}

/**
 * Writes a line for each signal, request and cancel that passes this point. Long or deep values are cut short.
 *
 * ```text
 * source     -a--b-|
 * log('x')   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, with no read-ahead.
 *
 * @example
 * ```ts
 * import { log, pipe, range, take } from 'rxflume';
 *
 * pipe(range(7, 100), log('numbers'), take(1)).subscribe();
 * // numbers: onSubscribe()
 * // numbers: request(1)
 * // numbers: onNext(7)
 * // numbers: cancel()
 * ```
 */
export function log<T>(label: string, options?: LogOptions): MappingOperator<T> {
  if (typeof label !== 'string') throw invalidArgument('log', 'label', 'a string', label);
  const { sink = (line: string): void => console.log(line) } = checkOptions('log', options);
  checkFunction('log', 'sink', sink);
  const write = (signal: string, ...values: unknown[]): void =>
    runCleanup(() => sink(`${label}: ${signal}(${values.length > 0 ? show(values[0]) : ''})`));
  return stageOperator('log', logging, write, label);
}

/** Not conditional, so that the demand which a filter gives back is seen too. */
const logging = /* @__PURE__ */ behavior<(signal: string, ...values: unknown[]) => void>({
  transparent: true,
  start(stage): void {
    stage.arg('onSubscribe');
    stage.downstream.onSubscribe(stage);
  },
  onNext(value): void {
    if (this.done) return;
    this.arg('onNext', value);
    this.downstream.onNext(value);
  },
  error(stage, error): void {
    stage.arg('onError', error);
    stage.downstream.onError(error);
  },
  complete(stage): void {
    stage.arg('onComplete');
    stage.downstream.onComplete();
  },
  request(stage, n): void {
    if (!stage.done) stage.arg('request', n);
    if (!stage.done) stage.upstream.request(n);
  },
  cancel(stage): void {
    stage.arg('cancel');
    stage.upstream.cancel();
  },
});
