import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  doOnDiscard,
  doOnNext,
  firstValueFrom,
  just,
  map,
  mapAsync,
  pipe,
  take,
  takeWhile,
  toList,
  toPromise,
} from '../../index.js';
import { fromRedisStream, toRedisStream, type RedisEntry } from '../../operators/redis/index.js';
import { testSubscribe } from '../../src/testing/index.js';
import type { RedisServer } from './support/redis-server.js';
import { jobs, later, member, open, openSockets, serve, VERSIONS, work } from './support/redis-setup.js';
import { until } from './support/until.js';

let server: RedisServer;
beforeEach(async () => void (server = await serve()));

const add = (job: string) => server.call('XADD', 'jobs', '*', 'job', job);
const createGroup = () => server.call('XGROUP', 'CREATE', 'jobs', 'workers', 0, 'MKSTREAM');
const isBlocked = async () => (await server.call('INFO', 'clients')).includes('blocked_clients:1');
const pendingCount = async () => (await server.call<[number]>('XPENDING', 'jobs', 'workers'))[0];
const consumers = async () => (await server.call<string[][]>('XINFO', 'CONSUMERS', 'jobs', 'workers')).map((c) => c[1]);
const commandCount = async () => Number(/total_commands_processed:(\d+)/.exec(await server.call('INFO', 'stats'))![1]);

