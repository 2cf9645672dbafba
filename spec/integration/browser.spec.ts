import { spawn } from 'node:child_process';
import type { ServerResponse } from 'node:http';
import { createInterface } from 'node:readline';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser, openPage, pageWith, ROOT, serve, type Content } from './support/browser.js';
import { until } from './support/until.js';

let browser: Browser;
const cleanUps: (() => unknown)[] = [];

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

describe('the type-ahead example', () => {
  /** A one-letter search is never answered, so only an abort can end it. */
  async function openExample() {
    const server = spawn(process.execPath, ['examples/type-ahead/index.js', 'Infinity'], { cwd: ROOT });
    cleanUps.push(() => server.kill());
    const log: string[] = [];
    createInterface(server.stdout).on('line', (line) => log.push(line));
    await until(() => log.length > 0);
    const url = log.shift()!.replace('Open ', '');
    return { log, url, ...(await openPage(browser, url)) };
  }

  const shows = (page: Page, status: string) => until(async () => (await page.textContent('#status')) === status);

  test('searches once for a burst of typing, and aborts the search that it replaces', async () => {
    const { page, problems, log, url } = await openExample();
    expect((await fetch(url)).headers.get('content-security-policy')).toMatch(/^default-src 'self';/);
    await page.keyboard.type('l');
    await until(() => log.includes('searching "l"'));
    await shows(page, 'Searching…');
    // In one task, so that no pause of the machine can split the burst.
    await page.$eval('input', (input) => {
      for (const letter of 'isbon') {
        input.value += letter;
        input.dispatchEvent(new Event('input'));
      }
    });
    await shows(page, '1 found for “lisbon”');
    await until(() => log.length >= 4);
    expect(await page.locator('li').allTextContents()).toEqual(['Europe/Lisbon']);
    expect(log.sort()).toEqual(['aborted "l"', 'answered "lisbon"', 'searching "l"', 'searching "lisbon"']);
    expect(problems).toEqual([]);
  });

  test('goes on after a search fails, and clears with its box', async () => {
    const { page } = await openExample();
    await page.route(/search/, (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.fill('input', 'oslo');
    await shows(page, 'The search failed: HTTP 503');
    await page.fill('input', 'new york');
    await shows(page, '1 found for “new york”');
    await page.fill('input', '');
    await shows(page, '');
    expect(await page.locator('li').count()).toBe(0);
  });
});

/** Runs a module that has the package as `rx`, and calls `log` with what it sees. */
async function run(script: string, routes: Content['routes'] = {}, unsafeEval = false) {
  const main = `import * as rx from 'rxflume'; window.seen = []; const log = (value) => seen.push(value); ${script}`;
  const site = await serve({ routes: { '/': pageWith('/main.js'), '/main.js': main, ...routes }, unsafeEval });
  cleanUps.push(site.close);
  const { page, problems } = await openPage(browser, site.url);
  const seen = () => page.evaluate<unknown[]>('seen');
  return { problems, first: (count: number) => until(async () => (await seen()).length >= count).then(seen) };
}

describe('a streamed fetch body', () => {
  async function streamInto(operators: string) {
    let response!: ServerResponse;
    const page = await run(
      `rx.defer(() => fetch('/lines'))
        .pipe(rx.concatMap((response) => response.body), rx.splitLines(), ${operators})
        .subscribe({ next: log, error: (error) => log(error.name), complete: () => log('complete') });`,
      { '/lines': (_, given) => (response = given.writeHead(200, { 'content-type': 'application/x-ndjson' })) },
    );
    await until(() => response);
    return { response, ...page };
  }

  test('gives each line as it arrives, with a character split across chunks', async () => {
    const { response, first, problems } = await streamInto('');
    const bytes = Buffer.from('one\r\ncafé\nlast');
    const middle = bytes.indexOf('é') + 1;
    response.write(bytes.subarray(0, middle));
    expect(await first(1)).toEqual(['one']);
    response.end(bytes.subarray(middle));
    expect(await first(4)).toEqual(['one', 'café', 'last', 'complete']);
    expect(problems).toEqual([]);
  });

  test('is closed by cancel', async () => {
    const { response, first, problems } = await streamInto('rx.take(2)');
    response.write('a\nb\nc\n');
    await until(() => response.destroyed);
    expect(await first(3)).toEqual(['a', 'b', 'complete']);
    expect(problems).toEqual([]);
  });

  test('fails when it is cut short', async () => {
    const { response, first } = await streamInto('');
    response.write('a\nhalf');
    await first(1);
    response.destroy();
    expect(await first(2)).toEqual(['a', 'TypeError']);
  });
});

describe('animationFrameScheduler', () => {
  /** Its callback is always the first of a frame, so `frame` numbers the frame that a later callback runs in. */
  const COUNT_FRAMES = `const scheduler = rx.animationFrameScheduler;
    let frame = 0;
    const count = () => (frame++, requestAnimationFrame(count));
    requestAnimationFrame(count);`;

  test('runs an interval once in each frame', async () => {
    const { first, problems } = await run(`${COUNT_FRAMES}
      rx.interval(0, { scheduler }).pipe(rx.take(5)).subscribe(() => log(frame));`);
    expect(await first(5)).toEqual([1, 2, 3, 4, 5]);
    expect(problems).toEqual([]);
  });

  test('runs the tasks of a frame in order, past one that throws and without one that is cancelled', async () => {
    const { first, problems } = await run(`${COUNT_FRAMES}
      scheduler.schedule(() => log(['a', frame]));
      scheduler.schedule(() => log('cancelled')).dispose();
      scheduler.schedule(() => { throw new Error('task'); });
      rx.just('b').pipe(rx.observeOn(scheduler)).subscribe((value) => log([value, frame]));`);
    expect(await first(2)).toEqual([
      ['a', 1],
      ['b', 1],
    ]);
    await until(() => problems.length > 0);
    expect(problems).toEqual(['Error: task']);
  });
});

describe('the compiler', () => {
  const OPT_IN = "(await import('/dist/esm/compiler.js')).enableCompiler();";
  /** The last line breaks the policy itself, so that its report marks the end of all earlier ones. */
  const HOT = `const breaches = [];
    addEventListener('securitypolicyviolation', (event) => event.blockedURI === 'eval' ? breaches.push('eval') : log(breaches));
    const isCompiled = (n) => n === 49_999 && new Error().stack.includes('compiledLoop');
    for (let i = 0; i < 2; i++) log(rx.pipe(rx.range(0, 50_000), rx.map(isCompiled), rx.last(), rx.getSync()));
    new Image().src = 'data:,';`;

  test.each([
    ['is never tried by default', '', false, [false, false, []]],
    ['stays off by default where it would be allowed', '', true, [false, false, []]],
    ['runs after enableCompiler where the policy allows it', OPT_IN, true, [true, true, []]],
    ['tries once after enableCompiler under a strict policy', OPT_IN, false, [false, false, ['eval']]],
  ])('%s', async (_, optIn, unsafeEval, expected) => {
    const { first } = await run(optIn + HOT, {}, unsafeEval);
    expect(await first(3)).toEqual(expected);
  });
});
