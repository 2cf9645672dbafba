import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { connect, type AddressInfo, type Server, type Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import Fastify, { type FastifyInstance } from 'fastify';
import { empty, just, map, never, pipe, range, throwError, toPromise, type Flowable } from '../../../index.js';
import { toServerResponse } from '../../../operators/node/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

type Response = http.ServerResponse | http2.Http2ServerResponse;

const boom = new Error('boom');
const BLOCK = 'x'.repeat(65_536);
const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const send = (source: Flowable<string | Uint8Array>, response: Response) =>
  pipe(source, toServerResponse(response), toPromise());

function endless(chunk = BLOCK) {
  const probe = counting();
  const source = pipe(
    probe.source,
    map(() => chunk),
  );
  return { probe, source };
}

/** Waits until the source has produced nothing for a hundred turns of the event loop. */
async function stalled(probe: { produced: number }) {
  for (let quiet = 0, last = -1; quiet < 100; last = probe.produced, await turn()) {
    quiet = probe.produced === last ? quiet + 1 : 0;
  }
}

async function listen(server: Server) {
  server.on('connection', (socket: Socket) => cleanUps.push(() => socket.destroy()));
  cleanUps.push(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** A request in flight. Its body is not read until `read`, which says whether it ended in good order. */
interface Call {
  leave(): void;
  read(): Promise<{ status: number | undefined; body: string; whole: boolean }>;
}

async function drain(stream: Readable) {
  let body = '';
  try {
    for await (const chunk of stream) body += chunk;
    return { body, whole: true };
  } catch {
    return { body, whole: false };
  }
}

function call1(port: number, method = 'GET'): Call {
  const request = http.request({ host: '127.0.0.1', port, method, agent: false }).end();
  const answer = once(request, 'response').catch(() => []);
  return {
    leave: () => request.destroy(),
    async read() {
      const [response] = await answer;
      return { status: response?.statusCode, ...(await drain(response)) };
    },
  };
}

function call2(port: number, method = 'GET'): Call {
  const session = http2.connect(`http://127.0.0.1:${port}`).on('error', () => {});
  cleanUps.push(() => session.destroy());
  const stream = session.request({ ':method': method }).on('error', () => {});
  const answer = once(stream, 'response').catch(() => []);
  return {
    leave: () => stream.close(http2.constants.NGHTTP2_CANCEL),
    async read() {
      const [[headers], result] = await Promise.all([answer, drain(stream)]);
      return { status: headers?.[':status'], ...result };
    },
  };
}

describe.each([
  ['HTTP/1', () => http.createServer(), call1],
  ['HTTP/2', () => http2.createServer(), call2],
])('%s', (protocol, createServer, call) => {
  async function exchange(method?: string) {
    const server = createServer();
    const client = call(await listen(server), method);
    const [, response] = await once(server, 'request');
    return { client, response: response as http.ServerResponse };
  }

  test('it sends strings and bytes, with the status that was set', async () => {
    const { client, response } = await exchange();
    response.statusCode = 201;
    await send(just('a', '', Buffer.from('é')), response);
    expect(await client.read()).toEqual({ status: 201, body: 'aé', whole: true });
  });

  test('an empty source is an empty body', async () => {
    const { client, response } = await exchange();
    await send(empty(), response);
    expect(await client.read()).toEqual({ status: 200, body: '', whole: true });
  });

  test('a body far larger than the buffers arrives in order', async () => {
    const { client, response } = await exchange();
    const line = (n: number) => `${n}\n`.padStart(100);
    const [{ body, whole }] = await Promise.all([client.read(), send(pipe(range(0, 5000), map(line)), response)]);
    expect(whole && body === Array.from({ length: 5000 }, (_, n) => line(n)).join('')).toBe(true);
  });

  test('a client that does not read stops the source, and one that leaves cancels it quietly', async () => {
    const { client, response } = await exchange();
    const { probe, source } = endless();
    const sent = send(source, response);
    await stalled(probe);
    expect(probe.produced).toBeLessThan(500);
    client.leave();
    await sent;
    expect(probe.stopped).toBe(1);
  });

  test("the response's own timeout lets go of a client that has stalled", async () => {
    const { client, response } = await exchange();
    response.setTimeout(20, () => response.destroy(new Error('idle')));
    await send(endless().source, response);
    expect((await client.read()).whole).toBe(false);
  });

  test.each(['GET', 'HEAD'])('a client that leaves a %s before the first item is noticed', async (method) => {
    const { client, response } = await exchange(method);
    const sent = send(never(), response);
    client.leave();
    await expect(sent).resolves.toBeUndefined();
  });

  test('nothing is produced for a client that has already left', async () => {
    const { client, response } = await exchange();
    client.leave();
    await once(response, 'close');
    const { probe, source } = endless();
    await send(source, response);
    expect(probe.produced).toBe(0);
  });

  test.each([
    ['an error', throwError(() => boom), 'boom'],
    ['an error after an empty item', failingAfter([''], boom), 'boom'],
    ['an item that is not text', just(wrong(1)), 'toServerResponse: each item must be a string or a Uint8Array, got 1'],
  ])('after %s, a 500 can still be sent', async (_, source, message) => {
    const { client, response } = await exchange();
    await expect(send(source, response)).rejects.toThrow(message);
    response.writeHead(500).end('sorry');
    expect(await client.read()).toEqual({ status: 500, body: 'sorry', whole: true });
  });

  test.each([boom, undefined])('a later error, %p, aborts the response', async (error) => {
    const { client, response } = await exchange();
    const reading = client.read();
    await expect(send(failingAfter(['a', 'b'], error), response)).rejects.toBe(error);
    expect(await reading).toMatchObject({ status: 200, whole: false });
  });

  test('an error does not wait for a client that has stalled', async () => {
    const { client, response } = await exchange();
    const input = manual<string>();
    const sent = send(input.source, response);
    input.next(BLOCK.repeat(256));
    input.error(boom);
    await expect(sent).rejects.toBe(boom);
    expect((await client.read()).whole).toBe(false);
  });

  test('a cancel aborts a response that has started, and leaves one that has not', async () => {
    const { client, response } = await exchange();
    pipe(never(), toServerResponse(response), testSubscribe()).cancel();
    response.statusCode = 504;
    const input = manual<string>();
    const subscriber = pipe(input.source, toServerResponse(response), testSubscribe());
    const reading = client.read();
    input.next('a');
    await turn();
    subscriber.cancel();
    expect(await reading).toMatchObject({ status: 504, whole: false });
  });

  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 304],
  ])('%s with status %d takes one item of an endless source', async (method, status) => {
    const { client, response } = await exchange(method);
    const { probe, source } = endless();
    response.statusCode = status;
    const [answer] = await Promise.all([client.read(), send(source, response)]);
    expect(answer).toEqual({ status, body: '', whole: true });
    expect(probe).toMatchObject({ produced: 1, stopped: 1 });
  });

  test('HEAD ends at once when the headers are already sent', async () => {
    const { client, response } = await exchange('HEAD');
    response.flushHeaders();
    const [answer] = await Promise.all([client.read(), send(never(), response)]);
    expect(answer).toEqual({ status: 200, body: '', whole: true });
  });

  test('a response that other code ends is an error, before the subscription or during it', async () => {
    const { client, response } = await exchange();
    const input = manual<string>();
    const during = send(input.source, response);
    response.end('mine');
    input.next('a');
    await expect(during).rejects.toMatchObject({ code: 'ERR_STREAM_CLOSED' });
    await expect(send(just('a'), response)).rejects.toMatchObject({ code: 'ERR_STREAM_CLOSED' });
    expect(await client.read()).toEqual({ status: 200, body: 'mine', whole: true });
  });

  test('a synchronous source gives the event loop a turn each time the buffer fills', async () => {
    const { client, response } = await exchange();
    const { probe, source } = endless();
    const sent = send(source, response);
    await new Promise((resolve) => setImmediate(resolve));
    expect(probe.produced).toBeLessThanOrEqual(2);
    client.leave();
    await sent;
  });

  describe('in Fastify', () => {
    async function serve(source: Flowable<string>) {
      const logged: string[] = [];
      const logger = { level: 'warn', stream: { write: (line: string) => void logged.push(JSON.parse(line).msg) } };
      const app = Fastify({ logger, ...(protocol === 'HTTP/2' && { http2: true }) } as object) as FastifyInstance;
      const handled = new Promise((resolve) => {
        app.get('/', async (_, reply) => {
          await send(source, reply.raw).finally(() => setImmediate(resolve));
        });
      });
      await app.ready();
      return { client: call(await listen(app.server)), logged, handled };
    }

    test.each([
      ['a whole body', just('a', 'b'), { status: 200, body: 'ab', whole: true }, []],
      ['an early error', throwError(() => boom), { status: 500, body: expect.stringMatching(/boom/) }, ['boom']],
      ['a late error', failingAfter(['a'], boom), { status: 200, whole: false }, [expect.stringMatching(/errored/)]],
    ])('%s', async (_, source, answer, log) => {
      const { client, logged, handled } = await serve(source);
      expect(await client.read()).toMatchObject(answer);
      await handled;
      expect(logged).toEqual(log);
    });

    test.each(['before', 'during'])('a client that leaves %s the body logs nothing', async (when) => {
      const input = manual<string>();
      const { client, logged, handled } = await serve(input.source);
      while (!input.active) await turn();
      if (when === 'during') input.next(BLOCK);
      client.leave();
      await handled;
      expect({ logged, teardowns: input.teardowns }).toEqual({ logged: [], teardowns: 1 });
    });
  });
});

