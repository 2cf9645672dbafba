import type { Overflow } from '../drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import { EMPTY, type Empty } from '../protocol/sentinels.js';
import type { Sink } from '../stages/stage.js';
import { Multicaster } from './multicaster.js';
import { MulticastSubscription } from './subscriber-list.js';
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
  declare readonly data: BehaviorMulticaster<T>;

  constructor(initial: T, options?: OverflowOptions<T>);
  constructor(...none: undefined extends T ? [] : [initial: T]);
  constructor(...given: unknown[]) {
    const overflow = overflowOption('BehaviorSubject', given[1] as OverflowOptions<T> | undefined);
    super(new BehaviorMulticaster(given.length > 0 ? (given[0] as T) : EMPTY, overflow));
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

class BehaviorMulticaster<T> extends Multicaster<T> {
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
    const member = new MulticastSubscription(this.subscribers, sink);
    // Opened first, so that the demand of `onSubscribe` counts for the current value.
    member.out.open();
    if (this.ended || member.out.closed) return this.sendEnd(member);
    this.subscribers.join(member);
    if (this.current !== EMPTY) member.offer(this.current);
    this.subscribers.bypass(member);
  }

  protected override deliver(value: T): void {
    this.subscribers.send((this.current = value));
  }
}
