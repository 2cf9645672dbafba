import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { from, just, map, pipe, range, take, TimeoutError } from '../../../index.js';
import { mapOnThreads, type MapOnThreadsOptions } from '../../../operators/threads/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';
import { listOf, newPool, openGate, outcomeOf, sharedInts, until, upTo, workUrl } from './real.js';

const pool = newPool({ size: 2 });
const url = workUrl('functions.js');
const on = (name: string, options?: MapOnThreadsOptions<any>) => mapOnThreads(url, { export: name, pool, ...options });

/** Records the sizes of the batches that are sent to any worker. */
function watchBatches() {
  const { mock } = jest.spyOn(Worker.prototype, 'postMessage');
  return () => mock.calls.flatMap(([[, , message]]: any) => (message?.[0] === 'items' ? [message[1].length] : []));
}

afterEach(() => jest.restoreAllMocks());

describe('order and demand', () => {
  test('a flood keeps its order, and travels in batches', async () => {
    const batches = watchBatches();
    expect(await listOf(pipe(range(0, 20_000), mapOnThreads(url, { pool })))).toEqual(upTo(20_000).map((x) => x * 2));
    expect(batches().length).toBeLessThan(2000);
    expect(Math.max(...batches())).toBeLessThanOrEqual(256);
  });

  test('a lone item leaves at once, also after a flood', async () => {
    const probe = manual<number>();
    const flow = pipe(probe.source, on('same'), testSubscribe());
    probe.next(...upTo(5000));
    await flow.awaitCount(5000);
    const batches = watchBatches();
    probe.next(-1);
    expect(batches()).toEqual([1]);
    expect((await flow.awaitCount(5001)).values.at(-1)).toBe(-1);
    flow.cancel();
  });

  test.each([
    [true, [], ['slow', 'a', 'b']],
    [false, ['a', 'b'], ['a', 'b', 'slow']],
  ])('with ordered %s, items pass a slow one on the other thread', async (ordered, early, all) => {
    const [gate, open] = [sharedInts(), sharedInts()];
    openGate(open);
    const items = [{ value: 'slow', gate }, { value: 'a' }, { value: 'b', gate: open }];
    const flow = pipe(from(items), on('gated', { ordered, prefetch: ordered ? 3 : 2 }), testSubscribe());
    await until(() => open[1] === 1 && flow.values.length >= early.length);
    expect(flow.values).toEqual(early);
    openGate(gate);
    (await flow.awaitDone()).assertResult(...all);
  });

  test.each([
    [undefined, 2048],
    [10, 10],
  ])('with prefetch %s, at most %i items are read and not emitted', async (prefetch, bound) => {
    let [read, emitted, most] = [0, 0, 0];
    const flow = pipe(
      range(0, Infinity),
      map(() => (most = Math.max(most, ++read - emitted))),
      on('same', { prefetch }),
      map(() => emitted++),
      testSubscribe(0),
    );
    expect(read).toBe(Math.min(32, bound));
    flow.requestMore(bound * 5);
    await flow.awaitCount(bound * 5);
    flow.cancel();
    expect(most).toBeLessThanOrEqual(bound);
    expect(emitted).toBe(bound * 5);
  });

  test('results do not wait for an async item behind them', async () => {
    const flow = pipe(range(0, 2000), on('stallAt1000'), take(1000));
    expect(await listOf(flow)).toEqual(upTo(1000));
  });

  test('cancel stops the work that a thread already holds', async () => {
    const one = newPool({ size: 1 });
    const gate = sharedInts();
    const items = upTo(3000).map((value) => ({ value, gate: value < 2000 ? undefined : gate }));
    const flow = pipe(from(items), on('gated', { pool: one }), testSubscribe());
    await until(() => gate[1] === 1);
    flow.cancel();
    // The item has to outlast a turn, after which the worker listens.
    await new Promise((resolve) => setTimeout(resolve, 30));
    openGate(gate);
    await listOf(pipe(range(0, 100), on('same', { pool: one })));
    expect(gate[1]).toBe(1);
  });
});

