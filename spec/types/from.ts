import type { ReadableStream as NodeWebStream } from 'node:stream/web';
import { expectTypeOf } from 'expect-type';
import * as rx from 'rxjs';
import { concatMap, from, just, pipe, range, type Flowable, type Single } from '../../index.js';

declare const generator: Generator<number, string>;
declare const asyncGenerator: AsyncGenerator<number, string>;
declare const nodeWebStream: NodeWebStream<number>;

expectTypeOf(from([1, 2] as const)).toEqualTypeOf<Flowable<1 | 2>>();
expectTypeOf(from(new Uint8Array(1))).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from('ab')).toEqualTypeOf<Flowable<string>>();
expectTypeOf(from(new Map([['a', 1]]))).toEqualTypeOf<Flowable<[string, number]>>();
expectTypeOf(from(generator)).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from(asyncGenerator)).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from(new ReadableStream<number>())).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from(new ReadableStream<Uint8Array>())).toEqualTypeOf<Flowable<Uint8Array>>();
expectTypeOf(from(nodeWebStream)).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from(Promise.resolve(1))).toEqualTypeOf<Single<number>>();
expectTypeOf(from(just(1))).toEqualTypeOf<Single<number>>();
// @ts-expect-error A number is no stream.
from(1);
// @ts-expect-error Nor is a plain object.
from({ length: 1 });

expectTypeOf(from(rx.of(1))).toEqualTypeOf<Flowable<number>>();
expectTypeOf(from(new rx.BehaviorSubject('a'))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    range(0, 2),
    concatMap((x) => rx.of(String(x))),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(rx.from(range(0, 2))).toEqualTypeOf<rx.Observable<number>>();
expectTypeOf(rx.of(1).pipe(rx.mergeMap((x) => just(String(x))))).toEqualTypeOf<rx.Observable<string>>();
