import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createClient } from 'redis';
import { just, pipe, take, toList, toPromise } from '../../index.js';
import { fromRedisStream, toRedisStream } from '../../operators/redis/index.js';
import { testSubscribe } from '../../src/testing/index.js';
import type { RedisServer } from './support/redis-server.js';
import { jobs, later, member, open, serve } from './support/redis-setup.js';
import { until } from './support/until.js';

let server: RedisServer;
let admin: Awaited<ReturnType<typeof connect>>;

async function connect(options: { RESP?: 2 | 3; name?: string; keyPrefix?: string; socket?: object } = {}) {
  return open(createClient({ url: server.url, ...options }));
}

beforeEach(async () => {
  server = await serve();
  admin = await connect();
});

const fill = (count: number, client = admin) => pipe(jobs(count), toRedisStream(client, member), toPromise());
const pendingCount = async () => (await admin.xPending('jobs', 'workers')).pending;
const connectionsOf = async (name: string) => (await admin.clientList()).filter((client) => client.name === name);
const isBlocked = async (name: string) => (await connectionsOf(name)).some(({ flags }) => flags.includes('b'));

async function dropConnectionsOf(name: string) {
  const connections = await connectionsOf(name);
  for (const { id } of connections) await admin.clientKill({ filter: 'ID', id });
  return connections.length;
}

function read(client: typeof admin, demand: number, options = {}) {
  const subscriber = pipe(fromRedisStream(client, { ...member, ...options }), testSubscribe(demand));
  later(() => subscriber.cancel());
  return subscriber;
}

function startConsumer(...args: string[]): ChildProcess {
  const program = join(__dirname, 'programs/redis-consumer.js');
  const child = spawn(process.execPath, [program, server.url, ...args], { stdio: ['pipe', 'pipe', 'inherit'] });
  later(() => child.kill('SIGKILL'));
  return child;
}

test('three processes handle all of 50,000 entries, though one is killed and one loses its connections', async () => {
  const handled = (name: string) => admin.sCard(`handled:${name}`);
  const [steady, dropped, killed] = [
    startConsumer('steady'),
    startConsumer('dropped'),
    startConsumer('killed', '2000'),
  ];
  const exits = Promise.all([steady, dropped, killed].map((child) => once(child, 'exit')));
  await until(async () => (await Promise.all(['steady', 'dropped', 'killed'].map(isBlocked))).every(Boolean));

  // The last entries are held back, so that both faults come mid-run on a machine of any speed.
  const hanging = once(killed.stdout!, 'data');
  const adding = fill(40_000);
  const orphan = String(await hanging).trim();
  killed.kill('SIGKILL');
  expect(await dropConnectionsOf('dropped')).toBe(2);
  await adding;
  await until(async () => (await connectionsOf('dropped')).length === 2);
  const beforeTheRest = await handled('dropped');
  await pipe(jobs(10_000, 40_000), toRedisStream(admin, member), toPromise());

  const lastId = (await admin.xRevRange('jobs', '+', '-', { COUNT: 1 }))![0].id;
  await until(async () => {
    const [group] = await admin.xInfoGroups('jobs');
    return String(group['last-delivered-id']) === lastId && group.pending === 0;
  });
  const all = new Set(await admin.sUnion(['handled:steady', 'handled:dropped', 'handled:killed']));
  expect(Array.from({ length: 50_000 }, (_, job) => String(job)).filter((job) => !all.has(job))).toEqual([]);
  expect([all.has(orphan), await admin.sIsMember('handled:killed', orphan)]).toEqual([true, 0]);
  expect(await handled('dropped')).toBeGreaterThan(beforeTheRest);

  // A process ends by itself only if cancel has closed the connection of its blocked read.
  steady.stdin!.end();
  dropped.stdin!.end();
  expect(await exits).toEqual([
    [0, null],
    [0, null],
    [null, 'SIGKILL'],
  ]);
});

test.each([{ RESP: 2 }, { RESP: 3 }, { keyPrefix: 'app:' }] as const)(
  'entries keep their order with %j',
  async (options) => {
    const client = await connect(options);
    await fill(2500, client);
    const entries = await pipe(fromRedisStream(client, member), take(2500), toList(), toPromise());
    expect(entries.map(({ fields }) => fields)).toEqual(await pipe(jobs(2500), toList(), toPromise()));
    expect(await client.xLen('jobs')).toBe(2500);
  },
);

test('only requested entries are taken, and only acknowledged ones stop being pending', async () => {
  await fill(10);
  const subscriber = read(admin, 3);
  await until(() => subscriber.values.length === 3);
  expect(await pendingCount()).toBe(3);
  await subscriber.values[1].ack();
  expect(await pendingCount()).toBe(2);
});

test('a consumer resumes with its pending entries, except one that was deleted', async () => {
  await fill(4);
  const first = await pipe(fromRedisStream(admin, member), take(3), toList(), toPromise());
  await admin.xDel('jobs', first[1].id);
  const again = await pipe(fromRedisStream(admin, member), take(3), toList(), toPromise());
  expect(again.map(({ fields }) => fields.job)).toEqual(['0', '2', '3']);
});

test('a blocked read does not hold up the client, outlives a lost connection, and ends on cancel', async () => {
  const client = await connect({ name: 'reader' });
  const subscriber = read(client, Infinity, { claimAfter: Infinity });
  await until(() => isBlocked('reader'));
  await fill(1, client);
  await until(() => subscriber.values.length === 1);
  await dropConnectionsOf('reader');
  await fill(1);
  await until(() => subscriber.values.length === 2);
  await until(async () => (await isBlocked('reader')) && client.isReady);
  subscriber.cancel();
  await until(async () => (await connectionsOf('reader')).length === 1);
  subscriber.assertValueCount(2).assertNoErrors();
});

test('the stream fails when the client may not reconnect', async () => {
  const subscriber = read(await connect({ name: 'reader', socket: { reconnectStrategy: false } }), 1);
  await until(() => isBlocked('reader'));
  await dropConnectionsOf('reader');
  await until(() => subscriber.errors.length > 0);
  expect(String(subscriber.errors[0])).toMatch(/Socket closed unexpectedly|ECONNRESET/);
});

test("a key that is not a stream fails both ends with Redis's error", async () => {
  await admin.set('jobs', 'text');
  await expect(fill(500)).rejects.toThrow(/^WRONGTYPE/);
  await expect(pipe(fromRedisStream(admin, member), toList(), toPromise())).rejects.toThrow(/^WRONGTYPE/);
});

test('maxLength keeps the newest entries', async () => {
  const entries = just({ job: 'a' }, { job: 'b' }, { job: 'c' });
  await pipe(entries, toRedisStream(admin, { stream: 'jobs', maxLength: 2 }), toPromise());
  expect((await admin.xRange('jobs', '-', '+'))!.map(({ message }) => message.job)).toEqual(['b', 'c']);
});
