// Events pushed through subjects, written once for rxflume and RxJS.
import * as w from './workload.js';

export const EVENTS = 2 * w.SOME;

/** Longer than any run, so that no timer fires and the result is always the same. */
const LONG_WAIT = 60_000;

const PIPELINES = {
  'map, filter and scan': (L, events) => events.pipe(L.map(w.triple), L.filter(w.even), L.scan(w.checksum, 0)),
  'changes of a key': (L, events) =>
    events.pipe(
      L.map((x) => x >> 2),
      L.distinctUntilChanged(),
      L.pairwise(),
      L.map(w.lengthOf),
    ),
  switchMap: (L, events) =>
    events.pipe(
      L.switchMap((x) => [x, x + 1]),
      L.filter(w.even),
    ),
  takeUntil: (L, events) => events.pipe(L.filter(w.even), L.map(w.addOne), L.takeUntil(new L.Subject())),
  withLatestFrom: (L, events) => events.pipe(L.withLatestFrom(new L.BehaviorSubject(1), w.add), L.filter(w.even)),
  combineLatest: (L, events) => L.combineLatest([new L.BehaviorSubject(1), events.pipe(L.map(w.triple))], w.add),
  share(L, events) {
    const shared = events.pipe(L.map(w.triple), L.share());
    return L.merge(shared.pipe(L.filter(w.even)), shared.pipe(L.map(w.addOne)));
  },
  debounce: (L, events) => events.pipe(L.map(w.addOne), L.debounceTime(LONG_WAIT)),
  throttleFirst: (L, events) => events.pipe(L.map(w.addOne), L.throttleTime(LONG_WAIT)),
  bufferTime: (L, events) => events.pipe(L.filter(w.even), L.bufferTime(LONG_WAIT), L.map(w.lengthOf)),
};

export const EVENT_ROWS = Object.keys(PIPELINES).map((name) => `events: ${name}`);

export function eventJobs(L) {
  const job = (build) => () => {
    const events = new L.Subject();
    let sum = 0;
    const subscription = build(L, events).subscribe((x) => void (sum = w.checksum(sum, x)));
    for (let i = 0; i < EVENTS; i++) events.next(i);
    events.complete();
    subscription.unsubscribe();
    return sum;
  };
  return Object.fromEntries(Object.values(PIPELINES).map((build, i) => [EVENT_ROWS[i], job(build)]));
}
