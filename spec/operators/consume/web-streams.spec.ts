import { concat, concatMap, from, just, map, merge, never, pipe, range, take } from '../../../index.js';
import {
  toReadableStream,
  toTransformStream,
  toWritableStream,
  type Flowable,
  type TransformOperator,
} from '../../../index.js';
import { deferred, settles } from '../../support/cleanup.js';
import { counting, failingAfter, readAll } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');
const forever = () => new Promise<void>(() => {});

describe('toReadableStream', () => {
  test.each([
    [undefined, 1],
    [8, 8],
  ])('with highWaterMark %s, it starts at the first read and reads %i', async (highWaterMark, produced) => {
    const probe = counting();
    const reader = pipe(probe.source, toReadableStream({ highWaterMark })).getReader();
    await turns();
    expect(probe.started).toBe(0);
    await reader.read();
    await turns();
    await reader.cancel();
    expect(probe).toMatchObject({ produced, stopped: 1 });
  });

  test('cancel settles a pending read', async () => {
    const input = manual();
    const reader = pipe(input.source, toReadableStream()).getReader();
    const read = reader.read();
    await turns();
    await reader.cancel();
    expect([(await read).done, input.teardowns]).toEqual([true, 1]);
  });

  test('items read ahead come before the error', async () => {
    const stream = pipe(failingAfter([1, 2, 3], boom), toReadableStream({ highWaterMark: 8 }));
    expect(await readAll(stream)).toEqual({ values: [1, 2, 3], error: boom });
  });
});

describe('toWritableStream', () => {
  function slowSink(highWaterMark: number) {
    const log: unknown[] = [];
    const later = (entry: unknown) => turns(1).then(() => void log.push(entry));
    const sink = { write: later, close: () => later('closed'), abort: (reason) => void log.push({ reason }) };
    return { log, stream: new WritableStream(sink, { highWaterMark }) };
  }

  test.each([0, 1, 8])('resolves once the stream has closed, with highWaterMark %i', async (highWaterMark) => {
    const { log, stream } = slowSink(highWaterMark);
    await pipe(range(1, 3), toWritableStream(stream));
    expect([log, stream.locked]).toEqual([[1, 2, 3, 'closed'], false]);
  });

  test("the source's error aborts the stream after the items before it", async () => {
    const { log, stream } = slowSink(8);
    await expect(pipe(failingAfter([1, 2], boom), toWritableStream(stream))).rejects.toBe(boom);
    expect([log, stream.locked]).toEqual([[1, 2, { reason: boom }], false]);
  });

  test("the source's error wins over an abort that fails", async () => {
    const second = new Error('abort');
    const stream = new WritableStream({ abort: () => Promise.reject(second) });
    await expect(pipe(failingAfter([], boom), toWritableStream(stream))).rejects.toBe(boom);
    await turns();
    expect(takeUndeliverable()).toEqual([second]);
  });

  test('a stalled stream stops the source, and the signal does not wait for it', async () => {
    const probe = counting();
    const controller = new AbortController();
    const stream = new WritableStream({ write: forever }, { highWaterMark: 4 });
    const result = pipe(probe.source, toWritableStream(stream, { signal: controller.signal }));
    await turns();
    controller.abort(boom);
    await expect(result).rejects.toBe(boom);
    expect([probe.produced, probe.stopped, stream.locked]).toEqual([4, 1, false]);
  });

  test('a signal that has already aborted aborts the stream, and starts no work', async () => {
    const [probe, { log, stream }] = [counting(), slowSink(1)];
    await expect(pipe(probe.source, toWritableStream(stream, { signal: AbortSignal.abort(boom) }))).rejects.toBe(boom);
    await turns(1);
    expect([probe.started, log, stream.locked]).toEqual([0, [{ reason: boom }], false]);
  });

  test.each(['the abort has ended', 'the signal aborts'])('a failure waits until %s', async (until) => {
    const [aborting, controller] = [deferred(), new AbortController()];
    const stream = new WritableStream({ abort: () => aborting.promise });
    const result = pipe(failingAfter([], boom), toWritableStream(stream, { signal: controller.signal }));
    expect(await settles(result)).toBe(false);
    if (until === 'the signal aborts') controller.abort();
    else aborting.resolve();
    expect(await settles(result)).toBe(true);
    await expect(result).rejects.toBe(boom);
    aborting.resolve();
  });

  test.each<[string, UnderlyingSink]>([
    ['start', { start: () => Promise.reject(boom) }],
    ['write', { write: () => Promise.reject(boom) }],
    ['idle time', { start: (controller) => void setImmediate(() => controller.error(boom)) }],
  ])('a failure in %s cancels a silent source', async (_, sink) => {
    const input = manual();
    const stream = new WritableStream(sink);
    const result = pipe(input.source, toWritableStream(stream));
    input.next(1);
    await expect(result).rejects.toBe(boom);
    expect([input.teardowns, stream.locked]).toEqual([1, false]);
  });

  test('a failure in close rejects', async () => {
    const stream = new WritableStream({ close: () => Promise.reject(boom) });
    await expect(pipe(just(1), toWritableStream(stream))).rejects.toBe(boom);
  });

  test('a closed or locked stream rejects, and anything else is refused by name', async () => {
    const stream = new WritableStream();
    await stream.close();
    await expect(pipe(never(), toWritableStream(stream))).rejects.toMatchObject({ code: 'ERR_STREAM_CLOSED' });
    stream.getWriter();
    await expect(pipe(never(), toWritableStream(stream))).rejects.toMatchObject({ name: 'TypeError' });
    expect(() => toWritableStream(wrong({}))).toThrow('toWritableStream: stream must be a WritableStream');
  });
});

