// The speed-up of two threads over one, beside piscina. It needs a build, and two cores with nothing else on them.
//
//   node bench/threads/run.js

import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { Piscina } from 'piscina';
import { from, map, parallel, pipe, reduceRails, toList, toPromise } from 'rxflume';
import { mapOnThreads, runOnThreads, ThreadPool } from 'rxflume/threads';
import churn from './work.js';

const WORK = new URL('./work.js', import.meta.url);
const THREADS = 2;
const ITEM_MICROSECONDS = [4000, 1000, 100, 10, 1];
/** Piscina is given this many tasks at a time, and at most so many in all, since each has a fixed cost. */
const PISCINA_WINDOW = 256;
const PISCINA_MOST_ITEMS = 5000;

const add = (a, b) => a + b;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timed(task) {
  const start = performance.now();
  const result = await task();
  return { result, ms: performance.now() - start };
}

async function roundsPerMicrosecond() {
  const times = [];
  for (let i = 0; i < 21; i++) times.push((await timed(() => churn(1e6))).ms);
  return 1e3 / median(times);
}

async function inOrderOnPiscina(piscina, items) {
  const tasks = items.slice(0, PISCINA_WINDOW).map((item) => piscina.run(item));
  const results = [];
  for (let i = 0; i < items.length; i++) {
    results.push(await tasks[i]);
    if (tasks.length < items.length) tasks.push(piscina.run(items[tasks.length]));
  }
  return results;
}

/** Runs each contender once, checks its results against one thread's, and returns the speed-ups. */
async function sample(items, pool, piscina) {
  const alone = await timed(() => pipe(from(items), map(churn), toList(), toPromise()));
  const speedUp = async (task, expected, share = 1) => {
    const { result, ms } = await timed(task);
    deepStrictEqual(result, expected);
    return (alone.ms * share) / ms;
  };
  const mapped = pipe(from(items), mapOnThreads(WORK, { pool }), toList());
  const rails = pipe(from(items), parallel({ rails: THREADS }), runOnThreads(WORK, { pool, export: 'sumOfChurn' }));
  const few = items.slice(0, PISCINA_MOST_ITEMS);
  return {
    measuredMicroseconds: (alone.ms * 1000) / items.length,
    mapOnThreads: await speedUp(() => pipe(mapped, toPromise()), alone.result),
    runOnThreads: await speedUp(() => pipe(rails, reduceRails(add), toPromise()), alone.result.reduce(add)),
    piscina: await speedUp(
      () => inOrderOnPiscina(piscina, few),
      alone.result.slice(0, few.length),
      few.length / items.length,
    ),
  };
}

/**
 * Returns a row for each cost of an item: `itemMicroseconds` as aimed at, `measuredMicroseconds`, and the speed-ups
 * `mapOnThreads` (in order), `runOnThreads` (each rail sums) and `piscina` (in order). Each is the median of `samples`
 * runs of about `ms` of work, after a run that starts and warms the threads.
 */
export async function measureThreads({ costs = ITEM_MICROSECONDS, samples = 5, ms = 400 } = {}) {
  const pool = new ThreadPool({ size: THREADS });
  const piscina = new Piscina({ filename: WORK.href, minThreads: THREADS, maxThreads: THREADS });
  const rate = await roundsPerMicrosecond();
  const rows = [];
  try {
    for (const itemMicroseconds of costs) {
      const length = Math.ceil((ms * 1000) / itemMicroseconds);
      // The items differ a little, so that results out of order would show.
      const items = Array.from({ length }, (_, i) => Math.round(rate * itemMicroseconds) + (i % 13));
      await sample(items.slice(0, Math.ceil(length / 4)), pool, piscina);
      const runs = [];
      for (let i = 0; i < samples; i++) runs.push(await sample(items, pool, piscina));
      const medians = Object.keys(runs[0]).map((key) => [key, Number(median(runs.map((run) => run[key])).toFixed(2))]);
      rows.push({ itemMicroseconds, ...Object.fromEntries(medians) });
    }
  } finally {
    await Promise.all([pool.shutdown(), piscina.destroy()]);
  }
  return rows;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(await measureThreads());
