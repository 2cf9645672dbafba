import { inProcess } from '../measure.js';

const probe = (...args) => inProcess('memory/probe.js', args, ['--expose-gc']);

/** The bytes that one live subscription holds, for rxflume and RxJS. */
export async function measureFootprint() {
  const rows = [];
  for (const pipeline of ['subject', 'subject, filter, map', 'subject, switchMap', 'subject, flatMap']) {
    const [rxflume, rxjs] = [await probe('footprint', pipeline, 'rxflume'), await probe('footprint', pipeline, 'rxjs')];
    rows.push({ pipeline, rxflumeBytes: rxflume, rxjsBytes: rxjs });
  }
  return rows;
}

/** How time and the live heap grow from one million items to ten. */
export async function measureGrowth() {
  const rows = [];
  for (const pipeline of ['filter, map, scan', 'flatMap', 'concatMap', 'zip', 'groupBy', 'observeOn']) {
    rows.push({ pipeline, ...(await probe('growth', pipeline)) });
  }
  return rows;
}

/** What each of endless different pipelines costs in time and in heap, with the compiler and without. */
export async function measureVariety() {
  const rows = [];
  for (const items of [100, 1000, 20_000]) {
    const runs = { rxflume: [], uncompiled: [] };
    for (let round = 0; round < 3; round++) {
      for (const library in runs) runs[library].push(await probe('variety', items, library));
    }
    const [on, off] = Object.values(runs).map((all) => all.sort((a, b) => a.microseconds - b.microseconds)[0]);
    rows.push({
      items,
      microseconds: on.microseconds,
      uncompiledMicroseconds: off.microseconds,
      bytes: on.bytes,
      uncompiledBytes: off.bytes,
    });
  }
  return rows;
}
