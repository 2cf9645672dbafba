import { expectTypeOf } from 'expect-type';
import {
  concat,
  doOnNextTry,
  filterTry,
  mapTry,
  merge,
  never,
  onErrorComplete,
  onErrorResumeNext,
  onErrorReturn,
  pipe,
  repeat,
  repeatUntil,
  repeatWhen,
  retry,
  retryWhen,
  throwError,
  toPromise,
  type Completable,
  type Flowable,
  type Maybe,
  type Single,
} from '../../index.js';

declare const single: Single<number>;
declare const maybe: Maybe<number>;
declare const completable: Completable;
declare const many: Flowable<number>;
declare const mixed: Single<number | string>;
const failing = throwError(() => 'boom');

// Recovery is the union of the source and what replaces the failure.
expectTypeOf(
  pipe(
    single,
    onErrorReturn(() => null),
  ),
).toEqualTypeOf<Single<number | null>>();
expectTypeOf(
  pipe(
    completable,
    onErrorReturn(() => 1),
  ),
).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(many, onErrorReturn(String))).toEqualTypeOf<Flowable<number | string>>();
expectTypeOf(
  pipe(
    failing,
    onErrorReturn(() => 1),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    onErrorResumeNext(async () => 'x'),
  ),
).toEqualTypeOf<Single<number | string>>();
expectTypeOf(
  pipe(
    single,
    onErrorResumeNext(() => completable),
  ),
).toEqualTypeOf<Maybe<number>>();
expectTypeOf(
  pipe(
    single,
    onErrorResumeNext(() => [1, 2]),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    single,
    onErrorResumeNext(() => failing),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    completable,
    onErrorResumeNext(() => completable),
  ),
).toEqualTypeOf<Completable>();
expectTypeOf(pipe(single, onErrorComplete())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(completable, onErrorComplete())).toEqualTypeOf<Completable>();

// Items ahead of a certain failure still count.
expectTypeOf(
  pipe(
    concat(many, failing),
    onErrorReturn(() => 1),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(concat(single, failing), retry(1), onErrorComplete())).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(merge(never(), many), onErrorComplete())).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    concat(completable, failing),
    onErrorReturn(() => 1),
  ),
).toEqualTypeOf<Single<number>>();

expectTypeOf(pipe(single, retry(), retry(3), retry({ delay: 1 }))).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    completable,
    retry(3),
    retryWhen((errors) => errors),
  ),
).toEqualTypeOf<Completable>();
// The handler's stream may complete, and the result with it.
expectTypeOf(
  pipe(
    single,
    retryWhen((errors) => errors),
  ),
).toEqualTypeOf<Maybe<number>>();

expectTypeOf(pipe(single, repeat(2))).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    maybe,
    repeatUntil(() => true),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    single,
    repeatWhen((completions) => completions),
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    completable,
    repeat(),
    repeatUntil(() => true),
    repeatWhen(() => many),
  ),
).toEqualTypeOf<Completable>();

// A handler that can skip or stop may leave no item.
expectTypeOf(
  pipe(
    single,
    mapTry((x) => x.toFixed(), 'retry'),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    single,
    mapTry(
      (x) => x.toFixed(),
      (_, n) => (n < 3 ? 'retry' : 'error'),
    ),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    single,
    mapTry((x) => x.toFixed(), 'skip'),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    single,
    mapTry(
      (x) => x.toFixed(),
      (_, n) => (n < 3 ? 'retry' : 'stop'),
    ),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    single,
    mapTry(
      (x) => x.toFixed(),
      () => 'skip',
    ),
  ),
).toEqualTypeOf<Maybe<string>>();
expectTypeOf(
  pipe(
    single,
    doOnNextTry((x) => x.toFixed(), 'error'),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(
  pipe(
    single,
    doOnNextTry((x) => x.toFixed(), 'stop'),
  ),
).toEqualTypeOf<Maybe<number>>();
expectTypeOf(
  pipe(
    mixed,
    filterTry((x) => typeof x === 'string', 'error'),
  ),
).toEqualTypeOf<Maybe<string>>();

// @ts-expect-error A repeated Single has many items.
pipe(single, repeat(2), toPromise());
// @ts-expect-error A bare string is no stream.
onErrorResumeNext(() => 'text');
// @ts-expect-error A promise would always count as true.
retry({ when: async () => false });
// @ts-expect-error There is no such action.
mapTry(String, 'ignore');
