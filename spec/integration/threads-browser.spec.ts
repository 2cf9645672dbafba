import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchBrowser, openPage, pageWith, ROOT, serve } from './support/browser.js';
import { installPackage, type Installed } from './support/installed.js';

const work = (rxflume: string) => `
  import { sum } from '${rxflume}';
  export default (x) => x * x;
  export const total = sum();
  export const reversed = async (bytes) => bytes.reverse();
  export const failing = () => { throw new RangeError('too big', { cause: 7 }); };
  export const deep = (n) => JSON.parse('{"a":'.repeat(n) + 1 + '}'.repeat(n));
  export const closing = () => new Promise(() => close());
  export const crashing = () => new Promise(() => setTimeout(() => { throw new Error('stray'); }));`;

/** A page's script, given the imports and `work`. It puts what happened in `window.outcome`. */
const SCENARIO = `
  const pool = new ThreadPool({ size: 2 });
  const one = (item, options, url = work) => rx.just(item).pipe(mapOnThreads(url, { pool, ...options }), rx.toPromise());
  const failure = (promise) => promise.catch((error) => error);
  const squares = rx.range(1, 5000).pipe(mapOnThreads(work));
  const bytes = new Uint8Array([1, 2, 3]);
  async function run() {
    const thrown = await failure(one(1, { export: 'failing' }));
    return {
      ordered: await squares.pipe(rx.map((x, i) => x === (i + 1) ** 2), rx.filter(Boolean), rx.count(), rx.toPromise()),
      total: await squares.pipe(
        rx.parallel({ rails: 3 }), runOnThreads(work, { export: 'total', pool }), rx.reduceRails((a, b) => a + b), rx.toPromise()),
      moved: [[...(await one(bytes, { export: 'reversed', transfer: true }))], bytes.length],
      thrown: [thrown instanceof RangeError, thrown.message, thrown.cause, thrown.stack.includes('work')],
      missing: (await failure(one(1, {}, '/missing.js'))).code,
      uncloneable: (await failure(one(() => {}))).code,
      // Which side gives up, and at what depth, is the browser's affair; no flow may hang or take the thread down.
      deep: [...new Set(await Promise.all([1, 500, 1000, 1500, 2000, 3000, 50000].flatMap((n) =>
        [one(n, { export: 'deep' }), one(JSON.parse('{"a":'.repeat(n) + 1 + '}'.repeat(n)))]
          .map((outcome) => outcome.then(() => 'read', (error) => error.code)))))],
      closed: (await failure(one(1, { export: 'closing' }))).message,
      crashed: (await failure(one(1, { export: 'crashing' }))).message,
      replaced: [await one(3), await one(4)],
    };
  }
  run().catch((error) => String(error)).then((outcome) => (window.outcome = outcome));`;

const OUTCOME = {
  ordered: 5000,
  total: 41679167500,
  moved: [[3, 2, 1], 0],
  thrown: [true, 'too big', 7, true],
  missing: 'ERR_THREAD_MODULE',
  uncloneable: 'ERR_THREAD_CLONE',
  deep: ['read', 'ERR_THREAD_CLONE'],
  closed: 'mapOnThreads: a thread closed itself',
  crashed: expect.stringMatching(/^mapOnThreads: a thread crashed: .*stray$/),
  replaced: [9, 16],
};

const imports = (rxflume: string, threads: string) =>
  `import * as rx from '${rxflume}'; import { mapOnThreads, runOnThreads, ThreadPool } from '${threads}';`;

let browser: Browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function outcomeAt(url: string) {
  const { page } = await openPage(browser, url);
  // Polled from here, because waitForFunction needs eval, which the policy refuses.
  for (let outcome; ; await page.waitForTimeout(50)) {
    if ((outcome = await page.evaluate('window.outcome'))) return page.close().then(() => outcome);
  }
}

describe('with no bundler', () => {
  const routes = {
    '/': pageWith('/main.js'),
    '/main.js': `${imports('rxflume', '/dist/esm/threads.js')} const work = '/work.js'; ${SCENARIO}`,
    '/work.js': work('/dist/esm/index.js'),
  };

  test('flows run on Web Workers', async () => {
    const site = await serve({ routes });
    expect(await outcomeAt(site.url).finally(site.close)).toEqual(OUTCOME);
  });

  test("a site that lacks the worker's script is told so", async () => {
    const site = await serve({
      routes: { ...routes, '/dist/esm/thread-worker.js': (_, response) => response.writeHead(404).end() },
    });
    expect(await outcomeAt(site.url).finally(site.close)).toMatch(/thread-worker\.js did not load/);
  });
});

describe('through Vite, from the installed package', () => {
  const vite = join(ROOT, 'node_modules/vite/bin/vite.js');
  let project: Installed;
  afterAll(() => project.remove());
  beforeAll(async () => {
    project = await installPackage();
    await project.write({
      'index.html': '<!doctype html><title>test</title><script type="module" src="/src/main.js"></script>',
      'src/work.js': work('rxflume'),
      'src/main.js': `${imports('rxflume', 'rxflume/threads')} import work from './work.js?worker&url'; ${SCENARIO}`,
      // As in docs/threads.md.
      'vite.config.mjs': `export default {
        worker: {
          format: 'es',
          plugins: () => [{ name: 'keep-exports', options: (o) => ({ ...o, preserveEntrySignatures: 'strict' }) }],
        },
      };`,
    });
  });

  test('the production build runs', async () => {
    expect((await project.node(vite, 'build')).stderr).toBe('');
    const site = await serve({ folders: { '/': join(project.folder, 'dist') } });
    expect(await outcomeAt(site.url).finally(site.close)).toEqual(OUTCOME);
  });

  test('the development server runs', async () => {
    const server = spawn(process.execPath, [vite, '--host', '127.0.0.1', '--port', '0'], {
      cwd: project.folder,
      env: { ...process.env, NODE_ENV: 'development', NO_COLOR: '1' },
    });
    try {
      const url = await new Promise<string>((resolve, reject) => {
        server.stdout.on('data', (text) =>
          String(text)
            .match(/http:\/\/127\.0\.0\.1:\d+/)
            ?.forEach(resolve),
        );
        server.on('exit', (status) => reject(new Error(`vite exited with ${status}`)));
      });
      expect(await outcomeAt(url)).toEqual(OUTCOME);
    } finally {
      if (server.kill()) await once(server, 'exit');
    }
  });
});

test("webpack finds the worker's script", async () => {
  const project = await installPackage();
  try {
    await project.write({
      'src/index.js': `${imports('rxflume', 'rxflume/threads')} const work = '/work.js'; ${SCENARIO}`,
    });
    const build = `require(${JSON.stringify(require.resolve('webpack'))})({ mode: 'production', output: { path: process.cwd() + '/out', publicPath: '/out/' } },
      (error, stats) => console.log(error ?? stats.toString('errors-warnings')))`;
    expect((await project.node('-e', build)).stdout).toBe('webpack compiled successfully\n');
    const site = await serve({
      routes: { '/': pageWith('/out/main.js'), '/work.js': work('/dist/esm/index.js') },
      folders: { '/out/': join(project.folder, 'out') },
    });
    expect(await outcomeAt(site.url).finally(site.close)).toEqual(OUTCOME);
  } finally {
    await project.remove();
  }
});
