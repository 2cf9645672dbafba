// Servers are slow to agree on a topology, so both versions of the client share each story, and the stories run at once.

import { setTimeout as sleep } from 'node:timers/promises';
import { RESP_TYPES } from 'redis';
import { firstValueFrom, just, merge, pipe, take, toList, toPromise } from '../../index.js';
import { fromRedisStream, toRedisStream, type AnyRedisClient } from '../../operators/redis/index.js';
import { freePort, type RedisServer } from './support/redis-server.js';
import { jobs, member, open, openSockets, serve, VERSIONS, work } from './support/redis-setup.js';
import { until } from './support/until.js';

const HOST = '127.0.0.1';
const SERVER = ['save ""', 'repl-diskless-sync-delay 0'];
/** Left to itself, a spare replica moves to the master that has none after five seconds. */
const CLUSTER_NODE = [
  ...SERVER,
  'cluster-enabled yes',
  `cluster-announce-ip ${HOST}`,
  'cluster-allow-replica-migration no',
];
const IN_SLOT_0 = '06S';
const BINARY = { keyPrefix: 'app:', commandOptions: { typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } } };

/** A server drops its clients when Sentinel changes its role, so a question may go unanswered. */
const ask = (server: RedisServer, ...command: (string | number)[]) => server.call(...command).then(String, () => '');
const says = async (server: RedisServer, text: string, ...command: (string | number)[]) =>
  (await ask(server, ...command)).includes(text);
const isReplicaOf = async (replica: RedisServer, master: RedisServer) =>
  new RegExp(`master_port:${master.port}\\s+master_link_status:up`).test(await ask(replica, 'INFO', 'replication'));

/** A worker for each client, each with a group of its own. Nothing is claimed, so a lost reply would be missed. */
function startWorkers(clients: AnyRedisClient[]) {
  const workers = clients.map((client, i) => work(client, { group: `group-${i}`, claimAfter: Infinity }));
  const handle = (job: string) => until(() => workers.every((worker) => worker.hasHandled(job)));
  const deliver = async (master: RedisServer, job: string) => {
    await master.call('XADD', 'jobs', '*', 'job', job);
    await handle(job);
  };
  return { workers, handle, deliver };
}

/** Has each client write 500 jobs, all at once. */
async function expectWritesInOrder(clients: AnyRedisClient[], master: RedisServer) {
  const write = (client: AnyRedisClient, i: number) =>
    pipe(jobs(500, 1000 * i), toRedisStream(client, member), toPromise());
  await Promise.all(clients.map(write));
  const entries = await master.call<[string, string[]][]>('XREVRANGE', 'jobs', '+', '-', 'COUNT', 500 * clients.length);
  const written = entries.map(([, fields]) => Number(fields[1])).reverse();
  for (const i of clients.keys()) {
    const own = written.filter((job) => Math.floor(job / 1000) === i);
    expect(own).toEqual(Array.from({ length: 500 }, (_, job) => 1000 * i + job));
  }
}

/** For a client that maps strings to bytes and has a key prefix. In a cluster, the two keys are on different masters. */
async function expectDeadLetter(client: AnyRedisClient<Buffer>, stream: string) {
  const fields = { body: Buffer.of(255) };
  const deadLetter = `{${IN_SLOT_0}}${stream}`;
  await pipe(just(fields), toRedisStream(client, { ...member, stream, maxLag: 1 }), toPromise());
  const poisoned = fromRedisStream(client, { ...member, stream, claimAfter: 10, maxDeliveries: 1, deadLetter });
  const letters = fromRedisStream(client, { ...member, stream: deadLetter });
  const entries = await pipe(merge(poisoned, letters), take(2), toList(), toPromise());
  expect(entries).toMatchObject([{ fields }, { fields }]);
  expect(entries.map(({ deliveries }) => deliveries)).toEqual([1, 1]);
}

async function cancelWhileConnecting(client: AnyRedisClient) {
  for (let turns = 0; turns < 20; turns++) {
    const worker = work(client, { group: 'brief' });
    for (let i = 0; i < turns; i++) await new Promise(setImmediate);
    worker.stop();
  }
}

/** Gossip that is still on its way can undo a takeover, so it is repeated until it holds. */
const takeOver = (replica: RedisServer) =>
  until(async () => {
    if (await says(replica, 'myself,master', 'CLUSTER', 'NODES')) return true;
    await replica.call('CLUSTER', 'FAILOVER', 'TAKEOVER');
    await sleep(100);
    return false;
  });