describe('on a bare connection', () => {
  async function open(requests: string, count: number) {
    const responses: Response[] = [];
    const socket = connect(await listen(http.createServer((_, response) => responses.push(response))), '127.0.0.1');
    socket.write(requests);
    while (responses.length < count) await turn();
    return { socket, responses };
  }

  test('HTTP/1.0, whose body ends with the connection, is reset by a late error', async () => {
    const { socket, responses } = await open('GET / HTTP/1.0\r\n\r\n', 1);
    const input = manual<string>();
    const sent = send(input.source, responses[0]!);
    input.next('a');
    await once(socket, 'data');
    const closing = once(socket, 'close').catch((error) => error);
    input.error(boom);
    await expect(sent).rejects.toBe(boom);
    expect(await closing).toMatchObject({ code: 'ECONNRESET' });
  });

  test('a pipelined request that waits its turn hears the client leave', async () => {
    const { socket, responses } = await open('GET / HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(2), 2);
    const sent = responses.map((response) => send(never(), response));
    socket.destroy();
    expect(await Promise.all(sent)).toEqual([undefined, undefined]);
  });
});

test('anything but a response is refused by name', () => {
  expect(() => toServerResponse(wrong({ raw: {} }))).toThrow(/^toServerResponse: response must be .*reply\.raw/);
  expect(() => toServerResponse(wrong(undefined))).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT' }));
});
