import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import { bufferCount, concatMap, doOnNext, filter, flatMap, forEach, fromEvent, just, map } from '../../../index.js';
import { mapAsync, merge, never, pipe, share, splitLines, startWith, switchMap, takeUntil } from '../../../index.js';
import { toList, toPromise, type Flowable, type FromEventOptions } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';

const boom = new Error('boom');

/** An emitter of 0, 1, 2, … that `flow` drives for as long as it is not paused. */
function pausable(options?: FromEventOptions<number>) {
  const emitter = new EventEmitter();
  const calls: string[] = [];
  const probe = {
    emitter,
    calls,
    sent: 0,
    source: fromEvent<number>(emitter, 'item', {
      end: 'end',
      error: 'error',
      pause: () => calls.push('pause'),
      resume: () => calls.push('resume'),
      ...options,
    }),
    flow(limit = 5000) {
      while (calls.at(-1) !== 'pause' && probe.sent < limit) emitter.emit('item', probe.sent++);
      return probe.sent;
    },
  };
  return probe;
}

describe('end, error and once', () => {
  test.each(['end', 'error'])('%s waits behind the items, and removes every listener at once', (name) => {
    const { emitter, source, flow } = pausable();
    const subscriber = pipe(source, testSubscribe(0));
    flow(2);
    emitter.emit(name, boom, 'more');
    expect(emitter.eventNames()).toEqual([]);
    subscriber.assertNoValues().assertNotComplete().requestMore(2);
    if (name === 'end') subscriber.assertResult(0, 1);
    else subscriber.assertFailure(boom, 0, 1);
  });

  test("an EventTarget fails with the event's error, or else with the event", () => {
    const target = new EventTarget();
    for (const event of [Object.assign(new Event('error'), { error: boom }), new Event('error')]) {
      const { errors } = pipe(fromEvent(target, 'item', { error: 'error' }), testSubscribe());
      target.dispatchEvent(event);
      expect(errors[0]).toBe('error' in event ? boom : event);
    }
  });

  test('once takes one event, even when handling it raises another', () => {
    const { emitter, source } = pausable({ once: true });
    const subscriber = pipe(
      source,
      doOnNext(() => emitter.emit('item', 2)),
      testSubscribe(),
    );
    emitter.emit('item', 1);
    subscriber.assertResult(1);
    expect(emitter.eventNames()).toEqual([]);
  });
});

describe('pause and resume', () => {
  test('they are called as the backlog reaches 16 and falls below 8', () => {
    const { source, flow, calls } = pausable();
    const subscriber = pipe(source, testSubscribe(4));
    expect(flow()).toBe(20);
    subscriber.requestMore(8);
    expect(calls).toEqual(['pause']);
    subscriber.requestMore(1);
    expect(flow()).toBe(29);
    expect(calls).toEqual(['pause', 'resume', 'pause']);
  });

  test.each([0, 1, 2, 5])('with a capacity of %d, the source is paused before it overflows', (capacity) => {
    const { source, flow } = pausable({ capacity });
    const subscriber = pipe(source, testSubscribe(1));
    for (let i = 0; i < 20; i++) {
      flow();
      subscriber.requestMore(1);
    }
    expect(subscriber.errors).toEqual([]);
    expect(subscriber.values.length).toBeGreaterThanOrEqual(20);
  });

  test('events still reach the stages in front of the one that waits as they happen', () => {
    const { source, flow } = pausable();
    const seen: number[] = [];
    pipe(
      source,
      doOnNext((n) => seen.push(n)),
      testSubscribe(0),
    );
    expect([flow(), seen.length]).toEqual([16, 16]);
  });

  test.each<[string, (source: Flowable<number>) => Flowable<unknown>]>([
    ['map and filter', (s) => pipe(s, map(Number), filter(Number.isInteger))],
    ['takeUntil', (s) => pipe(s, takeUntil(never()))],
    ['takeUntil a signal', (s) => pipe(s, takeUntil(new AbortController().signal))],
    ['merge', (s) => merge(s, never())],
    ['merge with a live source', (s) => merge(s, fromEvent(new EventEmitter(), 'other'))],
    ['share', (s) => pipe(s, share())],
    ['all three', (s) => pipe(merge(pipe(s, takeUntil(never())), never()), share())],
    ['startWith', (s) => pipe(s, filter(Boolean), startWith(0))],
    [
      'switchMap',
      (s) =>
        pipe(
          just(0),
          switchMap(() => s),
        ),
    ],
    [
      'flatMap',
      (s) =>
        pipe(
          just(0),
          flatMap(() => s),
        ),
    ],
    [
      'splitLines',
      (s) =>
        pipe(
          s,
          map((n) => `${n}\n`),
          splitLines(),
          map(Number),
        ),
    ],
    [
      'bufferCount',
      (s) =>
        pipe(
          s,
          bufferCount(1),
          map(([n]) => n),
        ),
    ],
  ])('they work through %s to a slow stage', (_, through) => {
    const { source, flow, emitter } = pausable();
    const slow = concatMap((n) => just(n));
    const subscriber = pipe(through(source), slow, testSubscribe(0));
    for (let asked = 0; asked < 3000; asked += 50) {
      expect(flow(3000) - asked).toBeLessThan(600);
      subscriber.requestMore(50);
    }
    flow(3000);
    expect(subscriber.values).toEqual(Array.from({ length: 3000 }, (_, n) => n));
    subscriber.cancel();
    expect(emitter.eventNames()).toEqual([]);
  });

  test('the source stays paused until every subscriber has caught up or left', () => {
    const { source, flow, calls } = pausable();
    const [first, second] = [0, 0].map((n) => pipe(source, testSubscribe(n)));
    flow();
    first!.requestMore(100);
    expect(calls).toEqual(['pause']);
    second!.cancel();
    expect(calls).toEqual(['pause', 'resume']);
  });

  test('a source that has ended is not resumed', () => {
    const { source, flow, calls, emitter } = pausable();
    const subscriber = pipe(source, testSubscribe(0));
    flow();
    emitter.emit('end');
    subscriber.requestMore(100).assertComplete();
    expect(calls).toEqual(['pause']);
  });

  test('a source may emit from inside resume', () => {
    let paused = false;
    let sent = 0;
    const flow = () => {
      for (paused = false; !paused && sent < 100_000;) emitter.emit('item', sent++);
    };
    const { source, emitter } = pausable({ pause: () => (paused = true), resume: flow });
    const subscriber = pipe(source, testSubscribe(0));
    flow();
    subscriber.requestMore(1000);
    expect([subscriber.values.length, sent]).toEqual([1000, 1016]);
  });

  test.each(['pause', 'resume'])('what %s throws fails the stream after its items', (name) => {
    const { source, flow } = pausable({
      [name]() {
        throw boom;
      },
    });
    const subscriber = pipe(source, testSubscribe(0));
    flow(16);
    subscriber.requestMore(16).assertFailure(boom, ...Array(16).keys());
  });
});

