import fc from 'fast-check';
import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { leaves } from '../support/leaves.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { holds } from './run.js';

jest.setTimeout(600_000);

type Operator = (source: Flowable<any>) => Flowable<any>;

/** Makes the items, each a string of its own, and notes what becomes of them. */
class Ledger {
  readonly fates = new Map<unknown, string[]>();
  readonly scheduler = new TestScheduler();
  readonly timed = { scheduler: this.scheduler };
  readonly subjects: rx.PublishSubject<string>[] = [];
  readonly recorder = new Recorder(0);

  produce() {
    const item = `item ${this.fates.size}`;
    this.fates.set(item, []);
    return item;
  }

  note(fate: 'delivered' | 'filtered' | 'discarded', value: unknown) {
    for (const leaf of leaves(value)) this.fates.get(leaf)?.push(fate);
  }

  live(options?: rx.OverflowOptions<string>) {
    const subject = new rx.PublishSubject(options);
    this.subjects.push(subject);
    return subject;
  }

  pulled(length: number) {
    return rx.generate<string, number>(
      () => 0,
      (index, emitter) => {
        if (index < length) emitter.onNext(this.produce());
        else emitter.onComplete();
        return index + 1;
      },
    );
  }

  /** An operator that keeps its newest items: one that is pushed out, or left at completion, counts as filtered. */
  keeping(count: number, operator: Operator, emitsLast = true): Operator {
    const kept: unknown[] = [];
    const filterOut = (n: number) => this.note('filtered', kept.splice(0, Math.max(0, n)));
    return (source) =>
      rx.pipe(
        source,
        rx.doOnNext((value) => filterOut(kept.push(value) - count)),
        rx.doOnComplete(() => emitsLast || filterOut(count)),
        operator,
        rx.doOnNext((value) => kept.includes(value) && kept.splice(kept.indexOf(value), 1)),
      );
  }
}

const SOURCES: Record<string, (ledger: Ledger, n: number) => Flowable<string>> = {
  pulled: (ledger, n) => ledger.pulled(n === 4 ? 300 : n * 3),
  live: (ledger) => ledger.live(),
  'live, with a limit': (ledger, capacity) => ledger.live({ capacity }),
};

const later =
  ({ timed }: Ledger, ms: number) =>
  (value: unknown) =>
    rx.delay(ms, timed)(rx.just(value));
const atCall = (n: number, action: () => void): Operator => rx.map((value, index) => (index === n && action(), value));
const rejoined =
  (split: Operator, n: number): Operator =>
  (source) =>
    (n > 2 ? rx.concatAll() : rx.mergeAll({ concurrency: n }))(split(source));

