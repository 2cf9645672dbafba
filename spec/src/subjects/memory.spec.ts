import {
  BehaviorSubject,
  defer,
  just,
  MulticastProcessor,
  pipe,
  publish,
  PublishSubject,
  replay,
  ReplaySubject,
  shareReplay,
  UnicastSubject,
  type Subject,
} from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { collectGarbage } from '../../support/garbage.js';
import { manual } from '../../support/manual.js';

/** Hands `use` a new object, and returns a weak reference to it. */
function lend(use: (item: object) => unknown) {
  const item = {};
  use(item);
  return new WeakRef(item);
}

async function held(...refs: WeakRef<object>[]) {
  await collectGarbage();
  return refs.map((ref) => ref.deref() !== undefined);
}

test.each<[string, () => Subject<any>]>([
  ['PublishSubject', () => new PublishSubject()],
  ['BehaviorSubject', () => new BehaviorSubject()],
  ['ReplaySubject', () => new ReplaySubject()],
  ['MulticastProcessor', () => new MulticastProcessor()],
])('%s lets go of a subscriber that left, and keeps one that stays', async (_, make) => {
  const subject = make();
  const gone = lend((observer) => subject.subscribe(observer).dispose());
  const staying = lend((observer) => subject.subscribe(observer));
  expect(await held(gone, staying)).toEqual([false, true]);
  subject.onComplete();
  expect(await held(staying)).toEqual([false]);
  expect(subject.hasCompleted).toBe(true);
});

test('items that waited for a subscriber go with it', async () => {
  const subjects = [new PublishSubject<object>(), new UnicastSubject<object>()];
  const slow = subjects.map((subject) => pipe(subject, testSubscribe(0)));
  const items = subjects.map((subject) => lend((item) => subject.onNext(item)));
  expect(await held(...items)).toEqual([true, true]);
  slow.forEach((subscriber) => subscriber.cancel());
  expect(await held(...items)).toEqual([false, false]);
  expect(subjects.map((subject) => subject.hasSubscribers)).toEqual([false, false]);
});

test('a replay lets go of items evicted by size or by age', async () => {
  const scheduler = new TestScheduler();
  const subject = new ReplaySubject<object>({ size: 2, maxAge: 10, scheduler });
  const items = [1, 2, 3].map(() => lend((item) => subject.onNext(item)));
  expect(await held(...items)).toEqual([false, true, true]);
  scheduler.advanceTimeBy(10);
  subject.subscribe();
  expect(await held(...items)).toEqual([false, false, false]);
  expect(subject.hasValue).toBe(false);
});

test('a replay keeps its order as its buffer grows and shrinks', () => {
  const scheduler = new TestScheduler();
  const subject = new ReplaySubject<number>({ maxAge: 10, scheduler });
  for (let i = 0; i < 1000; i++) subject.onNext(i);
  scheduler.advanceTimeBy(5);
  [1000, 1001, 1002].forEach((value) => subject.onNext(value));
  pipe(subject, testSubscribe()).assertValues(...Array(1003).keys());
  scheduler.advanceTimeBy(5);
  subject.onNext(1003);
  pipe(subject, testSubscribe()).assertValues(1000, 1001, 1002, 1003);
});

test('a disposed or reset connection holds no items, though its handle is kept', async () => {
  const source = manual<object>();
  const published = pipe(source.source, publish());
  let replayedItem!: WeakRef<object>;
  const replayed = pipe(
    defer(() => {
      const item = {};
      replayedItem = new WeakRef(item);
      return just(item);
    }),
    replay({ size: 1 }),
  );
  const handles = [published.connect(), replayed.connect()];
  const waiting = lend((item) => source.next(item));
  expect(await held(waiting, replayedItem)).toEqual([true, true]);
  handles[0].dispose();
  replayed.reset();
  expect(await held(waiting, replayedItem)).toEqual([false, false]);
  expect(handles.map((handle) => handle.isDisposed)).toEqual([true, true]);
});

test('shareReplay lets go of its items with its last subscriber', async () => {
  const source = manual<object>();
  const shared = pipe(source.source, shareReplay());
  const subscription = shared.subscribe();
  const item = lend((value) => source.next(value));
  expect(await held(item)).toEqual([true]);
  subscription.dispose();
  expect(await held(item)).toEqual([false]);
  pipe(shared, testSubscribe()).assertNoValues();
});
