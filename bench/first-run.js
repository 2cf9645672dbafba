// Jobs that are timed on their one and only run in a busy process, written once for rxflume and RxJS. Each has callbacks
// of its own, which V8 has never seen.
const JOBS = {
  'sum of squares': (L, rows) =>
    L.range(0, rows.length).pipe(
      L.map((x) => (x * x) % 1000),
      L.filter((x) => x > 10),
      L.reduce((a, x) => a + x, 0),
    ),
  'paid orders': (L, rows) =>
    L.from(rows).pipe(
      L.filter((row) => row.paid),
      L.map((row) => row.price * row.units),
      L.reduce((a, x) => a + x, 0),
    ),
  labels: (L, rows) =>
    L.from(rows).pipe(
      L.map((row) => `order ${row.id}`),
      L.filter((text) => text.endsWith('7')),
      L.toArray(),
      L.map((all) => all.length),
    ),
  'running peak': (L, rows) =>
    L.from(rows).pipe(
      L.scan((peak, row) => Math.max(peak * 0.5, row.price), 0),
      L.distinctUntilChanged(),
      L.count(),
    ),
  'order lines': (L, rows) =>
    L.from(rows).pipe(
      L.mergeMap((row) => [row.price, row.units]),
      L.reduce((a, x) => a ^ x, 0),
    ),
  'nested totals': (L, rows) =>
    L.from(rows).pipe(
      L.concatMap((row) => L.range(0, row.units).pipe(L.map((i) => i + row.price))),
      L.reduce((a, x) => a + x, 0),
    ),
  batches: (L, rows) =>
    L.from(rows).pipe(
      L.map((row) => row.id),
      L.bufferCount(50),
      L.reduce((a, batch) => a + batch.length, 0),
    ),
  'from a generator': (L, rows) =>
    L.from(
      (function* () {
        for (const row of rows) yield row.price;
      })(),
    ).pipe(
      L.skipWhile((x) => x < 5),
      L.pairwise(),
      L.reduce((a, [x, y]) => a + Math.abs(x - y), 0),
    ),
};

export const FIRST_RUN_SIZES = [200_000, 1000];
export const firstRunRows = (size) => Object.keys(JOBS).map((name) => `first run, ${size} items: ${name}`);

/** Runs the job of a row once, and returns its time and its result. */
export function runOnce(L, row, orders) {
  const [, size, name] = /^first run, (\d+) items: (.*)/.exec(row);
  const rows = orders.slice(0, size);
  let result;
  const start = performance.now();
  JOBS[name](L, rows).subscribe((value) => (result = value));
  return { ms: performance.now() - start, result };
}
