// A small, unreliable API on this machine, for the client in index.js.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const ORDERS = 45;
const PAGE_SIZE = 10;

/** `/orders?page=N` lists ids and `/orders/ID` gives one order. Page 2 and every tenth order fail twice at first. */
export async function startServer() {
  const stats = { requests: 0, refused: 0, mostAtOnce: 0 };
  const attempts = new Map();
  let running = 0;

  function answer(path) {
    const page = Number(/^\/orders\?page=(\d+)$/.exec(path)?.[1]);
    const id = Number(/^\/orders\/(\d+)$/.exec(path)?.[1]);
    attempts.set(path, (attempts.get(path) ?? 0) + 1);
    if ((page === 2 || id % 10 === 0) && attempts.get(path) <= 2) return [503, { error: 'busy' }];
    if (id >= 1 && id <= ORDERS) return [200, { id, total: id * 10 }];
    if (!(page >= 1)) return [404, { error: 'not found' }];
    const ids = Array.from({ length: PAGE_SIZE }, (_, i) => (page - 1) * PAGE_SIZE + i + 1).filter((n) => n <= ORDERS);
    return [200, { ids, next: page * PAGE_SIZE < ORDERS ? `/orders?page=${page + 1}` : null }];
  }

  const server = createServer(async (request, response) => {
    const [status, body] = answer(request.url);
    stats.requests++;
    if (status === 503) stats.refused++;
    stats.mostAtOnce = Math.max(stats.mostAtOnce, ++running);
    await sleep(5);
    running--;
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, stats, close: () => server.close().closeAllConnections() };
}
