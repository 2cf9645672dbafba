import * as rx from '../../index.js';
import type { Flowable, Subject } from '../../index.js';
import type { TestScheduler } from '../../src/testing/index.js';
import { digest, PLANNED, type World } from './world.js';

type Flow = Flowable<any>;
export type Step = (source: any) => any;

/** What a source or a stage is built from. */
export interface Parts {
  world: World;
  /** A number from 0 to 5, and the same plus one. */
  n: number;
  p: number;
  items: number[];
  o: { scheduler: TestScheduler };
  /** Wraps a callback, so that the run can meddle from inside it. */
  fn<F extends (...args: any[]) => unknown>(callback: F): F;
  /** Builds the nested pipeline, whose items depend on the argument. */
  other(item?: unknown): Flow;
  /** `other` as a callback. */
  inner(item?: unknown): Flow;
  /** Applies the stages of the nested pipeline to another source. */
  through(source: Flow): Flow;
}

export type Sources = Record<string, (parts: Parts) => Flow>;
export type Stages = Record<string, (parts: Parts) => Step | Step[]>;

export const mix = (a: unknown, b: unknown) => (digest(a) * 3 + digest(b) + 1) % 997;
export const keeps = (n: number) => (item: unknown, index?: number) => (digest(item) + (index ?? 0)) % (n + 2) !== 0;
const order = (a: unknown, b: unknown) => digest(a) - digest(b);
const key = (n: number) => (item: unknown) => digest(item) % (n + 1);
const nothing = () => {};
const fail = () => rx.throwError(() => PLANNED);
const wait = ({ fn, n, o }: Parts) => fn((item?: unknown) => rx.timer(1 + ((digest(item) + n) % 4), o));
const throwing = (n: number) => (item: unknown) => {
  if (digest(item) % 7 === n) throw PLANNED;
  return item;
};
const flagged =
  <R>(flag: 'async' | 'lingers' | 'keeps', build: (parts: Parts) => R) =>
  (parts: Parts) => ((parts.world[flag] = true), build(parts));
const hot = (make: () => Subject<number>) => (parts: Parts) => parts.world.feed(make(), parts.items, parts.n);

function* releasing(items: number[], release: () => void) {
  try {
    yield* items;
  } finally {
    release();
  }
}

/** The sources that are read in one loop with the stages below them. */
export const sliceSources: Sources = {
  array: ({ items }) => rx.from(items),
  range: ({ items, n }) => rx.range(items[0] ?? n, items.length),
  just: ({ items }) => rx.just(...items.slice(0, 1)),
};

/** Sources whose items do not depend on when they are subscribed to or asked. */
export const steadySources: Sources = {
  ...sliceSources,
  empty: () => rx.empty(),
  of: ({ items }) => rx.of(...items),
  defer: ({ fn, items }) => rx.defer(fn(() => items)),
  fromCallable: ({ fn, n }) => rx.fromCallable(fn(() => n)),
  fromAction: ({ fn }) => rx.fromAction(fn(nothing)),
  fromPublisher: ({ items }) =>
    rx.fromPublisher({ subscribe: (subscriber) => void rx.from(items).subscribe(subscriber) }),
  iterable: ({ world, items }) =>
    rx.from({
      *[Symbol.iterator]() {
        yield* releasing(items, world.acquire('iterator'));
      },
    }),
  generate: ({ world, items, fn }) =>
    rx.generate(
      () => ({ left: [...items], release: world.acquire('generate') }),
      fn(
        (state, emitter) => (state.left.length > 0 ? emitter.onNext(state.left.shift()) : emitter.onComplete(), state),
      ),
      { dispose: ({ release }) => release() },
    ),
  create: ({ world, items }) =>
    rx.create((emitter) => {
      emitter.setCancellable(world.acquire('create'));
      items.forEach((item) => emitter.onNext(item));
      emitter.onComplete();
    }),
  using: ({ world, items, fn }) =>
    rx.using(
      () => world.acquire('using'),
      fn(() => items),
      (release) => release(),
    ),
  timer: ({ n, o }) => rx.timer(n, o),
  intervalRange: ({ items, n, p, o }) => rx.intervalRange(n, items.length, p, o),
  interval: ({ items, p, o }) => rx.pipe(rx.interval(p, o), rx.take(items.length)),
  ReplaySubject: hot(() => new rx.ReplaySubject()),
  AsyncSubject: hot(() => new rx.AsyncSubject()),
  promise: flagged('async', ({ n }) => rx.from(Promise.resolve(n))),
  asyncIterable: flagged('async', ({ world, items }) =>
    rx.from({
      async *[Symbol.asyncIterator]() {
        yield* releasing(items, world.acquire('async iterator'));
      },
    }),
  ),
  generateAsync: flagged('async', ({ world, items }) =>
    rx.generateAsync(
      () => world.acquire('generateAsync'),
      async (release, _, emitter) => (items.forEach((item) => emitter.onNext(item)), emitter.onComplete(), release),
      { dispose: (release) => release() },
    ),
  ),
};

