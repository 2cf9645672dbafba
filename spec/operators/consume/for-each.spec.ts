import { forEach, hide, map, pipe, range } from '../../../index.js';
import { nextMacrotask } from '../../../src/testing/real-time.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';

/** Starts a forEach whose first callback is pending, for the test to settle. */
function setUp() {
  const [source, controller] = [manual(), new AbortController()];
  const calls: { resolve(value?: unknown): void; reject(error: unknown): void }[] = [];
  const outcome: unknown[] = [];
  const callback = () => new Promise((resolve, reject) => calls.push({ resolve, reject }));
  pipe(source.source, forEach(callback, controller)).then(
    () => outcome.push('resolved'),
    (error) => outcome.push(error),
  );
  source.next(1);
  return { source, controller, calls, settled: () => nextMacrotask().then(() => outcome) };
}

test.each([
  ['fused', (flow) => flow],
  ['hidden', hide()],
])('%s, it reads nothing ahead of the callback', async (_, stage) => {
  const log: string[] = [];
  const save = async (x: unknown) => (await nextMacrotask(), log.push(`saved ${x}`));
  await pipe(
    range(1, 2),
    map((x) => (log.push(`read ${x}`), x)),
    stage,
    forEach(save),
  );
  expect(log).toEqual(['read 1', 'saved 1', 'read 2', 'saved 2']);
});

test('a million synchronous callbacks keep the stack flat', async () => {
  let count = 0;
  await pipe(
    range(0, 1e6),
    hide(),
    forEach(() => count++),
  );
  expect(count).toBe(1e6);
});

test.each([
  ['complete', 'resolved'],
  ['error', 'boom'],
])("the source's %s waits for the running callback", async (signal, result) => {
  const { source, calls, settled } = setUp();
  source[signal]('boom');
  expect(await settled()).toEqual([]);
  calls[0].resolve();
  expect(await settled()).toEqual([result]);
});

test('a rejection cancels the stream', async () => {
  const { source, calls, settled } = setUp();
  source.next(2);
  calls[0].reject('boom');
  expect([await settled(), source.teardowns, calls.length]).toEqual([['boom'], 1, 1]);
});

test("when both fail, the callback's error wins and the source's is reported", async () => {
  const { source, calls, settled } = setUp();
  source.error('source');
  calls[0].reject('callback');
  expect([await settled(), takeUndeliverable()]).toEqual([['callback'], ['source']]);
});

test.each([
  ['stop', []],
  ['other', ['other']],
])('an abort does not wait for the callback, whose rejection with %p reports %j', async (error, reports) => {
  const { controller, calls, settled } = setUp();
  controller.abort('stop');
  expect(await settled()).toEqual(['stop']);
  calls[0].reject(error);
  expect([await settled(), takeUndeliverable()]).toEqual([['stop'], reports]);
});
