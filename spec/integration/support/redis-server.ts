import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from 'redis';

export interface RedisServer {
  url: string;
  port: number;
  /** Sends one command over a connection of its own. */
  call<T = string>(...command: (string | number)[]): Promise<T>;
  /** Keeps its sockets open and answers nothing, as a machine that is cut off does. */
  freeze(): void;
  /** Kills it. */
  stop(): Promise<void>;
}

/** Redis reads port 0 as "no TCP", so it cannot pick a free port itself. */
export async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts the redis-server that is on PATH, empty, on a free loopback port. It resolves once that process listens. */
export async function startRedis(
  config: string[] = ['save ""', 'repl-diskless-sync-delay 0'],
  ...flags: string[]
): Promise<RedisServer> {
  const port = await freePort();
  const cwd = await mkdtemp(join(tmpdir(), 'rxflume-redis-'));
  await writeFile(join(cwd, 'redis.conf'), ['bind 127.0.0.1', `port ${port}`, ...config, ''].join('\n'));
  const server = spawn('redis-server', ['redis.conf', ...flags], { cwd });
  const closed = new Promise((resolve) => server.on('close', resolve)).then(() =>
    rm(cwd, { recursive: true, maxRetries: 3 }),
  );
  await new Promise<void>((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => /Ready to accept connections|\+monitor/.test((log += text)) && resolve());
    server.on('exit', () => reject(new Error(`redis-server did not start:\n${log}`)));
    server.on('error', (cause) =>
      reject(new Error('These tests need redis-server on PATH. On Debian: apt-get install redis-server', { cause })),
    );
  });
  const url = `redis://127.0.0.1:${port}`;
  const call = async <T>(...command: (string | number)[]) => {
    const client = createClient({ url, RESP: 2, socket: { reconnectStrategy: false } }).on('error', () => {});
    await client.connect();
    return client.sendCommand<T>(command.map(String)).finally(() => client.destroy());
  };
  return { url, port, call, freeze: () => server.kill('SIGSTOP'), stop: () => (server.kill('SIGKILL'), closed) };
}
