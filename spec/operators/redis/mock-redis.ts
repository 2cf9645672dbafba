import { EventEmitter } from 'node:events';
import type { RedisClient } from '../../../operators/redis/index.js';

type Fields = Record<string, string>;

const sequence = (id: string) => parseInt(id.replace('(', ''));

/** A server with one stream and one group, as Redis 6.2 answers for them. Its clock is `performance.now()`. */
export class MockRedis {
  /** By sequence number, from 1. A hole is a deleted entry. */
  entries: (Fields | undefined)[] = [undefined];
  pending = new Map<number, { consumer: string; since: number }>();
  /** The last entry that the group was given, once it exists. */
  delivered: number | undefined;
  commands: [name: string, ...details: unknown[]][] = [];
  clients: MockClient[] = [];
  blocked = new Set<() => void>();
  /** While it is set, every command fails with it. */
  refusal: Error | undefined;
  /** Reads are answered with a map by key, as version 5 of the client gives under RESP3. */
  rawReplies = false;

  constructor(items: Fields[] = []) {
    this.add(...items);
  }

  add(...items: Fields[]) {
    this.entries.push(...items);
    for (const wake of [...this.blocked]) wake();
  }

  /** A client that is connected. */
  client() {
    return Object.assign(new MockClient(this), { isOpen: true, isReady: true });
  }

  sent(name: string) {
    return this.commands.filter((command) => command[0] === name).map(([, ...details]) => details);
  }

  give(n: number, consumer: string) {
    this.pending.set(n, { consumer, since: performance.now() });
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

  constructor(private server: MockRedis) {
    super();
    server.clients.push(this);
  }

  duplicate() {
    return new MockClient(this.server);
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
    return this.send(['XADD', stream, options], () => this.server.add(fields));
  }

  xAck(stream: string, group: string, id: string) {
    return this.send(['XACK', stream, group, id], () => this.server.pending.delete(sequence(id)));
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
      return messages.length > 0 ? (server.rawReplies ? { s: [] } : [{ messages }]) : null;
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

  xPendingRange(_stream: string, _group: string, start: string, _end: string, count: number, { consumer }) {
    return this.send(['XPENDING', count], () =>
      [...this.server.pending]
        .filter(([n, owner]) => n > sequence(start) && owner.consumer === consumer)
        .slice(0, count)
        .map(([n]) => ({ id: `${n}-0` })),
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
    if (this.server.refusal) throw this.server.refusal;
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
