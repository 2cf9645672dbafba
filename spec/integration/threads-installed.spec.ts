import { installPackage, type Installed } from './support/installed.js';

let project: Installed;
afterAll(() => project.remove());

const ESM = (name: string, from: string) => `import * as ${name} from '${from}';`;
const CJS = (name: string, from: string) => `const ${name} = require('${from}');`;

const program = (moduleUrl: string) => `
  const work = ${moduleUrl};
  const squares = rx.range(1, 1000).pipe(threads.mapOnThreads(work, { export: 'square' }));
  rx.concat(
    squares.pipe(rx.take(3), rx.toList()),
    squares.pipe(rx.parallel({ rails: 3 }), threads.runOnThreads(work, { export: 'sum' }), rx.reduceRails((a, b) => a + b)),
    rx.just(1).pipe(threads.mapOnThreads(work, { export: 'missing' })),
  ).subscribe({ next: console.log, error: (error) => console.log(error.code) });`;

const OUTPUT = { stdout: '[ 1, 4, 9 ]\n333833500\nERR_THREAD_EXPORT\n', stderr: '' };

beforeAll(async () => {
  project = await installPackage();
  await project.write({
    'my work/work.mjs': `${ESM('rx', 'rxflume')} export const square = (x) => x * x; export const sum = rx.sum();`,
    'my work/work.cjs': `${CJS('rx', 'rxflume')} module.exports = { square: (x) => x * x, sum: rx.sum() };`,
  });
});

test.each(['mjs', 'cjs'])('an ES module runs work.%s, and ends by itself', async (extension) => {
  const main = program(`new URL('./my work/work.${extension}', import.meta.url)`);
  await project.write({ 'main.mjs': ESM('rx', 'rxflume') + ESM('threads', 'rxflume/threads') + main });
  expect(await project.node('main.mjs')).toEqual(OUTPUT);
});

test.each(['mjs', 'cjs'])('a CommonJS module runs work.%s, and ends by itself', async (extension) => {
  const main = program(`require.resolve('./my work/work.${extension}')`);
  await project.write({ 'main.cjs': CJS('rx', 'rxflume') + CJS('threads', 'rxflume/threads') + main });
  expect(await project.node('main.cjs')).toEqual(OUTPUT);
});

test('the rails and the pool of one copy of the package work with the operators of the other', async () => {
  await project.write({
    'mixed.mjs': `${ESM('rx', './node_modules/rxflume/dist/esm/server.js')}
      ${ESM('esm', './node_modules/rxflume/dist/esm/threads.js')}
      import { createRequire } from 'node:module';
      const cjs = createRequire(import.meta.url)('rxflume/threads');
      const pool = new esm.ThreadPool({ size: 2 });
      const threads = {
        mapOnThreads: (work, options) => cjs.mapOnThreads(work, { ...options, pool }),
        runOnThreads: (work, options) => cjs.runOnThreads(work, { ...options, pool }),
      };
      ${program("new URL('./my work/work.mjs', import.meta.url)")}`,
  });
  expect(await project.node('mixed.mjs')).toEqual(OUTPUT);
});
