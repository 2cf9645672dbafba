import { once } from 'node:events';
import { createServer } from 'node:http';
import { encodeServerEvents, onBackpressureBuffer, pipe, toPromise } from 'rxflume';
import { toServerResponse } from 'rxflume/node';

/** Streams `events` to every client. One that falls `capacity` events behind misses the oldest, and holds up nobody. */
export async function serve(events, { port = 0, capacity = 100 } = {}) {
  const server = createServer(async (request, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }).flushHeaders();
    try {
      await pipe(
        events,
        onBackpressureBuffer({ capacity, strategy: 'dropOldest' }),
        encodeServerEvents({ keepAlive: 15_000 }),
        toServerResponse(response),
        toPromise(),
      );
    } catch (error) {
      console.error(`event-stream: ${error.message}`);
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
