import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { decodeServerEvents, from, pipe, take, toList, toPromise } from '../../index.js';
import { runExample } from './run-example.js';

test('a stalled client misses old events and gets the newest, while the others get all', () => {
  const { status, lines, stderr } = runExample('event-stream');
  expect({ status, stderr, lines }).toEqual({
    status: 0,
    stderr: '',
    lines: [
      'first client: 2000 of 2000 events, the last with id 2000',
      'second client: 2000 of 2000 events, the last with id 2000',
      expect.stringMatching(/^stalled client: 1?\d{3} of 2000 events, the last with id 2000$/),
    ],
  });
});

test('with --serve, it goes on after a client leaves', async () => {
  const server = spawn(process.execPath, [join(__dirname, '../../examples/event-stream/index.js'), '--serve']);
  try {
    const url = /http\S+/.exec(String(await once(server.stdout, 'data')))![0];
    for (let client = 0; client < 2; client++) {
      const events = await pipe(from((await fetch(url)).body!), decodeServerEvents(), take(1), toList(), toPromise());
      expect(events).toMatchObject([{ data: expect.stringMatching(/^\d{4}-.*Z$/) }]);
    }
  } finally {
    server.kill();
  }
}, 30_000);
