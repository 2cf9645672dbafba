import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import { clearImmediate, setImmediate } from 'node:timers';
import { types } from 'node:util';
import { invalidArgument } from '../../src/errors/arguments.js';
import { FlumeError } from '../../src/errors/errors.js';
import { reportUndeliverable, runCleanup } from '../../src/errors/report.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { discard } from '../../src/stages/discard.js';
import { completeEmpty, DeferredScalarSubscription } from '../../src/stages/scalar.js';
import type { Receiver } from '../../src/stages/sinks.js';
import { IDLE, type Sink, type Upstream } from '../../src/stages/stage.js';
import { HttpResponse } from './http-response.js';

/**
 * Makes a Completable that writes the items as the body of an HTTP/1 or HTTP/2 response, and ends it. Set the status
 * and headers first, with `statusCode` and `setHeader`.
 *
 * A client that leaves cancels the source, and the result completes. An error or a cancel before the headers are sent
 * leaves the response untouched, for you or your framework to answer. A later one aborts the response, so that the
 * client cannot take a part of the body for the whole. A response that has no body, as to `HEAD`, ends at the first item.
 *
 * ```text
 * source                       -a--b-|
 * toServerResponse(response)   --------|
 * ```
 *
 * **Backpressure:** asks for one item at a time, and waits while the client is behind.
 *
 * @example
 * ```ts no-run
 * import { createServer } from 'node:http';
 * import { map, pipe, range } from 'rxflume';
 * import { toServerResponse } from 'rxflume/node';
 *
 * createServer((request, response) => {
 *   pipe(
 *     range(1, 1_000_000),
 *     map((n) => `${n}\n`),
 *     toServerResponse(response),
 *   ).subscribe({ error: () => response.headersSent || response.writeHead(500).end() });
 * }).listen(8080, '127.0.0.1');
 * ```
 */
export function toServerResponse(
  response: ServerResponse | Http2ServerResponse,
): Operator<string | Uint8Array, never, 'none'> {
  if (typeof response?.writeHead !== 'function' || typeof response.write !== 'function') {
    const expected = 'a response of node:http or node:http2 (in Fastify, reply.raw)';
    throw invalidArgument('toServerResponse', 'response', expected, response);
  }
  return receiverOperator<string | Uint8Array, never>(
    'toServerResponse',
    (downstream) => new Responder(downstream, new HttpResponse(response)),
  );
}

class Responder implements Receiver<string | Uint8Array> {
  private readonly result: DeferredScalarSubscription<never>;
  private upstream: Upstream = IDLE;
  /** Set for as long as the response is this subscription's to finish or abort. */
  private unwatch: (() => void) | undefined = undefined;
  private turn: NodeJS.Immediate | undefined = undefined;
  private full = false;
  private ending: unknown = EMPTY;

  constructor(
    private readonly downstream: Sink<never>,
    private readonly response: HttpResponse,
  ) {
    this.result = new DeferredScalarSubscription(downstream, this);
  }

  onSubscribe(upstream: Upstream): void {
    const { response, result } = this;
    this.upstream = upstream;
    this.downstream.onSubscribe(result);
    if (response.ended || response.disconnected) return this.onClose();
    this.unwatch = response.watch(
      () => this.onDrain(),
      () => this.onClose(),
    );
    if (result.done) this.cancel();
    else if (response.started && response.bodiless) this.onComplete();
    else upstream.request(1);
  }

  onNext(chunk: string | Uint8Array): void {
    const response = this.response;
    if (typeof chunk !== 'string' && !types.isUint8Array(chunk)) {
      return this.onError(invalidArgument('toServerResponse', 'each item', 'a string or a Uint8Array', chunk));
    }
    if (response.ended || response.disconnected) {
      discard(this.downstream, chunk);
      return this.onClose();
    }
    // Node drops such writes and never pushes back, so an endless source would never stop.
    if (response.bodiless) return this.onComplete();
    try {
      // An empty write would send the headers.
      this.full = chunk.length > 0 && !response.write(chunk);
    } catch (error) {
      return this.onError(error);
    }
    if (!this.full) this.upstream.request(1);
  }

  onError(error: unknown): void {
    this.ending = error;
    this.upstream.cancel();
    // One turn hands the last writes to the network. To wait for them all would be to wait on a client that has stalled.
    if (this.response.started) this.nextTurn(() => this.fail());
    else this.fail();
  }

  onComplete(): void {
    this.ending = COMPLETE;
    this.upstream.cancel();
    try {
      this.response.end();
    } catch (error) {
      this.onError(error);
    }
  }

  /** Runs on cancel and before the terminal signal. */
  cancel(): void {
    const { unwatch, ending, response } = this;
    this.unwatch = undefined;
    this.ending = EMPTY;
    clearImmediate(this.turn);
    unwatch?.();
    if (unwatch && response.started) runCleanup(() => response.abort());
    this.upstream.cancel();
    if (ending !== EMPTY && ending !== COMPLETE) reportUndeliverable(ending);
  }

  private onDrain(): void {
    if (!this.full || this.ending !== EMPTY) return;
    this.full = false;
    // A fast client drains with no turn of the event loop, so a synchronous source would shut all the others out.
    this.nextTurn(() => this.upstream.request(1));
  }

  private onClose(): void {
    if (this.result.done) return;
    if (this.ending !== EMPTY && this.ending !== COMPLETE) return this.fail();
    this.unwatch?.();
    this.unwatch = undefined;
    if (this.ending === COMPLETE || !this.response.ended) return completeEmpty(this.result);
    this.result.fail(new FlumeError('toServerResponse: other code has ended the response', 'ERR_STREAM_CLOSED'));
  }

  private fail(): void {
    const error = this.ending;
    this.ending = EMPTY;
    this.result.fail(error);
  }

  private nextTurn(task: () => void): void {
    clearImmediate(this.turn);
    this.turn = setImmediate(task);
  }
}
