import { expectTypeOf } from 'expect-type';
import {
  all,
  any,
  collect,
  contains,
  count,
  elementAt,
  elementAtOrDefault,
  first,
  firstElement,
  firstOrDefault,
  isEmpty,
  last,
  lastElement,
  lastOrDefault,
  max,
  min,
  pipe,
  reduce,
  reduceWith,
  single,
  singleElement,
  singleOrDefault,
  sum,
  toList,
  toMap,
  toMultimap,
  toPromise,
  toSortedList,
  type Flowable,
  type Maybe,
  type Single,
} from '../../index.js';

type User = { id: number; name: string };
declare const many: Flowable<number>;
declare const mixed: Flowable<string | number>;
declare const users: Flowable<User>;

// Containers.
expectTypeOf(pipe(many, toList(), toPromise())).toEqualTypeOf<Promise<number[]>>();
expectTypeOf(pipe(many, toSortedList())).toEqualTypeOf<Single<number[]>>();
expectTypeOf(
  pipe(
    users,
    toSortedList((a, b) => a.id - b.id),
  ),
).toEqualTypeOf<Single<User[]>>();
expectTypeOf(
  pipe(
    users,
    toMap((user) => user.id),
  ),
).toEqualTypeOf<Single<Map<number, User>>>();
expectTypeOf(
  pipe(
    users,
    toMap(
      (user) => user.id,
      (user) => user.name,
    ),
  ),
).toEqualTypeOf<Single<Map<number, string>>>();
expectTypeOf(
  pipe(
    users,
    toMultimap((user) => user.name),
  ),
).toEqualTypeOf<Single<Map<string, User[]>>>();
expectTypeOf(
  pipe(
    users,
    toMultimap(
      (user) => user.name,
      (user) => user.id,
    ),
  ),
).toEqualTypeOf<Single<Map<string, number[]>>>();
expectTypeOf(
  pipe(
    users,
    collect(
      () => new Set<number>(),
      (ids, user) => ids.add(user.id),
    ),
  ),
).toEqualTypeOf<Single<Set<number>>>();

// Folds: a Maybe when an empty source gives nothing.
expectTypeOf(
  pipe(
    many,
    reduce((a, x) => a + x),
  ),
).toEqualTypeOf<Maybe<number>>();
expectTypeOf(
  pipe(
    many,
    reduce((text, x) => text + x, ''),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    many,
    reduceWith(
      () => '',
      (text, x) => text + x,
    ),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(users, count())).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(many, sum())).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(many, min(), toPromise())).toEqualTypeOf<Promise<number | undefined>>();
expectTypeOf(
  pipe(
    users,
    max((a, b) => a.id - b.id),
  ),
).toEqualTypeOf<Maybe<User>>();

// Questions.
expectTypeOf(
  pipe(
    users,
    all((user) => user.name),
  ),
).toEqualTypeOf<Single<boolean>>();
expectTypeOf(
  pipe(
    users,
    any((user, index) => user.id === index),
  ),
).toEqualTypeOf<Single<boolean>>();
expectTypeOf(pipe(mixed, contains(1))).toEqualTypeOf<Single<boolean>>();
expectTypeOf(pipe(users, isEmpty())).toEqualTypeOf<Single<boolean>>();

// One item, narrowed by a guard or widened by a default.
expectTypeOf(pipe(mixed, first())).toEqualTypeOf<Single<string | number>>();
expectTypeOf(
  pipe(
    mixed,
    first((x) => typeof x === 'string'),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    mixed,
    last((x) => typeof x === 'number'),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    mixed,
    single((x) => typeof x === 'number'),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    users,
    single((user) => user.id > 1),
  ),
).toEqualTypeOf<Single<User>>();
expectTypeOf(pipe(many, elementAt(1))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(many, firstOrDefault(0))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(many, lastOrDefault(null))).toEqualTypeOf<Single<number | null>>();
expectTypeOf(pipe(many, singleOrDefault(undefined))).toEqualTypeOf<Single<number | undefined>>();
expectTypeOf(pipe(many, elementAtOrDefault(1, 'a'))).toEqualTypeOf<Single<number | string>>();
expectTypeOf(pipe(many, firstElement())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(many, lastElement())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(many, singleElement())).toEqualTypeOf<Maybe<number>>();

// @ts-expect-error only numbers are summed
pipe(mixed, sum());
// @ts-expect-error objects have no default order
pipe(users, min());
// @ts-expect-error objects have no default order
pipe(users, toSortedList());
// @ts-expect-error no number is a string
pipe(many, contains('1'));
// @ts-expect-error the default is required
firstOrDefault();
// @ts-expect-error a Maybe is not a Single
export const greatest: Single<number> = pipe(many, max());
