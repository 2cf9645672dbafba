import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const HOST = '127.0.0.1';

/** Holds the files of this run. */
export const folder = mkdtempSync(join(tmpdir(), 'rxflume-redis-'));

const children = new Set();
process.on('SIGINT', () => process.exit(1)).on('SIGTERM', () => process.exit(1));
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, maxRetries: 3 });
});

/** Starts a process that ends with this one. */
export function start(command, args, options) {
  const child = spawn(command, args, options);
  children.add(child);
  return child;
}

/** Starts the redis-server that is on PATH, on a free loopback port. */
export async function startRedis(config, ...flags) {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const cwd = mkdtempSync(join(folder, 'server-'));
  writeFileSync(join(cwd, 'conf'), `bind ${HOST}\nport ${port}\n${config.join('\n')}\n`);
  const child = start('redis-server', ['conf', ...flags], { cwd });
  let log = '';
  for await (const text of child.stdout.iterator({ destroyOnReturn: false })) {
    log += text;
    if (!/Ready to accept|\+monitor/.test(log)) continue;
    setImmediate(() => child.stdout.resume());
    return { port, url: `redis://${HOST}:${port}`, child };
  }
  throw new Error(`redis-server did not start:\n${log}`);
}
