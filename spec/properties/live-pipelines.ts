import { EventEmitter } from 'node:events';
import * as rxjs from 'rxjs';
import * as rx from '../../index.js';
import { TestScheduler } from '../../src/testing/index.js';

/** A pipeline from a live source into a stage that is busy, and what happens to it, as plain data. */
export interface Script {
  source: string;
  stages: string[];
  busy: string;
  steps: [action: 'emit' | 'side' | 'close' | 'wait' | 'finish', value: number][];
}

/** Either library, under our names. The operators are untyped, because each is used with both kinds of stream. */
type Library = Record<string, any>;

export const FLUME: Library = { ...rx, timed: (scheduler) => ({ scheduler }) };

export const RXJS: Library = {
  ...rxjs,
  PublishSubject: rxjs.Subject,
  create: (produce) =>
    new rxjs.Observable((out) => produce({ onNext: (x) => out.next(x), onComplete: () => out.complete() })),
  just: rxjs.of,
  never: () => rxjs.NEVER,
  doOnNext: rxjs.tap,
  doFinally: rxjs.finalize,
  flatMap: rxjs.mergeMap,
  flatMapIterable: rxjs.mergeMap,
  toList: rxjs.toArray,
  amb: rxjs.race,
  onErrorResumeNext: rxjs.catchError,
  shareReplay: ({ size }) => rxjs.shareReplay({ bufferSize: size, refCount: true }),
  multicast: rxjs.connect,
  timed: schedulerLike,
  debounce: rxjs.debounceTime,
  audit: rxjs.auditTime,
  throttleFirst: rxjs.throttleTime,
  throttleLast: rxjs.sampleTime,
  throttleLatest: (ms, clock) => rxjs.throttleTime(ms, clock, { leading: true, trailing: true }),
  // Ours delays completion too.
  delay: (ms, clock) => rxjs.pipe(rxjs.materialize(), rxjs.delay(ms, clock), rxjs.dematerialize()),
  bufferTime: (ms, clock) =>
    rxjs.pipe(
      rxjs.bufferTime(ms, clock),
      rxjs.filter((batch) => batch.length > 0),
    ),
  timeout: (each, { scheduler, fallback }) => rxjs.timeout({ each, scheduler, with: () => fallback }),
};

/** Runs RxJS on our virtual clock. */
function schedulerLike(clock: TestScheduler) {
  const scheduler = {
    now: () => clock.now(),
    schedule(work, firstDelay, firstState) {
      let task: rx.Disposable;
      const action = Object.assign(new rxjs.Subscription(() => task.dispose()), {
        schedule(state, delay = 0) {
          if (!action.closed) task = clock.schedule(() => work.call(action, state), delay);
          return action;
        },
      });
      return action.schedule(firstState, firstDelay);
    },
  };
  return Object.assign(scheduler, { scheduler });
}

const STEP_MS = 1000;
/** Primes, so that two timers do not fall due together: the libraries may order those differently. */
const DURATIONS = [1013, 1531, 2039, 1277, 1789, 2311, 1129];

/** What one run of a script touches. */
class Scene {
  readonly clock = new TestScheduler();
  readonly timed: object;
  readonly log: string[] = [];
  /** The second streams and inner streams that the script pushes to, and those of them that it may complete. */
  readonly sides: any[] = [];
  readonly inners: any[] = [];
  readonly jobs: any[] = [];
  step = 0;
  private timers = 0;

  constructor(readonly L: Library) {
    this.timed = L.timed(this.clock);
  }

  get ms() {
    return DURATIONS[this.timers++];
  }

  note(what: string, value: unknown = '') {
    this.log.push(`${String(this.step).padStart(2)} at ${this.clock.now()}: ${what} ${value}`);
  }

  signal(subject = new this.L.PublishSubject()) {
    this.sides.push(subject);
    return subject;
  }

  state() {
    return this.signal(new this.L.BehaviorSubject(0));
  }

  readonly inner = (x: number) => {
    this.note('inner', x);
    this.inners.push(this.signal());
    return this.inners.at(-1).pipe(this.L.map((y) => x * 10 + y));
  };

