import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip, gzipSync } from 'node:zlib';
import { concatMap, from, just, map, pipe, range, splitLines, take, toList, toPromise } from '../../../index.js';
import { through, toReadable, toTransform, toWritable } from '../../../operators/node/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter, readAll } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');
const stalled = () => new Writable({ objectMode: true, highWaterMark: 4, write() {} });

function slowSink() {
  const log: unknown[] = [];
  const later = (entry: unknown, done: () => void) => void setImmediate(() => (log.push(entry), done()));
  const stream = new Writable({
    objectMode: true,
    highWaterMark: 4,
    write: (item, _, done) => later(item, done),
    final: (done) => later('flushed', done),
  });
  return { log, stream };
}

describe('toWritable', () => {
  test('completes only once the data is flushed', async () => {
    const { log, stream } = slowSink();
    await pipe(range(0, 10), toWritable(stream), toPromise());
    expect(log).toEqual([...Array(10).keys(), 'flushed']);
  });

  test('with end: false it waits for its writes, and leaves the stream as it was', async () => {
    const { log, stream } = slowSink();
    await pipe(range(0, 2), toWritable(stream, { end: false }), toPromise());
    await expect(pipe(failingAfter([2], boom), toWritable(stream, { end: false }), toPromise())).rejects.toBe(boom);
    expect(log).toEqual([0, 1, 2]);
    pipe(counting().source, toWritable(stream, { end: false }), testSubscribe()).cancel();
    await turns(10);
    const listeners = stream.eventNames().filter((name) => stream.listenerCount(name) > 0);
    expect([stream.writable, listeners]).toEqual([true, []]);
  });

  test.each(['stdout', 'stderr'] as const)('process.%s is never ended or destroyed', async (name) => {
    const spies = (['end', 'destroy'] as const).map((method) => jest.spyOn(process[name], method).mockReturnThis());
    jest.spyOn(process[name], 'write').mockReturnValue(true);
    await pipe(just(''), toWritable(process[name], { end: true }), toPromise());
    await expect(pipe(failingAfter([''], boom), toWritable(process[name]), toPromise())).rejects.toBe(boom);
    expect(spies.map((spy) => spy.mock.calls)).toEqual([[], []]);
    jest.restoreAllMocks();
  });

  test('a full stream stops the source, and cancel destroys it quietly', async () => {
    const [probe, stream] = [counting(), stalled()];
    const subscriber = pipe(probe.source, toWritable(stream), testSubscribe());
    await turns();
    subscriber.cancel();
    await turns();
    expect([probe.produced, probe.stopped, stream.destroyed, stream.errored]).toEqual([4, 1, true, null]);
  });

  test.each([boom, undefined])("the source's error %s destroys the stream after its items", async (error) => {
    const { log, stream } = slowSink();
    await expect(pipe(failingAfter([1, 2], error), toWritable(stream), toPromise())).rejects.toBe(error);
    expect([log, stream.destroyed, stream.errored]).toEqual([[1, 2], true, error ?? null]);
  });

  test.each([true, false])('a failed write cancels the source, with end: %s', async (end) => {
    const probe = counting();
    const stream = new Writable({ objectMode: true, write: (_, __, done) => void setImmediate(done, boom) });
    await expect(pipe(probe.source, toWritable(stream, { end }), toPromise())).rejects.toBe(boom);
    await turns();
    expect(probe.stopped).toBe(1);
  });

  test('a failed flush, and an item that the stream refuses, are errors', async () => {
    const stream = new Writable({ final: (done) => done(boom) });
    await expect(pipe(just(), toWritable(stream), toPromise())).rejects.toBe(boom);
    const refused = pipe(just(1), toWritable(new PassThrough()), toPromise());
    await expect(refused).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
  });

  test.each<[string, (stream: Writable) => unknown, object]>([
    ['fails', (stream) => stream.destroy(boom), boom],
    ['is destroyed', (stream) => stream.destroy(), { code: expect.stringMatching(/^ERR_STREAM_.*CLOSE/) }],
    ['is ended', (stream) => stream.end(), { code: 'ERR_STREAM_CLOSED' }],
  ])('a stream that %s, before or during the subscription, cancels a silent source', async (_, close, error) => {
    const [input, stream] = [manual(), stalled()];
    const writing = pipe(input.source, toWritable(stream));
    const during = pipe(writing, toPromise());
    close(stream);
    await expect(during).rejects.toMatchObject(error);
    await expect(pipe(writing, toPromise())).rejects.toMatchObject(error);
    expect(input.active).toBe(0);
  });

  test('an HTTP response completes, and a client that leaves cancels the source', async () => {
    const probe = counting();
    const results: Promise<unknown>[] = [];
    const server = createServer((request, response) => {
      const body =
        request.url === '/short'
          ? just('a', 'b')
          : pipe(
              probe.source,
              map(() => 'x'.repeat(65536)),
            );
      results.push(
        pipe(body, toWritable(response), toPromise()).then(
          () => 'complete',
          () => 'failed',
        ),
      );
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const short = await (await fetch(`${url}/short`)).text();
    await (await fetch(`${url}/endless`)).body!.cancel();
    const ends = await Promise.all(results);
    server.close().closeAllConnections();
    expect([short, ends, probe.stopped]).toEqual(['ab', ['complete', 'failed'], 1]);
  });

  test('a function makes a stream for each subscriber', async () => {
    const sinks = [slowSink(), slowSink()];
    let made = 0;
    const writing = pipe(
      just(1),
      toWritable(() => sinks[made++].stream),
    );
    await Promise.all([pipe(writing, toPromise()), pipe(writing, toPromise())]);
    expect(sinks.flatMap(({ log }) => log)).toEqual([1, 'flushed', 1, 'flushed']);
  });

  test('bad arguments are refused by name', () => {
    expect(() => toWritable(wrong(new WritableStream()))).toThrow('toWritable: stream must be a Node Writable');
    expect(() => toWritable(stalled(), { end: wrong(0) })).toThrow('toWritable: end must be');
  });
});

describe('through', () => {
  const gunzip = through(() => createGunzip());
  const numbers = Array.from({ length: 20_000 }, (_, i) => String(i));

  test('zlib goes there and back', async () => {
    const text = pipe(
      range(0, 20),
      map((i) => `${numbers.slice(i * 1000, i * 1000 + 1000).join('\n')}\n`),
    );
    expect(
      await pipe(
        text,
        through(() => createGzip()),
        gunzip,
        splitLines(),
        toList(),
        toPromise(),
      ),
    ).toEqual(numbers);
  });

  test('truncated or corrupt input fails with the error of zlib', async () => {
    const packed = gzipSync(numbers.join('\n'));
    const truncated = await readAll(pipe(just(packed.subarray(0, -100)), gunzip, splitLines()));
    expect(truncated.error).toMatchObject({ code: 'Z_BUF_ERROR' });
    expect(truncated.values).toEqual(numbers.slice(0, truncated.values.length));
    const input = manual();
    const corrupt = readAll(pipe(input.source, gunzip));
    input.next(Buffer.from('not gzip'));
    expect([(await corrupt).error, input.teardowns]).toMatchObject([{ code: 'Z_DATA_ERROR' }, 1]);
  });

  test.each([boom, undefined])("the source's error %s comes after the output before it", async (error) => {
    const result = await readAll(pipe(failingAfter([gzipSync('a\nb\n')], error), gunzip, splitLines()));
    expect(result).toStrictEqual({ values: ['a', 'b'], error });
  });

  test('demand and cancel reach the source', async () => {
    const [probe, duplex] = [counting(), new PassThrough({ objectMode: true, highWaterMark: 4 })];
    const subscriber = pipe(
      probe.source,
      through<number>(() => duplex),
      testSubscribe(2),
    );
    await turns();
    subscriber.assertValues(0, 1).cancel();
    await turns();
    expect(probe.produced).toBeLessThanOrEqual(2 + 4 + 4);
    expect([probe.stopped, duplex.destroyed]).toEqual([1, true]);
  });

  test('a duplex whose output ends early cancels the source', async () => {
    const probe = counting();
    const duplex = new Transform({ objectMode: true, transform: (x) => void (duplex.push(x), duplex.push(null)) });
    expect(
      await readAll(
        pipe(
          probe.source,
          through(() => duplex),
        ),
      ),
    ).toEqual({ values: [0] });
    expect([probe.stopped, duplex.destroyed]).toEqual([1, true]);
  });

  test('what is not a duplex is refused by name', async () => {
    expect(() => through(wrong(new PassThrough()))).toThrow('through: makeDuplex must be a function');
    const { error } = await readAll(pipe(just(1), through(wrong(stalled))));
    expect(error).toMatchObject({ message: expect.stringMatching(/^through: .* must be a Node Duplex/) });
  });
});

describe('toTransform', () => {
  test('works inside pipeline, with output after the end of the input', async () => {
    const { log, stream } = slowSink();
    await pipeline(Readable.from([gzipSync('a\nb')]), createGunzip(), toTransform(splitLines()), stream);
    expect(log).toEqual(['a', 'b', 'flushed']);
  });

  test("demand reaches the input and an endless expansion, and the sink's error cancels both", async () => {
    const [outer, inner, sink] = [counting(), counting(), stalled()];
    const result = pipeline(pipe(outer.source, toReadable()), toTransform(concatMap(() => inner.source)), sink);
    await turns();
    expect(Math.max(outer.produced, inner.produced)).toBeLessThanOrEqual(40);
    sink.destroy(boom);
    await expect(result).rejects.toBe(boom);
    expect([outer.stopped, inner.stopped]).toEqual([1, 1]);
  });

  test('an error from the input or the operator rejects the pipeline as itself', async () => {
    const failing = pipe(failingAfter([1], boom), toReadable());
    await expect(pipeline(failing, toTransform(map(String)), slowSink().stream)).rejects.toBe(boom);
    const input = pipe(counting().source, toReadable());
    const transform = toTransform(concatMap(() => Promise.reject(boom)));
    await expect(pipeline(input, transform, slowSink().stream)).rejects.toBe(boom);
    expect(input.destroyed).toBe(true);
  });

  test('it takes writes before it has a reader, and its items come before its error', async () => {
    const transform = toTransform(concatMap((x: number) => (x < 3 ? just(x) : failingAfter([], boom))));
    await new Promise((resolve) => transform.write(1, resolve));
    transform.write(2);
    transform.end(3);
    await turns();
    expect(await readAll(transform)).toEqual({ values: [1, 2], error: boom });
  });

  test('destroying it calls back every write', async () => {
    const transform = toTransform(concatMap(() => new Promise(() => {})));
    const callback = jest.fn();
    for (const x of [1, 2, 3]) transform.write(x, callback);
    transform.destroy();
    await turns();
    expect(callback).toHaveBeenCalledTimes(3);
  });

  test('an operator that completes early lets a short input end', async () => {
    const { log, stream } = slowSink();
    await pipeline(pipe(range(0, 1000), toReadable()), toTransform(take(2)), stream);
    expect(log).toEqual([0, 1, 'flushed']);
  });

  test('an operator that completes early stops an endless input, after its output is flushed', async () => {
    const [probe, { log, stream }] = [counting(), slowSink()];
    const result = pipeline(pipe(probe.source, toReadable()), toTransform(take(10)), stream);
    await expect(result).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    expect([log, probe.stopped]).toEqual([[...Array(10).keys(), 'flushed'], 1]);
  });

  test('what is not an operator is refused by name', () => {
    expect(() => toTransform(wrong(from([])))).toThrow('toTransform: operator must be a function');
  });
});
