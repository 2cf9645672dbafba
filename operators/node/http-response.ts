import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse, ServerHttp2Stream } from 'node:http2';

/** One view of the responses of `node:http` and `node:http2`, which differ in how they close. */
export class HttpResponse {
  private readonly raw: ServerResponse;
  /** Only for HTTP/2. */
  private readonly stream: ServerHttp2Stream | undefined;

  constructor(response: ServerResponse | Http2ServerResponse) {
    this.raw = response as ServerResponse;
    this.stream = response.req?.httpVersionMajor === 2 ? (response as Http2ServerResponse).stream : undefined;
  }

  /** The status can no longer be changed. */
  get started(): boolean {
    return this.raw.headersSent;
  }

  /** `end` has been called. In HTTP/2, `writableEnded` is also true for `HEAD`, and once the client has left. */
  get ended(): boolean {
    return this.raw.finished;
  }

  get disconnected(): boolean {
    const { raw, stream } = this;
    return stream ? stream.destroyed || stream.closed : raw.destroyed || raw.req?.socket?.destroyed === true;
  }

  get bodiless(): boolean {
    const { req, statusCode } = this.raw;
    return req?.method === 'HEAD' || statusCode === 204 || statusCode === 205 || statusCode === 304;
  }

  /** Returns the function that stops watching. `onClose` means that all is sent or the client has left, and may repeat. */
  watch(onDrain: () => void, onClose: () => void): () => void {
    const { raw, stream } = this;
    const listeners: [EventEmitter | undefined, string, () => void][] = [
      [raw, 'drain', onDrain],
      [raw, 'finish', onClose],
      [stream ?? raw, 'close', onClose],
    ];
    // A response that is queued behind another on its connection does not hear the connection close.
    if (!stream && !raw.socket) listeners.push([raw.req?.socket, 'close', onClose]);
    for (const [emitter, name, listener] of listeners) emitter?.on(name, listener);
    return () => listeners.forEach(([emitter, name, listener]) => emitter?.off(name, listener));
  }

  /** Returns false when the client is behind. */
  write(chunk: string | Uint8Array): boolean {
    return this.raw.write(chunk);
  }

  end(): void {
    this.raw.end();
  }

  /** Breaks the response off in a way that the client sees as a failure, and marks it ended, or Fastify would add a 500. */
  abort(): void {
    const { raw, stream } = this;
    if (stream) {
      // Without an error, the stream would be reset with the code for success.
      stream.destroy(new Error('The response was aborted'));
      raw.end();
    } else {
      this.closeConnection();
      raw.finished = true;
    }
  }

  private closeConnection(): void {
    const raw = this.raw;
    try {
      // With no chunks, as for HTTP/1.0, an orderly close is how a whole body ends.
      if (!raw.chunkedEncoding) raw.socket?.resetAndDestroy();
    } catch {
      // Only plain TCP can be reset.
    }
    raw.destroy();
  }
}