  readonly work = (x: number) => {
    this.note('work', x);
    this.jobs.push(new this.L.PublishSubject());
    return this.jobs.at(-1);
  };
}

/** Each makes a source out of a subject that the script pushes to. */
export const liveSources: Record<string, (L: Library, subject: any, scene: Scene) => any> = {
  subject: (_, subject) => subject,
  fromEvent(L, subject) {
    const emitter = new EventEmitter();
    subject.subscribe((x) => emitter.emit('item', x));
    return L.fromEvent(emitter, 'item');
  },
  create: (L, subject) =>
    L.create((emitter) => subject.subscribe({ next: (x) => emitter.onNext(x), complete: () => emitter.onComplete() })),
  observable: (L, subject) => L.from(new rxjs.Observable((out) => void subject.subscribe(out))),
  interval: (L, _, { ms, timed }) => L.interval(ms, timed).pipe(L.take(8)),
  timer: (L, subject, { ms, timed }) => L.merge(subject, L.timer(ms, timed)),
};

export const busyStages: Record<string, (L: Library, scene: Scene) => any> = {
  concatMap: (L, { work }) => L.concatMap(work),
  flatMap: (L, { work }) => L.flatMap(work, 2),
};

const mix = (values: number[]) => values.reduce((sum, x) => (sum * 7 + x) % 97, 0);
const then =
  (...operators) =>
  (source) =>
    source.pipe(...operators);
/** The libraries differ in what some timed operators do with the item they hold at completion. */
const endless = (L: Library, operator) => then(L.concatWith(L.never()), operator);

type Stages = Record<string, (L: Library, scene: Scene) => (source: any) => any>;

export const plainStages: Stages = {
  map: (L) => L.map((x) => x + 1),
  filter: (L) => L.filter((x) => x % 3 !== 0),
  scan: (L) => L.scan((sum, x) => mix([sum, x]), 0),
  doOnNext: (L, scene) => L.doOnNext((x) => scene.note('saw', x)),
  doFinally: (L, scene) => L.doFinally(() => scene.note('finally')),
  take: (L) => L.take(5),
  takeWhile: (L) => L.takeWhile((x) => x !== 8),
  skip: (L) => L.skip(1),
  skipLast: (L) => L.skipLast(1),
  startWith: (L) => L.startWith(7, 6),
  endWith: (L) => L.endWith(5),
  defaultIfEmpty: (L) => L.defaultIfEmpty(4),
  distinctUntilChanged: (L) => L.distinctUntilChanged(),
  pairwise: (L) => then(L.pairwise(), L.map(mix)),
  bufferCount: (L) => then(L.bufferCount(2), L.map(mix)),
  takeUntil: (L, scene) => L.takeUntil(scene.signal()),
  skipUntil: (L, scene) => L.skipUntil(scene.signal()),
  withLatestFrom: (L, scene) => then(L.withLatestFrom(scene.state()), L.map(mix)),
  combineLatest: (L, scene) => (source) =>
    L.combineLatest([scene.state(), source.pipe(L.startWith(0))]).pipe(L.map(mix)),
  zip: (L, scene) => (source) => L.zip([source, scene.signal()]).pipe(L.map(mix)),
  mergeWith: (L, scene) => L.mergeWith(scene.signal()),
  mergeAfterArray: (L) => (source) => L.merge([3, 2, 1], source),
  amb: (L, scene) => (source) => L.amb(source.pipe(L.concatWith(new L.PublishSubject())), scene.signal()),
  sample: (L, scene) => L.sample(scene.signal()),
  buffer: (L, scene) => then(L.buffer(scene.signal()), L.map(mix)),
  share: (L) => L.share(),
  shareReplay: (L) => L.shareReplay({ size: 1 }),
  retry: (L) => L.retry(1),
  onErrorResumeNext: (L) => L.onErrorResumeNext(() => []),
};