describe.each(VERSIONS)('with version $version of the client', ({ redis }) => {
  const connect = (options: object = {}) => open(redis.createClient({ url: server.url, ...options }));

  test('a reader drains a server whose memory is full', async () => {
    await Promise.all([add('a'), createGroup()]);
    await server.call('CONFIG', 'SET', 'maxmemory', 1);
    const worker = work(await connect());
    await until(() => worker.hasHandled('a'));
    expect(await pendingCount()).toBe(0);
  });

  test('a reader needs only the commands that the docs list', async () => {
    await Promise.all([add('a'), createGroup()]);
    const allowed = ['+xreadgroup', '+xpending', '+xclaim', '+xautoclaim', '+xack'];
    await server.call('ACL', 'SETUSER', 'reader', 'on', '>test', '~jobs', ...allowed);
    const worker = work(await connect({ username: 'reader', password: 'test' }));
    await until(() => worker.hasHandled('a'));
    expect(await pendingCount()).toBe(0);
  });

  test('a reader rejoins after FLUSHALL, DEL and XGROUP DESTROY', async () => {
    const worker = work(await connect());
    for (const [name, ...args] of [['XGROUP', 'DESTROY', 'jobs', 'workers'], ['FLUSHALL'], ['DEL', 'jobs']]) {
      await until(isBlocked);
      await server.call(name, ...args);
      await add(name);
      await until(() => worker.hasHandled(name));
    }
    expect(worker.seen).toEqual(['XGROUP', 'FLUSHALL', 'DEL']);
  });

  test('a reader and its acks wait, without spinning, while their master is a replica', async () => {
    const other = await serve();
    await other.call('ACL', 'SETUSER', 'default', '-psync', '-sync');
    await add('before');
    const subscriber = pipe(fromRedisStream(await connect(), member), testSubscribe());
    later(() => subscriber.cancel());
    await until(isBlocked);
    await server.call('REPLICAOF', '127.0.0.1', other.port);
    const before = await commandCount();
    const acked = subscriber.values[0].ack();
    await sleep(300);
    expect((await commandCount()) - before).toBeLessThan(100);
    await server.call('REPLICAOF', 'NO', 'ONE');
    await Promise.all([add('after'), acked]);
    await until(() => subscriber.values.length + subscriber.errors.length === 2);
    expect([subscriber.errors, await pendingCount()]).toEqual([[], 1]);
  });

  test.each([
    [2, undefined],
    [3, undefined],
    [3, Map],
    [3, Array],
  ])('bytes survive reads, restarts and claims under RESP%i, with maps as %p', async (RESP, maps) => {
    const { BLOB_STRING, MAP, NUMBER } = redis.RESP_TYPES;
    const mapping = { [BLOB_STRING]: Buffer, ...(maps && ({ [MAP]: maps, [NUMBER]: String } as object)) };
    const client = (await connect({ RESP })).withTypeMapping(mapping);
    const image = new Uint8Array([9, 255, 0, 200]).subarray(1);
    await createGroup();
    await pipe(just({ image }), toRedisStream(client, { ...member, maxLag: 5 }), toPromise());
    const first = await firstValueFrom(fromRedisStream(client, member));
    const rest = await pipe(fromRedisStream(client, { ...member, claimAfter: 20 }), take(2), toList(), toPromise());
    const entry = { id: expect.stringMatching(/^\d+-0$/), fields: { image: Buffer.from(image) } };
    expect([first, ...rest]).toMatchObject([1, 2, 3].map((deliveries) => ({ ...entry, deliveries })));
  });

  test('an idle reader of bytes blocks', async () => {
    const client = await connect({ commandOptions: { typeMapping: { [redis.RESP_TYPES.BLOB_STRING]: Buffer } } });
    work(client);
    await until(isBlocked);
    expect(await server.call('INFO', 'commandstats')).toContain('cmdstat_xautoclaim:calls=1,');
  });

  test('a poison entry moves to the dead letters, byte for byte, though it was read as text', async () => {
    const client = await connect();
    const fields = { job: Buffer.from('poison'), body: Buffer.of(255, 254) };
    await client.xAdd('jobs', '*', fields);
    const entries = fromRedisStream(client, { ...member, claimAfter: 20, maxDeliveries: 3, deadLetter: 'dead' });
    const subscriber = pipe(entries, testSubscribe());
    later(() => subscriber.cancel());
    await until(async () => (await client.xLen('dead')) > 0 && (await pendingCount()) === 0);
    const dead = await client.withTypeMapping({ [redis.RESP_TYPES.BLOB_STRING]: Buffer }).xRange('dead', '-', '+');
    expect(dead!.map(({ message }) => ({ ...message }))).toEqual([fields]);
    expect(subscriber.values.map(({ deliveries }) => deliveries)).toEqual([1, 2, 3]);
  });

  test('idle consumers are removed unless they hold entries, and a live one reads on', async () => {
    await Promise.all([add('held'), createGroup()]);
    await server.call('XREADGROUP', 'GROUP', 'workers', 'holder', 'STREAMS', 'jobs', '>');
    for (const name of ['gone', 'live']) await server.call('XGROUP', 'CREATECONSUMER', 'jobs', 'workers', name);
    const client = await connect();
    const live = work(client, { consumer: 'live' });
    await until(isBlocked);
    expect(await consumers()).toEqual(['gone', 'holder', 'live']);
    await sleep(20);
    const sweeper = work(client, { removeIdleAfter: 10 });
    await until(async () => !(await consumers()).includes('gone'));
    sweeper.stop();
    expect((await consumers()).filter((name) => name !== 'a')).toEqual(['holder']);
    await until(isBlocked);
    await add('new');
    await until(() => live.hasHandled('new'));
    expect(await pendingCount()).toBe(1);
  });

  test.each(['nothing', 'a trim', 'a deletion'])('maxLag holds a writer to its readers after %s', async (history) => {
    const client = await connect();
    if (history !== 'nothing') {
      await createGroup();
      await pipe(jobs(200), toRedisStream(client, member), toPromise());
      await server.call('XREADGROUP', 'GROUP', 'workers', 'a', 'COUNT', 1, 'NOACK', 'STREAMS', 'jobs', '>');
      if (history === 'a deletion') await client.xDel('jobs', await add('deleted'));
      await client.xTrim('jobs', 'MAXLEN', 0);
    }
    const writing = pipe(jobs(500), toRedisStream(client, { ...member, maxLag: 50, maxLength: 50 }), toPromise());
    await until(async () => (await client.xLen('jobs')) === 50);
    const slowly = mapAsync(async ({ fields }: { fields: Record<string, string> }) => (await sleep(1), fields.job), {
      concurrency: 20,
    });
    const seen = await pipe(fromRedisStream(client, member), slowly, take(500), toList(), toPromise());
    await writing;
    expect(seen).toEqual(Array.from({ length: 500 }, (_, job) => String(job)));
  });

  test('writes through a pool keep their order', async () => {
    const pool = await open(redis.createClientPool({ url: server.url }));
    await pipe(jobs(300), toRedisStream(pool, member), toPromise());
    const entries = await pool.xRange('jobs', '-', '+');
    expect(entries!.map(({ message }) => Number(message.job))).toEqual([...Array(300).keys()]);
  });

  test('subscriptions that share a client keep their own async context', async () => {
    const storage = new AsyncLocalStorage<string>();
    const client = await storage.run('connector', connect);
    const contextsOf = async (stream: string) => {
      const writing = pipe(
        jobs(200),
        map((job) => ({ ...job, writer: storage.getStore()! })),
        toRedisStream(client, { stream }),
        toPromise(),
      );
      const contexts = await pipe(
        fromRedisStream(client, { ...member, stream }),
        mapAsync(async ({ fields, ack }) => [
          fields.writer,
          storage.getStore(),
          await ack().then(() => storage.getStore()),
        ]),
        take(200),
        toList(),
        toPromise(),
      );
      await writing;
      return [...new Set(contexts.flat())];
    };
    const names = ['one', 'two'];
    expect(await Promise.all(names.map((name) => storage.run(name, contextsOf, name)))).toEqual([['one'], ['two']]);
  });

  test('whoever awaits a reader finds its socket closed, its acks answered and the rest of its page discarded', async () => {
    const client = await connect();
    await pipe(jobs(4), toRedisStream(client, member), toPromise());
    const sockets: Socket[] = [];
    const onSocket = (message: unknown) => void sockets.push((message as { socket: Socket }).socket);
    subscribe('net.client.socket', onSocket);
    later(() => unsubscribe('net.client.socket', onSocket));
    const [acknowledged, discarded]: string[][] = [[], []];
    await pipe(
      fromRedisStream(client, member),
      doOnDiscard((entry) => discarded.push((entry as RedisEntry).fields.job)),
      doOnNext(({ fields, ack }) => void ack().then(() => acknowledged.push(fields.job))),
      takeWhile(({ fields }) => fields.job !== '1'),
      toList(),
      toPromise(),
    );
    expect(sockets.map(({ destroyed }) => destroyed)).toEqual([true]);
    expect({ acknowledged, discarded }).toEqual({ acknowledged: ['0', '1'], discarded: ['2', '3'] });
    expect(await pendingCount()).toBe(2);
  });

  test('a cancel at any moment of connecting leaves no socket', async () => {
    const client = await connect();
    for (let turns = 0; turns < 12; turns++) {
      const worker = work(client);
      for (let i = 0; i < turns; i++) await new Promise(setImmediate);
      worker.stop();
    }
    await until(() => openSockets() === 1);
    expect((await client.clientList()).length).toBe(1);
  });
});
