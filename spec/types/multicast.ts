import { expectTypeOf } from 'expect-type';
import {
  AsyncSubject,
  autoConnect,
  BehaviorSubject,
  cache,
  just,
  map,
  multicast,
  MulticastProcessor,
  pipe,
  publish,
  PublishSubject,
  range,
  refCount,
  replay,
  ReplaySubject,
  share,
  shareReplay,
  toList,
  toPromise,
  UnicastSubject,
  zip,
  type ConnectableFlowable,
  type Flowable,
  type Maybe,
  type Observer,
  type Single,
  type Subscriber,
} from '../../index.js';

const many = range(1, 3);
const one = just(1);

// A subject is a Flowable, a Subscriber and an Observer.
type AllThree = Flowable<number> & Subscriber<number> & Observer<number>;
expectTypeOf(new PublishSubject<number>()).toExtend<AllThree>();
expectTypeOf(new BehaviorSubject(0)).toExtend<AllThree>();
expectTypeOf(new ReplaySubject<number>()).toExtend<AllThree>();
expectTypeOf(new UnicastSubject<number>()).toExtend<AllThree>();
expectTypeOf(new MulticastProcessor<number>()).toExtend<AllThree>();
expectTypeOf(new PublishSubject<number>().pipe(map(String))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(new AsyncSubject<number>(), toPromise())).toEqualTypeOf<Promise<number | undefined>>();
new PublishSubject<void>().next();
// @ts-expect-error the item has the wrong type
new PublishSubject<number>().onNext('1');
// @ts-expect-error the source has the wrong type
many.subscribe(new PublishSubject<string>());
// @ts-expect-error a subject may have many items
pipe(new ReplaySubject<number>(), toPromise());

// `value` admits undefined wherever there may be none.
expectTypeOf(new BehaviorSubject(0).value).toEqualTypeOf<number>();
expectTypeOf(new BehaviorSubject<number | undefined>().value).toEqualTypeOf<number | undefined>();
expectTypeOf(new ReplaySubject<number>().value).toEqualTypeOf<number | undefined>();
expectTypeOf(new AsyncSubject<number>().value).toEqualTypeOf<number | undefined>();
// @ts-expect-error its value would be undefined
new BehaviorSubject<number>();
// @ts-expect-error it is a getter
new BehaviorSubject(0).value = 1;

// A late subscriber can miss the item of a Single, unless it is replayed for good.
expectTypeOf(pipe(many, publish())).toEqualTypeOf<ConnectableFlowable<number>>();
expectTypeOf(pipe(one, publish(), refCount())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, share())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, replay({ size: 1 }), autoConnect())).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(one, replay({ maxAge: 1 }), refCount())).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, shareReplay({ size: 1 }))).toEqualTypeOf<Single<number>>();
expectTypeOf(pipe(one, shareReplay({ maxAge: 1 }))).toEqualTypeOf<Maybe<number>>();
expectTypeOf(pipe(one, cache())).toEqualTypeOf<Single<number>>();

// multicast has the type of its selector's stream.
expectTypeOf(
  pipe(
    many,
    multicast((shared) => pipe(shared, toList())),
  ),
).toEqualTypeOf<Single<number[]>>();
expectTypeOf(
  pipe(
    many,
    multicast((shared) => zip([shared, shared])),
  ),
).toEqualTypeOf<Flowable<[number, number]>>();

// @ts-expect-error only a connectable can be counted
pipe(many, refCount());
// @ts-expect-error only a connectable can be connected
pipe(many, publish(), map(String), autoConnect());
// @ts-expect-error the limits go in an options object
shareReplay(1);
