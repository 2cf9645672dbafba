import { invalidArgument } from '../../src/errors/arguments.js';

/** What a field of an entry can hold. */
export type FieldValue = string | Uint8Array;

/** An entry as the client returns it. */
export interface Message<V = string> {
  id: string | V;
  message: Record<string, V>;
}

/** The commands that every kind of client has. `V` is what it makes of Redis's strings. */
export interface RedisCommands<V = string> {
  /** Connected, or trying to be. */
  readonly isOpen: boolean;
  xAdd(
    stream: string,
    id: string,
    fields: Record<string, string>,
    options?: { TRIM?: { strategy: 'MAXLEN'; threshold: number } },
  ): Promise<unknown>;
  xAck(stream: string, group: string, id: string | string[]): Promise<unknown>;
  xGroupCreate(stream: string, group: string, id: string, options: { MKSTREAM: true }): Promise<unknown>;
  xReadGroup(
    group: string,
    consumer: string,
    streams: { key: string; id: string },
    options: { COUNT: number; BLOCK?: number },
  ): Promise<unknown>;
  xPendingRange(
    stream: string,
    group: string,
    start: string,
    end: string,
    count: number,
    options: { consumer: string },
  ): Promise<{ id: string | NoInfer<V>; deliveriesCounter?: unknown }[]>;
  xClaim(
    stream: string,
    group: string,
    consumer: string,
    minIdle: number,
    ids: string[],
  ): Promise<(Message<V> | null)[]>;
  xAutoClaim(
    stream: string,
    group: string,
    consumer: string,
    minIdle: number,
    start: string,
    options: { COUNT: number },
  ): Promise<{ nextId: string | NoInfer<V>; messages: (Message<V> | null)[] }>;
}

/**
 * What this entry point uses of a client of one server. `createClient()` of the `redis` package, version 5 or later,
 * fits it. `V` is `Buffer` when the client maps `BLOB_STRING` to that.
 */
export interface RedisClient<V = string> extends RedisCommands<V> {
  readonly isReady: boolean;
  duplicate(overrides?: object): RedisClient<NoInfer<V>>;
  connect(): Promise<unknown>;
  destroy(): void;
  on(event: 'connect' | 'ready' | 'reconnecting' | 'error', listener: (error?: unknown) => void): unknown;
}

/** A client from `createClient()`, `createCluster()` or `createSentinel()`. */
export type AnyRedisClient<V = string> =
  | RedisClient<V>
  | (RedisCommands<V> & { readonly masters: readonly unknown[] })
  | (RedisCommands<V> & { getMasterNode(): unknown });

/** A client as the code here sees it, with the commands that only some options need. */
export interface Client extends RedisClient<unknown> {
  readonly options?: { readonly socket?: object };
  duplicate(overrides?: object): Client;
  xAdd(stream: string, id: string, fields: Record<string, unknown>, options?: object): Promise<unknown>;
  xRange(stream: string, start: string, end: string, options?: { COUNT: number }): Promise<Message<unknown>[]>;
  xLen(stream: string): Promise<unknown>;
  xInfoGroups(stream: string): Promise<unknown[]>;
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  ping(): Promise<unknown>;
  withTypeMapping(mapping: object): Client;
}

export type ClientKind = 'server' | 'cluster' | 'sentinel' | 'pool';

function has(client: unknown, method: string): boolean {
  return typeof (client as Record<string, unknown> | undefined)?.[method] === 'function';
}

export function kindOf(client: object): ClientKind {
  if (has(client, 'nodeClient')) return 'cluster';
  if (has(client, 'getMasterNode')) return 'sentinel';
  return has(client, 'execute') ? 'pool' : 'server';
}

/** False for a stand-in that has only what {@link RedisClient} names. */
export function isComplete(client: Client): boolean {
  return has(client, 'eval');
}

const EXPECTED = 'from createClient, createCluster or createSentinel of the redis package, version 5 or later';

function refuse(operator: string, client: unknown, reason: string): never {
  throw invalidArgument(operator, 'client', `${EXPECTED} (${reason})`, client);
}

export function checkWritingClient(operator: string, client: unknown, methods: (keyof Client)[]): Client {
  if (has(client, 'then')) refuse(operator, client, 'this is a promise: await it');
  const missing = methods.find((method) => !has(client, method));
  if (missing) refuse(operator, client, `this has no ${missing} method`);
  if ((client as object).constructor?.name === 'RedisLegacyClient') {
    refuse(operator, client, 'this is in legacy mode, which returns no promises');
  }
  return client as Client;
}

/** A reader also needs a way to open a connection of its own. */
export function checkReadingClient(operator: string, given: unknown): Client {
  const client = checkWritingClient(operator, given, ['xReadGroup']);
  const kind = kindOf(client);
  if ('_mgr' in client) refuse(operator, client, 'this is a multi-database client, whose members share no group');
  if (kind === 'pool') refuse(operator, client, 'this is a pool, which has no connection to give up to a reader');
  if (has(client, '_execute') && kind === 'server') {
    refuse(operator, client, 'this is a lease: pass the Sentinel client that it came from');
  }
  const missing = ['destroy', kind === 'sentinel' ? '_execute' : 'duplicate'].find((method) => !has(client, method));
  if (missing) refuse(operator, client, `this has no ${missing} method`);
  return client;
}

export function checkName(operator: string, name: string, value: string | undefined): string {
  if (typeof value !== 'string' || !value) throw invalidArgument(operator, name, 'a non-empty string', value);
  return value;
}
