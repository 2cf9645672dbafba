import { EventEmitter } from 'node:events';
import type { Server, Socket } from 'node:net';
import { expectTypeOf } from 'expect-type';
import { fromAction, fromCallable, fromEvent, fromPublisher, generateAsync, range, using } from '../../index.js';
import type { Completable, Flowable, Publisher, Single } from '../../index.js';

declare const input: HTMLInputElement;
declare const server: Server;
declare const socket: Socket;
declare const publisher: Publisher<string>;

expectTypeOf(fromEvent(input, 'keydown')).toEqualTypeOf<Flowable<KeyboardEvent>>();
expectTypeOf(fromEvent(input, 'custom')).toEqualTypeOf<Flowable<Event>>();
expectTypeOf(fromEvent(new EventTarget(), 'ping')).toEqualTypeOf<Flowable<Event>>();
expectTypeOf(fromEvent(server, 'connection')).toEqualTypeOf<Flowable<Socket>>();
expectTypeOf(fromEvent(server, 'close')).toEqualTypeOf<Flowable<undefined>>();
expectTypeOf(fromEvent(socket, 'close')).toEqualTypeOf<Flowable<boolean>>();
expectTypeOf(fromEvent(new EventEmitter(), 'tick')).toEqualTypeOf<Flowable<unknown>>();
expectTypeOf(fromEvent<number>(new EventEmitter(), 'tick')).toEqualTypeOf<Flowable<number>>();

type Events = { tick: [number]; move: [x: number, y: number]; end: []; note: [text?: string] };
declare const typed: EventEmitter<Events>;
declare class Clock extends EventEmitter<Events> {
  start(): void;
}
expectTypeOf(fromEvent(typed, 'tick')).toEqualTypeOf<Flowable<number>>();
expectTypeOf(fromEvent(typed, 'move')).toEqualTypeOf<Flowable<[x: number, y: number]>>();
expectTypeOf(fromEvent(typed, 'end')).toEqualTypeOf<Flowable<undefined>>();
expectTypeOf(fromEvent(typed, 'note')).toEqualTypeOf<Flowable<string | undefined>>();
expectTypeOf(fromEvent(typed, 'other')).toEqualTypeOf<Flowable<unknown>>();
expectTypeOf(fromEvent(new Clock(), 'tick')).toEqualTypeOf<Flowable<unknown>>();
expectTypeOf(fromEvent(new Clock() as EventEmitter<Events>, 'tick')).toEqualTypeOf<Flowable<number>>();
// @ts-expect-error It has no listener methods.
fromEvent({}, 'tick');

expectTypeOf(fromCallable(() => 1)).toEqualTypeOf<Single<number>>();
expectTypeOf(fromCallable(async ({ signal }) => signal.aborted)).toEqualTypeOf<Single<boolean>>();
expectTypeOf(fromAction(async () => 1)).toEqualTypeOf<Completable>();
expectTypeOf(fromPublisher(publisher)).toEqualTypeOf<Flowable<string>>();

const open = async () => 5;
expectTypeOf(
  using(
    open,
    (n) => range(0, n),
    () => {},
  ),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(
  using(
    open,
    async (n) => `${n}`,
    () => {},
  ),
).toEqualTypeOf<Single<string>>();
expectTypeOf(
  using(
    open,
    () => fromAction(open),
    () => {},
  ),
).toEqualTypeOf<Completable>();
using(
  open,
  // @ts-expect-error A bare string is not a stream.
  () => 'text',
  () => {},
);

expectTypeOf(generateAsync<string, number>(open, async (page) => page + 1)).toEqualTypeOf<Flowable<string>>();
// @ts-expect-error The next state has another type.
generateAsync<string, number>(open, async () => 'next');
