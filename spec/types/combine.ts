import { expectTypeOf } from 'expect-type';
import {
  amb,
  ambWith,
  andThen,
  combineLatest,
  concat,
  concatDelayError,
  concatEager,
  concatWith,
  endWith,
  merge,
  mergeDelayError,
  mergeWith,
  pipe,
  sequenceEqual,
  startWith,
  toPromise,
  withLatestFrom,
  zip,
  zipWith,
  type Completable,
  type Flowable,
  type Maybe,
  type Single,
} from '../../index.js';

declare const many: Flowable<number>;
declare const single: Single<string>;
declare const maybe: Maybe<boolean>;
declare const completable: Completable;
declare const singles: Single<string>[];
declare const completables: Completable[];
expectTypeOf(merge(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(merge(completable, single)).toEqualTypeOf<Single<string>>();
expectTypeOf(merge(single, single)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(merge(many, ['a'])).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(mergeDelayError(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(mergeDelayError(completable, single)).toEqualTypeOf<Single<string>>();
expectTypeOf(mergeDelayError(single, single)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(mergeDelayError(many, ['a'])).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(concat(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(concat(completable, single)).toEqualTypeOf<Single<string>>();
expectTypeOf(concat(single, single)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(concat(many, ['a'])).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(concatDelayError(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(concatDelayError(completable, single)).toEqualTypeOf<Single<string>>();
expectTypeOf(concatDelayError(single, single)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(concatDelayError(many, ['a'])).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(concatEager(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(concatEager(completable, single)).toEqualTypeOf<Single<string>>();
expectTypeOf(concatEager(single, single)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(concatEager(many, ['a'])).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(merge()).toEqualTypeOf<Completable>();
expectTypeOf(merge(...completables)).toEqualTypeOf<Completable>();
expectTypeOf(concat(...singles)).toEqualTypeOf<Flowable<string>>();
expectTypeOf(concat(maybe, completable)).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(concat(maybe, maybe)).toEqualTypeOf<Flowable<boolean>>();
// @ts-expect-error a number is no input
merge(many, 1);
// @ts-expect-error there are two items
pipe(concat(single, single), toPromise());

expectTypeOf(pipe(completable, mergeWith(completable))).toEqualTypeOf<Completable>();
expectTypeOf(pipe(single, mergeWith(completable))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, mergeWith(many, maybe))).toEqualTypeOf<Flowable<string | number | boolean>>();
expectTypeOf(pipe(completable, concatWith(single))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, concatWith(single))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(many, startWith(null))).toEqualTypeOf<Flowable<number | null>>();
expectTypeOf(pipe(single, startWith('a'))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(single, startWith())).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(completable, endWith(1))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(completable, endWith(1, 'a'))).toEqualTypeOf<Flowable<number | string>>();

expectTypeOf(pipe(completable, andThen(completable))).toEqualTypeOf<Completable>();
expectTypeOf(pipe(many, andThen(single))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, andThen(maybe))).toEqualTypeOf<Maybe<boolean>>();
expectTypeOf(pipe(single, andThen(many))).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(completable, andThen(Promise.resolve(1)))).toEqualTypeOf<Single<number>>();
// @ts-expect-error it takes a stream, not a callback
andThen(() => single);

expectTypeOf(amb(single, Promise.resolve(1))).toEqualTypeOf<Single<string | number>>();
expectTypeOf(amb(completable, completable)).toEqualTypeOf<Completable>();
expectTypeOf(amb(single, completable)).toEqualTypeOf<Maybe<string>>();
expectTypeOf(amb(single, many)).toEqualTypeOf<Flowable<string | number>>();
expectTypeOf(amb(...singles)).toEqualTypeOf<Maybe<string>>();
expectTypeOf(amb(single, ...singles)).toEqualTypeOf<Single<string>>();
expectTypeOf(amb()).toEqualTypeOf<Completable>();
expectTypeOf(pipe(single, ambWith(single))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, ambWith(maybe))).toEqualTypeOf<Maybe<string | boolean>>();

expectTypeOf(zip([single, Promise.resolve(1)])).toEqualTypeOf<Single<[string, number]>>();
expectTypeOf(zip([single, many])).toEqualTypeOf<Maybe<[string, number]>>();
expectTypeOf(zip([many, ['a']], { prefetch: 1 })).toEqualTypeOf<Flowable<[number, string]>>();
expectTypeOf(zip([single, single], (a, b) => a.length + b.length)).toEqualTypeOf<Single<number>>();
expectTypeOf(zip([completable, completable], () => 1)).toEqualTypeOf<Flowable<number, 'none'>>();
expectTypeOf(zip([single, maybe] as const)).toEqualTypeOf<Maybe<[string, boolean]>>();
expectTypeOf(zip(singles)).toEqualTypeOf<Maybe<string[]>>();
// @ts-expect-error the first item is a string
zip([single, many], (a: number, b: number) => a + b);
// @ts-expect-error the inputs go in an array
zip(single, single);
expectTypeOf(pipe(single, zipWith(single))).toEqualTypeOf<Single<[string, string]>>();
expectTypeOf(
  pipe(
    many,
    zipWith(single, (x, text) => text.repeat(x)),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(pipe(many, zipWith(many))).toEqualTypeOf<Flowable<[number, number]>>();

expectTypeOf(combineLatest([single, Promise.resolve(1)])).toEqualTypeOf<Single<[string, number]>>();
expectTypeOf(combineLatest([single, maybe], { delayErrors: true })).toEqualTypeOf<Maybe<[string, boolean]>>();
expectTypeOf(combineLatest([single, many], (text, x) => text.repeat(x))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(combineLatest([many, single, maybe])).toEqualTypeOf<Flowable<[number, string, boolean]>>();
expectTypeOf(combineLatest(singles)).toEqualTypeOf<Maybe<string[]>>();
// @ts-expect-error there is one input
combineLatest([single], (a: string, b: string) => a + b);
expectTypeOf(pipe(single, withLatestFrom(many))).toEqualTypeOf<Maybe<[string, number]>>();
expectTypeOf(
  pipe(
    many,
    withLatestFrom(single, (x, text) => text.repeat(x)),
  ),
).toEqualTypeOf<Flowable<string>>();

expectTypeOf(sequenceEqual(many, ['a'], (x, text) => x === text.length)).toEqualTypeOf<Single<boolean>>();
// @ts-expect-error the items are numbers
sequenceEqual(many, many, (a: string, b: string) => a === b);
