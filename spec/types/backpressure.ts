import { expectTypeOf } from 'expect-type';
import {
  onBackpressureBuffer,
  onBackpressureDrop,
  onBackpressureLatest,
  onBackpressureReduce,
  pipe,
  rebatchRequests,
  type Completable,
  type Flowable,
  type Maybe,
  type Single,
} from '../../index.js';

declare const single: Single<number>;
declare const completable: Completable;
declare const many: Flowable<number>;

// All but onBackpressureDrop have room for one item.
expectTypeOf(
  pipe(
    single,
    onBackpressureBuffer(),
    onBackpressureLatest(),
    onBackpressureReduce((a, b) => a + b),
    rebatchRequests(1),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(single, onBackpressureDrop())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(completable, onBackpressureDrop(), onBackpressureBuffer())).toEqualTypeOf<Completable>();

// The callbacks get the item's type.
expectTypeOf(
  pipe(
    many,
    onBackpressureBuffer({ onOverflow: (x) => x.toFixed() }),
    onBackpressureDrop((x) => x.toFixed()),
    onBackpressureLatest((x) => x.toFixed()),
  ),
).toEqualTypeOf<Flowable<number>>();

// @ts-expect-error A lone item is emitted as it is, so the reducer keeps the type.
onBackpressureReduce((a: number, b: number) => [a, b]);
// @ts-expect-error There is no such strategy.
onBackpressureBuffer({ strategy: 'drop' });