const STAGES: Record<string, (ledger: Ledger, n: number) => Operator> = {
  filter: (ledger, n) => rx.filter((value, index) => index % n === 0 || void ledger.note('filtered', value)),
  throwing: (_, n) => atCall(n, () => JSON.parse('{')),
  cancelling: ({ recorder }, n) => atCall(n, () => recorder.cancel()),
  hide: () => rx.hide(),
  take: (_, n) => rx.take(n),
  takeUntil: ({ timed }, n) => rx.takeUntil(rx.timer(n, timed)),
  timeout: ({ timed }, n) => rx.timeout(n, timed),
  onErrorComplete: () => rx.onErrorComplete(),
  onErrorResumeNext: (ledger, n) => rx.onErrorResumeNext(() => ledger.pulled(n)),
  materialize: () => rx.materialize(),
  concatWith: (ledger, n) => rx.concatWith(ledger.pulled(n)),
  mergePulled: (ledger, n) => rx.mergeWith(ledger.pulled(n)),
  mergeLive: (ledger) => rx.mergeWith(ledger.live()),
  amb: (ledger) => rx.ambWith(ledger.live()),
  zipPulled: (ledger, prefetch) => (source) => rx.zip([source, ledger.pulled(5)], { prefetch }),
  zipLive: (ledger) => rx.zipWith(ledger.live()),
  combineLatest: () => (source) => rx.combineLatest([[0], source]),
  withLatestFrom: () => rx.withLatestFrom([0]),
  toList: () => rx.toList(),
  sorted: () => rx.sorted(() => 0),
  bufferCount: (_, n) => rx.bufferCount(n),
  bufferTime: ({ timed }, n) => rx.bufferTime(n, { ...timed, maxSize: 3 }),
  last: (ledger) => ledger.keeping(1, rx.lastElement()),
  takeLast: (ledger, n) => ledger.keeping(n, rx.takeLast(n)),
  skipLast: (ledger, n) => ledger.keeping(Infinity, rx.skipLast(n), false),
  debounce: (ledger, n) => ledger.keeping(1, rx.debounce(n, ledger.timed)),
  sample: (ledger, n) => ledger.keeping(1, rx.sample(n, ledger.timed), false),
  throttleLatest: (ledger, n) => ledger.keeping(1, rx.throttleLatest(n, ledger.timed), false),
  delay: ({ timed }, n) => rx.delay(n, timed),
  delayByItem: ({ timed }, n) => rx.delay(() => rx.timer(n, timed)),
  observeOn: ({ scheduler }, prefetch) => rx.observeOn(scheduler, { prefetch }),
  rateLimit: ({ timed }, n) => rx.rateLimit(n, 2, timed),
  rebatchRequests: (_, n) => rx.rebatchRequests(n),
  onBackpressureBuffer: (_, capacity) => rx.onBackpressureBuffer({ capacity }),
  share: (_, prefetch) => rx.share({ prefetch }),
  multicast: (_, prefetch) => rx.multicast((shared) => shared, { prefetch }),
  flatMapToJust: () => rx.flatMap((value) => rx.just(value)),
  flatMap: (ledger, n) => rx.flatMap(later(ledger, 2), n),
  concatMap: (ledger, n) => rx.concatMap(later(ledger, 1), { prefetch: n - 1 }),
  concatMapEager: (ledger, n) => rx.concatMapEager(later(ledger, 2), n),
  switchMap: (ledger, n) => rx.switchMap(later(ledger, n)),
  expand: (ledger, n) => rx.expand((_, index) => (index < n ? ledger.pulled(2) : []), { concurrency: n }),
  groupBy: (_, n) =>
    rejoined(
      rx.groupBy((value) => String(value).length % 2, { maxGroups: n }),
      n,
    ),
  windowCount: (_, n) => rejoined(rx.windowCount(2), n),
  windowTime: ({ timed }, n) => rejoined(rx.windowTime(2, timed), n),
  parallel: (_, prefetch) => (source) =>
    rx.pipe(source, rx.parallel({ rails: 2, prefetch }), rx.sequential({ prefetch })),
};

const ACTIONS = ['push', 'push', 'push', 'push', 'request', 'request', 'wait', 'wait', 'complete', 'fail'] as const;

const oneOf = <T>(values: readonly T[]) =>
  fc.tuple(fc.noBias(fc.constantFrom(...values)), fc.integer({ min: 1, max: 4 }));

test('each item that is produced is delivered, filtered or discarded, once', () =>
  holds(
    fc.asyncProperty(
      oneOf(Object.keys(SOURCES)),
      fc.array(oneOf(Object.keys(STAGES)), { maxLength: 5 }),
      fc.array(oneOf(ACTIONS), { maxLength: 20, size: 'max' }),
      async ([source, size], stages, steps) => {
        const ledger = new Ledger();
        const { recorder, subjects, scheduler } = ledger;
        recorder.attach(
          rx.pipe(
            stages.reduce((flow, [name, n]) => STAGES[name](ledger, n)(flow), SOURCES[source](ledger, size)),
            rx.doOnDiscard((value) => ledger.note('discarded', value)),
          ),
        );
        for (const [action, n] of steps) {
          const subject = subjects.at(n % subjects.length);
          if (action === 'request') recorder.request(n === 4 ? Infinity : n);
          else if (action === 'wait') scheduler.advanceTimeBy(n);
          else if (!subject?.hasSubscribers) continue;
          else if (action === 'push') subject.onNext(ledger.produce());
          else if (action === 'complete') subject.onComplete();
          else subject.onError('boom');
        }
        recorder.cancel();
        ledger.note('delivered', recorder.values);
        takeUndeliverable();
        expect([...ledger.fates].filter(([, fates]) => fates.length !== 1)).toEqual([]);
      },
    ),
    3000,
  ));
