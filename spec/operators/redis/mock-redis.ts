import { EventEmitter } from 'node:events';
import type { RedisClient } from '../../../operators/redis/index.js';

type Fields = Record<string, string>;

const sequence = (id: string) => parseInt(id);

/** Whether an entry lies in a range, whose start may be exclusive. */
const within = (n: number, start: string, end: string) =>
  (start.startsWith('(') ? n > sequence(start.slice(1)) : n >= sequence(start)) && (end === '+' || n <= sequence(end));

const NEED_GROUP = ['XREADGROUP', 'XPENDING', 'XCLAIM', 'XAUTOCLAIM'];

/** A server with one stream and one group, as Redis 6.2 answers for them. Its clock is `performance.now()`. */
export class MockRedis {
  /** By sequence number, from 1. A hole is a deleted entry. */
  entries: (Fields | undefined)[] = [undefined];
  pending = new Map<number, { consumer: string; since: number; count: number }>();
  /** What was added to the stream `dead`. */
  dead: Fields[] = [];
  /** The last entry that the group was given, once it exists. */
  delivered: number | undefined;
  commands: [name: string, ...details: unknown[]][] = [];
  clients: MockClient[] = [];
  blocked = new Set<() => void>();
  /** While it is set, every command fails with it. */
  refusal: Error | undefined;
  /** Commands that fail, by name. */
  refusals: Record<string, Error> = {};
  /** The lag that XINFO reports. Redis 6 has none, and Redis 7 may have a wrong one. */
  lag: number | null | undefined;
  /** Reads are answered with a map by key, as version 5 of the client gives under RESP3. */
  rawReplies = false;

  constructor(items: Fields[] = []) {
    this.add(...items);
  }

  add(...items: Fields[]) {
    this.entries.push(...items);
    for (const wake of [...this.blocked]) wake();
  }

  /** Deletes the stream and its group. */
  flush() {
    Object.assign(this, { entries: [undefined], pending: new Map(), delivered: undefined });
  }

  /** A client that is connected. */
  client() {
    return Object.assign(new MockClient(this), { isOpen: true, isReady: true });
  }

  sent(name: string) {
    return this.commands.filter((command) => command[0] === name).map(([, ...details]) => details);
  }

  give(n: number, consumer: string) {
    this.pending.set(n, { consumer, since: performance.now(), count: (this.pending.get(n)?.count ?? 0) + 1 });
    return this.entries[n] ? { id: `${n}-0`, message: this.entries[n] } : null;
  }
}

export class MockClient extends EventEmitter implements RedisClient {
  isOpen = false;
  isReady = false;
  /** Commands are carried out, but their replies wait for `release`. */
  holding = false;
  private held: (() => void)[] = [];
  private queued: (() => void)[] = [];
  private unanswered = new Set<(error: unknown) => void>();

  constructor(
    private server: MockRedis,
    readonly signal?: AbortSignal,
  ) {
    super();
    server.clients.push(this);
  }

  duplicate(overrides?: { socket?: { signal?: AbortSignal } }) {
    return new MockClient(this.server, overrides?.socket?.signal);
  }

  async connect() {
    this.isOpen = true;
    this.reconnect();
  }

  destroy() {
    if (!this.isOpen) throw new Error('The client is closed');
    this.isOpen = false;
    this.rejectAll(new Error('Disconnects client'));
  }

  /** Loses the socket, or fails to make a new one. With `giveUp`, it stops trying. */
  drop(error = new Error('Socket closed unexpectedly'), { giveUp = false } = {}) {
    this.isOpen = !giveUp;
    this.rejectAll(error);
    if (this.listenerCount('error') > 0) this.emit('error', error);
  }

  reconnect() {
    this.emit('connect');
    if (!this.isOpen) return;
    this.isReady = true;
    this.emit('ready');
    for (const send of this.queued.splice(0)) send();
  }

  release(count = Infinity) {
    for (const reply of this.held.splice(0, count)) reply();
  }

  xAdd(stream: string, _id: string, fields: Fields, options?: object) {
    return this.send(['XADD', stream, options], () =>
      stream === 'dead' ? this.server.dead.push(fields) : this.server.add(fields),
    );
  }

  xAck(stream: string, group: string, ids: string | string[]) {
    return this.send(['XACK', stream, group, ids], () =>
      [ids].flat().map((id) => this.server.pending.delete(sequence(id))),
    );
  }

  xRange(_stream: string, start: string, end: string, { COUNT = Infinity } = {}) {
    return this.send(['XRANGE', start, COUNT], () =>
      this.server.entries
        .flatMap((message, n) => (message && within(n, start, end) ? [{ id: `${n}-0`, message }] : []))
        .slice(0, COUNT),
    );
  }

