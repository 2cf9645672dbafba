import type { ServerResponse } from 'node:http';
import type { Http2ServerResponse } from 'node:http2';
import { expectTypeOf } from 'expect-type';
import { decodeServerEvents, encodeServerEvents, just, pipe } from '../../index.js';
import type { Completable, Flowable, ServerEvent } from '../../index.js';
import { toServerResponse } from '../../operators/node/index.js';

declare const response: ServerResponse | Http2ServerResponse;
declare const chunks: Flowable<Buffer>;

const events = pipe(chunks, decodeServerEvents());
expectTypeOf(events).toEqualTypeOf<Flowable<ServerEvent>>();
// Decoded events can be passed on as they are.
expectTypeOf(pipe(events, encodeServerEvents(), toServerResponse(response))).toEqualTypeOf<Completable>();

// @ts-expect-error A response takes only text and bytes.
pipe(events, toServerResponse(response));
// @ts-expect-error Data is a string.
pipe(just({ data: 1 }), encodeServerEvents());
