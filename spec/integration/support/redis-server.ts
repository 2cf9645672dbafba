import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface RedisServer {
  url: string;
  stop(): Promise<void>;
}

/** Redis reads port 0 as "no TCP", so it cannot pick a free port itself. */
async function freePort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts the redis-server that is on PATH, empty, on a free loopback port. It resolves once that process listens. */
export async function startRedis(): Promise<RedisServer> {
  const port = await freePort();
  const cwd = await mkdtemp(join(tmpdir(), 'rxflume-redis-'));
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], { cwd });
  const closed = new Promise((resolve) => server.on('close', resolve)).then(() => rm(cwd, { recursive: true }));
  await new Promise<void>((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (text) => (log += text).includes('Ready to accept connections') && resolve());
    server.on('exit', () => reject(new Error(`redis-server did not start:\n${log}`)));
    server.on('error', (cause) =>
      reject(new Error('These tests need redis-server on PATH. On Debian: apt-get install redis-server', { cause })),
    );
  });
  return { url: `redis://127.0.0.1:${port}`, stop: () => (server.kill(), closed) };
}
