import { takeUntilDestroyed, toSignal } from '@angular/core/rxjs-interop';
import { expectTypeOf } from 'expect-type';
import * as rxjs from 'rxjs';
import type { Subscriber, Unsubscriber } from 'svelte/store';
import {
  BehaviorSubject,
  bufferCount,
  filter,
  map,
  mapAsync,
  parallel,
  rateLimit,
  sequential,
  toList,
  toPromise,
  type Flowable,
} from '../../index.js';
import { toObservable, viaFlowable } from '../../operators/rxjs/index.js';

declare const numbers: Flowable<number>;
declare const texts: rxjs.Observable<string>;

expectTypeOf(toObservable(numbers)).toEqualTypeOf<rxjs.Observable<number>>();
expectTypeOf(numbers.pipe(toObservable)).toEqualTypeOf<rxjs.Observable<number>>();
expectTypeOf(toSignal(toObservable(numbers))()).toEqualTypeOf<number | undefined>();

expectTypeOf(texts.pipe(viaFlowable())).toEqualTypeOf<rxjs.Observable<string>>();
expectTypeOf(texts.pipe(viaFlowable(rateLimit(1, 10)))).toEqualTypeOf<rxjs.Observable<string>>();
expectTypeOf(texts.pipe(viaFlowable(toList()))).toEqualTypeOf<rxjs.Observable<string[]>>();
expectTypeOf(texts.pipe(viaFlowable(parallel(), sequential()))).toEqualTypeOf<rxjs.Observable<string>>();
expectTypeOf(texts.pipe(viaFlowable(mapAsync(async (text) => text.length)), takeUntilDestroyed())).toEqualTypeOf<
  rxjs.Observable<number>
>();
expectTypeOf(
  texts.pipe(
    rxjs.map((text) => text.length),
    viaFlowable(
      rateLimit(1, 10),
      filter((n) => n > 0),
      map((n) => n.toFixed()),
      bufferCount(2),
    ),
    rxjs.map((pair) => pair.length > 1),
  ),
).toEqualTypeOf<rxjs.Observable<boolean>>();
const reusable = viaFlowable(
  filter((n: number) => n > 0),
  map((n) => n.toFixed()),
);
expectTypeOf(rxjs.of(1).pipe(reusable)).toEqualTypeOf<rxjs.Observable<string>>();
// @ts-expect-error it is for numbers
texts.pipe(reusable);
// @ts-expect-error the operator is for other items
texts.pipe(viaFlowable(map((n: number) => n)));
// @ts-expect-error a promise is no stream
texts.pipe(viaFlowable(toList(), toPromise()));

/** Svelte's store contract, which `$count` is checked against. */
export const store: {
  subscribe(run: Subscriber<number>, invalidate?: () => void): Unsubscriber | { unsubscribe(): void };
} = new BehaviorSubject(1);