describe('transfer', () => {
  test('buffers are copied by default', async () => {
    const bytes = new Uint8Array([1, 2]);
    const [result] = await listOf(pipe(just(bytes), on('same')));
    expect([[...bytes], [...(result as Uint8Array)]]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  test('true moves whole buffers both ways, and copies a view of part of one', async () => {
    const one = newPool({ size: 1 });
    const whole = new Uint8Array([1, 2, 3]);
    const item = { bytes: whole, again: whole, raw: new ArrayBuffer(4), part: new Uint8Array(8).subarray(2) };
    const [result] = (await listOf(pipe(just(item), on('keep', { pool: one, transfer: true })))) as (typeof item)[];
    expect([item.bytes.length, item.raw.byteLength, item.part.length]).toEqual([0, 0, 6]);
    expect([[...result.bytes], result.raw.byteLength, result.part.length]).toEqual([[1, 2, 3], 4, 6]);
    expect(await listOf(pipe(just(0), on('keptLength', { pool: one })))).toEqual([0]);
  });

  test('a buffer that was moved already is an error, not an empty item', async () => {
    const bytes = new Uint8Array(3);
    const { values, error } = await outcomeOf(pipe(just(bytes, bytes), on('same', { transfer: true })));
    expect([values.length, error?.code]).toEqual([1, 'ERR_THREAD_CLONE']);
  });

  test('a function says what to move', async () => {
    const item = { deep: { bytes: new Uint8Array(3) }, kept: new Uint8Array(3) };
    await listOf(pipe(just(item), on('same', { transfer: ({ deep }) => [deep.bytes.buffer] })));
    expect([item.deep.bytes.length, item.kept.length]).toEqual([0, 3]);
  });

  test('a function that fails does so after the items before it', async () => {
    const { values, error } = await outcomeOf(
      pipe(range(0, 900), on('same', { transfer: (x) => (x < 700 ? [] : wrong(x)) })),
    );
    expect([values, error.message]).toEqual([upTo(700), "mapOnThreads: transfer's result must be an array, got 700"]);
  });
});

describe('a function that throws', () => {
  const thrown = async (kind: string) => (await outcomeOf(pipe(just(kind), on('throwing')))).error;
  const negativeAt = (...bad: number[]) => from(upTo(2000).map((x) => (bad.includes(x) ? -x : x)));

  test('keeps the name, message, stack, cause and properties of its error', async () => {
    const error = await thrown('rich');
    expect(error).toBeInstanceOf(Error);
    expect([error.name, error.message, Object.keys(error)]).toEqual(['QuotaError', 'outer', ['name', 'left']]);
    expect(error.stack).toMatch(/at throwing \(.*functions\.js:\d+/);
    expect(error.cause).toBeInstanceOf(TypeError);
    expect(error.cause).toMatchObject({ message: 'inner', code: 'E_INNER' });
  });

  test('keeps what kind of thing it threw', async () => {
    expect((await thrown('several')).errors).toEqual([expect.any(TypeError), 'text']);
    expect(await thrown('timeout')).toBeInstanceOf(TimeoutError);
    expect(await thrown('dom')).toMatchObject({ name: 'AbortError', message: 'stopped' });
    expect(await thrown('plain')).toEqual({ status: 404 });
    expect((await thrown('function')).message).toBe('a function was thrown, and it cannot be cloned');
  });

  test('fails the stream after every item before it', async () => {
    const { values, error } = await outcomeOf(pipe(negativeAt(1500, 1700), on('failOnNegative')));
    expect([values, error]).toEqual([upTo(1500), new RangeError('-1500 is negative')]);
  });

  test('the first failure in the source wins, though a later one comes sooner', async () => {
    const gate = sharedInts();
    const items = [
      { value: 1, gate, fails: true },
      { value: 2, fails: true },
    ];
    const onFailure = () => (openGate(gate), 'error' as const);
    expect((await outcomeOf(pipe(from(items), on('gated', { onFailure })))).error.message).toBe('failed at 1');
  });

  test.each([
    ['skip', upTo(2000).filter((x) => x !== 700 && x !== 701)],
    ['stop', upTo(700)],
  ] as const)("onFailure '%s'", async (onFailure, expected) => {
    expect(await listOf(pipe(negativeAt(700, 701), on('failOnNegative', { onFailure })))).toEqual(expected);
  });

  test('onFailure counts attempts, and can retry an item whose buffer was moved', async () => {
    const calls: string[] = [];
    const onFailure = (error, attempt) => (calls.push(`${error.message} ${attempt}`), 'retry' as const);
    const items = just(new Uint8Array(1), new Uint8Array(1));
    const results = await listOf(pipe(items, on('failTwice', { onFailure, transfer: true, prefetch: 1 })));
    expect(results.map((bytes: any) => bytes[0])).toEqual([3, 3]);
    expect(calls).toEqual(['not yet 1', 'not yet 2', 'not yet 1', 'not yet 2']);
  });
});

describe('other failures', () => {
  test.each([
    ['missing.js', 'default', 'ERR_THREAD_MODULE', /^mapOnThreads: cannot load .*missing\.js: Cannot find module/],
    ['broken.js', 'default', 'ERR_THREAD_MODULE', /broken\.js: broken at load$/],
    ['functions.js', 'nope', 'ERR_THREAD_EXPORT', /'nope' of .* got undefined\. The module exports .*whoAmI/],
    ['functions.js', 'notAFunction', 'ERR_THREAD_EXPORT', /must be a function, got 7/],
    ['functions.js', 'toString', 'ERR_THREAD_EXPORT', /got undefined/],
  ])('%s with the export %s gives %s, whatever onFailure says', async (file, name, code, message) => {
    const flow = pipe(range(0, 50), mapOnThreads(workUrl(file), { export: name, pool, onFailure: 'skip' }));
    expect(await outcomeOf(flow)).toMatchObject({
      values: [],
      error: { code, message: expect.stringMatching(message) },
    });
  });

  test.each([
    [
      'an item',
      () =>
        pipe(
          range(0, 900),
          map((x) => (x === 500 ? () => {} : x)),
          on('same'),
        ),
    ],
    ['a result', () => pipe(range(0, 900), on('functionAt500'))],
  ])('%s that cannot be cloned fails the stream after those before it', async (_, flow) => {
    const { values, error } = await outcomeOf(flow());
    expect([values, error.code, error.cause.name]).toEqual([upTo(500), 'ERR_THREAD_CLONE', 'DataCloneError']);
  });
});

test('a CommonJS module can be named by its path', async () => {
  const path = fileURLToPath(workUrl('common.cjs'));
  const flow = pipe(just(10), mapOnThreads(path, { pool }), mapOnThreads(path, { export: 'hidden', pool }));
  expect(await listOf(flow)).toEqual([13]);
});