  xLen() {
    return this.send(['XLEN'], () => this.server.entries.filter(Boolean).length);
  }

  xInfoGroups() {
    const { server } = this;
    return this.send(['XINFO'], () =>
      server.delivered === undefined
        ? []
        : [{ name: 'g', 'last-delivered-id': `${server.delivered}-0`, lag: server.lag }],
    );
  }

  eval(_script: string, options: { arguments: string[] }) {
    return this.send(['EVAL', ...options.arguments], () => null);
  }

  withTypeMapping() {
    return this;
  }

  xGroupCreate(stream: string, group: string, id: string, options: object) {
    return this.send(['XGROUP', stream, group, id, options], () => {
      if (this.server.delivered !== undefined) throw new Error('BUSYGROUP Consumer Group name already exists');
      this.server.delivered = sequence(id);
    });
  }

  xReadGroup(_group: string, consumer: string, _streams: object, { COUNT, BLOCK }: { COUNT: number; BLOCK?: number }) {
    const { server } = this;
    const left = () => server.entries.length - 1 - server.delivered!;
    const take = () => {
      const messages = Array.from({ length: Math.min(COUNT, left()) }, () =>
        server.give(++server.delivered!, consumer),
      );
      if (messages.length === 0) return null;
      if (!server.rawReplies) return [{ messages }];
      return { s: messages.map((entry) => [entry!.id, Object.entries(entry!.message).flat()]) };
    };
    const block = (resolve: (reply: unknown) => void) => {
      const end = () => (clearTimeout(timer), server.blocked.delete(wake), this.unanswered.delete(end));
      const wake = () => left() > 0 && (end(), resolve(take()));
      const timer = setTimeout(() => (end(), resolve(null)), BLOCK).unref();
      server.blocked.add(wake);
      this.unanswered.add(end);
    };
    return this.send(['XREADGROUP', COUNT, BLOCK], () => take() ?? (BLOCK === undefined ? null : new Promise(block)));
  }

  xPendingRange(_stream: string, _group: string, start: string, end: string, count: number, { consumer }) {
    return this.send(['XPENDING', count], () =>
      [...this.server.pending]
        .filter(([n, owner]) => within(n, start, end) && owner.consumer === consumer)
        .slice(0, count)
        .map(([n, owner]) => ({ id: `${n}-0`, deliveriesCounter: owner.count })),
    );
  }

  xClaim(_stream: string, _group: string, consumer: string, _minIdle: number, ids: string[]) {
    return this.send(['XCLAIM', ids], () => ids.map((id) => this.server.give(sequence(id), consumer)));
  }

  xAutoClaim(_stream: string, _group: string, consumer: string, minIdle: number, start: string, { COUNT }) {
    return this.send(['XAUTOCLAIM', minIdle, COUNT], () => {
      const left = [...this.server.pending].filter(([n]) => n >= sequence(start));
      const messages: ReturnType<MockRedis['give']>[] = [];
      for (let tries = 10 * COUNT; tries > 0 && left.length > 0 && messages.length < COUNT; tries--) {
        const [n, { since }] = left.shift()!;
        if (performance.now() - since >= minIdle) messages.push(this.server.give(n, consumer));
      }
      return { nextId: `${left[0]?.[0] ?? 0}-0`, messages };
    });
  }

  private async send<T>(command: MockRedis['commands'][number], run: () => T): Promise<Awaited<T>> {
    if (!this.isOpen) throw new Error('The client is closed');
    if (!this.isReady) await new Promise<void>((resolve) => this.queued.push(resolve));
    this.server.commands.push(command);
    const refusal = this.server.refusal ?? this.server.refusals[command[0]];
    if (refusal) throw refusal;
    if (this.server.delivered === undefined && NEED_GROUP.includes(command[0])) throw new Error('NOGROUP No such key');
    const reply = Promise.resolve(run());
    return new Promise<any>((resolve, reject) => {
      const answer = (value: unknown) => (this.unanswered.delete(reject), resolve(value));
      this.unanswered.add(reject);
      void reply.then((value) => (this.holding ? this.held.push(() => answer(value)) : answer(value)));
    });
  }

  private rejectAll(error: unknown) {
    this.isReady = this.holding = false;
    this.held = [];
    for (const reject of this.unanswered) reject(error);
    this.unanswered.clear();
  }
}

/** Entries with the field `n`, from 1. */
export const numbered = (length: number) => Array.from({ length }, (_, i) => ({ n: String(i + 1) }));
