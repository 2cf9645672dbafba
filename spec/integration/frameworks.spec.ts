import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

// Each program uses the build and the real framework.

async function printedBy(program: string) {
  const file = join(__dirname, 'programs/frameworks', program);
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [file], { timeout: 30_000 });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('NestJS serves a stream, its error and its events, and cancels when the client leaves', async () => {
  expect(await printedBy('nest.js')).toEqual({
    list: { items: [1, 2, 3] },
    status: 404,
    events: ['data: {"tick":0}', 'data: {"tick":1}'],
    cancelled: true,
  });
});

test("Angular's toSignal follows a stream, and destroying the injector stops it and aborts mapAsync", async () => {
  expect(await printedBy('angular.js')).toEqual({
    values: [1, 2],
    results: ['found quick'],
    aborted: [false, true],
    subscribed: false,
  });
});

test('a BehaviorSubject is a Svelte store, also in derived', async () => {
  expect(await printedBy('svelte.js')).toEqual({ seen: ['1 kg', '2 kg', '2 g'], current: 3, subscribed: false });
});
