import { execFile } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const ROOT = resolve(__dirname, '../../..');
const run = promisify(execFile);
/** Keeps Deno and Bun from calling home. */
const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

/** A project outside the checkout whose only dependency is this package. */
export interface Installed {
  folder: string;
  /** Writes files, by their paths inside the project. */
  write(files: Record<string, string>): Promise<void>;
  /** Runs Node in the project. It rejects when the process fails, or has not ended by itself in 30 s. */
  node(...args: string[]): Promise<{ stdout: string; stderr: string }>;
  /** The same, for another runtime. */
  run(command: string, ...args: string[]): Promise<{ stdout: string; stderr: string }>;
  remove(): Promise<void>;
}

/** A project that has installed the tarball of what is built in dist. A run installs once, and each caller gets a copy. */
export function installPackage(): Promise<Installed> {
  const original = join(process.env.RXFLUME_RUN_FOLDER!, 'installed');
  return newProject(async (folder) => {
    if (existsSync(original)) return cpSync(original, folder, { recursive: true });
    const flags = ['--ignore-scripts', '--silent', '--pack-destination', folder];
    const packed = await run('npm', ['pack', ...flags], { cwd: ROOT });
    await install(folder, '--offline', join(folder, packed.stdout.trim().split('\n').at(-1)!));
    cpSync(folder, original, { recursive: true });
  });
}

/** Commits the working tree to a new repository, and installs that. npm fetches the build's tools and builds it. */
export function installFromGit(): Promise<Installed> {
  return newProject(async (folder) => {
    const repository = join(folder, 'origin.git');
    const git = (...args: string[]) =>
      run('git', ['--git-dir', repository, '--work-tree', ROOT, ...args], { cwd: ROOT });
    await run('git', ['init', '--bare', repository]);
    await git('add', '--all');
    await git(
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '--no-gpg-sign',
      '-m',
      'Snapshot',
    );
    await install(folder, '--prefer-offline', `git+${pathToFileURL(repository)}`);
  });
}

async function install(folder: string, network: string, origin: string): Promise<void> {
  await writeFile(join(folder, 'package.json'), '{ "private": true }\n');
  await run('npm', ['install', network, '--no-audit', '--no-fund', origin], { cwd: folder });
}

async function newProject(fill: (folder: string) => Promise<void>): Promise<Installed> {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'rxflume-')));
  const project: Installed = {
    folder,
    async write(files) {
      for (const [path, text] of Object.entries(files)) {
        await mkdir(dirname(join(folder, path)), { recursive: true });
        await writeFile(join(folder, path), text);
      }
    },
    node: (...args) => project.run(process.execPath, ...args),
    run: (command, ...args) =>
      run(command, args, { cwd: folder, timeout: 30_000, env: { ...process.env, ...OFFLINE } }),
    remove: () => rm(folder, { recursive: true, force: true }),
  };
  try {
    await fill(folder);
    return project;
  } catch (error) {
    await project.remove();
    throw error;
  }
}
