import type { ServerResponse } from 'node:http';
import fc from 'fast-check';
import type { Browser } from 'playwright-core';
import { concat, encodeServerEvents, from, interval, just, never, pipe, take, toPromise } from '../../index.js';
import { delaySubscription, map, type Flowable } from '../../index.js';
import { toServerResponse } from '../../operators/node/index.js';
import { events, received } from '../operators/server-events/samples.js';
import { launchBrowser, openPage, pageWith, serve, type Content, type Site } from './support/browser.js';

let browser: Browser;
let site: Site;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());
afterEach(() => site.close());

/** `native` reads a stream with an EventSource until its first error, and `ours` with the built package. */
const MAIN = `
  import { decodeServerEvents, from, map, pipe, toList, toPromise } from 'rxflume';
  window.native = (url) => new Promise((resolve) => {
    const source = new EventSource(url);
    const seen = [];
    for (const name of ['message', 'a', ' a', 'a:é', 'y']) {
      source.addEventListener(name, (e) => seen.push({ data: e.data, event: e.type, id: e.lastEventId }));
    }
    source.onerror = () => { source.close(); resolve(seen); };
  });
  window.ours = async (url) => pipe(
    from((await fetch(url)).body), decodeServerEvents(), map(({ retry, ...rest }) => rest), toList(), toPromise());`;

async function open(routes: Content['routes']) {
  site = await serve({ routes: { '/': pageWith('/main.js'), '/main.js': MAIN, ...routes } });
  return (await openPage(browser, site.url)).page;
}

function stream(body: Flowable<Uint8Array>, response: ServerResponse) {
  response.setHeader('content-type', 'text/event-stream');
  return pipe(body, toServerResponse(response), toPromise());
}

test('EventSource receives what was encoded, and nothing for the keep-alive comments', async () => {
  const sent = fc.sample(events, { seed: 7, numRuns: 300 });
  const body = pipe(from(sent), delaySubscription(20), encodeServerEvents({ keepAlive: 2 }));
  const page = await open({ '/events': (_, response) => stream(body, response) });
  expect(await page.evaluate('native("/events")')).toEqual(
    received(sent).map(({ data, event, id }) => ({ data, event, id })),
  );
});

test('decodeServerEvents agrees with EventSource on malformed streams', async () => {
  const names = fc.constantFrom('data', 'data', 'data', 'id', 'retry', '', 'Data', 'data ', '\xef\xbb\xbfdata');
  const values = fc.constantFrom('', ':', ': ', ':a', ': a', ':  a', ': a:\xc3\xa9', ': \0', ': \xff', ': \xe2\x82');
  const field = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(names, values).map((parts) => parts.join('')) },
    fc.constantFrom('event', 'event:a', 'event:  a', 'event: a:\xc3\xa9'),
    { weight: 2, arbitrary: fc.constant('') },
  );
  const lines = fc.array(fc.tuple(field, fc.constantFrom('\n', '\r', '\r\n')), { minLength: 100, maxLength: 100 });
  // Chromium misses a line ending that directly follows the mark, so a field comes between them.
  const bodies = fc
    .sample(lines, { seed: 8, numRuns: 20 })
    .map((sample, i) => Buffer.from((i % 2 ? '\xef\xbb\xbfdata\n' : ':\n') + sample.flat().join(''), 'latin1'));
  const page = await open({
    '/events': (request, response) => {
      const bytes = bodies[Number(request.url!.split('?')[1])]!;
      const chunks = pipe(
        interval(1),
        take(5),
        map((i) => bytes.subarray((bytes.length * i) / 5, (bytes.length * (i + 1)) / 5)),
      );
      return stream(chunks, response);
    },
  });
  let count = 0;
  for (const i of bodies.keys()) {
    const expected = await page.evaluate<unknown[]>(`native("/events?${i}")`);
    expect(await page.evaluate(`ours("/events?${i}")`)).toEqual(expected);
    count += expected.length;
  }
  expect(count).toBeGreaterThan(100);
});

test('EventSource resumes from the last id after retry, and closing it ends the response quietly', async () => {
  const responses: Promise<unknown>[] = [];
  const page = await open({
    '/events': (request, response) => {
      const last = request.headers['last-event-id'];
      const source = last ? concat(just({ data: `after ${last}` }), never()) : just({ data: '', id: 7, retry: 1 });
      responses.push(stream(pipe(source, encodeServerEvents()), response));
    },
  });
  const resumed = await page.evaluate(`new Promise((resolve) => {
    const source = new EventSource('/events');
    source.onmessage = ({ data }) => data && (source.close(), resolve(data));
  })`);
  expect(resumed).toBe('after 7');
  expect(await Promise.all(responses)).toEqual([undefined, undefined]);
});