export const sources: Sources = {
  ...steadySources,
  throwError: fail,
  failing: ({ items }) => rx.concat(items, fail()),
  failingLater: ({ items, n, p, o }) => rx.concat(rx.intervalRange(n, items.length, p, o), fail()),
  PublishSubject: hot(() => new rx.PublishSubject()),
  BehaviorSubject: hot(() => new rx.BehaviorSubject(0)),
  UnicastSubject: hot(() => new rx.UnicastSubject()),
  MulticastProcessor: hot(() => new rx.MulticastProcessor({ prefetch: 2 })),
  boundedReplaySubject: hot(() => new rx.ReplaySubject({ size: 2 })),
};

/** The stages that the loop of a slice runs itself. */
export const sliceStages: Stages = {
  map: ({ fn }) => rx.map(fn(mix)),
  filter: ({ fn, n }) => rx.filter(fn(keeps(n))),
  scan: ({ fn }) => rx.scan(fn(mix)),
  scanFromSeed: ({ fn, n }) => rx.scan(fn(mix), n),
  skip: ({ n }) => rx.skip(n),
  take: ({ n }) => rx.take(n),
  takeMany: ({ n }) => rx.take(n * 50 + 3),
  reduce: ({ fn }) => rx.reduce(fn(mix)),
  reduceFromSeed: ({ fn, n }) => rx.reduce(fn(mix), n),
};

