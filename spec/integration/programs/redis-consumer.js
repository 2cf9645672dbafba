// One consumer of the group in redis.spec.ts. It records each job that it handles, and stops when its stdin ends.
//
//   node redis-consumer.js URL NAME [jobs to handle before it prints one and hangs]

import { createClient } from 'redis';
import { mapAsync, pipe } from 'rxflume';
import { fromRedisStream } from 'rxflume/redis';

const [url, consumer, hangAfter = Infinity] = process.argv.slice(2);
const client = await createClient({ url, name: consumer })
  .on('error', () => {})
  .connect();
const running = new Set();

async function handle({ fields, ack }) {
  const record = () => client.sAdd(`handled:${consumer}`, fields.job);
  await record().catch(record);
  await ack();
}

const subscription = pipe(
  fromRedisStream(client, { stream: 'jobs', group: 'workers', consumer, claimAfter: 1000 }),
  mapAsync(
    (entry, { index }) => {
      if (index === Number(hangAfter)) console.log(entry.fields.job);
      if (index >= Number(hangAfter)) return new Promise(() => {});
      const job = handle(entry).finally(() => running.delete(job));
      running.add(job);
      return job;
    },
    { concurrency: 100, ordered: false },
  ),
).subscribe();

process.stdin.resume().on('end', async () => {
  subscription.dispose();
  await Promise.all(running);
  await client.close();
});
