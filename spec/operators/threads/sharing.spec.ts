// Flows that share a thread share neither their async context nor their failures.
import { compose, doOnDiscard, just, parallel, pipe, PublishSubject, range, sequential } from '../../../index.js';
import type { Flowable, Operator } from '../../../index.js';
import { mapOnThreads, runOnThreads, type ThreadPool } from '../../../operators/threads/index.js';
import { isShallow } from '../../../operators/threads/shallow.js';
import { startJob } from '../../../operators/threads/start-job.js';
import { ASYNC_DISPOSE } from '../../../src/disposables/disposable.js';
import { serve } from '../../../schedulers/threads/serve.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { CONTEXTS } from '../../support/contexts.js';
import { listOf, newPool, openGate, outcomeOf, sharedInts, until, upTo, workUrl } from './real.js';

jest.mock('../../../operators/threads/load.js', () => ({ load: async () => (x) => x }));

const mapping = (pool: ThreadPool, name: string) => mapOnThreads(workUrl('functions.js'), { export: name, pool });
const running = (pool: ThreadPool, name: string) =>
  compose(parallel({ rails: 1 }), runOnThreads(workUrl('operators.js'), { export: name, pool }), sequential());

const OPERATORS = Object.entries<(pool: ThreadPool, name: string) => Operator<unknown, unknown>>({
  mapOnThreads: mapping,
  runOnThreads: running,
});

describe.each(CONTEXTS)('with %s', (_, as, current) => {
  /** Subscribes under a name, and lists the contexts in which the signals come. */
  function watch(name: string, flow: Flowable<unknown>) {
    const seen: string[] = [];
    const note = (signal: string) => () => void seen.push(`${signal} in ${current()}`);
    const subscription = as(name, () =>
      pipe(flow, doOnDiscard(note('discard'))).subscribe({
        onSubscribe: (upstream) => upstream.request(Infinity),
        onNext: note('next'),
        onError: note('error'),
        onComplete: note('complete'),
      }),
    );
    return { seen, subscription };
  }

  test.each(OPERATORS)('%s signals in the context of each subscriber', async (_, on) => {
    const pool = newPool({ size: 1 });
    const subject = new PublishSubject<number>();
    const first = watch('first', pipe(just(1), on(pool, 'same')));
    const second = watch('second', pipe(just(1), on(pool, 'same')));
    const fed = watch('fed', pipe(subject, on(pool, 'same')));
    const lost = watch('lost', pipe(subject, on(pool, 'same')));
    as('feeder', () => subject.onNext(1));
    await until(() => first.seen.length + second.seen.length + fed.seen.length + lost.seen.length === 6);
    fed.subscription.dispose();
    const crashed = watch('crashed', pipe(just(3, 500), on(pool, on === mapping ? 'exitAt500' : 'exitAt3')));
    await until(() => crashed.seen.some((signal) => signal.startsWith('error')));
    expect(first.seen).toEqual(['next in first', 'complete in first']);
    expect(second.seen).toEqual(['next in second', 'complete in second']);
    expect(fed.seen).toEqual(['next in fed']);
    expect(crashed.seen.at(-1)).toBe('error in crashed');
    expect(lost.seen.filter((signal) => !signal.endsWith('in lost'))).toEqual([]);
  });

  test.each(OPERATORS)("%s discards late results in their subscriber's context", async (_, on) => {
    const pool = newPool({ size: 1 });
    await as('starter', () => listOf(pipe(just(1), on(pool, 'same'))));
    const { seen, subscription } = watch('quitter', pipe(just(1), on(pool, 'same')));
    subscription.dispose();
    await until(() => seen.length > 0);
    expect(seen).toEqual(['discard in quitter']);
  });
});

test.each([
  ['mapOnThreads', (pool) => mapping(pool, 'deepAt500')],
  ['runOnThreads', (pool) => running(pool, 'deepResults')],
])('%s: a result that cannot be read fails its own flow, after the results before it', async (name, deep) => {
  const [pool, gate] = [newPool({ size: 1 }), sharedInts()];
  const other = pipe(just({ value: 1, gate }), mapping(pool, 'awaitGate'), testSubscribe());
  const { values, error } = await outcomeOf(pipe(range(0, 1000), deep(pool)));
  expect(values).toEqual(upTo(500));
  expect(error).toMatchObject({ code: 'ERR_THREAD_CLONE', message: expect.stringMatching(`^${name}: a result `) });
  openGate(gate);
  expect(await other.awaitDone(25_000)).toMatchObject({ values: [{ result: 1 }], errors: [] });
});

// Node's workers can read whatever its main thread can clone, so here the host's refusal is staged.
test('a worker that cannot read a message fails only that channel, after the work before it', async () => {
  const posted: any[] = [];
  let pool: any;
  serve(startJob, (inbox) => ((pool = inbox), (envelope) => posted.push(envelope)));
  const send = (id: number, ...messages: unknown[]) => {
    pool.receive(['channel', id]);
    for (const message of messages) pool.receive(['message', id, message]);
  };
  const opening = ['map', ['memory:work', 'default', false]];
  const repliesTo = (id: number) =>
    posted.filter(([kind, to]) => kind === 'message' && to === id).map(([, , reply]) => reply);

  send(1, opening, ['items', [1]]);
  pool.unreadable(new RangeError('too deep'));
  send(1, ['items', [3]]);
  send(2);
  pool.unreadable(new RangeError('too deep'));
  send(2, ['items', [4]]);
  send(3, opening, ['items', [5]]);
  await until(() => repliesTo(1).length + repliesTo(3).length === 3);

  expect(repliesTo(1).map(([kind]) => kind)).toEqual(['results', 'error']);
  expect(JSON.stringify(repliesTo(1)[1])).toContain('ERR_THREAD_CLONE');
  expect(posted).toContainEqual(['refused', 2, 'RangeError: too deep']);
  expect(repliesTo(2)).toEqual([]);
  expect(repliesTo(3)).toEqual([['results', [5], expect.any(Number)]]);
});

test.each<[string, (inner: unknown) => unknown]>([
  ['objects', (inner) => ({ inner })],
  ['arrays', (inner) => [inner]],
  ['maps', (inner) => new Map([[inner, 0]])],
  ['sets', (inner) => new Set([inner])],
  ['causes', (cause) => new Error('', { cause })],
])('depth is seen through %s', (_, wrap) => {
  const nested = (depth: number) => upTo(depth).reduce<unknown>(wrap, 0);
  expect([isShallow(nested(10)), isShallow(nested(1000))]).toEqual([true, false]);
});

test('a cycle does not trap the check of depth', () => {
  const cycle: unknown[] = [];
  cycle.push(cycle, cycle);
  expect(isShallow(cycle)).toBe(false);
});

test('await using shuts a pool down', async () => {
  const pool = newPool({ size: 1 });
  const stuck = outcomeOf(pipe(just(1000), mapping(pool, 'stallAt1000')));
  await pool[ASYNC_DISPOSE]();
  expect((await stuck).error.code).toBe('ERR_POOL_SHUT_DOWN');
});
