import { flatMap, groupJoin, pipe, PublishSubject, take, timer, windowToggle, type Flowable } from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';

function rig(count: number) {
  const scheduler = new TestScheduler();
  const [openings, items] = [new PublishSubject<number>(), new PublishSubject<number>()];
  const closing = () => timer(5000, { scheduler });
  const firsts = flatMap((window: Flowable<number>) => pipe(window, take(count)));
  const run = () => {
    for (let i = 0; i < 100; i++) {
      openings.onNext(i);
      items.onNext(i);
      scheduler.advanceTimeBy(1);
    }
  };
  return { scheduler, openings, items, closing, firsts, run };
}

describe.each([0, 1])('windows that are cancelled after %d items', (count) => {
  test('are dropped by windowToggle, which still ends at the last closing', () => {
    const { scheduler, openings, items, closing, firsts, run } = rig(count);
    const subscriber = pipe(items, windowToggle(openings, closing), firsts, testSubscribe());
    run();
    expect(scheduler.pendingTasks).toBe(1);
    openings.onComplete();
    scheduler.advanceTimeTo(5098);
    subscriber.assertValueCount(100 * count).assertNotComplete();
    scheduler.advanceTimeBy(1);
    subscriber.assertComplete();
  });

  test('are dropped by groupJoin, with their durations', () => {
    const { scheduler, openings, items, closing, firsts, run } = rig(count);
    const windows = groupJoin(
      items,
      closing,
      () => [],
      (_: number, window) => window,
    );
    const subscriber = pipe(openings, windows, firsts, testSubscribe());
    run();
    subscriber.assertValueCount(100 * count);
    expect(scheduler.pendingTasks).toBe(0);
  });
});
