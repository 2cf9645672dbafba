import { BOUNDARY, SYNC, type FusionMode, type QueueSubscription } from '../protocol/fusion.js';
import { PullDrain, type PullSource } from '../drains/pull-drain.js';
import { COMPLETE, EMPTY } from '../protocol/sentinels.js';
import { endOf, SliceSubscription, type Slice } from '../stages/slice.js';
import { behavior, Stage, type Sink, type Upstream } from '../stages/stage.js';

/** A source that is read in place of a consumer's own queue. */
export interface FusedQueue<T> extends Pick<QueueSubscription<T>, 'poll' | 'isEmpty'> {
  readonly mode: FusionMode;
}

/**
 * Negotiates queue fusion with an upstream, in `onSubscribe` and before any request. It is here, not in the sources,
 * so that only programs that fuse carry its code.
 */
export function fuse<T>(upstream: Upstream<T>, modes: number): FusedQueue<T> | undefined {
  if (upstream instanceof SliceSubscription) return modes & SYNC ? new SliceQueue<T>(upstream) : undefined;
  // What follows runs user code when it is polled, so it never crosses a boundary.
  if ((modes & (SYNC | BOUNDARY)) === SYNC) {
    if (upstream instanceof PullDrain && upstream.pullSource.isEmpty) return new PullSourceQueue<T>(upstream);
    if (upstream instanceof Stage) return fuseThrough(upstream);
  }
  return upstream.lendQueue?.(modes);
}

function fuseThrough<T>(last: Stage): FusedQueue<T> | undefined {
  let first: Stage | undefined;
  let source: Upstream = last;
  for (; source instanceof Stage && mapsOrDrops(source); source = source.upstream) first = source;
  const queue = first && fuse(source, SYNC);
  return queue && new StageQueue<T>(queue, first!, last);
}

/** True for a stage that passes on or drops each item at once, and acts on no other signal. */
function mapsOrDrops({ behavior: { conditional, error, complete, request, cancel } }: Stage): boolean {
  return conditional === true && !(error || complete || request || cancel);
}

class SliceQueue<T> implements FusedQueue<T> {
  readonly mode = SYNC;
  private readonly slice: Slice<T>;
  private index: number;

  constructor(subscription: SliceSubscription<T>) {
    subscription.cancel();
    this.slice = subscription.slice;
    this.index = subscription.index;
  }

  poll<E>(ifEmpty: E): T | E {
    if (this.isEmpty()) return ifEmpty;
    const items = this.slice.items;
    return (items === undefined ? this.index++ : items[this.index++]) as T;
  }

  isEmpty(): boolean {
    return this.index >= endOf(this.slice);
  }
}

/** Takes a pull drain's source, and leaves it an empty one through which cancel still arrives. */
class PullSourceQueue<T> implements FusedQueue<T> {
  readonly mode = SYNC;
  private readonly pullSource: PullSource<T>;

  constructor(private readonly puller: PullDrain<T>) {
    const pullSource = (this.pullSource = puller.pullSource);
    puller.pullSource = { pull: () => EMPTY, settle(): void {}, release: () => pullSource.release() };
  }

  poll<E>(ifEmpty: E): T | E {
    const value = this.puller.done ? EMPTY : this.pullSource.pull();
    return value === EMPTY ? ifEmpty : value;
  }

  isEmpty(): boolean {
    return this.puller.done || this.pullSource.isEmpty!();
  }
}

/** Polls through stages by pushing items in at the first until one comes out of the last. */
class StageQueue<T> implements FusedQueue<T> {
  readonly mode = SYNC;
  value: unknown = EMPTY;
  ending: unknown = COMPLETE;

  constructor(
    private readonly source: FusedQueue<unknown>,
    private readonly first: Sink<unknown>,
    last: Stage,
  ) {
    last.downstream = new Stage(last.downstream, catching, this as StageQueue<unknown>);
  }

  poll<E>(ifEmpty: E): T | E {
    while (this.value === EMPTY && !this.first.done) {
      const item = this.source.poll(EMPTY);
      if (item === EMPTY) break;
      this.first.onNext(item);
    }
    const { value, ending } = this;
    this.value = EMPTY;
    if (value !== EMPTY) return value as T;
    this.ending = COMPLETE;
    if (ending !== COMPLETE) throw ending;
    return ifEmpty;
  }

  isEmpty(): boolean {
    return this.first.done ? this.ending === COMPLETE : this.source.isEmpty();
  }
}

const catching = /* @__PURE__ */ behavior<StageQueue<unknown>>({
  onNext(value): void {
    this.arg.value = value;
  },
  error: (stage, error) => void (stage.arg.ending = error),
  complete(): void {},
});
