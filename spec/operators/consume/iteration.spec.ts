import { getEventListeners } from 'node:events';
import { firstValueFrom, forEach, lastValueFrom, pipe, range, toAsyncIterable } from '../../../index.js';
import { toList, toPromise, toWritableStream, type Flowable } from '../../../index.js';
import { counting, failingAfter, readAll } from '../../support/counting.js';
import { manual } from '../../support/manual.js';

const DONE = { done: true, value: undefined };
const boom = new Error('boom');

describe.each<[string, <T>(source: Flowable<T>) => AsyncIterable<T>, number]>([
  ['a Flowable', (source) => source, 1],
  ['toAsyncIterable', toAsyncIterable(), 1],
  ['toAsyncIterable with a prefetch', toAsyncIterable({ prefetch: 8 }), 8],
])('iterating %s', (_, iterable, readAhead) => {
  test('starts at the first read, reads no further than it says, and cancels on break', async () => {
    const probe = counting();
    const items = iterable(probe.source);
    expect(probe.started).toBe(0);
    for await (const item of items) if (item === 0) break;
    expect(probe).toMatchObject({ started: 1, produced: readAhead, stopped: 1 });
  });

  test('return settles the pending reads', async () => {
    const input = manual();
    const iterator = iterable(input.source)[Symbol.asyncIterator]();
    const reads = [iterator.next(), iterator.next(), iterator.return!(), iterator.next()];
    expect(await Promise.all(reads)).toEqual([DONE, DONE, DONE, DONE]);
    expect(input.teardowns).toBe(1);
  });

  test('an error comes after the items, and each loop subscribes anew', async () => {
    const items = iterable(failingAfter([1, 2], boom));
    for (let i = 0; i < 2; i++) expect(await readAll(items)).toEqual({ values: [1, 2], error: boom });
  });
});

describe.each<[string, (source: Flowable<number>, signal: AbortSignal) => Promise<unknown>]>([
  ['toPromise', (source, signal) => pipe(source, toList(), toPromise({ signal }))],
  ['firstValueFrom', (source, signal) => firstValueFrom(source, { signal })],
  ['lastValueFrom', (source, signal) => lastValueFrom(source, { signal })],
  ['forEach', (source, signal) => pipe(source, forEach(String, { signal }))],
  ['toWritableStream', (source, signal) => pipe(source, toWritableStream(new WritableStream(), { signal }))],
])('the signal of %s', (_, run) => {
  test('starts no work when it is already aborted', async () => {
    const input = manual();
    await expect(run(input.source, AbortSignal.abort(boom))).rejects.toBe(boom);
    expect(input.subscriptions).toBe(0);
  });

  test('cancels the source, and rejects with its reason', async () => {
    const input = manual();
    const controller = new AbortController();
    const result = run(input.source, controller.signal);
    controller.abort(boom);
    await expect(result).rejects.toBe(boom);
    expect(input.teardowns).toBe(1);
  });

  test('keeps no listener after the end', async () => {
    const { signal } = new AbortController();
    await run(range(0, 2), signal);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});
