// A server that streams events to several clients, where a slow one harms no other. It shows that with three clients of
// its own: two that keep up, and one that reads nothing until they have finished. With --serve, it sends the time to
// clients of yours, such as curl -N, until Ctrl-C.
//
//   node examples/event-stream/index.js [--serve [--port PORT]]

import { once } from 'node:events';
import { get } from 'node:http';
import { parseArgs } from 'node:util';
import { decodeServerEvents, interval, map, pipe, PublishSubject, share, take, toList, toPromise } from 'rxflume';
import { fromReadable } from 'rxflume/node';
import { serve } from './server.js';

const COUNT = 2000;
/** Large, because the operating system buffers megabytes before a client counts as slow. */
const DATA = 'x'.repeat(8192);

async function demonstrate() {
  const events = new PublishSubject();
  const { url, close } = await serve(events);
  const [first, second, stalled] = await Promise.all([connect(url), connect(url), connect(url)]);
  pipe(
    interval(1),
    take(COUNT),
    map((n) => ({ id: n + 1, data: DATA })),
  ).subscribe(events);

  const [firstIds, secondIds] = await Promise.all([readIds(first), readIds(second)]);
  report('first', firstIds);
  report('second', secondIds);
  report('stalled', await readIds(stalled));
  close();
}

async function connect(url) {
  const [response] = await once(get(url, { agent: false }), 'response');
  return response;
}

function readIds(response) {
  return pipe(
    fromReadable(response),
    decodeServerEvents(),
    map(({ id }) => id),
    toList(),
    toPromise(),
  );
}

function report(name, ids) {
  console.log(`${name} client: ${ids.length} of ${COUNT} events, the last with id ${ids.at(-1)}`);
}

async function serveTime(port) {
  const times = pipe(
    interval(250),
    map(() => ({ data: new Date().toISOString() })),
    share(),
  );
  const { url } = await serve(times, { port });
  console.log(`Try: curl -N ${url}`);
}

try {
  const { values } = parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string', default: '0' } } });
  await (values.serve ? serveTime(Number(values.port)) : demonstrate());
} catch (error) {
  console.error(`event-stream: ${error.message}`);
  process.exit(1);
}
