// Three consumer processes handle 200,000 entries, while consumers are killed and Sentinel replaces the master. It fails
// unless every entry that the surviving master holds is handled, and the heap of the consumer that lives stays flat.
//
//   npm run build && node bench/redis/soak.js [redis | redis5]

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createClient, createSentinel } from 'redis';
import { map, pipe, range, retry, toPromise } from 'rxflume';
import { toRedisStream } from 'rxflume/redis';
import { folder, HOST, start, startRedis } from './server.js';

const ENTRIES = 200_000;
const STEP = 10_000;
const TIME_LIMIT = 300_000;
const MB = 2 ** 20;
const MOST_GROWTH = 2 * MB;

setTimeout(() => assert.fail('The soak ran out of time'), TIME_LIMIT);

async function until(condition) {
  while (!(await condition())) await sleep(50);
}

const config = ['save ""', 'repl-diskless-sync-delay 0'];
const master = await startRedis(config);
const replica = await startRedis([...config, `replicaof ${HOST} ${master.port}`]);
const survivor = await createClient({ url: replica.url }).connect();
await until(async () => (await survivor.info('replication')).includes('master_link_status:up'));
const monitoring = [`sentinel monitor main ${HOST} ${master.port} 1`, 'sentinel down-after-milliseconds main 2000'];
const sentinel = await startRedis(monitoring, '--sentinel');
survivor.on('error', () => {});

const options = { name: 'main', sentinelRootNodes: [{ host: HOST, port: sentinel.port }] };
const log = join(folder, 'handled');
let started = 0;

function startConsumer() {
  const program = fileURLToPath(new URL('soak-consumer.js', import.meta.url));
  const args = [
    '--expose-gc',
    program,
    process.argv[2] ?? 'redis',
    JSON.stringify(options),
    `worker-${started++}`,
    log,
  ];
  const child = start(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  return child.on('exit', (code) => assert.ok(child.killed, `A consumer ended by itself, with code ${code}`));
}

const heap = [];
startConsumer().on('message', (bytes) => heap.push(bytes));
const victims = [startConsumer(), startConsumer()];
const writer = await createSentinel(options)
  .on('error', () => {})
  .connect();
const began = performance.now();

for (let first = 0; first < ENTRIES; first += STEP) {
  const writing = pipe(
    range(first, STEP),
    map((job) => ({ job: String(job), body: 'x'.repeat(100) })),
    toRedisStream(writer, { stream: 'jobs', group: 'workers', maxLag: 2000 }),
    retry({ delay: 200 }),
    toPromise(),
  );
  await sleep(100);
  if (first === ENTRIES / 2) master.child.kill('SIGKILL');
  if (first % (2 * STEP) === STEP) {
    victims.shift().kill('SIGKILL');
    victims.push(startConsumer());
  }
  await writing;
  console.log(`${first + STEP} written after ${Math.round(performance.now() - began)} ms`);
}

const lastId = (await survivor.xInfoStream('jobs'))['last-generated-id'];
await until(async () => {
  const [group] = await survivor.xInfoGroups('jobs');
  return group['last-delivered-id'] === lastId && group.pending === 0;
});
const seconds = Math.round((performance.now() - began) / 1000);
await until(async () => (await survivor.xInfoConsumers('jobs', 'workers')).length <= 3);

const held = (await survivor.xRange('jobs', '-', '+')).map(({ message }) => message.job);
const handlings = readFileSync(log, 'utf8').trimEnd().split('\n');
const handled = new Set(handlings);
const missed = held.filter((job) => !handled.has(job));
// The first samples are taken while code is still being compiled.
const warm = heap.slice(2);
console.table({
  seconds,
  'consumers killed': started - 3,
  'entries on the surviving master': held.length,
  'of those, never handled': missed.length,
  'jobs lost with the master': ENTRIES - new Set(held).size,
  'jobs handled again': handlings.length - handled.size,
});
console.log('Heap of the consumer that lived, in MB:', heap.map((bytes) => (bytes / MB).toFixed(1)).join(' '));
assert.match(await survivor.info('replication'), /role:master/);
assert.deepEqual(missed, []);
assert.ok(warm.length >= 5, 'The consumer that lived did too little to judge its memory');
assert.ok(Math.max(...warm) - warm[0] < MOST_GROWTH, 'The heap grew');
process.exit(0);
