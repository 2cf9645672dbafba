import { EventEmitter, getEventListeners, once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { addAbortSignal, PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { newAborter } from '../../../operators/flatten/quick-abort.js';

test('is a copy on Node 20, and nowhere else', () => {
  expect(newAborter() instanceof AbortController).toBe(!process.versions.node.startsWith('20.'));
});

describe.each([
  ['newAborter', newAborter],
  ['AbortController', () => new AbortController()],
])('the signal of %s', (_, make) => {
  test('is an AbortSignal that shares nothing with the next', () => {
    const [first, second] = [make(), make()];
    expect(Object.getPrototypeOf(first.signal)).toBe(AbortSignal.prototype);
    expect(inspect(first.signal)).toBe('AbortSignal { aborted: false }');
    first.signal.addEventListener('abort', () => {});
    first.abort();
    expect(() => first.signal.throwIfAborted()).toThrow(first.signal.reason);
    expect(first.signal.reason.name).toBe('AbortError');
    expect([second.signal.aborted, second.signal.reason]).toEqual([false, undefined]);
    expect(getEventListeners(second.signal, 'abort')).toEqual([]);
  });

  test('sends one trusted event, when it has already aborted', () => {
    const aborter = make();
    const { signal } = aborter;
    const heard: unknown[] = [];
    signal.onabort = (event) => heard.push([event.isTrusted, event.target === signal, signal.aborted]);
    aborter.abort();
    aborter.abort();
    expect(heard).toEqual([[true, true, true]]);
  });

  test('aborts the signals that depend on it', () => {
    const aborter = make();
    const dependent = AbortSignal.any([AbortSignal.any([aborter.signal]), make().signal]);
    aborter.abort();
    expect(dependent.aborted).toBe(true);
    expect(dependent.reason).toBe(aborter.signal.reason);
  });

  test('stops timers, events, streams and fetch', async () => {
    const aborter = make();
    const { signal } = aborter;
    const server = createServer(() => aborter.abort()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const outcomes = await Promise.allSettled([
      sleep(60_000, undefined, { signal }),
      once(new EventEmitter(), 'never', { signal }),
      addAbortSignal(signal, new PassThrough()).toArray(),
      fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, { signal }),
    ]);
    server.close().closeAllConnections();
    expect(outcomes.map((outcome) => (outcome as PromiseRejectedResult).reason?.name)).toEqual(
      Array(4).fill('AbortError'),
    );
  });
});
