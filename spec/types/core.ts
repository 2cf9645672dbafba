import { expectTypeOf } from 'expect-type';
import {
  compose,
  count,
  create,
  defer,
  empty,
  filter,
  firstValueFrom,
  forEach,
  generate,
  getSync,
} from '../../index.js';
import { interval, isFlowable, just, lastValueFrom, lift, map, never, pipe, range, setHooks } from '../../index.js';
import { SpscArrayQueue, take, throwError, timer, toList, toPromise } from '../../index.js';
import type { Completable, Disposable, Flowable, Maybe, Operator, Publisher, Single } from '../../index.js';
import { marbles, TestSubscriber, testSubscribe, verifySubscriber } from '../../src/testing/index.js';

declare const many: Flowable<number>;
declare const single: Single<number>;
declare const maybe: Maybe<number>;
declare const completable: Completable;

// Twenty stages. No callback compiles unless it is given the type from the stage before.

// prettier-ignore
const piped = pipe(
  single,
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
);
expectTypeOf(piped).toEqualTypeOf<Single<number>>();

// prettier-ignore
const chained = maybe.pipe(
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
);
expectTypeOf(chained).toEqualTypeOf<Maybe<number>>();

// prettier-ignore
const composed = compose(
  map((x: number) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
  map((x) => x.toFixed()), map((x) => x.length), map((x) => x.toFixed()), map((x) => x.length),
);
expectTypeOf(pipe(many, composed)).toEqualTypeOf<Flowable<number>>();

// A twenty-first is an error, and compose is the way round it.

declare const o: Operator<number, number>;
const twenty = [o, o, o, o, o, o, o, o, o, o, o, o, o, o, o, o, o, o, o, o] as const;
expectTypeOf(pipe(many, ...twenty)).toEqualTypeOf<Flowable<number>>();
expectTypeOf(many.pipe(...twenty)).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(many, compose(...twenty), count())).toEqualTypeOf<Single<number>>();
// @ts-expect-error 21 stages
pipe(many, ...twenty, o);
// @ts-expect-error 21 stages
many.pipe(...twenty, o);
// @ts-expect-error 21 stages
compose(...twenty, o);

// Stages must fit together.

declare const trim: Operator<string, string>;
// @ts-expect-error numbers are not strings
pipe(many, trim);
// @ts-expect-error numbers are not strings
compose(o, trim);
// @ts-expect-error an array is not a Flowable
pipe([1], o);
// @ts-expect-error nothing follows a last stage
pipe(single, toPromise(), o);
// @ts-expect-error operators are not methods
many.map(String);

// Cardinalities of sources.

expectTypeOf(just()).toEqualTypeOf<Completable>();
expectTypeOf(just(1)).toEqualTypeOf<Single<number>>();
expectTypeOf(just(1, 'a')).toEqualTypeOf<Flowable<number | string>>();
expectTypeOf(just(...[1].slice())).toEqualTypeOf<Flowable<number>>();
expectTypeOf(empty()).toEqualTypeOf<Completable>();
expectTypeOf(timer(1)).toEqualTypeOf<Single<number>>();
expectTypeOf([range(0, 1), interval(1)]).toEqualTypeOf<Flowable<number>[]>();
expectTypeOf(defer(() => maybe)).toEqualTypeOf<Maybe<number>>();
expectTypeOf(defer(async () => 'a')).toEqualTypeOf<Single<string>>();
expectTypeOf(defer(() => [true])).toEqualTypeOf<Flowable<boolean>>();
// @ts-expect-error a bare string would be split into characters
defer(() => 'text');
// @ts-expect-error the emitter takes numbers
create<number>((emitter) => emitter.onNext('a'));
// @ts-expect-error the generator must return the next state
generate<string, number>(() => 0, String);

// Cardinalities through operators, and what may stand for what.

expectTypeOf(pipe(single, map(String))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(single, filter(Boolean))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(just('a', undefined, null), filter(Boolean))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(single, take(1))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(many, toList())).toEqualTypeOf<Single<number[]>>();
expectTypeOf(
  pipe(
    single,
    compose(
      map((x: number) => [x]),
      map(String),
    ),
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  pipe(
    single,
    lift<number, string>(() => new TestSubscriber()),
  ),
).toEqualTypeOf<Flowable<string>>();

export const fits: [Maybe<number>[], Flowable<number | string>[], Single<string>[], Publisher<number>] = [
  [single, completable],
  [many, maybe],
  [never(), throwError(() => 1)],
  many,
];
// @ts-expect-error a Maybe may be empty
export const notSingle: Single<number> = maybe;
// @ts-expect-error a Flowable may have many items
export const notMaybe: Maybe<number> = many;
// @ts-expect-error a Single has an item
export const notCompletable: Completable = single;
// @ts-expect-error the item type is checked
export const notStrings: Flowable<string> = many;

// Leaving the stream.

expectTypeOf(pipe(single, toPromise())).toEqualTypeOf<Promise<number>>();
expectTypeOf(pipe(maybe, toPromise())).toEqualTypeOf<Promise<number | undefined>>();
expectTypeOf(pipe(completable, toPromise())).toEqualTypeOf<Promise<undefined>>();
expectTypeOf(pipe(single, getSync())).toEqualTypeOf<number>();
expectTypeOf(pipe(maybe, getSync())).toEqualTypeOf<number | undefined>();
// @ts-expect-error many items
pipe(many, toPromise());
// @ts-expect-error many items
pipe(many, getSync());
expectTypeOf(firstValueFrom(many)).toEqualTypeOf<Promise<number>>();
expectTypeOf(lastValueFrom(many, { defaultValue: null })).toEqualTypeOf<Promise<number | null>>();
expectTypeOf(
  pipe(
    many,
    forEach((x) => x.toFixed()),
  ),
).toEqualTypeOf<Promise<void>>();
expectTypeOf(many[Symbol.asyncIterator]().next()).resolves.toEqualTypeOf<IteratorResult<number, undefined>>();

// Subscribing.

expectTypeOf(many.subscribe((x) => x.toFixed())).toEqualTypeOf<Disposable>();
many.subscribe({ next: (x) => x.toFixed(), error: (error) => expectTypeOf(error).toBeUnknown() });
// @ts-expect-error a subscriber needs all four methods
many.subscribe({ onNext() {} });
// @ts-expect-error numbers are not strings
many.subscribe((x: string) => x);
many.subscribe(String, String, () => {});
// @ts-expect-error the second argument is the options or an error handler
many.subscribe(String, 5);

// The rest of the core, and the test tools.

declare const unknownValue: unknown;
if (isFlowable(unknownValue)) expectTypeOf(unknownValue).toEqualTypeOf<Flowable<unknown>>();
expectTypeOf(new SpscArrayQueue<number>(1).poll()).toEqualTypeOf<number | undefined>();
expectTypeOf(new SpscArrayQueue<number>(1).poll(null)).toEqualTypeOf<number | null>();
// @ts-expect-error there is no such hook
setHooks({ onError() {} });

expectTypeOf(pipe(many, testSubscribe())).toEqualTypeOf<TestSubscriber<number>>();
verifySubscriber({ create: () => new TestSubscriber<string>(), cancel: (probe) => probe.cancel() });
marbles(({ cold, expectFlow }) => {
  expectTypeOf(pipe(cold('a'), toList())).toEqualTypeOf<Single<string[]>>();
  // @ts-expect-error the values must be the stream's
  expectFlow(cold('a', { a: 1 })).toBe('a', { a: 'one' });
});
