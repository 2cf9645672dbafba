// Reads a paged HTTP API politely: a page only when its ids are needed, a limited rate, a few requests at once, and
// retries with backoff.
//
//   node examples/paged-api/index.js

import { defer, doOnNext, forEach, from, mapAsync, pipe, rateLimit, retry, toPromise } from 'rxflume';
import { clearProgress, progress } from '../progress.js';
import { startServer } from './server.js';

const server = await startServer();

/** One request, tried again while the failure may pass. Each request retries alone, so no order is read twice. */
function getJson(path, signal) {
  const attempt = defer(async () => {
    const response = await fetch(server.url + path, { signal });
    const body = await response.text();
    if (response.ok) return JSON.parse(body);
    throw Object.assign(new Error(`${path}: HTTP ${response.status}`), { status: response.status });
  });
  const mayPass = ({ status }) => status === undefined || status === 429 || status >= 500;
  return pipe(attempt, retry({ count: 4, when: mayPass, delay: 20, factor: 2, jitter: 0.5 }), toPromise({ signal }));
}

async function* orderIds() {
  for (let path = '/orders?page=1'; path;) {
    const page = await getJson(path);
    yield* page.ids;
    path = page.next;
  }
}

try {
  await pipe(
    from(orderIds()),
    rateLimit(10, 100),
    mapAsync((id, { signal }) => getJson(`/orders/${id}`, signal), { concurrency: 4 }),
    progress('orders'),
    doOnNext(clearProgress),
    forEach(({ id, total }) => console.log(`order ${id}: ${total}`)),
  );
  const { requests, refused, mostAtOnce } = server.stats;
  console.log(`${requests} requests, ${refused} refused and retried, at most ${mostAtOnce} at once`);
} finally {
  server.close();
}
