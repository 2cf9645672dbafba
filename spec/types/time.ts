import { expectTypeOf } from 'expect-type';
import {
  asyncScheduler,
  audit,
  debounce,
  delay,
  delaySubscription,
  just,
  observeOn,
  pipe,
  rateLimit,
  sample,
  subscribeOn,
  throttleFirst,
  throttleLast,
  throttleLatest,
  timeInterval,
  timeout,
  timer,
  timestamp,
  unsubscribeOn,
  type Completable,
  type Flowable,
  type Maybe,
  type Single,
  type TimeInterval,
  type Timestamped,
} from '../../index.js';

declare const single: Single<number>;
declare const maybe: Maybe<number>;
declare const completable: Completable;
declare const many: Flowable<number>;

// What only moves an item in time keeps the type.
expectTypeOf(pipe(single, delay(1), delaySubscription(timer(1)), rateLimit(1, 1), timeout(1))).toEqualTypeOf<
  Single<number>
>();
expectTypeOf(pipe(completable, delay(1), delaySubscription(1), timeout(1))).toEqualTypeOf<Completable>();
expectTypeOf(
  pipe(maybe, observeOn(asyncScheduler), subscribeOn(asyncScheduler), unsubscribeOn(asyncScheduler)),
).toEqualTypeOf<Maybe<number>>();

// These always emit the first or the last item; sampling may emit neither.
expectTypeOf(pipe(single, debounce(1), throttleFirst(1), throttleLatest(1))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(single, audit(1))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(single, sample(timer(1)))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(single, throttleLast(1))).toEqualTypeOf<Maybe<number>>();

// The functions get the item's type.
expectTypeOf(
  pipe(
    many,
    delay((x) => timer(x)),
    audit((x) => timer(x)),
    debounce((x) => timer(x)),
    timeout((x) => timer(x)),
  ),
).toEqualTypeOf<Flowable<number>>();

// A timeout with a fallback is the union.
expectTypeOf(pipe(single, timeout(1, { fallback: just('late') }))).toEqualTypeOf<Single<number | string>>();
expectTypeOf(pipe(single, timeout(1, { fallback: Promise.resolve(null) }))).toEqualTypeOf<Single<number | null>>();
expectTypeOf(pipe(single, timeout(1, { fallback: completable }))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(completable, timeout(1, { fallback: single }))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(
  pipe(
    single,
    timeout((x) => timer(x), { fallback: ['late'] }),
  ),
).toEqualTypeOf<Flowable<number | string>>();
expectTypeOf(pipe(single, timeout(1, { first: timer(5) }))).toEqualTypeOf<Single<number>>();

expectTypeOf(pipe(single, timestamp())).toEqualTypeOf<Single<Timestamped<number>>>();
expectTypeOf(pipe(many, timeInterval())).toEqualTypeOf<Flowable<TimeInterval<number>>>();

// @ts-expect-error The function returns a stream, not milliseconds.
delay((x: number) => x);
// @ts-expect-error A string is no duration, though it is iterable.
sample('100');
// @ts-expect-error The fallback is a stream, not a function.
timeout(1, { fallback: () => single });
// @ts-expect-error The period is required.
rateLimit(10);
