import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, get, request as post, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Duplex, PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { firstValueFrom, from, just, pipe, range } from '../../../index.js';
import { fromReadable, toReadable } from '../../../operators/node/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter, readAll } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { takeUndeliverable } from '../../support/reported.js';
import { wrong } from '../../support/scenario-row.js';
import { turns } from '../../support/turns.js';

const boom = new Error('boom');
const objects = () => new Readable({ objectMode: true, read() {} });

describe('fromReadable', () => {
  test('reads under demand, and cancel destroys the stream quietly', async () => {
    let made = 0;
    const stream = new Readable({ objectMode: true, highWaterMark: 4, read: () => void stream.push(made++) });
    const subscriber = pipe(fromReadable<number>(stream), testSubscribe(2));
    await turns();
    subscriber.assertValues(0, 1).cancel();
    expect([made, stream.destroyed]).toEqual([6, true]);
    await turns();
  });

  test('completes without demand, and calls a function for each subscriber', async () => {
    const source = fromReadable(() => Readable.from([1, undefined]));
    for (let i = 0; i < 2; i++) (await pipe(source, testSubscribe(2)).awaitDone()).assertValueCount(2).assertComplete();
    const stream = objects();
    const subscriber = pipe(fromReadable(stream), testSubscribe(0));
    await turns();
    stream.push(null);
    (await subscriber.awaitDone()).assertResult();
  });

  test('buffered chunks come before the error', async () => {
    const stream = objects();
    const subscriber = pipe(fromReadable<number>(stream), testSubscribe(0));
    stream.push(1);
    stream.push(2);
    stream.destroy(boom);
    await turns();
    subscriber.assertNoErrors().requestMore(2).assertFailure(boom, 1, 2);
  });

  test('a stream that closes before its end is an error', async () => {
    const stream = objects();
    const result = readAll(fromReadable(stream));
    stream.push(1);
    stream.destroy();
    expect(await result).toMatchObject({ values: [1], error: { code: 'ERR_STREAM_PREMATURE_CLOSE' } });
  });

  test('a truncated HTTP response is an error, and cancelling one is quiet', async () => {
    const server = createServer((request, response) => {
      response
        .writeHead(200, { 'content-length': 10 })
        .write('abc', () => request.url === '/cut' && response.destroy());
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const open = (path) => new Promise<IncomingMessage>((resolve) => get({ host: '127.0.0.1', port, path }, resolve));
    const cut = await readAll(fromReadable(await open('/cut')));
    (await pipe(fromReadable(await open('/open')), testSubscribe()).awaitCount(1)).cancel();
    await once(server.close(), 'close');
    expect(cut).toMatchObject({ values: [Buffer.from('abc')], error: { code: 'ECONNRESET' } });
  });

  test('a server can still respond after it cancels the body of a request', async () => {
    const server = createServer(async (request, response) => {
      response.end(await firstValueFrom(fromReadable(request)));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const upload = post({ host: '127.0.0.1', port: (server.address() as AddressInfo).port, method: 'POST' });
    upload.write('abc');
    const [response] = await once(upload, 'response');
    const body = await buffer(response);
    upload.destroy();
    server.close().closeAllConnections();
    expect(String(body)).toBe('abc');
  });

  test('a stream that failed before the subscription gives its own error', async () => {
    const stream = createReadStream(`${__filename}.missing`);
    const source = fromReadable(stream);
    await new Promise<void>((resolve) => stream.on('close', resolve));
    expect((await readAll(source)).error).toMatchObject({ code: 'ENOENT' });
  });

  test('a stream that is destroyed, used up or in use is an error', async () => {
    const used = fromReadable(Readable.from([1]));
    await readAll(used);
    const busy = fromReadable(objects());
    const first = pipe(busy, testSubscribe());
    const results = await Promise.all([fromReadable(objects().destroy()), used, busy].map(readAll));
    const codes = results.map(({ error }) => (error as { code: string }).code);
    expect(codes).toEqual(['ERR_STREAM_CLOSED', 'ERR_STREAM_CLOSED', 'ERR_STREAM_LOCKED']);
    first.assertNoErrors();
  });

  test.each([
    ['from', 'from'],
    ['from', 'fromReadable'],
    ['fromReadable', 'from'],
  ])('while %s reads a stream, %s is refused and takes nothing from it', async (first, second) => {
    const stream = Readable.from([1, 2, 3]);
    const [kept, refused] = await Promise.all(
      [first, second].map((name) => readAll(name === 'from' ? from(stream) : fromReadable(stream))),
    );
    expect(kept).toEqual({ values: [1, 2, 3] });
    expect(refused).toMatchObject({ values: [], error: { code: 'ERR_STREAM_LOCKED' } });
  });

  test('a cancel from onSubscribe destroys a given stream, and makes no new one', () => {
    const [stream, make] = [objects(), jest.fn(objects)];
    for (const given of [stream, make]) {
      fromReadable(given).subscribe({ onSubscribe: (s) => s.cancel(), onNext() {}, onError() {}, onComplete() {} });
    }
    expect([stream.destroyed, make.mock.calls]).toEqual([true, []]);
  });

  test('a failure to close after cancel is reported', async () => {
    fromReadable(new Readable({ read() {}, destroy: (_, done) => done(boom) }))
      .subscribe()
      .dispose();
    await turns();
    expect(takeUndeliverable()).toEqual([boom]);
  });

  test('the other half of a duplex stays open at the end', async () => {
    const duplex = new Duplex({ read: () => void duplex.push(null), write() {} });
    expect([await readAll(fromReadable(duplex)), duplex.writable]).toEqual([{ values: [] }, true]);
  });

  test('what is not a stream is refused by name', async () => {
    expect(() => fromReadable(wrong('a.txt'))).toThrow('fromReadable: stream must be a Node Readable, got "a.txt"');
    expect((await readAll(fromReadable(wrong(() => 1)))).error).toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  });
});

describe('toReadable', () => {
  test('starts at the first read, fills its buffer, and cancels when destroyed', async () => {
    const probe = counting();
    const stream = pipe(probe.source, toReadable({ highWaterMark: 4 }));
    await turns();
    expect(probe.started).toBe(0);
    stream.read();
    await turns();
    stream.destroy();
    expect(probe).toMatchObject({ produced: 4, stopped: 1 });
  });

  test.each([0, 1, 16])('the items come before the error, with highWaterMark %i', async (highWaterMark) => {
    const open = () => pipe(failingAfter([1, 2, 3], boom), toReadable({ highWaterMark }));
    const filled = open();
    filled.read(0);
    await turns();
    expect(await readAll(filled)).toEqual({ values: [1, 2, 3], error: boom });
    const seen: unknown[] = [];
    await once(
      open().on('data', (x) => seen.push(x)),
      'error',
    );
    expect(seen).toEqual([1, 2, 3]);
  });

  test('a reader that waits for more bytes gets the error', async () => {
    const input = manual();
    const stream = pipe(input.source, toReadable({ objectMode: false }));
    stream.on('readable', () => stream.read(10));
    await turns();
    input.next('abc');
    await turns();
    input.error(boom);
    expect(await once(stream, 'error')).toEqual([boom]);
  });

  test('as bytes, empty chunks and split characters do not stall it', async () => {
    const chunks = just<unknown[]>('', '', '', ...Array.from(Buffer.from('😀'), (byte) => Uint8Array.of(byte)));
    expect(String(await buffer(pipe(chunks, toReadable({ objectMode: false }))))).toBe('😀');
    expect(await readAll(pipe(chunks, toReadable({ objectMode: false, encoding: 'utf8' })))).toEqual({
      values: ['😀'],
    });
  });

  test('null and a falsy error are not taken for the end', async () => {
    const withNull = await readAll(pipe(just(1, null, 2), toReadable()));
    expect(withNull).toMatchObject({ values: [1], error: { code: 'ERR_NULL_ITEM' } });
    const falsy = await readAll(pipe(failingAfter([], 0), toReadable()));
    expect(falsy.error).toMatchObject({ code: 'ERR_FALSY_ERROR', cause: 0 });
  });

  test('the signal cancels, and starts no work when it is already aborted', async () => {
    const input = manual();
    const controller = new AbortController();
    const run = () => readAll(pipe(input.source, toReadable({ signal: controller.signal })));
    const running = run();
    controller.abort(boom);
    for (const { error } of [await running, await run()]) expect(error).toMatchObject({ cause: boom });
    expect(input).toMatchObject({ subscriptions: 1, teardowns: 1 });
  });

  test('a long stream arrives whole through pipe', async () => {
    const copy = pipe(range(0, 1000), toReadable()).pipe(new PassThrough({ objectMode: true }));
    expect((await readAll(copy)).values).toEqual([...Array(1000).keys()]);
  });

  test.each([{ highWaterMark: Infinity }, { objectMode: 1 }, { encoding: 'utf-9' }, { signal: {} }])(
    '%j is refused by name',
    (options) => expect(() => toReadable(wrong(options))).toThrow(/^toReadable: \w+ must be/),
  );
});
