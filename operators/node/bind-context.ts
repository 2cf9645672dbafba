import { AsyncResource } from 'node:async_hooks';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { behavior, Stage, type Receipt, type Sink } from '../../src/stages/stage.js';

/**
 * Runs everything downstream in the async context in which it was subscribed to, which is where `AsyncLocalStorage`
 * and OpenTelemetry keep theirs. Put it after a subject, `share` or `fromEvent`, whose signals otherwise come in the
 * context of whoever emits them.
 *
 * **Backpressure:** passes demand on. No read-ahead.
 *
 * @example
 * ```ts
 * import { AsyncLocalStorage } from 'node:async_hooks';
 * import { pipe, PublishSubject } from 'rxflume';
 * import { bindContext } from 'rxflume/node';
 *
 * const user = new AsyncLocalStorage<string>();
 * const news = new PublishSubject<string>();
 *
 * user.run('reader', () => pipe(news, bindContext()).subscribe(() => console.log(user.getStore())));
 * user.run('editor', () => news.onNext('extra'));
 * // reader
 * ```
 */
export function bindContext<T>(): MappingOperator<T> {
  return operator<T, T>('bindContext', (source, downstream) => {
    source.attach(new Stage(downstream as Sink<unknown>, binding, new AsyncResource('rxflume')));
  });
}

const binding = /* @__PURE__ */ behavior<AsyncResource>({
  conditional: true,
  onNext(value): Receipt {
    if (!this.done) return this.arg.runInAsyncScope(this.downstream.onNext, this.downstream, value);
  },
  start: (stage) => stage.arg.runInAsyncScope(() => stage.downstream.onSubscribe(stage)),
  error: (stage, error) => stage.arg.runInAsyncScope(() => stage.downstream.onError(error)),
  complete: (stage) => stage.arg.runInAsyncScope(() => stage.downstream.onComplete()),
});
