// One consumer of soak.js. It logs each job before it acknowledges it, and sends its parent its heap size as it goes.
//
//   node --expose-gc soak-consumer.js PACKAGE SENTINEL_OPTIONS NAME LOG

import { openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { mapAsync, pipe } from 'rxflume';
import { fromRedisStream } from 'rxflume/redis';

const [redis, options, consumer, path] = process.argv.slice(2);
const { createSentinel } = await import(redis);
const client = await createSentinel(JSON.parse(options))
  .on('error', () => {})
  .connect();
const log = openSync(path, 'a');

async function handle({ fields, ack }, { index }) {
  await sleep(index % 5);
  writeSync(log, `${fields.job}\n`);
  await ack();
  if (index % 5000 !== 4999) return;
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
}

pipe(
  fromRedisStream(client, { stream: 'jobs', group: 'workers', consumer, claimAfter: 2000, removeIdleAfter: 3000 }),
  mapAsync(handle, { concurrency: 50, ordered: false }),
).subscribe();
process.on('disconnect', () => process.exit(1));
