import { createReadStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { expectTypeOf } from 'expect-type';
import { map, pipe, splitLines, toPromise, type Completable, type Flowable } from '../../index.js';
import { fromReadable, through, toReadable, toTransform, toWritable } from '../../operators/node/index.js';

declare const request: IncomingMessage;
declare const response: ServerResponse;
const bytes = fromReadable(() => createReadStream('a'));

expectTypeOf(bytes).toEqualTypeOf<Flowable<Buffer>>();
expectTypeOf(fromReadable<string>(request)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(bytes, through(createGunzip))).toEqualTypeOf<Flowable<Buffer>>();
expectTypeOf(pipe(fromReadable(request), through(createGunzip), splitLines())).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    bytes,
    through(createGunzip),
    map((chunk) => chunk.length),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(bytes, toWritable(response))).toEqualTypeOf<Completable>();
expectTypeOf(pipe(bytes, toWritable(process.stdout), toPromise())).toEqualTypeOf<Promise<undefined>>();
expectTypeOf(pipe(bytes, toReadable({ objectMode: false }))).toEqualTypeOf<Readable>();
expectTypeOf(toTransform(splitLines())).toEqualTypeOf<Duplex>();

// @ts-expect-error A duplex serves one subscriber, so it takes a function.
through(createGunzip());
// @ts-expect-error Web streams go to `from`.
fromReadable(new ReadableStream());
