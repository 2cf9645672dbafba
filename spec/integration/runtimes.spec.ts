import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackage, type Installed } from './support/installed.js';
import { tool } from './support/tools.js';

const RUNTIMES = { node: [], bun: ['--no-install'], deno: ['run', '--allow-read'] };
const NAMES = Object.keys(RUNTIMES) as (keyof typeof RUNTIMES)[];

let project: Installed;
afterAll(() => project.remove());
beforeAll(async () => {
  [project] = await Promise.all([installPackage(), ...NAMES.map(tool)]);
  await project.write({
    'main.mjs': readFileSync(join(__dirname, 'programs/runtime.js'), 'utf8'),
    'root.mjs': "console.log(import.meta.resolve('rxflume'));",
    'work.mjs': `import * as rx from 'rxflume';
      let calls = 0;
      export const countCalls = () => ++calls;
      export const count = rx.count();
      export const fail = () => { throw new RangeError('too big'); };`,
  });
}, 300_000);

describe.each(NAMES)('the newest %s', (name) => {
  const run = async (file: string) => project.run(await tool(name), ...RUNTIMES[name], file);

  test('runs a pipeline, the stream bridges and threads, and ends by itself', async () => {
    const { stdout, stderr } = await run('main.mjs');
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      pipeline: [20, -20, 40, -40],
      compiled: [true],
      nodeStreams: ['a', 'bc'],
      webStreams: [1, 2, 3],
      mapped: [1, 2],
      rail: [2],
      thrown: 'RangeError: too big',
    });
  });

  test('gets the root that is meant for servers', async () => {
    expect((await run('root.mjs')).stdout).toMatch(/\/server\.m?js\n$/);
  });
});
