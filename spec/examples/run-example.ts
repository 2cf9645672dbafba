import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs Node in the package's root, where 'rxflume' is the build in dist. */
export function runNode(args: string[], env: NodeJS.ProcessEnv = {}) {
  const options = { cwd: join(__dirname, '../..'), env: { ...process.env, ...env }, timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...options, encoding: 'utf8' });
  return { status, lines: stdout.split('\n').slice(0, -1), stderr };
}

export const runExample = (name: string, args: string[] = [], env?: NodeJS.ProcessEnv) =>
  runNode([`examples/${name}/index.js`, ...args], env);

/** Returns a function that saves a file in a folder which is removed after the spec, and returns its path. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'rxflume-spec-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name: string, content: string | Uint8Array) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
