import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

const CACHE = resolve(__dirname, '../../../node_modules/.cache/rxflume-tools');
const { platform, arch } = process;
const linux = platform === 'linux';

/**
 * Each is an npm package, a version and a file in it. They are not devDependencies, because their commands would take
 * the place of the project's own `node` and `tsc`.
 */
const TOOLS = {
  node: [`node-${linux || arch === 'x64' ? '' : 'bin-'}${platform}-${arch}`, '26.15.1', 'bin/node'],
  bun: [`@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}`, '1.5.0', 'bin/bun'],
  deno: [`@deno/${platform}-${arch}${linux ? '-glibc' : ''}`, '2.9.6', 'deno'],
  oldestTsc: ['typescript', '5.4.5', 'bin/tsc'],
};

/** The path of a tool, which is installed on first use. */
export async function tool(which: keyof typeof TOOLS): Promise<string> {
  const [name, version, file] = TOOLS[which];
  const folder = join(CACHE, `${which}-${version}`);
  if (!existsSync(folder)) {
    await mkdir(CACHE, { recursive: true });
    const partial = await mkdtemp(`${folder}-`);
    const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    await promisify(execFile)('npm', ['install', '--prefix', partial, ...flags, `${name}@${version}`]);
    await rename(partial, folder);
  }
  return join(folder, 'node_modules', name, file);
}
