import { count, create, firstValueFrom, forEach, getSync, just, map, pipe, range, resetHooks } from '../../../index.js';
import { setHooks, throwError, timer, toPromise, type Flowable } from '../../../index.js';
import { runCleanup } from '../../../src/errors/report.js';
import { TestScheduler, TestSubscriber, testSubscribe } from '../../../src/testing/index.js';
import { takeUndeliverable, takeUnhandled } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';

const boom = new Error('boom');
const failsLate = create((emitter) => (emitter.onComplete(), emitter.onError(boom)));

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

describe('without hooks', () => {
  beforeEach(() => (resetHooks(), jest.useFakeTimers()));

  test('an unhandled error is thrown to the host, outside the subscribe call', () => {
    throwError(() => boom).subscribe();
    expect(() => jest.runAllTimers()).toThrow(boom);
  });

  test('an undeliverable error is only a warning', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    failsLate.subscribe();
    expect([warn.mock.calls, jest.getTimerCount()]).toEqual([[[expect.stringContaining('rxflume'), boom]], 0]);
  });
});

test('what an error hook throws goes to the host, not into the stream', () => {
  jest.useFakeTimers();
  setHooks({
    onUndeliverableError() {
      throw new Error('from the hook');
    },
  });
  pipe(failsLate, testSubscribe()).assertResult();
  expect(() => jest.runAllTimers()).toThrow('from the hook');
});

test('clean-up that throws or rejects is undeliverable', async () => {
  runCleanup(() => {
    throw 1;
  });
  runCleanup(() => Promise.reject(2));
  await Promise.resolve();
  expect(takeUndeliverable()).toEqual([1, 2]);
});

describe('onAssembly', () => {
  test('gets each source and stage by name, when it is built', () => {
    const names: string[] = [];
    setHooks({ onAssembly: (_, name) => void names.push(name) });
    pipe(range(0, 2), map(String), count(), testSubscribe()).assertResult(2);
    expect(names).toEqual(['range', 'map', 'count']);
  });

  test('may apply operators without being called for them', () => {
    setHooks({
      onAssembly: (flowable, name) =>
        pipe(
          flowable,
          map((x) => `${name}(${x})`),
        ),
    });
    pipe(just(1), map(String), testSubscribe()).assertResult('map(just(1))');
  });

  test('must return a Flowable, and is still called after it has thrown', () => {
    setHooks({ onAssembly: () => wrong(1) });
    expect(() => just(1)).toThrow('onAssembly: source must be a Flowable');
    setHooks({ onAssembly: () => range(0, -1) });
    for (const _ of [1, 2]) expect(() => just(_)).toThrow('range: count');
  });
});

describe('onSubscribe', () => {
  test.each<[string, (source: Flowable<number, 'one'>) => unknown, unknown]>([
    ['getSync', getSync(), 2],
    ['toPromise', toPromise(), 2],
    ['firstValueFrom', firstValueFrom, 2],
    [
      'forEach',
      async (source) => {
        const seen: number[] = [];
        await pipe(
          source,
          forEach((x) => seen.push(x)),
        );
        return seen;
      },
      [2],
    ],
    ['for await', (source) => source[Symbol.asyncIterator]().next(), { value: 2, done: false }],
    ['subscribe', (source) => pipe(source, testSubscribe()).values, [2]],
  ])('is called once for %s, at the end of the pipeline', async (_, leave, result) => {
    const source = pipe(range(0, 2), count());
    const onSubscribe = jest.fn();
    setHooks({ onSubscribe });
    expect(await leave(source)).toEqual(result);
    expect(onSubscribe.mock.calls.map(([flowable]) => flowable === source)).toEqual([true]);
  });

  test('may replace the subscriber', () => {
    const [probe, next] = [new TestSubscriber(), jest.fn()];
    setHooks({ onSubscribe: () => probe });
    just(1).subscribe(next);
    probe.assertResult(1);
    expect(next).not.toHaveBeenCalled();
  });
});

test('onSchedule wraps each task', () => {
  const scheduler = new TestScheduler();
  const log: string[] = [];
  setHooks({ onSchedule: (task) => () => (log.push('before'), task()) });
  scheduler.createWorker().schedule(() => log.push('task'));
  scheduler.triggerActions();
  expect(log).toEqual(['before', 'task']);
});

test('scheduler is the default for later subscriptions, also of a stream built before', () => {
  const [byDefault, given] = [new TestScheduler(), new TestScheduler()];
  const built = timer(5);
  setHooks({ scheduler: byDefault });
  built.subscribe();
  timer(5, { scheduler: given }).subscribe();
  expect([byDefault.pendingTasks, given.pendingTasks]).toEqual([1, 1]);
});

test('hooks that are not named stay, and undefined removes one', () => {
  const onAssembly = jest.fn();
  setHooks({ onAssembly });
  setHooks({ onAssembly: undefined });
  throwError(() => boom).subscribe();
  expect([onAssembly.mock.calls, takeUnhandled()]).toEqual([[], [boom]]);
});

test('a bad hook is refused by name, and then none is set', () => {
  const onAssembly = jest.fn();
  expect(() => setHooks(wrong({ onAssembly, onError() {} }))).toThrow('setHooks: each key must be one of');
  expect(() => setHooks({ onSchedule: wrong(1) })).toThrow('setHooks: onSchedule must be a function');
  expect(() => setHooks({ scheduler: wrong({}) })).toThrow('setHooks: scheduler must be a Scheduler');
  just(1);
  expect(onAssembly).not.toHaveBeenCalled();
});

test.each(['onSubscribe', 'onSchedule'])('a stray result of %s is reported by name, and the stream goes on', (name) => {
  const scheduler = new TestScheduler();
  setHooks({ [name]: () => 1 });
  const subscriber = pipe(timer(1, { scheduler }), testSubscribe());
  scheduler.advanceTimeBy(1);
  subscriber.assertResult(0);
  expect(takeUnhandled().map(String)).toEqual([expect.stringContaining(`${name}: the hook's result must be a`)]);
});