describe('toTransformStream', () => {
  const pipeThrough = <T, R>(source: Flowable<T>, operator: TransformOperator<T, R>) =>
    pipe(source, toReadableStream()).pipeThrough(toTransformStream(operator));

  test('demand reaches both the input and an endless expansion, and so does cancel', async () => {
    const [outer, inner] = [counting(), counting()];
    const reader = pipeThrough(
      outer.source,
      concatMap(() => inner.source),
    ).getReader();
    await reader.read();
    await turns();
    expect([outer.produced, inner.produced]).toEqual([2, 1]);
    await reader.cancel();
    await turns();
    expect([outer.stopped, inner.stopped]).toEqual([1, 1]);
  });

  test('an operator that completes early closes the output and cancels the input', async () => {
    const probe = counting();
    expect(await readAll(pipeThrough(probe.source, take(2)))).toEqual({ values: [0, 1] });
    await turns();
    expect(probe.stopped).toBe(1);
  });

  test("the operator's error reaches both sides", async () => {
    const { readable, writable } = toTransformStream(concatMap((x: number) => failingAfter([x], boom)));
    const written = pipe(counting().source, toWritableStream(writable)).catch((error) => error);
    expect(await readAll(readable)).toEqual({ values: [0], error: boom });
    expect(await written).toBe(boom);
  });

  test('a cancel before any read fails a waiting write with its reason', async () => {
    const { readable, writable } = toTransformStream(map(String));
    const written = writable
      .getWriter()
      .write(1)
      .catch((error) => error);
    await turns();
    await readable.cancel(boom);
    expect(await written).toBe(boom);
  });

  test('an abort does not wait for a reader, and comes after the item on offer', async () => {
    const { readable, writable } = toTransformStream(map(String));
    const writer = writable.getWriter();
    void writer.write(1);
    await turns();
    await writer.abort(boom);
    expect(await readAll(readable)).toEqual({ values: ['1'], error: boom });
  });

  test('the operator may read its source in turns, but not twice at once', async () => {
    const inTurns = pipeThrough(from('abc'), (s) => concat(pipe(s, take(1)), ['-'], s));
    expect(await readAll(inTurns)).toEqual({ values: ['a', '-', 'b', 'c'] });
    const atOnce = await readAll(pipeThrough(never(), (s) => merge(s, s)));
    expect(atOnce.error).toMatchObject({ code: 'ERR_STREAM_LOCKED' });
  });
});