/** Stages whose result does not depend on demand or time, so long as nothing fails. */
export const steadyStages: Stages = {
  ...sliceStages,
  mapOptional: ({ fn, n }) => rx.mapOptional(fn((item: unknown) => (keeps(n)(item) ? item : null))),
  toUndefined: ({ n }) => rx.map((item) => (keeps(n)(item) ? item : undefined)),
  ofType: () => [rx.cast(), rx.ofType(Number)],
  scanWith: ({ fn, n }) =>
    rx.scanWith(
      fn(() => n),
      fn(mix),
    ),
  takeLast: ({ n }) => rx.takeLast(n),
  takeWhile: ({ fn, n }) => rx.takeWhile(fn(keeps(n + 3)), { inclusive: n % 2 === 0 }),
  skipLast: ({ n }) => rx.skipLast(n),
  skipWhile: ({ fn, n }) => rx.skipWhile(fn(keeps(n))),
  distinct: ({ fn, n }) => rx.distinct(fn(key(n + 3))),
  distinctUntilChanged: ({ fn, n }) => rx.distinctUntilChanged(undefined, fn(key(n))),
  ignoreElements: () => rx.ignoreElements(),
  pairwise: () => rx.pairwise(),
  sorted: ({ fn }) => rx.sorted(fn(order)),
  defaultIfEmpty: ({ n }) => rx.defaultIfEmpty(n),
  switchIfEmpty: ({ other }) => rx.switchIfEmpty(other()),
  materialize: () => [rx.materialize(), rx.dematerialize()],
  hide: () => rx.hide(),
  splitLines: () => [rx.map((item) => Buffer.from(`${digest(item)}\né`)), rx.decodeText(), rx.splitLines()],
  serverEvents: () => [
    rx.map((item) => ({ data: `${digest(item)}` })),
    rx.encodeServerEvents(),
    rx.decodeServerEvents(),
    rx.map((event: { data: string }) => event.data),
  ],

  concatMap: ({ inner }) => rx.concatMap(inner),
  concatMapAhead: ({ inner, n, p }) => rx.concatMap(inner, { prefetch: p, delayErrors: n > 2 }),
  concatMapEager: ({ inner, n, p }) =>
    rx.concatMapEager(inner, { concurrency: p, prefetch: 6 - n, delayErrors: n > 2 }),
  flatMapInTurn: ({ inner, p }) => rx.flatMap(inner, { concurrency: 1, prefetch: p }),
  flatMapIterable: ({ fn, n }) => rx.flatMapIterable(fn((item: unknown) => Array((digest(item) + n) % 3).fill(item))),
  concatAll: ({ inner }) => [rx.map(inner), rx.concatAll()],
  mapAsync: flagged('async', ({ fn, p }) =>
    rx.mapAsync(
      fn(async (item: unknown) => item),
      { concurrency: p },
    ),
  ),
  filterAsync: flagged('async', ({ fn, n, p }) =>
    rx.filterAsync(
      fn(async (item: unknown) => keeps(n)(item)),
      { concurrency: p, key: fn(key(n)), settle: n > 2 },
    ),
  ),

  concat:
    ({ other }) =>
    (source) =>
      rx.concat(other(), source),
  concatDelayError:
    ({ other }) =>
    (source) =>
      rx.concatDelayError(source, other()),
  concatEager:
    ({ other }) =>
    (source) =>
      rx.concatEager(other(), source),
  concatWith: ({ other }) => rx.concatWith(other()),
  startWith: ({ n }) => rx.startWith(n, n),
  endWith: ({ n }) => rx.endWith(n),
  andThen: ({ other }) => rx.andThen(other()),
  zip:
    ({ other, n, p }) =>
    (source) =>
      rx.zip([other(), source], { prefetch: p, delayErrors: n > 2 }),
  zipWith: ({ other, fn }) => rx.zipWith(other(), fn(mix)),
  sequenceEqual:
    ({ other }) =>
    (source) =>
      rx.sequenceEqual(source, other(), (a, b) => digest(a) === digest(b)),

  bufferCount: ({ p }) => rx.bufferCount(p),
  bufferCountSkipping: ({ p }) => rx.bufferCount(3, p),
  windowCountInTurn: ({ p }) => [rx.windowCount(3, p), rx.concatMap(rx.toList())],
  groupByInTurn: ({ fn, n }) => [rx.groupBy(fn(key(n))), rx.concatMap((group: Flow) => group)],

  toList: () => rx.toList(),
  toSortedList: ({ fn }) => rx.toSortedList(fn(order)),
  toMap: ({ fn, n }) => (n % 2 ? rx.toMap(fn(key(n))) : rx.toMultimap(fn(key(n)))),
  collect: ({ fn }) =>
    rx.collect(
      fn((): unknown[] => []),
      fn((list: unknown[], item: unknown) => list.push(item)),
    ),
  reduceWith: ({ fn, n }) =>
    rx.reduceWith(
      fn(() => n),
      fn(mix),
    ),
  arithmetic: ({ n }) => [rx.map(digest), [rx.count(), rx.sum(), rx.min(), rx.max()][n % 4]],
  quantifier: ({ fn, n }) => [rx.all(fn(keeps(n))), rx.any(fn(keeps(n))), rx.contains(n), rx.isEmpty()][n % 4],
  pickOrDefault: ({ n }) => [rx.firstOrDefault(n), rx.lastOrDefault(n), rx.elementAtOrDefault(n, n)][n % 3],
  rxjsReducer: ({ fn, n }) => [rx.toArray(), rx.every(fn(keeps(n))), rx.find(fn(keeps(n)))][n % 3],
  pickElement: ({ n }) => (n % 2 ? rx.firstElement() : rx.lastElement()),

  delay: ({ n, o }) => rx.delay(n, { ...o, delayErrors: n > 2 }),
  delaySubscription: ({ n, o, other }) => rx.delaySubscription(n > 2 ? other() : n, o),
  rateLimit: ({ n, p, o }) => rx.rateLimit(p, n, o),
  observeOn: ({ n, p, o }) => rx.observeOn(o.scheduler, n > 2 ? {} : { prefetch: p }),
  observeOnTrampoline: ({ p }) => rx.observeOn(rx.trampolineScheduler, { prefetch: p }),
  subscribeOn: ({ o }) => rx.subscribeOn(o.scheduler),
  unsubscribeOn: flagged('lingers', ({ o }) => rx.unsubscribeOn(o.scheduler)),

  onErrorReturn: ({ fn, n }) => rx.onErrorReturn(fn(() => n)),
  onErrorResumeNext: ({ inner }) => rx.onErrorResumeNext(() => inner()),
  catchError: ({ inner }) => rx.catchError(() => inner()),
  onErrorComplete: () => rx.onErrorComplete(),
  retry: ({ n, o }) => rx.retry(n > 2 ? { ...o, count: 2, delay: n } : n),
  repeat: ({ n }) => rx.repeat(n % 3),
  repeatUntil:
    ({ fn }) =>
    (source) =>
      rx.defer(() => {
        let runs = 0;
        return rx.repeatUntil(fn(() => ++runs === 2))(source);
      }),
  trying: ({ fn, n }) =>
    ([rx.mapTry, rx.filterTry, rx.doOnNextTry][n % 3] as typeof rx.mapTry)(fn(throwing(n)), n > 2 ? 'skip' : 'stop'),

  onBackpressureBuffer: () => rx.onBackpressureBuffer(),
  rebatchRequests: ({ p }) => rx.rebatchRequests(p),
  doOnNext: ({ fn }) => rx.doOnNext(fn(nothing)),
  doOnSignal: ({ fn, n }) =>
    [rx.doOnError, rx.doOnComplete, rx.doOnTerminate, (next) => rx.doOnEach({ next })][n % 4](fn(nothing)),
  doOnSubscription: flagged('lingers', ({ fn, n }) =>
    [rx.doOnSubscribe, rx.doOnRequest, rx.doOnCancel, rx.doAfterNext, rx.doAfterTerminate, rx.doOnDiscard][n % 6](
      fn(nothing),
    ),
  ),
  doFinally:
    ({ world }) =>
    (source) =>
      rx.defer(() => rx.doFinally(world.acquire('doFinally'))(source)),
  tap: ({ fn }) => rx.tap({ next: fn(nothing), error: fn(nothing), complete: fn(nothing) }),
  finalize:
    ({ world }) =>
    (source) =>
      rx.defer(() => rx.finalize(world.acquire('finalize'))(source)),
  log: () => [rx.log('log', { sink: nothing }), rx.checkpoint('checkpoint')],

  multicastZip: ({ n, fn }) => rx.multicast((shared) => rx.zip([shared, rx.skip(n)(shared)], fn(mix))),
  multicastReplay: () => rx.multicast((shared) => rx.concat(shared, shared), { replay: true }),
  cache: flagged('keeps', () => rx.cache()),
  sortRails:
    ({ p }) =>
    (source) =>
      rx.pipe(source, rx.map(digest), rx.parallel({ rails: p, prefetch: 2 }), rx.sortRails()),
};

