import { checkOptionalFunction, checkOptions } from '../errors/arguments.js';
import type { Overflow, Producer } from '../drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import type { Subscription } from '../protocol/protocol.js';
import { runCleanup } from '../errors/report.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';
import { Unicast } from '../drains/unicast.js';
import type { MulticastSource } from './multicaster.js';
import { Subject } from './subject.js';

/** The options of a {@link UnicastSubject}. */
export interface UnicastSubjectOptions<T> extends OverflowOptions<T> {
  /** Runs once, when the subject stops taking items: on a terminal signal, on overflow, or on cancel. */
  onTerminate?: (() => unknown) | undefined;
}

/**
 * A subject for one subscriber, which also gets what was pushed before it came. Any later subscriber is refused through
 * `onError`, with the code `ERR_ALREADY_SUBSCRIBED`.
 *
 * ```text
 * pushed   -a-b------c-|
 * first         (ab)-c-|
 * second           #
 * ```
 *
 * **Backpressure:** asks its sources for everything. Items wait for the subscriber and its demand under the overflow
 * options.
 *
 * @example
 * ```ts
 * import { UnicastSubject } from 'rxflume';
 *
 * const inbox = new UnicastSubject<string>();
 * inbox.onNext('early');
 * inbox.subscribe(console.log); // early
 * inbox.onNext('live'); // live
 * ```
 */
export class UnicastSubject<T> extends Subject<T> {
  constructor(options?: UnicastSubjectOptions<T>) {
    const { onTerminate } = checkOptions('UnicastSubject', options);
    checkOptionalFunction('UnicastSubject', 'onTerminate', onTerminate);
    super(new UnicastSource(overflowOption('UnicastSubject', options), onTerminate));
  }
}

class UnicastSource<T> implements MulticastSource<T>, Producer {
  readonly name = 'UnicastSubject';
  ending: unknown = EMPTY;
  private readonly unicast: Unicast<T>;

  constructor(
    overflow: Overflow<T>,
    private readonly onTerminate: (() => unknown) | undefined,
  ) {
    this.unicast = new Unicast(this.name, this, overflow);
  }

  get hasSubscribers(): boolean {
    return this.unicast.subscribed && !this.unicast.out.closed;
  }

  attach(sink: Sink<T>): void {
    this.unicast.attach(sink);
  }

  onSubscribe(upstream: Subscription): void {
    if (this.unicast.out.closed) upstream.cancel();
    else upstream.request(Infinity);
  }

  onNext(value: T): void {
    this.unicast.out.onNext(value);
  }

  end(signal: unknown): void {
    if (this.ending === EMPTY) this.ending = signal;
    if (signal === COMPLETE) this.unicast.out.onComplete();
    else this.unicast.out.onError(signal);
  }

  stop(): void {
    if (this.onTerminate) runCleanup(this.onTerminate);
  }
}
