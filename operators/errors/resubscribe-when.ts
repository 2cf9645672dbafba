import { checkFunction } from '../../src/errors/arguments.js';
import { assemble, operator, type Untyped } from '../../src/flowable/assembly.js';
import type { FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { sinkOf } from '../../src/stages/sinks.js';
import type { Sink } from '../../src/stages/stage.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { DeadEnd } from './dead-end.js';
import { SerialPlan } from './serial-plan.js';
import type { RepeatingOperator } from './types.js';

/**
 * Hands the source's errors to `handler` as a stream, and subscribes again each time the stream it returns answers with
 * an item. When that stream fails or completes, so does the result, at once, even during an attempt; so a Single
 * becomes a Maybe. For a count or a backoff, {@link retry} is simpler.
 *
 * ```text
 * source                          -a-#
 * retryWhen(e => e, delayed 2)    -a----a----a-
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the next attempt. No read-ahead. The handler's stream
 * is asked for one item for each error.
 *
 * @example
 * ```ts
 * import { concatMap, defer, just, pipe, retryWhen, throwError, timer } from 'rxflume';
 *
 * let calls = 0;
 * const limited = defer(() => (++calls < 3 ? throwError(() => ({ retryAfter: 10 })) : just(`call ${calls} worked`)));
 * const patient = pipe(
 *   limited,
 *   retryWhen((errors) => pipe(errors, concatMap((error) => timer((error as { retryAfter: number }).retryAfter)))),
 * );
 * patient.subscribe(console.log); // call 3 worked
 * ```
 */
export function retryWhen<T>(handler: (errors: Flowable<unknown>) => InnerInput): FilteringOperator<T> {
  return resubscribing<T>('retryWhen', handler as Handler, RetryWhen);
}

/**
 * Hands the source's completions to `handler` as a stream, and subscribes again each time the stream it returns answers
 * with an item. When that stream fails or completes, so does the result, at once, even during a run.
 *
 * ```text
 * source                           -a|
 * repeatWhen(c => c, delayed 2)    -a---a---a-
 * ```
 *
 * **Backpressure:** passes demand on, and carries what is left to the next run. No read-ahead. The handler's stream is
 * asked for one item for each completion.
 *
 * @example
 * ```ts
 * import { delay, just, pipe, repeatWhen, take } from 'rxflume';
 *
 * pipe(just('poll'), repeatWhen((completions) => pipe(completions, delay(10))), take(2)).subscribe(console.log);
 * // poll
 * // poll
 * ```
 */
export function repeatWhen<T>(handler: (completions: Flowable<void>) => InnerInput): RepeatingOperator<T> {
  return resubscribing<T>('repeatWhen', handler as Handler, RepeatWhen);
}

type Handler = (endings: Flowable<unknown>) => InnerInput;

function resubscribing<T>(name: string, handler: Handler, Kind: typeof RetryWhen | typeof RepeatWhen): Untyped<T, T> {
  checkFunction(name, 'handler', handler);
  return operator<T, T>(name, (source, downstream) => new Kind(downstream, source, name, handler).open());
}

/** Tells the handler's stream of each ending, and runs the source again when it answers. */
abstract class ResubscribeWhen<T> extends SerialPlan<T> {
  private readonly listeners = new Set<Outlet<unknown>>();
  /** An ending that came while nobody listened, and still has no answer. */
  private unheard: unknown = EMPTY;
  private readonly answers: Sink<unknown>;

  constructor(
    downstream: Sink<T>,
    private readonly source: Flowable<T>,
    private readonly name: string,
    private readonly handler: Handler,
  ) {
    super(downstream);
    this.answers = sinkOf(downstream, {
      onSubscribe(): void {},
      onNext: () => this.again(),
      onError: (error) => this.arbiter.fail(error),
      onComplete: () => this.arbiter.complete(),
    });
  }

  override release(): void {
    this.unheard = EMPTY;
    this.answers.cancel();
  }

  protected start(): void {
    const { name, handler } = this;
    let answers: Flowable<unknown>;
    try {
      answers = innerOf(name, handler(assemble(name, (sink) => this.admit(sink))));
    } catch (error) {
      return this.arbiter.fail(error);
    }
    if (!this.arbiter.done) answers.attach(this.answers);
    this.run(this.source);
  }

  protected ask(ending: unknown): void {
    if (this.listeners.size === 0) this.unheard = ending;
    // A copy, so that one who subscribes on hearing this ending does not hear it too.
    for (const listener of [...this.listeners]) listener.onNext(ending);
    if (!this.answers.done) this.answers.request(1);
  }

  private again(): void {
    this.unheard = EMPTY;
    this.run(this.source);
  }

  private admit(sink: Sink<unknown>): void {
    const listener: Outlet<unknown> = new Outlet(sink, this.name, { stop: () => this.listeners.delete(listener) });
    if (this.unheard !== EMPTY) listener.onNext(this.unheard);
    this.unheard = EMPTY;
    this.listeners.add(listener);
    listener.open();
  }
}

class RetryWhen<T> extends ResubscribeWhen<T> {
  private readonly deadEnd = new DeadEnd(true);

  protected override failed(error: unknown): void {
    if (this.deadEnd.isReachedBy(error)) this.arbiter.fail(error);
    else this.ask(error);
  }
}

class RepeatWhen<T> extends ResubscribeWhen<T> {
  override paced(): boolean {
    return true;
  }

  protected override completed(): void {
    this.ask(undefined);
  }
}
