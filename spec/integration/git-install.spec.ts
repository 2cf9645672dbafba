import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { installFromGit, installPackage, type Installed } from './support/installed.js';

async function contentsOf(project: Installed) {
  const packages = join(project.folder, 'node_modules');
  const files = readdirSync(packages, { recursive: true, encoding: 'utf8' }).filter(
    (file) => !file.startsWith('.') && statSync(join(packages, file)).isFile(),
  );
  const contents = new Map(files.map((file) => [file, readFileSync(join(packages, file), 'utf8')]));
  await project.remove();
  return contents;
}

test('an install from a git URL gives the same files as the tarball', async () => {
  const built = await contentsOf(await installFromGit());
  const packed = await contentsOf(await installPackage());
  expect([...built.keys()]).toEqual([...packed.keys()]);
  expect([...built.keys()].filter((file) => built.get(file) !== packed.get(file))).toEqual([]);
}, 300_000);
