import { expectTypeOf } from 'expect-type';
import {
  checkpoint,
  doAfterNext,
  doAfterTerminate,
  doFinally,
  doOnCancel,
  doOnComplete,
  doOnEach,
  doOnError,
  doOnNext,
  doOnRequest,
  doOnSubscribe,
  doOnTerminate,
  log,
  pipe,
  type Completable,
  type MappingOperator,
  type Maybe,
  type Single,
  type Subscriber,
} from '../../index.js';

declare const one: Single<number>;
declare const maybe: Maybe<number>;
declare const none: Completable;
declare const subscriber: Subscriber<number>;
const nothing = () => {};

// Every effect keeps the item type and the cardinality.
expectTypeOf(
  pipe(
    one,
    doOnNext((x) => expectTypeOf(x).toEqualTypeOf<number>()),
    doAfterNext((x) => expectTypeOf(x).toEqualTypeOf<number>()),
    doOnError((error) => expectTypeOf(error).toBeUnknown()),
    doOnComplete(nothing),
    doOnEach({ next: (x) => void expectTypeOf(x).toEqualTypeOf<number>() }),
    doOnEach(subscriber),
    doOnSubscribe(nothing),
    doOnRequest((n) => expectTypeOf(n).toEqualTypeOf<number>()),
    doOnCancel(nothing),
    doOnTerminate(nothing),
    doAfterTerminate(nothing),
    doFinally(async () => {}),
    log('x', { sink: (line) => expectTypeOf(line).toEqualTypeOf<string>() }),
    checkpoint('x'),
  ),
).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(none, doFinally(nothing), checkpoint('x'))).toEqualTypeOf<Completable>();

// An action for a wider type does not widen the stream.
expectTypeOf(pipe(maybe, doOnNext(console.log))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(
  pipe(
    maybe,
    doOnNext((x: unknown) => x),
    doAfterNext(nothing),
  ),
).toEqualTypeOf<Maybe<number>>();

// Outside a pipe, the action gives the type.
const printLength = doOnNext((text: string) => console.log(text.length));
expectTypeOf(printLength).toEqualTypeOf<MappingOperator<string>>();

pipe(
  one,
  // @ts-expect-error the action is for another type
  doOnNext((x: string) => x),
);
// @ts-expect-error anything can be an error
doOnError((error: Error) => error.message);
// @ts-expect-error the action gets no subscription
doOnSubscribe((subscription: unknown) => subscription);
// @ts-expect-error the label is required
checkpoint();
