import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { just, parallel, pipe, range, sequential } from '../../../index.js';
import { computation, mapOnThreads, runOnThreads, ThreadPool } from '../../../operators/threads/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';
import { listOf, newPool, openGate, outcomeOf, sharedInts, until, upTo, workUrl } from './real.js';

const on = (pool: ThreadPool, name: string) => mapOnThreads(workUrl('functions.js'), { export: name, pool });
const nextThreadOf = async (pool: ThreadPool) => (await listOf(pipe(just(0), on(pool, 'whoAmI'))))[0] as number;

test.each([[{ size: 0 }], [{ size: Infinity }], [{ size: 1.5 }], [{ maxHeapMb: -1 }], [4]])(
  '%j is refused',
  (options) => {
    expect(() => new ThreadPool(wrong(options))).toThrow(/^ThreadPool: .+ must be .+, got /);
  },
);

test('threads start when they are first needed, and are handed out in turn', async () => {
  const [unused, pool] = [newPool({ size: 2 }), newPool({ size: 2 })];
  const ids = [
    await nextThreadOf(pool),
    await nextThreadOf(unused),
    await nextThreadOf(pool),
    await nextThreadOf(pool),
  ];
  // Node numbers threads as they start.
  expect(ids.map((id) => id - ids[0])).toEqual([0, 1, 2, 0]);
});

test('many flows share a pool, and it never grows', async () => {
  const pool = newPool({ size: 2 });
  const [ids, ...lists] = await Promise.all([
    listOf(pipe(range(0, 500), on(pool, 'whoAmI'))),
    ...upTo(20).map((i) => listOf(pipe(range(i, 500), on(pool, 'same')))),
  ]);
  expect(new Set(ids).size).toBe(2);
  expect(lists).toEqual(upTo(20).map((i) => upTo(500).map((x) => x + i)));
});

test('computation has a thread for each core, and is made anew after a shutdown', async () => {
  const first = computation();
  expect([computation(), first.size]).toEqual([first, availableParallelism()]);
  await first.shutdown();
  expect(computation()).not.toBe(first);
});

describe('a thread that dies', () => {
  test('fails its flow after the items before, and is replaced', async () => {
    const pool = newPool({ size: 1 });
    const before = await nextThreadOf(pool);
    const { values, error } = await outcomeOf(pipe(range(0, 900), on(pool, 'exitAt500')));
    expect([values, error.code, error.message]).toEqual([
      upTo(500),
      'ERR_THREAD_EXIT',
      'mapOnThreads: a thread exited with code 3',
    ]);
    expect(await nextThreadOf(pool)).not.toBe(before);
  });

  test.each([
    ['crash', 'ERR_THREAD_EXIT', /a thread crashed: stray$/],
    ['hoard', 'ERR_THREAD_OUT_OF_MEMORY', /a thread ran out of memory/],
  ])('by %s gives %s, and a flow on another thread goes on', async (name, code, message) => {
    const pool = newPool({ size: 2, maxHeapMb: 32 });
    const gate = sharedInts();
    const other = listOf(pipe(just({ value: 'safe', gate }), on(pool, 'gated')));
    const { error } = await outcomeOf(pipe(just(0), on(pool, name)));
    expect(error).toMatchObject({ code, message: expect.stringMatching(message), cause: expect.anything() });
    openGate(gate);
    expect(await other).toEqual(['safe']);
  });

  test('spares a flow that had nothing on it', async () => {
    const pool = newPool({ size: 1 });
    const probe = manual();
    const flow = pipe(probe.source, on(pool, 'same'), testSubscribe());
    probe.next('before');
    await flow.awaitCount(1);
    await outcomeOf(pipe(just(500), on(pool, 'exitAt500')));
    probe.next('after');
    probe.complete();
    (await flow.awaitDone()).assertResult('before', 'after');
  });
});

test('shutdown ends a thread that is stuck, and fails running and later flows', async () => {
  const pool = newPool({ size: 1 });
  const gate = sharedInts();
  const rails = pipe(just(1), parallel({ rails: 1 }), runOnThreads(workUrl('operators.js'), { pool }), sequential());
  const stuck = pipe(just({ gate }), on(pool, 'gated'));
  const running = [outcomeOf(stuck)];
  await until(() => gate[1] === 1);
  running.push(outcomeOf(rails));
  await Promise.all([pool.shutdown(), pool.shutdown()]);
  const outcomes = await Promise.all([...running, outcomeOf(stuck), outcomeOf(rails)]);
  expect(outcomes.map(({ error }) => error.code)).toEqual(Array(4).fill('ERR_POOL_SHUT_DOWN'));
});

describe('the process', () => {
  /** Runs a script that has to end by itself. `work(code)` makes a module in which `rx` is the package. */
  async function outputOf(script: string) {
    const preamble = `import * as rx from 'rxflume';
      import { mapOnThreads, runOnThreads } from 'rxflume/threads';
      const work = (code) => 'data:text/javascript,' + encodeURIComponent(
        'import * as rx from "' + import.meta.resolve('rxflume') + '"; export default ' + code);
      const open = rx.concat([1], rx.never());
      const rail = (code) => rx.compose(rx.parallel({ rails: 1 }), runOnThreads(work(code)), rx.sequential());`;
    const args = ['--input-type=module', '-e', preamble + script];
    return (await promisify(execFile)(process.execPath, args, { cwd: __dirname, timeout: 25_000 })).stdout;
  }

  test('waits for work, and then ends, though the module keeps a timer', async () => {
    const code = '(setInterval(() => {}, 1000), (x) => new Promise((resolve) => setTimeout(resolve, 120, x)))';
    expect(await outputOf(`rx.just(1).pipe(mapOnThreads(work('${code}'))).subscribe(console.log)`)).toBe('1\n');
  });

  test('ends when open flows have nothing left to wait for, but not before a timer in a thread', async () => {
    const script = `open.pipe(mapOnThreads(work('(x) => x')), rail('rx.concatMap(() => rx.timer(150))')).subscribe(console.log)`;
    expect(await outputOf(script)).toBe('0\n');
  });

  test("waits for a thread's clean-up and its console", async () => {
    const release =
      'async () => { await new Promise((resolve) => setTimeout(resolve, 60)); console.log(2); console.log(3); }';
    const script = `open.pipe(rail('(source) => rx.using(() => 0, () => source, ${release})'), rx.take(1)).subscribe(console.log)`;
    expect(await outputOf(script)).toBe('1\n2\n3\n');
  });

  test('ends after cancelling work that never returns', async () => {
    const script = `open.pipe(rail('rx.map(() => { for (;;); })'), rx.takeUntil(rx.timer(400)), rx.count()).subscribe(console.log)`;
    expect(await outputOf(script)).toBe('0\n');
  });
});
