import { LIVE, Outlet } from '../../src/drains/outlet.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { DEFAULT_PREFETCH } from '../../src/protocol/demand.js';
import { attachScalar } from '../../src/stages/scalar.js';
import { attachSlice, type Slice } from '../../src/stages/slice.js';
import type { Upstream } from '../../src/stages/stage.js';

/** Past this backlog, events wait as they are, so that turning each into many items cannot overflow it. */
const MOST_AHEAD = 65_536;

/** The items of `just` or of a short array. They exist already, so sending them on early reads nothing ahead. */
function literalItems<T>(source: Flowable<T>): ArrayLike<T> | undefined {
  if (source.start === attachScalar) return [source.data as T];
  const items = source.start === attachSlice ? (source.data as Slice<T>).items : undefined;
  return items && items.length <= DEFAULT_PREFETCH ? items : undefined;
}

/** A live source of the given items, which does not wait for demand. */
function asLive<T>(name: string, items: ArrayLike<T>): Flowable<T> {
  const start: Flowable<T>['start'] = (sink) => {
    const out = new Outlet(sink, name, { stop(): void {} }, LIVE);
    out.open();
    for (let i = 0; i < items.length; i++) out.onNext(items[i]!);
    out.onComplete();
  };
  return new Flowable(start, undefined, 'from', undefined, true);
}

/** Makes a literal inner stream of a live source live too: its items are the event in another form. */
export function liveInner<T>(inner: Flowable<T>, outer: Pick<Upstream, 'liveSource'>, requested: number): Flowable<T> {
  const name = requested === Infinity || requested < -MOST_AHEAD ? undefined : outer.liveSource?.();
  const items = name === undefined ? undefined : literalItems(inner);
  return items ? asLive(name!, items) : inner;
}
