import type { Overflow } from '../core/outlet.js';
import { overflowOption, type OverflowOptions } from '../core/overflow.js';
import { EMPTY, type Empty } from '../core/sentinels.js';
import type { Sink } from '../core/stage.js';
import { Hub } from './hub.js';
import { Seat } from './roster.js';
import { Subject } from './subject.js';

/**
 * A subject with a current value, which each new subscriber gets first. One that comes after the end gets only the
 * terminal signal. Made with no argument, it emits nothing until the first push; `T` must then admit `undefined`.
 *
 * ```text
 * pushed   --a---b-|
 * early    i-a---b-|
 * late         a-b-|
 * ```
 *
 * **Backpressure:** asks its sources for everything. Each subscriber has its own demand, and its own buffer under the
 * overflow options. With `overflow: 'latest'` a slow one skips to the current value.
 *
 * @example
 * ```ts
 * import { BehaviorSubject } from 'rxflume';
 *
 * const count = new BehaviorSubject(0);
 * count.subscribe(console.log); // 0
 * count.onNext(count.value + 1); // 1
 * ```
 */
export class BehaviorSubject<T> extends Subject<T> {
  /** @internal */
  declare readonly data: BehaviorHub<T>;

  constructor(initial: T, options?: OverflowOptions<T>);
  constructor(...none: undefined extends T ? [] : [initial: T]);
  constructor(...given: unknown[]) {
    const overflow = overflowOption('BehaviorSubject', given[1] as OverflowOptions<T> | undefined);
    super(new BehaviorHub(given.length > 0 ? (given[0] as T) : EMPTY, overflow));
  }

  /** The last item pushed, even if it is still queued behind a running callback. It stays after the end. */
  get value(): T {
    return (this.hasValue ? this.data.latest : undefined) as T;
  }

  /** It was given an initial value, or has been pushed one. */
  get hasValue(): boolean {
    return this.data.latest !== EMPTY;
  }
}

class BehaviorHub<T> extends Hub<T> {
  constructor(
    private current: T | Empty,
    overflow: Overflow<T>,
  ) {
    super('BehaviorSubject', overflow);
  }

  get latest(): T | Empty {
    return this.queued === EMPTY ? this.current : this.queued;
  }

  override attach(sink: Sink<T>): void {
    const seat = new Seat(this.roster, sink);
    // Opened first, so that the demand of `onSubscribe` counts for the current value.
    seat.out.open();
    if (this.ended || seat.out.closed) return this.dismiss(seat);
    this.roster.join(seat);
    if (this.current !== EMPTY) seat.offer(this.current);
    this.roster.bypass(seat);
  }

  protected override deliver(value: T): void {
    this.roster.send((this.current = value));
  }
}
