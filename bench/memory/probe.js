// One measurement of the heap: node --expose-gc bench/memory/probe.js footprint|growth PIPELINE [LIBRARY]
// or variety ITEMS rxflume|uncompiled
import * as F from 'rxflume';
import { disableCompiler } from 'rxflume/compiler';
import * as Rx from 'rxjs';
import * as w from '../workload.js';

const [kind, pipeline, library] = process.argv.slice(2);

function liveHeap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function footprint() {
  const L = { rxflume: F, rxjs: { ...Rx, PublishSubject: Rx.Subject, flatMap: Rx.mergeMap } }[library];
  const [subject, inner] = [new L.PublishSubject(), new L.PublishSubject()];
  const source = {
    subject,
    'subject, filter, map': subject.pipe(L.filter(w.even), L.map(w.addOne)),
    'subject, switchMap': subject.pipe(L.switchMap(() => inner)),
    'subject, flatMap': subject.pipe(L.flatMap(() => inner)),
  }[pipeline];
  const before = liveHeap();
  const subscriptions = Array.from({ length: w.SOME }, () => source.subscribe(w.addOne));
  subject.next(0);
  return Math.round((liveHeap() - before) / subscriptions.length);
}

const inner = (x) => F.pipe(F.range(x, 2), F.map(w.lastDigits));
const STAGES = {
  'filter, map, scan': () => [F.filter(w.even), F.map(w.addOne), F.scan(w.checksum, 0)],
  flatMap: () => [F.flatMap(inner)],
  concatMap: () => [F.concatMap(inner)],
  zip: () => [F.zipWith(F.range(0, Infinity), w.add)],
  groupBy: () => [F.groupBy(w.lastDigits), F.flatMap((group) => group)],
  observeOn: () => [F.observeOn(F.microtaskScheduler)],
};

async function growth() {
  const run = (source) => F.pipe(source, ...STAGES[pipeline](), F.reduce(w.checksum, 0), F.toPromise());
  const fastest = async (count, times) => {
    let best = Infinity;
    while (times-- > 0) {
      const start = performance.now();
      await run(F.range(0, count));
      best = Math.min(best, performance.now() - start);
    }
    return best;
  };
  // The heap is read when the source ends, while the whole pipeline is still live.
  const heapAfter = async (count) => {
    let heap;
    await run(F.range(0, count).pipe(F.doOnComplete(() => (heap = liveHeap()))));
    return heap;
  };
  await fastest(w.MILLION, 3);
  // The two sizes take turns, so that a slow spell of the machine falls on both.
  let [short, long] = [Infinity, Infinity];
  for (let round = 0; round < 4; round++) {
    short = Math.min(short, await fastest(w.MILLION, 1));
    long = Math.min(long, await fastest(10 * w.MILLION, 1));
  }
  const timeRatio = long / short;
  const small = await heapAfter(w.MILLION);
  const heapGrowthKB = ((await heapAfter(10 * w.MILLION)) - small) / 1000;
  return { timeRatio: Number(timeRatio.toFixed(1)), heapGrowthKB: Math.round(heapGrowthKB) };
}

/** Runs pipelines that each have a callback of their own: as many to warm up as are then measured. */
function variety() {
  if (library === 'uncompiled') disableCompiler();
  const items = Number(pipeline);
  const count = Math.min(20_000, (40 * w.MILLION) / items);
  let made = 0;
  const runAll = () => {
    const start = performance.now();
    for (let i = 0; i < count; i++) {
      const mapper = new Function('x', `return x + ${made++}`);
      F.pipe(F.range(0, items), F.map(mapper), F.filter(w.even), F.count(), F.getSync());
    }
    return (performance.now() - start) / count;
  };
  // V8 keeps the text of recent functions for a few collections.
  const settledHeap = () => Math.min(...Array.from({ length: 12 }, liveHeap));
  runAll();
  const before = settledHeap();
  const microseconds = Math.round(runAll() * 1000);
  return { microseconds, bytes: Math.round((settledHeap() - before) / count) };
}

console.log(JSON.stringify(await { footprint, growth, variety }[kind]()));
