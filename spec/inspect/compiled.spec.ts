import { disableCompiler, enableCompiler } from '../../compiler/index.js';
import { tuning } from '../../compiler/tuning.js';
import { filter, flatMap, just, map, never, pipe, PublishSubject, range, timer, type Flowable } from '../../index.js';
import { inspect, watchStalls } from '../../inspect/index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { requesting } from './support.js';

const COUNT = 1000;
const onCompile = jest.fn();

beforeEach(() => {
  Object.assign(tuning, { probe: 8, hot: 32, hotShape: 32 });
  onCompile.mockClear();
});
afterEach(disableCompiler);

const steps = (source: Flowable<number>) =>
  pipe(
    source,
    map((n) => n + 1),
    filter((n) => n % 10 !== 0),
  );

test.each<[string, () => Parameters<typeof inspect>[0]]>([
  ['a loop that has run out of demand', () => requesting(500, steps(range(0, COUNT)))],
  [
    'a flatMap that fills after it is hot',
    () =>
      pipe(
        steps(range(0, COUNT)),
        flatMap((n) => (n < 500 ? just(n) : never())),
      ).subscribe(),
  ],
  [
    'pushed items that outrun the demand',
    () => {
      const subject = new PublishSubject<number>();
      const subscription = requesting(500, steps(subject));
      for (let i = 0; i < COUNT; i++) subject.onNext(i);
      return subscription;
    },
  ],
])('the snapshot of %s is the same when it is compiled', (_, start) => {
  const plain = inspect(start());
  enableCompiler({ onCompile });
  expect(inspect(start())).toEqual(plain);
  expect(plain.verdict.text).toMatch(/\d+ items wait/);
  expect(onCompile).toHaveBeenCalled();
});

test('watchStalls sees the progress of a compiled pipeline, and its stall', async () => {
  const scheduler = new TestScheduler();
  const onStall = jest.fn();
  const watch = watchStalls({ after: 1000, scheduler, onStall, sites: false });
  enableCompiler({ onCompile });
  const inner = (n: number) => (n < 2000 ? timer(500, { scheduler }) : never());
  const subscription = pipe(steps(range(0, 3000)), flatMap(inner)).subscribe();
  await scheduler.advanceTimeByAsync(7000);
  expect(onCompile).toHaveBeenCalled();
  expect(onStall).not.toHaveBeenCalled();
  await scheduler.advanceTimeByAsync(3000);
  watch.dispose();
  expect(onStall.mock.calls).toEqual([[inspect(subscription)]]);
});
