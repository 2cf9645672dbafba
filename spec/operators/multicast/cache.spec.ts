import { cache, pipe, retry } from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';

function cached(maxAge: number) {
  const scheduler = new TestScheduler();
  const load = manual<string>();
  const stream = pipe(load.source, cache({ maxAge, scheduler }));
  const finish = (value: string) => {
    load.next(value);
    load.complete();
  };
  return { scheduler, load, stream, finish, read: (demand = Infinity) => pipe(stream, testSubscribe(demand)) };
}

describe('cache with maxAge', () => {
  test('shares a load however long it takes, and counts its age from its completion', () => {
    const { scheduler, load, finish, read } = cached(10);
    const first = read();
    scheduler.advanceTimeBy(50);
    const second = read();
    finish('old');
    scheduler.advanceTimeBy(9);
    for (const subscriber of [first, second, read()]) subscriber.assertResult('old');
    expect(load.subscriptions).toBe(1);
  });

  test('loads again for the first subscriber once stale, while a slow one still reads the old result', () => {
    const { scheduler, load, finish, read } = cached(10);
    const slow = read(0);
    finish('old');
    scheduler.advanceTimeBy(10);
    expect(load.subscriptions).toBe(1);
    const late = [read(), read()];
    finish('new');
    for (const subscriber of late) subscriber.assertResult('new');
    slow.requestMore(1).assertResult('old');
    expect(load.subscriptions).toBe(2);
  });

  test('gives a failure to those who waited, and not to one who retries at once', () => {
    const { load, stream, finish, read } = cached(Infinity);
    const retrying = pipe(stream, retry(1), testSubscribe());
    const waiting = read();
    load.error('boom');
    finish('ok');
    waiting.assertFailure('boom');
    retrying.assertResult('ok');
    read().assertResult('ok');
    expect(load.subscriptions).toBe(2);
  });

  test('of 0 shares only a load that is under way', () => {
    const { load, finish, read } = cached(0);
    read();
    read();
    finish('once');
    read().assertNoValues();
    expect(load.subscriptions).toBe(2);
  });
});
