import { expectTypeOf } from 'expect-type';
import {
  asyncScheduler,
  catchError,
  debounceTime,
  empty,
  every,
  finalize,
  find,
  forkJoin,
  mergeMap,
  of,
  pipe,
  race,
  tap,
  throttleTime,
  toArray,
  type Completable,
  type Flowable,
  type Maybe,
  type Single,
} from '../../index.js';

declare const many: Flowable<number>;
declare const single: Single<string>;
declare const singles: Single<string>[];
declare const byName: Record<string, Single<string>>;

expectTypeOf(of()).toEqualTypeOf<Completable>();
expectTypeOf(of(1)).toEqualTypeOf<Single<number>>();
expectTypeOf(of(1, 'a')).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(pipe(single, tap(console.log), finalize(console.log))).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(single, tap({ next: console.log }), tap({ next: (text) => text.trim(), finalize() {} })),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    many,
    tap((x) => x.toFixed(), console.error),
  ),
).toEqualTypeOf<Flowable<number>>();
// @ts-expect-error the callback is for other items
many.pipe(tap((text: string) => text));

expectTypeOf(
  pipe(
    single,
    mergeMap(async (text) => text.length, 2),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    catchError(() => of(0)),
  ),
).toEqualTypeOf<Single<string | number>>();
expectTypeOf(
  pipe(
    single,
    catchError(() => empty()),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    many,
    catchError((_, caught) => caught),
  ),
).toEqualTypeOf<Flowable<number>>();

expectTypeOf(pipe(many, toArray())).toEqualTypeOf<Single<number[]>>();
expectTypeOf(
  pipe(
    many,
    every((x) => x > 0),
  ),
).toEqualTypeOf<Single<boolean>>();
expectTypeOf(
  pipe(
    many,
    find((x) => x > 0),
  ),
).toEqualTypeOf<Single<number | undefined>>();
expectTypeOf(
  pipe(
    of(1, 'a'),
    find((x) => typeof x === 'string'),
  ),
).toEqualTypeOf<Single<string | undefined>>();

expectTypeOf(pipe(single, debounceTime(5, asyncScheduler))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, throttleTime(5, undefined, { leading: false }))).toEqualTypeOf<Maybe<string>>();

expectTypeOf(forkJoin([single, Promise.resolve(1)])).toEqualTypeOf<Single<[string, number]>>();
expectTypeOf(forkJoin([single, many])).toEqualTypeOf<Maybe<[string, number]>>();
expectTypeOf(forkJoin(single, many)).toEqualTypeOf<Maybe<[string, number]>>();
expectTypeOf(forkJoin(single)).toEqualTypeOf<Single<[string]>>();
expectTypeOf(forkJoin(singles)).toEqualTypeOf<Maybe<string[]>>();
expectTypeOf(forkJoin({ single, n: of(1) })).toEqualTypeOf<Single<{ single: string; n: number }>>();
expectTypeOf(forkJoin({ single, many })).toEqualTypeOf<Maybe<{ single: string; many: number }>>();
expectTypeOf(forkJoin(byName)).toEqualTypeOf<Maybe<Record<string, string>>>();
// @ts-expect-error a number is no input
forkJoin({ n: 1 });

expectTypeOf(race([single, of(1)])).toEqualTypeOf<Single<string | number>>();
expectTypeOf(race(single, many)).toEqualTypeOf<Flowable<string | number>>();