test('a readline is read whole, at the pace of its consumer', async () => {
  let read = 0;
  const input = new Readable({
    highWaterMark: 100,
    read() {
      setImmediate(() => this.push(read < 2000 ? `${read++}\n${read++}\n` : null));
    },
  });
  const lines = createInterface({ input });
  const options = { end: 'close', error: 'error', pause: () => lines.pause(), resume: () => lines.resume() };
  let mostAhead = 0;
  const slowly = async (line: string) => {
    await turn().then(() => turn());
    mostAhead = Math.max(mostAhead, read - Number(line));
    return Number(line);
  };
  const all = await pipe(fromEvent<string>(lines, 'line', options), mapAsync(slowly), toList(), toPromise());
  expect(all).toEqual([...Array(2000).keys()]);
  expect(mostAhead).toBeLessThan(200);
});

describe('a ws socket', () => {
  let server: WebSocketServer;
  let client: WebSocket;
  let socket: WebSocket;
  const messages = () =>
    fromEvent(socket, 'message', {
      end: 'close',
      error: 'error',
      pause: () => socket.pause(),
      resume: () => socket.resume(),
    });

  beforeEach(async () => {
    server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload: 100_000 });
    await once(server, 'listening');
    client = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
    [[socket]] = await Promise.all([once(server, 'connection'), once(client, 'open')]);
  });
  afterEach(() => {
    client.terminate();
    socket.terminate();
    server.close();
  });

  test('a slow consumer holds the sender back, and then gets every message and the close', async () => {
    for (let n = 0; n < 500; n++) client.send(String(n).padEnd(65_536));
    client.close();
    let arrived = 0;
    socket.on('message', () => arrived++);
    const handled: number[] = [];
    let mostAhead = 0;
    await pipe(
      messages(),
      forEach(async ({ data }) => {
        for (let i = 0; i < 5; i++) await turn();
        mostAhead = Math.max(mostAhead, arrived - handled.push(Number(data)));
      }),
    );
    expect(handled).toEqual([...Array(500).keys()]);
    expect(mostAhead).toBeLessThan(25);
  });

  test("the socket's error fails the stream", async () => {
    client.send('x'.repeat(100_001));
    await expect(pipe(messages(), toList(), toPromise())).rejects.toMatchObject({
      code: 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH',
    });
  });

  test('a cancel leaves a paused socket able to close', async () => {
    const subscriber = pipe(messages(), testSubscribe(0));
    for (let n = 0; n < 20; n++) client.send('x');
    while (!socket.isPaused) await turn();
    subscriber.cancel();
    client.close(1000);
    expect((await once(socket, 'close'))[0]).toBe(1000);
  });
});
