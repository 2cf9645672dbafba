// Measures one job of one library in a process of its own: node bench/cell.js LIBRARY ROW fresh|busy [SECONDS]
import Benchmark from 'benchmark';
import { makeBusy } from './busy.js';

const [library, row, mode, seconds = '0.5'] = process.argv.slice(2);
const { jobs, vocabulary } = await import(`./libraries/${library}.js`);
const job = jobs[row];

if (mode === 'busy' && vocabulary) await makeBusy(vocabulary);

const first = job();
const result = await first;
const warmUntil = performance.now() + seconds * 300;
while (performance.now() < warmUntil) await job();

function check(value) {
  if (value !== result) throw new Error(`${row}: ${library} gave ${result}, then ${value}`);
}

const defer = first instanceof Promise;
const fn = defer ? (deferred) => job().then((value) => (check(value), deferred.resolve())) : () => check(job());

new Benchmark({ fn, defer, minTime: 0.01, maxTime: seconds * 0.7, minSamples: 3, delay: 0 })
  .on('error', ({ target }) => {
    throw target.error;
  })
  .on('complete', ({ target: { stats } }) => {
    console.log(JSON.stringify({ ms: stats.mean * 1000, margin: stats.rme, result }));
  })
  .run();
