// Entries a second through fromRedisStream, beside a plain XREADGROUP loop that takes as many at a time and sends one
// XACK for each page. Both read the same stream, each run as a new group, and the runs alternate.
//
//   npm run build && node bench/redis/throughput.js [redis | redis5]

import assert from 'node:assert/strict';
import { forEach, map, mapAsync, pipe, range, take, toPromise } from 'rxflume';
import { fromRedisStream, toRedisStream } from 'rxflume/redis';
import { startRedis } from './server.js';

const RUNS = 11;
const ROWS = [
  { atOnce: 1, entries: 3000 },
  { atOnce: 16, entries: 32_000 },
  { atOnce: 100, entries: 100_000 },
  { atOnce: 1000, entries: 100_000 },
];

const { createClient } = await import(process.argv[2] ?? 'redis');
const client = await createClient({ url: (await startRedis(['save ""'])).url }).connect();
const stream = 'jobs';
const jobs = pipe(
  range(0, 100_000),
  map((job) => ({ job: String(job), body: 'x'.repeat(100) })),
);
await pipe(jobs, toRedisStream(client, { stream }), toPromise());

async function plain({ atOnce, entries }, handle) {
  for (let left = entries; left > 0;) {
    const options = { COUNT: Math.min(atOnce, left), BLOCK: 1000 };
    const [{ messages }] = await client.xReadGroup('group', 'a', { key: stream, id: '>' }, options);
    await Promise.all(messages.map(({ message }) => handle(message)));
    await client.xAck(
      stream,
      'group',
      messages.map(({ id }) => id),
    );
    left -= messages.length;
  }
}

function rxflume({ atOnce, entries }, handle) {
  const work = async ({ fields, ack }) => {
    await handle(fields);
    await ack();
  };
  return pipe(
    fromRedisStream(client, { stream, group: 'group', consumer: 'a' }),
    take(entries),
    mapAsync(work, { concurrency: atOnce }),
    forEach(() => {}),
  );
}

async function entriesPerSecond(reader, row) {
  await client.xGroupCreate(stream, 'group', '0');
  let sum = 0;
  const started = performance.now();
  await reader(row, async ({ job }) => (sum += Number(job)));
  const elapsed = performance.now() - started;
  assert.equal(sum, (row.entries * (row.entries - 1)) / 2);
  assert.equal((await client.xPending(stream, 'group')).pending, 0);
  await client.xGroupDestroy(stream, 'group');
  return (1000 * row.entries) / elapsed;
}

const median = (rates) => Math.round(rates.toSorted((a, b) => a - b)[rates.length >> 1]);
const table = [];
for (const row of ROWS) {
  const [loop, ours] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    loop.push(await entriesPerSecond(plain, row));
    ours.push(await entriesPerSecond(rxflume, row));
  }
  const time = (median(loop) / median(ours)).toFixed(2);
  table.push({ 'at once': row.atOnce, 'plain loop': median(loop), rxflume: median(ours), time: `${time}×` });
}
console.table(table);
process.exit(0);
