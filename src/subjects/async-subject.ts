import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import { COMPLETE, EMPTY, type Empty } from '../protocol/sentinels.js';
import { Multicaster } from './multicaster.js';
import type { MulticastSubscription } from './subscriber-list.js';
import { Subject } from './subject.js';

/**
 * A subject that emits only its last item, once it completes, to present and later subscribers. It is a Maybe. If it
 * fails, they get only the error.
 *
 * ```text
 * pushed   -a--b-|
 * early    ------(b|)
 * late               (b|)
 * ```
 *
 * **Backpressure:** asks its sources for everything. The item waits for each subscriber's demand, unless the overflow
 * options say otherwise.
 *
 * @example
 * ```ts
 * import { AsyncSubject, pipe, range, toPromise } from 'rxflume';
 *
 * const result = new AsyncSubject<number>();
 * range(1, 3).subscribe(result);
 * console.log(await pipe(result, toPromise())); // 3
 * ```
 */
export class AsyncSubject<T> extends Subject<T, 'one' | 'none'> {
  /** @internal */
  declare readonly data: AsyncMulticaster<T>;

  constructor(options?: OverflowOptions<T>) {
    super(new AsyncMulticaster('AsyncSubject', overflowOption('AsyncSubject', options)));
  }

  /** The item that it completed with, or `undefined`. */
  get value(): T | undefined {
    return this.hasValue ? (this.data.last as T) : undefined;
  }

  /** It has completed with an item. */
  get hasValue(): boolean {
    return this.hasCompleted && this.data.last !== EMPTY;
  }
}

class AsyncMulticaster<T> extends Multicaster<T> {
  last: T | Empty = EMPTY;

  override onNext(value: T): void {
    if (this.ending === EMPTY) this.last = value;
  }

  override end(signal: unknown): void {
    if (this.ending === EMPTY && signal !== COMPLETE) this.last = EMPTY;
    super.end(signal);
  }

  protected override sendEnd(member: MulticastSubscription<T>): void {
    if (this.last !== EMPTY) member.offer(this.last);
    super.sendEnd(member);
  }
}
