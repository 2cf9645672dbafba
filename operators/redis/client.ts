import { invalidArgument } from '../../src/errors/arguments.js';

/** An entry as the client returns it. */
export interface Message {
  id: string;
  message: Record<string, string>;
}

/** What this entry point uses of a client. `createClient()` of the `redis` package, version 5 or later, fits it. */
export interface RedisClient {
  /** Connected, or trying to be. */
  readonly isOpen: boolean;
  readonly isReady: boolean;
  duplicate(): RedisClient;
  connect(): Promise<unknown>;
  destroy(): void;
  on(event: 'connect' | 'ready' | 'reconnecting' | 'error', listener: (error?: unknown) => void): unknown;
  xAdd(
    stream: string,
    id: string,
    fields: Record<string, string>,
    options?: { TRIM?: { strategy: 'MAXLEN'; threshold: number } },
  ): Promise<unknown>;
  xAck(stream: string, group: string, id: string): Promise<unknown>;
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
  ): Promise<{ id: string }[]>;
  xClaim(stream: string, group: string, consumer: string, minIdle: number, ids: string[]): Promise<(Message | null)[]>;
  xAutoClaim(
    stream: string,
    group: string,
    consumer: string,
    minIdle: number,
    start: string,
    options: { COUNT: number },
  ): Promise<{ nextId: string; messages: (Message | null)[] }>;
}

/** The connection was lost, and the client is making a new one. It has rejected the commands that it had sent. */
export function isReconnecting(client: RedisClient): boolean {
  return client.isOpen && !client.isReady;
}

/** The server has restarted, and refuses commands until it has read its data. */
export function isLoading(error: unknown): boolean {
  return String((error as Error | undefined)?.message).startsWith('LOADING');
}

/** How long to wait before a command is sent again, in milliseconds. */
export const RESEND_DELAY = 100;

export function checkClient(operator: string, client: RedisClient, methods: (keyof RedisClient)[]): void {
  if (!methods.every((method) => typeof client?.[method] === 'function')) {
    throw invalidArgument(operator, 'client', 'a client of the redis package, version 5 or later', client);
  }
}

export function checkName(operator: string, name: string, value: string | undefined): string {
  if (typeof value !== 'string' || !value) throw invalidArgument(operator, name, 'a non-empty string', value);
  return value;
}
