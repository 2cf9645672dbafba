import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { installPackage, type Installed } from './support/installed.js';

const VITEST = join(dirname(require.resolve('vitest/package.json')), 'vitest.mjs');

let project: Installed;
beforeAll(async () => void (project = await installPackage()));
afterAll(() => project.remove());

test("Vitest's default fake timers drive the installed package", async () => {
  await project.write({ 'timers.test.mjs': await readFile(join(__dirname, 'programs/fake-timers.js'), 'utf8') });
  const { stdout } = await project.node(VITEST, 'run', '--reporter=tap-flat');
  expect(stdout.match(/^ok /gm)).toHaveLength(10);
});
