import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

const CACHE = resolve(__dirname, '../../../node_modules/.cache/rxflume-tools');
const run = promisify(execFile);
const { platform, arch } = process;

interface Tool {
  version: string;
  /** The program, inside the folder that `install` fills. */
  file: string;
  install(folder: string): Promise<unknown>;
}

/** These are not devDependencies, because their commands would take the place of the project's own. */
function fromNpm(name: string, version: string, file: string): Tool {
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  return {
    version,
    file: join('node_modules', name, file),
    install: (folder) => run('npm', ['install', '--prefix', folder, ...flags, `${name}@${version}`]),
  };
}

/** Node's makers publish no npm package of it. */
function nodeFromCondaForge(version: string): Tool {
  const channel = ['--override-channels', '-c', 'conda-forge'];
  return {
    version,
    file: 'bin/node',
    install: (folder) =>
      run('micromamba', ['create', '-y', '-p', folder, ...channel, `nodejs=${version}`]).catch((cause) => {
        if (cause.code !== 'ENOENT') throw cause;
        throw new Error(`These tests need micromamba on PATH, or the path of a Node ${version} in NEWEST_NODE`);
      }),
  };
}

const TOOLS = {
  node: nodeFromCondaForge('26'),
  bun: fromNpm(`@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}`, '1.5.0', 'bin/bun'),
  deno: fromNpm(`@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`, '2.9.6', 'deno'),
  oldestTsc: fromNpm('typescript', '5.4.5', 'bin/tsc'),
};

/** The path of a tool, which is installed on first use. */
export async function tool(which: keyof typeof TOOLS): Promise<string> {
  if (which === 'node' && process.env.NEWEST_NODE) return givenNode(resolve(process.env.NEWEST_NODE));
  const { version, file, install } = TOOLS[which];
  const folder = join(CACHE, `${which}-${version}`);
  if (!existsSync(folder)) {
    await mkdir(CACHE, { recursive: true });
    // An install that is cut short must not pass for a whole one.
    const scratch = await mkdtemp(`${folder}-`);
    try {
      await install(join(scratch, which));
      await rename(join(scratch, which), folder);
    } finally {
      await rm(scratch, { recursive: true });
    }
  }
  return join(folder, file);
}

function givenNode(path: string): string {
  if (!existsSync(path)) throw new Error(`NEWEST_NODE names ${path}, which does not exist`);
  return path;
}