export const timedStages: Stages = {
  debounce: (L, { ms, timed }) => L.debounce(ms, timed),
  audit: (L, { ms, timed }) => endless(L, L.audit(ms, timed)),
  throttleFirst: (L, { ms, timed }) => L.throttleFirst(ms, timed),
  throttleLast: (L, { ms, timed }) => L.throttleLast(ms, timed),
  throttleLatest: (L, { ms, timed }) => endless(L, L.throttleLatest(ms, timed)),
  delay: (L, { ms, timed }) => L.delay(ms, timed),
  bufferTime: (L, { ms, timed }) => then(L.bufferTime(ms, timed), L.map(mix)),
  timestamp: (L, { timed }) =>
    then(
      L.timestamp(timed),
      L.map(({ value, timestamp }) => mix([value, timestamp])),
    ),
  timeout: (L, scene) => L.timeout(scene.ms, { ...scene.timed, fallback: scene.signal() }),
};

export const innerStages: Stages = {
  flatMap: (L, { inner }) => L.flatMap(inner),
  flatMapTwoAtOnce: (L, { inner }) => L.flatMap(inner, 2),
  concatMap: (L, { inner }) => L.concatMap(inner),
  switchMap: (L, { inner }) => L.switchMap(inner),
  exhaustMap: (L, { inner }) => L.exhaustMap(inner),
  flatMapToJust: (L) => L.flatMap((x) => L.just(x)),
  flatMapIterable: (L) => L.flatMapIterable((x) => [x, x + 1]),
  concatMapToArrays: (L) => L.concatMap((x) => [x, x + 1]),
  switchMapToArrays: (L) => L.switchMap((x) => [x, x + 1]),
  concat: (L, scene) => then(L.take(2), L.concatWith(scene.inner(1), scene.inner(2))),
  groupBy: (L) =>
    then(
      L.groupBy((x) => x % 2),
      L.flatMap((group) => group.pipe(L.scan((sum, x) => mix([sum, x]), 0))),
    ),
  windowCount: (L) =>
    then(
      L.windowCount(2),
      L.flatMap((window) => window.pipe(L.map((x, index) => x + index))),
    ),
  windowToLists: (L, scene) =>
    then(
      L.window(scene.signal()),
      L.flatMap((window) => window.pipe(L.toList(), L.map(mix))),
    ),
  multicast: (L) => L.multicast((shared) => L.merge(shared, shared.pipe(L.filter((x) => x % 2 === 0)))),
};

const STAGES = { ...plainStages, ...timedStages, ...innerStages };

/** False for the pipelines that docs/backpressure.md puts beyond the reach of the rule. */
export function isInReach({ source, stages }: Script): boolean {
  const names = stages.join();
  // `startWith` uses up the demand, so these get none before they know what they have to emit.
  if (/(concatMap|flatMapIterable|defaultIfEmpty).*startWith/.test(names)) return false;
  // `create` counts as live only from its first item, and these can emit before that.
  return (
    source !== 'create' || !/startWith|endWith|combineLatest|mergeAfterArray|defaultIfEmpty|windowToLists/.test(names)
  );
}

/** Returns each callback's call with its step and time. Their order within one moment is left out. */
export function play(L: Library, script: Script): string[] {
  const scene = new Scene(L);
  const { sides, inners, jobs, clock } = scene;
  const main = new L.PublishSubject();
  const operators = script.stages.map((name) => STAGES[name](L, scene));
  const subscription = liveSources[script.source](L, main, scene)
    .pipe(
      ...operators,
      L.doOnNext((x) => scene.note('arrived', x)),
      busyStages[script.busy](L, scene),
    )
    .subscribe({ error: (error) => scene.note('error', error), complete: () => scene.note('complete') });
  for (const [action, value] of script.steps) {
    scene.step++;
    if (action === 'emit') main.next(value);
    else if (action === 'side') sides[value % sides.length]?.next(value);
    else if (action === 'close') inners[value % inners.length]?.complete();
    else if (action === 'wait') clock.advanceTimeBy(STEP_MS);
    else jobs.shift()?.complete();
  }
  scene.step++;
  main.complete();
  clock.advanceTimeBy(3 * STEP_MS);
  for (; jobs.length > 0; scene.step++) jobs.shift().complete();
  subscription.unsubscribe();
  return scene.log.sort();
}