/** Dropped sockets, a slot move, a dead master and a frozen one. */
async function throughCluster() {
  const startNode = async () => {
    const bus = await freePort();
    const node = await serve([...CLUSTER_NODE, `cluster-port ${bus}`]);
    return { ...node, bus, id: await node.call('CLUSTER', 'MYID') };
  };
  const nodes = [await startNode(), await startNode(), await startNode(), await startNode()];
  const [first, second, third, fourth] = nodes;
  const slot = await first.call<number>('CLUSTER', 'KEYSLOT', 'jobs');
  await first.call('CLUSTER', 'ADDSLOTSRANGE', 1, 16383);
  await second.call('CLUSTER', 'ADDSLOTS', 0);
  for (const [i, node] of nodes.entries()) await node.call('CLUSTER', 'SET-CONFIG-EPOCH', i + 1);
  for (const [i, node] of nodes.entries()) {
    for (const other of nodes.slice(i + 1)) await node.call('CLUSTER', 'MEET', HOST, other.port, other.bus);
  }
  for (const replica of [third, fourth]) {
    await until(() => says(replica, second.id, 'CLUSTER', 'NODES'));
    await replica.call('CLUSTER', 'REPLICATE', second.id);
  }
  for (const node of nodes) await until(() => says(node, 'cluster_state:ok', 'CLUSTER', 'INFO'));
  for (const replica of [third, fourth]) await until(() => isReplicaOf(replica, second));

  expect(await first.call('CLUSTER', 'KEYSLOT', IN_SLOT_0)).toBe(0);
  for (const { version, redis } of VERSIONS) {
    const client = await open(redis.createCluster({ rootNodes: [{ url: first.url }], ...BINARY }));
    await expectDeadLetter(client, `bytes-${version}`);
    client.destroy();
  }

  // The only root node is the one that dies.
  const clients = await Promise.all(
    VERSIONS.map(({ redis }) => open(redis.createCluster({ rootNodes: [{ url: second.url }] }))),
  );
  const { workers, handle, deliver } = startWorkers(clients);
  await deliver(first, 'start');
  await first.call('CLIENT', 'KILL', 'TYPE', 'normal');
  await deliver(first, 'dropped');

  await second.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', first.id);
  await first.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', second.id);
  await expectWritesInOrder(clients, first);
  await first.call('MIGRATE', HOST, second.port, 'jobs', 0, 5000);
  await clients[0].xAdd('jobs', '*', { job: 'moving' });
  await handle('moving');
  for (const node of [second, first]) await node.call('CLUSTER', 'SETSLOT', slot, 'NODE', second.id);
  await expectWritesInOrder(clients, second);
  await deliver(second, 'moved');
  const held = await Promise.all(
    clients.map((client, i) => firstValueFrom(fromRedisStream(client, { ...member, group: `late-${i}` }))),
  );

  for (const replica of [third, fourth]) await until(() => says(replica, ` 0 ${slot}`, 'CLUSTER', 'NODES'));
  await second.stop();
  await takeOver(third);
  await deliver(third, 'dead');
  // These go through the user's clients, which still know only the dead master.
  await Promise.all(held.map(({ ack }) => ack()));
  await expectWritesInOrder(clients, third);

  await until(() => isReplicaOf(fourth, third));
  third.freeze();
  await takeOver(fourth);
  await deliver(fourth, 'frozen');

  for (const worker of workers) worker.stop();
  await Promise.all(clients.map(cancelWhileConnecting));
  for (const client of clients) client.destroy();
  for (const { seen } of workers) expect(new Set(seen).size).toBe(1006);
}

/** Dropped sockets, a failover that loses the group, and a frozen master. */
async function throughSentinel() {
  const first = await serve();
  const replica = (priority: number) =>
    serve([...SERVER, `replicaof ${HOST} ${first.port}`, `replica-priority ${priority}`]);
  const [second, third] = [await replica(1), await replica(2)];
  for (const server of [second, third]) await until(() => isReplicaOf(server, first));
  const sentinel = await serve(
    [`sentinel monitor main ${HOST} ${first.port} 1`, 'sentinel down-after-milliseconds main 1000'],
    '--sentinel',
  );
  const knowsReplicas = async (count: number) =>
    String(await sentinel.call('SENTINEL', 'REPLICAS', 'main')).split('master-link-status,ok').length > count;
  await until(() => knowsReplicas(2));

  const options = { name: 'main', sentinelRootNodes: [{ host: HOST, port: sentinel.port }] };
  for (const { version, redis } of VERSIONS) {
    const client = await open(redis.createSentinel({ ...options, ...BINARY }));
    await expectDeadLetter(client, `bytes-${version}`);
    await client.destroy();
  }
  const clients = await Promise.all(VERSIONS.map(({ redis }) => open(redis.createSentinel(options))));
  const lease = await clients[0].acquire();
  expect(() => fromRedisStream(lease as never, member)).toThrow('this is a lease');
  await lease.release();
  const { workers, deliver } = startWorkers(clients);
  await deliver(first, 'start');
  await expectWritesInOrder(clients, first);
  await first.call('CLIENT', 'KILL', 'TYPE', 'normal');
  await deliver(first, 'dropped');

  await first.stop();
  await until(() => says(second, 'role:master', 'INFO', 'replication'));
  await second.call('FLUSHALL');
  await deliver(second, 'dead');
  await expectWritesInOrder(clients, second);

  await until(() => says(sentinel, String(second.port), 'SENTINEL', 'GET-MASTER-ADDR-BY-NAME', 'main'));
  await until(() => knowsReplicas(1));
  await until(() => isReplicaOf(third, second));
  second.freeze();
  await until(() => says(third, 'role:master', 'INFO', 'replication'));
  await deliver(third, 'frozen');

  for (const worker of workers) worker.stop();
  await Promise.all(clients.map(cancelWhileConnecting));
  for (const client of clients) await client.destroy();
  for (const { seen } of workers) expect(new Set(seen).size).toBe(1004);
}

test('cluster and Sentinel clients miss no entry through failovers, and leave no socket', async () => {
  const stories = [throughCluster(), throughSentinel()];
  // If one fails, the other must be over before the servers are stopped.
  await Promise.allSettled(stories);
  await Promise.all(stories);
  await until(() => openSockets() === 0);
});
