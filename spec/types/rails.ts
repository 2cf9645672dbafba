import { expectTypeOf } from 'expect-type';
import {
  eachRail,
  filter,
  fromRails,
  just,
  map,
  microtaskScheduler,
  parallel,
  pipe,
  range,
  reduceRails,
  runOn,
  sequential,
  sortRails,
  toList,
  type Flowable,
  type Maybe,
  type ParallelFlowable,
} from '../../index.js';

const rails = pipe(range(0, 9), parallel());
expectTypeOf(rails).toEqualTypeOf<ParallelFlowable<number>>();
expectTypeOf(fromRails([just(1), ['a']])).toEqualTypeOf<ParallelFlowable<number | string>>();

expectTypeOf(
  pipe(
    rails,
    runOn(microtaskScheduler),
    eachRail(
      map((x) => x.toFixed()),
      filter((s) => s.length > 0),
      toList(),
    ),
    sequential(),
  ),
).toEqualTypeOf<Flowable<string[]>>();
expectTypeOf(rails.pipe(reduceRails((a, b) => a + b))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(rails, sortRails())).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  pipe(
    fromRails([[{ n: 1 }]]),
    sortRails((a, b) => a.n - b.n),
  ),
).toEqualTypeOf<Flowable<{ n: number }>>();

// @ts-expect-error: an ordinary operator needs eachRail
pipe(rails, toList());
// @ts-expect-error: a Flowable has no rails
pipe(range(0, 9), sequential());
// @ts-expect-error: the items are numbers
pipe(rails, eachRail(map((s: string) => s)));
// @ts-expect-error: objects need a comparator
pipe(fromRails([[{ n: 1 }]]), sortRails());
