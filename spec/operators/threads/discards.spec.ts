import * as fc from 'fast-check';
import { compose, doOnDiscard, doOnNext, from, hide, parallel, pipe, sequential, take } from '../../../index.js';
import type { Operator } from '../../../index.js';
import { mapOnThreads, runOnThreads } from '../../../operators/threads/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { newPool, openGate, sharedInts, until, upTo, workUrl } from './real.js';

const [single, pair] = [newPool({ size: 1 }), newPool({ size: 2 })];
const mapping = (name: string, options = {}) =>
  mapOnThreads(workUrl('functions.js'), { export: name, pool: single, ...options });
const running = (name: string, rails = 1) =>
  compose(parallel({ rails }), runOnThreads(workUrl('operators.js'), { export: name, pool: pair }), sequential());

function run(items: unknown[], operator: Operator<any, unknown>) {
  const produced: unknown[] = [];
  const discarded: any[] = [];
  const flow = pipe(
    from(items),
    doOnNext((item) => produced.push(item)),
    hide(),
    operator,
    doOnDiscard((item) => discarded.push(item)),
    testSubscribe(),
  );
  return { produced, discarded, flow };
}

test('after a cancel, the running call gives its result, and the items behind it do not wait for that', async () => {
  const gate = sharedInts();
  const { discarded, flow } = run([{ value: 0, gate }, { value: 1 }, { value: 2 }], mapping('awaitGate'));
  await until(() => gate[1] === 1);
  flow.cancel();
  await until(() => discarded.length === 2);
  expect(discarded.map(({ value }) => value).sort()).toEqual([1, 2]);
  openGate(gate);
  await until(() => discarded.length === 3);
  expect(discarded[2]).toEqual({ result: 0 });
});

test('a call that fails after a cancel gives its item', async () => {
  const gate = sharedInts();
  const item = { gate, fails: true };
  const { discarded, flow } = run([item], mapping('awaitGate'));
  await until(() => gate[1] === 1);
  flow.cancel();
  openGate(gate);
  await until(() => discarded.length === 1);
  expect(discarded[0]).toBe(item);
});

test('a pool that is shut down gives up the items of a call that never ended', async () => {
  const [pool, gate] = [newPool({ size: 1 }), sharedInts()];
  const { discarded, flow } = run([{ gate }], mapping('gated', { pool }));
  await until(() => gate[1] === 1);
  flow.cancel();
  await pool.shutdown();
  expect(discarded).toEqual([{ gate }]);
});

test('a skipped item is not discarded', async () => {
  const { discarded, flow } = run([1, -1, 2], mapping('failOnNegative', { onFailure: 'skip' }));
  expect((await flow.awaitDone(25_000)).values).toEqual([1, 2]);
  expect(discarded).toEqual([]);
});

test('the items that wait in a thread come back from a rail that is cancelled', async () => {
  const { discarded, flow } = run(upTo(5), running('first'));
  expect((await flow.awaitDone(25_000)).values).toEqual([0]);
  await until(() => discarded.length === 4);
  expect(discarded.sort()).toEqual([1, 2, 3, 4]);
});

/** Each passes its items unchanged, until something goes wrong at about the 500th. */
const OPERATORS = Object.entries<Operator<any, unknown>>({
  'ordered results': mapping('same', { pool: pair }),
  'unordered results': mapping('same', { pool: pair, ordered: false }),
  'a call that throws': mapping('failAt500', { pool: pair }),
  'a stop': mapping('failAt500', { pool: pair, onFailure: 'stop' }),
  'a result that cannot be cloned': mapping('functionAt500', { pool: pair }),
  'a result that cannot be read': mapping('deepAt500', { pool: pair }),
  'an item that cannot be sent': mapping('same', { pool: pair, transfer: (x) => (x === 500 ? [{}] : []) }),
  'a missing export': mapping('missing', { pool: pair }),
  rails: running('same', 3),
  'rails with a missing export': running('missing', 2),
});

async function expectAccounted(operator: Operator<any, unknown>, count: number) {
  const { produced, discarded, flow } = run(upTo(3000), compose(operator, take(count)));
  const { values } = await flow.awaitDone(25_000);
  await until(() => values.length + discarded.length >= produced.length);
  expect([...values, ...discarded].sort((a, b) => a - b)).toEqual(produced);
}

test.each(OPERATORS)('produced = delivered + discarded, with %s', (_, operator) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 1200 }), (count) => expectAccounted(operator, count)),
    { seed: 11, numRuns: 6, examples: [[1], [1200]], endOnFailure: true },
  ),
);

test('produced = delivered + discarded, with a thread that exits', () =>
  expectAccounted(mapping('exitAt500', { pool: pair }), 3000));
