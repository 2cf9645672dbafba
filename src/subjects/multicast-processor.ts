import { checkBoolean, checkOptions } from '../errors/arguments.js';
import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import { PacedMulticaster, prefetchOption } from './paced-multicaster.js';
import { Subject } from './subject.js';

/** The options of a {@link MulticastProcessor}. The overflow options apply to items pushed beyond the prefetch. */
export interface MulticastProcessorOptions<T> extends OverflowOptions<T> {
  /** How many items are read ahead; 128 by default. */
  prefetch?: number | undefined;
  /** When the last subscriber leaves, cancels the source, drops the items that wait, and completes. */
  refCount?: boolean | undefined;
}

/**
 * A subject that passes backpressure on. It sends each item to all its subscribers together, once every one of them
 * has requested it, and holds items while it has none. It takes one source, and cancels any other.
 *
 * ```text
 * source              (abc|)
 * asks for all        a---b---(c|)
 * asks for 1 slowly   a---b---(c|)
 * ```
 *
 * **Backpressure:** goes at the slowest subscriber's pace, and reads up to `prefetch` items ahead. To feel that when
 * pushing by hand, use `offer`.
 *
 * @example
 * ```ts
 * import { MulticastProcessor, range } from 'rxflume';
 *
 * const processor = new MulticastProcessor<number>();
 * processor.subscribe((x) => console.log('a', x));
 * processor.subscribe((x) => console.log('b', x));
 * range(1, 2).subscribe(processor);
 * // a 1
 * // b 1
 * // a 2
 * // b 2
 * ```
 */
export class MulticastProcessor<T> extends Subject<T> {
  /** @internal */
  declare readonly data: PacedMulticaster<T>;

  constructor(options?: MulticastProcessorOptions<T>) {
    const name = 'MulticastProcessor';
    const { refCount = false } = checkOptions(name, options);
    checkBoolean(name, 'refCount', refCount);
    super(new PacedMulticaster(name, prefetchOption(name, options), overflowOption(name, options), refCount));
  }

  /** Pushes an item and returns true, unless `prefetch` items already wait or the processor has ended. */
  offer(value: T): boolean {
    const accepted = this.data.hasRoom;
    if (accepted) this.onNext(value);
    return accepted;
  }
}
