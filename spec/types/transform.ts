import { expectTypeOf } from 'expect-type';
import {
  cast,
  defaultIfEmpty,
  dematerialize,
  distinct,
  distinctUntilChanged,
  empty,
  filter,
  hide,
  ignoreElements,
  map,
  mapOptional,
  materialize,
  ofType,
  pairwise,
  pipe,
  scan,
  scanWith,
  skip,
  skipFor,
  skipLast,
  skipLastFor,
  skipUntil,
  skipWhile,
  sorted,
  switchIfEmpty,
  take,
  takeFor,
  takeLast,
  takeLastFor,
  takeUntil,
  takeWhile,
  toPromise,
  type Completable,
  type Flowable,
  type Maybe,
  type Notification,
  type Single,
} from '../../index.js';

declare const many: Flowable<number>;
declare const one: Single<number>;
declare const maybe: Maybe<number>;
declare const mixed: Flowable<string | number>;
declare const users: Flowable<{ id: number; name: string }>;

const isString = (x: string | number): x is string => typeof x === 'string';

// Narrowing.
expectTypeOf(pipe(mixed, filter(isString))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    mixed,
    filter((x) => typeof x === 'number'),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(mixed, takeWhile(isString))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(mixed, takeWhile(isString, { inclusive: true }))).toEqualTypeOf<Flowable<string | number>>();
expectTypeOf(pipe(mixed, skipWhile(isString))).toEqualTypeOf<Flowable<string | number>>();
expectTypeOf(pipe(mixed, ofType(String))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(one, ofType(RangeError))).toEqualTypeOf<Maybe<RangeError>>();
expectTypeOf(pipe(one, ofType(Date))).toEqualTypeOf<Maybe<Date>>();
expectTypeOf(
  pipe(
    one,
    mapOptional((x) => (x > 1 ? String(x) : x ? null : undefined)),
  ),
).toEqualTypeOf<Maybe<string>>();

// A Single stays one.
expectTypeOf(pipe(one, map(String))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(one, cast<1 | 2>())).toEqualTypeOf<Single<1 | 2>>();
expectTypeOf(
  pipe(
    one,
    hide(),
    sorted(),
    scan((a, x) => a + x),
  ),
).toEqualTypeOf<Single<number>>();

// A Single becomes a Maybe.
expectTypeOf(pipe(one, take(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, takeLast(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, takeUntil(many))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, takeFor(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, takeLastFor(1, { count: 1 }))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, skip(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, skipLast(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, skipUntil(Promise.resolve()))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, skipFor(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, skipLastFor(1))).toEqualTypeOf<Maybe<number>>();

// Empty streams.
expectTypeOf(pipe(many, ignoreElements())).toEqualTypeOf<Completable>();
expectTypeOf(pipe(maybe, defaultIfEmpty(0))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(many, defaultIfEmpty(null))).toEqualTypeOf<Flowable<number | null>>();
expectTypeOf(pipe(empty(), defaultIfEmpty('a'))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(maybe, switchIfEmpty(Promise.resolve('a')))).toEqualTypeOf<Single<number | string>>();
expectTypeOf(pipe(maybe, switchIfEmpty(maybe))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(maybe, switchIfEmpty([1, 2]))).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(one, switchIfEmpty(many))).toEqualTypeOf<Single<number>>();

// One item more.
expectTypeOf(
  pipe(
    one,
    scanWith(
      () => '',
      (text, x) => text + x.toFixed(),
    ),
  ),
).toEqualTypeOf<Flowable<string>>();
expectTypeOf(
  pipe(
    empty(),
    scanWith(
      () => 0,
      (n) => n,
    ),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(one, materialize())).toEqualTypeOf<Flowable<Notification<number>>>();
expectTypeOf(pipe(empty(), materialize())).toEqualTypeOf<Single<Notification<never>>>();
expectTypeOf(pipe(many, materialize(), dematerialize())).toEqualTypeOf<Flowable<number>>();

// Callbacks get their types from the source.
expectTypeOf(pipe(many, pairwise())).toEqualTypeOf<Flowable<[number, number]>>();
expectTypeOf(
  pipe(
    users,
    distinct((user) => user.id),
    distinctUntilChanged((a, b) => a.id === b.id),
    distinctUntilChanged(undefined, (user) => user.name),
    distinctUntilChanged(
      (a, b) => a.length === b.length,
      (user: { id: number; name: string }) => user.name,
    ),
    sorted((a, b) => a.id - b.id),
  ),
).toEqualTypeOf<typeof users>();

// @ts-expect-error objects have no default order
pipe(users, sorted());
pipe(
  many,
  // @ts-expect-error a comparator returns a number
  sorted((a, b) => a > b),
);
// @ts-expect-error the items are not notifications
pipe(many, dematerialize());
pipe(
  many,
  // @ts-expect-error the predicate is for another type
  takeWhile((x: string) => x),
);
pipe(
  one,
  scanWith(
    () => 0,
    (a, x) => a + x,
  ),
  // @ts-expect-error the seed and the item make two
  toPromise(),
);
// @ts-expect-error a duration is no notifier
takeUntil(100);
// @ts-expect-error it takes a class
ofType('string');
