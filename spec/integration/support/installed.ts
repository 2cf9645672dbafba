import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** A project outside the checkout whose only dependency is this package. */
export interface Installed {
  folder: string;
  /** The path of the tarball that it was installed from. */
  tarball: string;
  /** Writes files, by their paths inside the project. */
  write(files: Record<string, string>): Promise<void>;
  /** Runs Node in the project. It rejects when the process fails, or has not ended by itself in 30 s. */
  node(...args: string[]): Promise<{ stdout: string; stderr: string }>;
  remove(): Promise<void>;
}

/** Packs what is built in dist, and installs the tarball as a user would. */
export async function installPackage(): Promise<Installed> {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'rxflume-')));
  const packed = await run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], {
    cwd: resolve(__dirname, '../../..'),
  });
  const project: Installed = {
    folder,
    tarball: join(folder, packed.stdout.trim().split('\n').at(-1)!),
    async write(files) {
      for (const [path, text] of Object.entries(files)) {
        await mkdir(dirname(join(folder, path)), { recursive: true });
        await writeFile(join(folder, path), text);
      }
    },
    node: (...args) => run(process.execPath, args, { cwd: folder, timeout: 30_000 }),
    remove: () => rm(folder, { recursive: true, force: true }),
  };
  await project.write({ 'package.json': '{ "private": true }\n' });
  await run('npm', ['install', '--offline', '--no-audit', '--no-fund', project.tarball], { cwd: folder });
  return project;
}