/** Reads windows or groups in one of the ways that users do, through the nested pipeline's stages. */
function flattened({ world, n, through, fn }: Parts): Step {
  // While a window is being emitted, its source is kept for the subscriber that it may be about to get.
  world.lingers = true;
  const read = fn((inner: Flow) => through(inner));
  return [rx.flatMap, rx.concatMap, rx.switchMap, rx.exhaustMap, rx.concatMapEager, (f) => rx.flatMap(f, 2)][n](read);
}

/** Reads every window, group or array whole, through the nested pipeline's stages. */
function rejoined({ world, n, through }: Parts): Step {
  world.lingers = true;
  const read = (inner: Flow | unknown[]) => through(rx.from(inner));
  return [
    rx.flatMap(read),
    rx.flatMap(read, { concurrency: 2, prefetch: 1 }),
    rx.concatMap(read),
    rx.concatMap(read, { prefetch: 2 }),
    rx.concatMapEager(read),
    rx.concatMapEager(read, { concurrency: 2, prefetch: 3 }),
  ][n];
}

/** Stages that emit exactly the items of their source, in some order. */
export const conservingStages: Stages = {
  ...Object.fromEntries(
    [
      'hide',
      'materialize',
      'mapAsync',
      'delay',
      'rateLimit',
      'observeOn',
      'observeOnTrampoline',
      'subscribeOn',
      'onBackpressureBuffer',
      'rebatchRequests',
      'cache',
    ].map((name) => [name, steadyStages[name]]),
  ),
  share: ({ p }) => rx.share({ prefetch: p }),
  shareReplay: ({ p }) => rx.shareReplay({ size: p }),
  delayByItem: (parts) => rx.delay(wait(parts)),
  expandToNothing: ({ p }) => rx.expand(() => [], { concurrency: p }),
  singly: (parts) => [rx.map((item) => [item]), rejoined(parts)],
  inBuffers: (parts) => [rx.bufferCount(parts.p), rejoined(parts)],
  inTimedBuffers: (parts) => [
    rx.bufferTime(3, { ...parts.o, maxSize: parts.items.length || Infinity }),
    rejoined(parts),
  ],
  inClosedBuffers: (parts) => [rx.bufferWhen(() => rx.timer(50, parts.o)), rejoined(parts)],
  inWindows: (parts) => [rx.windowCount(1 + parts.items.length ** 3), rejoined(parts)],
  inTimedWindows: (parts) => [
    rx.windowTime(50, { ...parts.o, maxSize: parts.items.length || Infinity }),
    rejoined(parts),
  ],
  inGroups: (parts) => [rx.groupBy(parts.fn(key(parts.items.length))), rejoined(parts)],
  inFewGroups: (parts) => [rx.groupBy(parts.fn(key(4)), { maxGroups: 1 + parts.items.length }), rejoined(parts)],
  inShortGroups: (parts) => [rx.groupBy(parts.fn(key(2)), { duration: rx.skip(parts.items.length) }), rejoined(parts)],
  inHalves: ({ through, p }) =>
    rx.multicast(
      (shared) => rx.merge(...[0, 1].map((half) => through(rx.filter((item) => key(1)(item) === half)(shared)))),
      { replay: true, prefetch: p },
    ),
  onRails:
    ({ through, n, p }) =>
    (source) =>
      rx.pipe(source, rx.parallel({ rails: 3, prefetch: n }), rx.eachRail(through), rx.sequential({ prefetch: p })),
};

