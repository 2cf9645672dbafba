// Measures jobs of one library in this process, and prints a line of JSON for each:
// node bench/cell.js LIBRARY fresh|busy SECONDS ROW...
import Benchmark from 'benchmark';
import { makeBusy } from './busy.js';
import { runOnce } from './first-run.js';
import { orders } from './workload.js';

const [library, mode, seconds, ...rows] = process.argv.slice(2);
const { jobs, vocabulary, operators } = await import(`./libraries/${library}.js`);

/** The lower quartile of the samples. What else the machine does can only add to a time. */
async function measure(row) {
  const job = jobs[row];
  const first = job();
  const result = await first;
  const warmUntil = performance.now() + seconds * 400;
  while (performance.now() < warmUntil) await job();
  const check = (value) => {
    if (value !== result) throw new Error(`${row}: ${library} gave ${result}, then ${value}`);
  };
  const defer = first instanceof Promise;
  const fn = defer ? (deferred) => job().then((value) => (check(value), deferred.resolve())) : () => check(job());
  const { sample } = await new Promise((resolve, reject) => {
    new Benchmark({ fn, defer, minTime: 0.005, maxTime: seconds * 0.6, minSamples: 3, delay: 0 })
      .on('error', ({ target }) => reject(target.error))
      .on('complete', ({ target }) => resolve(target.stats))
      .run();
  });
  return { ms: sample.toSorted((a, b) => a - b)[sample.length >> 2] * 1000, result };
}

// Made before the warm-up, so that no first run pays for the collections that follow.
if (!(rows[0] in jobs)) orders();
if (mode === 'busy' && vocabulary) await makeBusy(vocabulary);
for (const row of rows) {
  console.log(JSON.stringify({ row, ...(row in jobs ? await measure(row) : runOnce(operators, row, orders())) }));
}
