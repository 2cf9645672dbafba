import { expectTypeOf } from 'expect-type';
import {
  concatAll,
  concatMap,
  concatMapEager,
  concatMapLatest,
  empty,
  exhaustMap,
  expand,
  filterAsync,
  flatMap,
  flatMapIterable,
  just,
  mapAsync,
  mergeAll,
  pipe,
  switchAll,
  switchMap,
  toPromise,
  type Completable,
  type Flowable,
  type InnerInput,
  type MapAsyncContext,
  type MapAsyncOptions,
  type Maybe,
  type Single,
} from '../../index.js';

declare const many: Flowable<number>;
declare const single: Single<string>;
declare const maybe: Maybe<boolean>;
declare const completable: Completable;
expectTypeOf(
  pipe(
    single,
    flatMap(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    flatMap(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    flatMap(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    flatMap(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
flatMap(() => 'text');

expectTypeOf(
  pipe(
    single,
    concatMap(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    concatMap(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    concatMap(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    concatMap(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
concatMap(() => 'text');

expectTypeOf(
  pipe(
    single,
    concatMapEager(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    concatMapEager(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    concatMapEager(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    concatMapEager(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
concatMapEager(() => 'text');

expectTypeOf(
  pipe(
    single,
    switchMap(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    switchMap(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    switchMap(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    switchMap(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
switchMap(() => 'text');

expectTypeOf(
  pipe(
    single,
    exhaustMap(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    exhaustMap(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    exhaustMap(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    exhaustMap(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
exhaustMap(() => 'text');

expectTypeOf(
  pipe(
    single,
    concatMapLatest(async (text, index) => text.length + index),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    concatMapLatest(() => maybe),
  ),
).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(
  pipe(
    many,
    concatMapLatest(() => single),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    concatMapLatest(() => completable),
  ),
).toEqualTypeOf<Completable>();
// @ts-expect-error a bare string is no stream
concatMapLatest(() => 'text');

expectTypeOf(
  pipe(
    maybe,
    flatMap(() => single, 4),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    single,
    flatMap((text) => [text]),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    flatMap((x) => (x > 0 ? single : empty())),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    single,
    flatMap((text) => (text ? just(1) : empty())),
  ),
).toEqualTypeOf<Maybe<number>>();
// @ts-expect-error a number is no stream
flatMap(() => 1);
// @ts-expect-error one stream runs at a time
switchMap(() => many, { concurrency: 2 });
pipe(
  single,
  concatMap(() => many),
  // @ts-expect-error there may be many items
  toPromise(),
);

expectTypeOf(
  pipe(
    single,
    flatMapIterable((text) => text.split(' ')),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    flatMapIterable((x, index) => new Map([[x, index]])),
  ),
).toEqualTypeOf<Flowable<[number, number]>>();
// @ts-expect-error a bare string is refused
flatMapIterable(() => 'text');
// @ts-expect-error a Flowable is no iterable
flatMapIterable(() => many);

expectTypeOf(
  pipe(
    single,
    mapAsync(async (text) => text.length),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    many,
    mapAsync((x) => (x ? x : Promise.resolve('none'))),
  ),
).toEqualTypeOf<Flowable<number | string>>();
expectTypeOf(
  pipe(
    maybe,
    mapAsync((_, context) => context),
  ),
).toEqualTypeOf<Maybe<MapAsyncContext>>();
expectTypeOf(
  pipe(
    many,
    mapAsync((_, { signal }) => signal),
  ),
).toEqualTypeOf<Flowable<AbortSignal>>();
// @ts-expect-error the concurrency is an option
mapAsync(String, 4);
expectTypeOf(
  pipe(
    single,
    mapAsync(async (text) => text.length, { key: (text) => text.trim(), settle: true }),
  ),
).toEqualTypeOf<Single<number>>();
declare const forAnyItem: MapAsyncOptions;
expectTypeOf(
  pipe(
    many,
    mapAsync(async (x) => x, forAnyItem),
  ),
).toEqualTypeOf<Flowable<number>>();
// @ts-expect-error the key is for other items
many.pipe(mapAsync(async (x) => x, { key: (text: string) => text }));

expectTypeOf(
  pipe(
    single,
    filterAsync(async (text, { index }) => text.length > index, { key: (text) => text.trim() }),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    many,
    filterAsync(async (x) => x > 0, forAnyItem),
  ),
).toEqualTypeOf<Flowable<number>>();

expectTypeOf(
  pipe(
    single,
    expand((text) => (text ? just(text.slice(1)) : empty())),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    many,
    expand(async (x) => x + 1, { concurrency: 2 }),
  ),
).toEqualTypeOf<Flowable<number>>();
pipe(
  many,
  // @ts-expect-error the items go back into the mapper
  expand(() => single),
);

expectTypeOf(pipe(just(single), mergeAll())).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(just(completable, completable), mergeAll({ concurrency: 1, delayErrors: true })),
).toEqualTypeOf<Completable>();
expectTypeOf(pipe(just(many, single), concatAll())).toEqualTypeOf<Flowable<number | string>>();
expectTypeOf(pipe(just(Promise.resolve(1)), concatAll())).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(just(maybe), switchAll())).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(pipe(just([1]), switchAll())).toEqualTypeOf<Flowable<number>>();
// @ts-expect-error numbers are no streams
pipe(many, mergeAll());
// @ts-expect-error nor are strings
pipe(single, concatAll());

// The hint for the compiler's messages must not keep generic code from making an InnerInput, or inferring from one.
export const inner = <T>(value: T): InnerInput<T> => just(value);
declare function itemOf<T>(input: InnerInput<T>): T;
expectTypeOf(itemOf(Promise.resolve(1))).toEqualTypeOf<number>();