export const stages: Stages = {
  ...steadyStages,
  ...conservingStages,
  throwing: ({ fn, n }) => rx.map(fn(throwing(n))),
  pick: ({ n }) => [rx.first(), rx.last(), rx.single(), rx.elementAt(n), rx.singleOrDefault(n), rx.singleElement()][n],
  takeUntil: ({ other }) => rx.takeUntil(other()),
  skipUntil: ({ other }) => rx.skipUntil(other()),
  takeFor: ({ n, o }) => rx.takeFor(n * 3, o),
  skipFor: ({ n, o }) => rx.skipFor(n, o),
  takeLastFor: ({ n, o }) => rx.takeLastFor(n, o),
  skipLastFor: ({ n, o }) => rx.skipLastFor(n, o),

  flatMap: ({ inner }) => rx.flatMap(inner),
  mergeMap: ({ inner }) => rx.mergeMap(inner),
  flatMapBounded: ({ inner, n, p }) => rx.flatMap(inner, { concurrency: p, prefetch: 6 - n, delayErrors: n > 2 }),
  switchMap: ({ inner, n }) => rx.switchMap(inner, { delayErrors: n > 2 }),
  exhaustMap: ({ inner }) => rx.exhaustMap(inner),
  concatMapLatest: ({ inner }) => rx.concatMapLatest(inner),
  expand: ({ inner, p }) => rx.expand((item, index) => (index < 4 ? inner(item) : []), { concurrency: p }),
  flattenAll: ({ inner, n }) => [rx.map(inner), n % 2 ? rx.mergeAll() : rx.switchAll()],
  mapAsyncUnordered: flagged('async', ({ fn, p }) =>
    rx.mapAsync(
      fn(async (item: unknown) => item),
      { concurrency: p, ordered: false },
    ),
  ),

  merge:
    ({ other, n }) =>
    (source) =>
      (n % 2 ? rx.merge : rx.mergeDelayError)(other(), source),
  mergeWith: ({ other }) => rx.mergeWith(other()),
  amb: ({ other, n }) => (n % 2 ? rx.ambWith(other()) : (source) => rx.amb(other(), source)),
  combineLatest:
    ({ other, fn, n }) =>
    (source) =>
      rx.combineLatest([other(), source], fn(mix), { delayErrors: n > 2 }),
  forkJoinOrRace:
    ({ other, n }) =>
    (source) =>
      n % 2 ? rx.forkJoin([other(), source]) : rx.race([other(), source]),
  withLatestFrom: ({ other, fn }) => rx.withLatestFrom(other(), fn(mix)),
  join: (parts) => rx.join(parts.other(), wait(parts), wait(parts), parts.fn(mix)),
  groupJoin: (parts) => [
    rx.groupJoin(parts.other(), wait(parts), wait(parts), (_, rights) => rights),
    flattened(parts),
  ],

  bufferTime: ({ n, p, o }) => rx.bufferTime(p, { ...o, emitEmpty: n === 5, shift: n % 2 ? p : 2 }),
  bufferTimeOrSize: ({ p, o }) => rx.bufferTime(3, { ...o, maxSize: p }),
  flushOnError: ({ n, p, o }) =>
    n % 2 ? rx.bufferCount(3, p, { flushOnError: true }) : rx.bufferTime(p, { ...o, flushOnError: true }),
  buffer: ({ other }) => rx.buffer(other()),
  bufferWhen: (parts) => rx.bufferWhen(wait(parts)),
  bufferToggle: (parts) => rx.bufferToggle(parts.other(), wait(parts)),
  windowCount: (parts) => [rx.windowCount(2, 1 + (parts.items.length % 3)), flattened(parts)],
  windowTime: (parts) => [rx.windowTime(20, { ...parts.o, maxSize: 1 + parts.items.length }), flattened(parts)],
  window: (parts) => [rx.window(rx.intervalRange(0, 9, parts.p, parts.o)), flattened(parts)],
  windowWhen: (parts) => [rx.windowWhen(parts.fn(() => rx.timer(20, parts.o))), flattened(parts)],
  windowToggle: (parts) => [rx.windowToggle(rx.intervalRange(0, 3, 2, parts.o), wait(parts)), flattened(parts)],
  groupBy: (parts) => [rx.groupBy(parts.fn(key(parts.items.length))), flattened(parts)],
  groupByExpiring: (parts) => [
    rx.groupBy(parts.fn(key(3)), { maxGroups: 3, duration: rx.debounce(2, parts.o) }),
    flattened(parts),
  ],

  delayEach: (parts) => rx.delay(parts.n % 2 ? parts.inner : wait(parts), { delayErrors: parts.n > 2 }),
  audit: ({ n, o, inner }) => rx.audit(n > 3 ? inner : n, o),
  debounce: ({ n, o, inner }) => rx.debounce(n > 3 ? inner : n, o),
  sample: ({ n, p, o, other }) => rx.sample(n > 2 ? other() : p, { ...o, emitLast: n % 2 === 0 }),
  throttleFirst: ({ n, o }) => rx.throttleFirst(n, o),
  throttleLast: ({ p, o }) => rx.throttleLast(p, o),
  throttleLatest: ({ n, o }) => rx.throttleLatest(n, { ...o, emitLast: n % 2 === 0 }),
  timeout: ({ n, p, o, other }) => rx.timeout(p, n % 2 ? o : { ...o, fallback: other() }),
  debounceTime: ({ n, o }) => rx.debounceTime(n, o),
  throttleTime: ({ n, p, o }) => rx.throttleTime(p, { ...o, leading: n < 4, trailing: n % 2 === 1 }),
  timeoutWhileRequested: ({ p, o }) => rx.timeout(p, { ...o, whileRequested: true }),
  timeoutEach: ({ inner, o }) => rx.timeout(inner, { ...o, fallback: [1, 2] }),
  timestamp: ({ n, o }) => (n % 2 ? rx.timestamp(o) : rx.timeInterval(o)),

  retryWhen: ({ n, o }) => rx.retryWhen((errors) => rx.pipe(errors, rx.take(2), n % 2 ? rx.delay(n, o) : rx.hide())),
  repeatWhen: ({ other }) => rx.repeatWhen(() => rx.take(2)(other())),
  onBackpressureBounded: ({ n, p, fn }) =>
    rx.onBackpressureBuffer({
      capacity: p,
      strategy: (['error', 'dropOldest', 'dropLatest'] as const)[n % 3],
      onOverflow: fn(nothing),
    }),
  onBackpressureDrop: ({ fn }) => rx.onBackpressureDrop(fn(nothing)),
  onBackpressureLatest: ({ fn }) => rx.onBackpressureLatest(fn(nothing)),
  onBackpressureReduce: ({ fn }) => rx.onBackpressureReduce(fn(mix)),

  shareTwice:
    ({ through, n }) =>
    (source) => {
      const shared = n % 2 ? rx.share()(source) : rx.shareReplay()(source);
      return rx.merge(shared, through(shared));
    },
  refCount: flagged(
    'lingers',
    ({ n, o }) =>
      (source) =>
        rx.pipe(source, n % 2 ? rx.publish() : rx.replay(), rx.refCount({ ...o, gracePeriod: n })),
  ),
  autoConnect: flagged('keeps', () => (source) => rx.pipe(source, rx.replay(), rx.autoConnect())),
  multicast: ({ through, p }) => rx.multicast((shared) => rx.merge(through(shared), shared), { prefetch: p }),
  rails:
    ({ through, n, p }) =>
    (source) =>
      rx.pipe(
        source,
        rx.parallel({ rails: 2, prefetch: n }),
        rx.eachRail(through),
        rx.sequential({ prefetch: p, delayErrors: n > 2 }),
      ),
  railsOnScheduler:
    ({ other, fn, o, p }) =>
    (source) =>
      rx.pipe(
        rx.fromRails([source, other()]),
        rx.runOn(o.scheduler, { prefetch: p }),
        rx.reduceRails<unknown>(fn(mix)),
      ),
};
