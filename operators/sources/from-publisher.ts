import { invalidArgument } from '../../src/errors/arguments.js';
import { assemble } from '../../src/flowable/assembly.js';
import { ProtocolViolationError } from '../../src/errors/errors.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import type { Publisher, Subscriber, Subscription } from '../../src/protocol/protocol.js';
import { runCleanup } from '../../src/errors/report.js';
import type { Sink } from '../../src/stages/stage.js';

/**
 * Makes a Flowable of a Reactive Streams publisher from another library, and guards against its mistakes. An item
 * without demand, an item or completion before `onSubscribe`, or a second `onSubscribe` cancels it and fails the stream
 * with a `ProtocolViolationError`. Nested signals are put in order, signals after the end are ignored, and what
 * `subscribe` or `request` throws fails the stream.
 *
 * ```text
 * fromPublisher(-a--b-|)   -a--b-|
 * ```
 *
 * **Backpressure:** passes demand on, `Infinity` included, with no read-ahead.
 *
 * @example
 * ```ts
 * import { fromPublisher, pipe, take } from 'rxflume';
 *
 * const ones = fromPublisher<number>({
 *   subscribe: (subscriber) =>
 *     subscriber.onSubscribe({
 *       request(n) {
 *         while (n-- > 0) subscriber.onNext(1);
 *       },
 *       cancel: () => console.log('cancelled'),
 *     }),
 * });
 * pipe(ones, take(1)).subscribe(console.log);
 * // 1
 * // cancelled
 * ```
 */
export function fromPublisher<T>(publisher: Publisher<T>): Flowable<T> {
  if (typeof publisher?.subscribe !== 'function') {
    throw invalidArgument('fromPublisher', 'publisher', 'an object with a subscribe method', publisher);
  }
  return assemble<T>('fromPublisher', (sink) => guard(publisher, sink));
}

function guard<T>(publisher: Publisher<T>, sink: Sink<T>): void {
  /** Unset before `onSubscribe`, and after the publisher has ended: an ended one is not cancelled (rule 2.3). */
  let subscription: Subscription | undefined;
  const out: Outlet<T> = new Outlet(sink, 'fromPublisher', {
    onRequest: (n) => attempt(() => subscription?.request(n)),
    stop(): void {
      const running = subscription;
      subscription = undefined;
      runCleanup(() => running?.cancel());
    },
  });
  const attempt = (call: () => unknown): void => {
    try {
      call();
    } catch (error) {
      out.onError(error);
    }
  };
  const violation = (fault: string): void => {
    if (!out.closed) out.onError(new ProtocolViolationError(`fromPublisher: the publisher ${fault}`));
  };
  const subscriber: Subscriber<T> = {
    onSubscribe(given): void {
      if (typeof given?.request !== 'function' || typeof given.cancel !== 'function') {
        violation('gave no subscription to onSubscribe (rule 2.13)');
      } else if (subscription || out.closed) {
        runCleanup(() => given.cancel());
        violation('called onSubscribe twice (rule 2.12)');
      } else {
        subscription = given;
        out.reportAgain();
      }
    },
    onNext(value): void {
      if (!subscription) violation('emitted before onSubscribe (rule 1.9)');
      else if (out.credit <= 0) violation('emitted more than was requested (rule 1.1)');
      else out.onNext(value);
    },
    onError(error): void {
      subscription = undefined;
      out.onError(error);
    },
    onComplete(): void {
      if (!subscription) return violation('completed before onSubscribe (rule 1.9)');
      subscription = undefined;
      out.onComplete();
    },
  };
  out.open();
  if (!out.closed) attempt(() => publisher.subscribe(subscriber));
}
