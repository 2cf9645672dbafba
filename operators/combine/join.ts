import { checkFunction } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator, Operator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { LIVE, Outlet } from '../../src/drains/outlet.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { Sequencer } from '../batch/sequencer.js';
import { Branch, Splitter } from '../batch/splitter.js';
import { innerOf, inputOf, type InnerInput, type Input } from '../sources/input.js';

/**
 * Combines each item of the source with each item of `right` whose lifetime overlaps its own. An item lives from its
 * arrival until the stream from its duration function emits or completes. The result completes when both streams have.
 *
 * ```text
 * source (each lives 4)   -a------b---|
 * right (each lives 2)    ---1---2----|
 * join(right, …)          ---a1---b2--|
 * ```
 *
 * **Backpressure:** asks both streams for everything, the source first, and keeps the items that are alive. Up to
 * 1,000,000 results wait for demand.
 *
 * @example
 * ```ts
 * import { empty, join, just, never, pipe } from 'rxflume';
 *
 * pipe(just('a', 'b'), join(just(1), never, empty, (letter, n) => letter + n)).subscribe(console.log);
 * // a1
 * // b1
 * ```
 */
export function join<L, R, V>(
  right: Input<R>,
  leftDuration: (left: L) => InnerInput,
  rightDuration: (right: R) => InnerInput,
  combiner: (left: L, right: R) => V,
): Operator<L, V> {
  const other = checkJoin('join', right, leftDuration, rightDuration, combiner);
  return operator<L, V>('join', (source, downstream) => {
    const events = new Sequencer(downstream, (error) => out.onError(error));
    const stop = (): void => {
      events.stop();
      lefts.discardUnpaired();
      rights.discardUnpaired();
    };
    const out: Outlet<V> = new Outlet(downstream, 'join', { readsFrom: events, stop }, LIVE);
    const lefts = new OpenItems<L>('join', events);
    const rights = new OpenItems<R>('join', events);
    const pair = (left: Entry<L>, right: Entry<R>): void => {
      const leftWas = left.paired;
      const rightWas = right.paired;
      left.paired = right.paired = true;
      try {
        out.onNext(combiner(left.value, right.value));
      } catch (error) {
        left.paired = leftWas;
        right.paired = rightWas;
        throw error;
      }
    };
    const onLeft = (left: L): void => {
      const entry = lefts.add(left, () => leftDuration(left));
      rights.forEach((other) => pair(entry, other));
    };
    const onRight = (value: R): void => {
      const entry = rights.add(value, () => rightDuration(value));
      lefts.forEach((other) => pair(other, entry));
    };
    out.open();
    watchBoth(events, source, onLeft, other, onRight, () => {
      lefts.clear();
      rights.clear();
      out.onComplete();
    });
  });
}

/**
 * Like {@link join}, but calls `combiner` once for each item of the source, with a window of the items of `right` whose
 * lifetimes overlap its own. The window completes when that item's life ends, or when both streams have completed. It
 * behaves as those of {@link windowCount} do: it has one subscriber, for which the streams run on after a cancel.
 *
 * ```text
 * source (each lives 4)   -a------b---|
 * right (each lives 2)    ---1---2----|
 * groupJoin(right, …)     -A------B---|
 * A                        --1-|
 * B                               2---|
 * ```
 *
 * **Backpressure:** asks both streams for everything, the source first, and keeps the items that are alive. Up to
 * 1,000,000 results, and as many items in a window, wait for demand.
 *
 * @example
 * ```ts
 * import { empty, flatMap, groupJoin, just, map, never, pipe, toList } from 'rxflume';
 *
 * pipe(
 *   just('a', 'b'),
 *   groupJoin(just(1, 2), never, empty, (letter, numbers) => pipe(numbers, toList(), map((all) => `${letter}: ${all}`))),
 *   flatMap((line) => line),
 * ).subscribe(console.log);
 * // a: 1,2
 * // b: 1,2
 * ```
 */
export function groupJoin<L, R, V>(
  right: Input<R>,
  leftDuration: (left: L) => InnerInput,
  rightDuration: (right: R) => InnerInput,
  combiner: (left: L, rights: Flowable<R>) => V,
): MappingOperator<L, V> {
  const other = checkJoin('groupJoin', right, leftDuration, rightDuration, combiner);
  return operator<L, V>('groupJoin', (source, downstream) => {
    const splitter = new Splitter(downstream as Sink<unknown>, 'groupJoin');
    const events = new Sequencer(downstream, (error) => splitter.end(error));
    const rights = new OpenItems<R>('groupJoin', events);
    const onLeft = (left: L): void => {
      let duration: Flowable<unknown>;
      let window: Branch;
      try {
        if (!splitter.accepting) return events.discard(left);
        duration = innerOf('groupJoin', leftDuration(left));
        if (!splitter.accepting) return events.discard(left);
        window = new Branch(splitter);
        window.item = combiner(left, window.flow as Flowable<R>);
      } catch (error) {
        events.discard(left);
        throw error;
      }
      splitter.emit(window);
      rights.forEach(({ value }) => window.push(value));
      const wait = events.once(duration, () => window.complete());
      window.whenDetached(() => events.forget(wait));
    };
    const onRight = (value: R): void => {
      rights.add(value, () => rightDuration(value));
      for (const window of splitter.live) window.push(value);
    };
    splitter.start({
      readsFrom: events,
      request(): void {},
      cancel: () => events.stop(),
      liveSource: () => 'groupJoin',
    });
    watchBoth(events, source, onLeft, other, onRight, () => splitter.end(COMPLETE));
  });
}

function checkJoin<R>(
  name: string,
  right: Input<R>,
  leftDuration: unknown,
  rightDuration: unknown,
  combiner: unknown,
): Flowable<R> {
  const other = inputOf(name, right, 'right');
  checkFunction(name, 'leftDuration', leftDuration);
  checkFunction(name, 'rightDuration', rightDuration);
  checkFunction(name, 'combiner', combiner);
  return other;
}

function watchBoth<L, R>(
  events: Sequencer,
  left: Flowable<L>,
  onLeft: (value: L) => void,
  right: Flowable<R>,
  onRight: (value: R) => void,
  onComplete: () => void,
): void {
  let running = 2;
  const ended = (): void => {
    if (--running === 0) onComplete();
  };
  events.watch(left, onLeft, ended);
  events.watch(right, onRight, ended);
}

interface Entry<T> {
  readonly value: T;
  /** It has gone into a result. */
  paired: boolean;
}

/** The items of one side whose durations have not ended, oldest first. */
class OpenItems<T> {
  private readonly entries = new Set<Entry<T>>();

  constructor(
    private readonly name: string,
    private readonly events: Sequencer,
  ) {}

  add(value: T, duration: () => InnerInput): Entry<T> {
    const entry = { value, paired: false };
    this.entries.add(entry);
    this.events.once(innerOf(this.name, duration()), () => this.entries.delete(entry));
    return entry;
  }

  forEach(visit: (entry: Entry<T>) => void): void {
    for (const entry of this.entries) {
      if (this.events.stopped) return;
      visit(entry);
    }
  }

  discardUnpaired(): void {
    for (const { value, paired } of this.entries) if (!paired) this.events.discard(value);
    this.clear();
  }

  clear(): void {
    this.entries.clear();
  }
}
