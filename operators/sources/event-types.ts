type Listen = (name: never, listener: never) => unknown;

/** An `EventTarget`, or an event emitter with either pair of method names. */
export type EventSourceLike =
  | { addEventListener: Listen; removeEventListener: Listen }
  | { on: Listen; off: Listen }
  | { addListener: Listen; removeListener: Listen };

/** What `fromEvent` emits for the events of `S` that are named `N`. */
export type EventOf<S, N> = S extends { addEventListener(name: never, listener: infer Listener): unknown }
  ? S extends Record<`on${N & string}`, infer Handler>
    ? ItemOf<Handler, ItemOf<Listener, unknown>>
    : ItemOf<Listener, unknown>
  : ItemOf<
      ListenerFor<Overloads<S extends { on: infer On } ? On : S[keyof S & 'addListener']>, N>,
      ItemOf<ListenerIn<EventMapOf<S>, N>, unknown>
    >;

// The map cannot be read from the emitter's generic methods, so the class has to be named. Where Node's types are
// absent the name does not resolve and the map is unknown. Only a doc comment takes the directive into the declarations.
/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/consistent-type-imports */
/** @ts-ignore The `Events` of Node's `EventEmitter<Events>`. */
type EventMapOf<S> = S extends import('node:events').EventEmitter<infer Events> ? Known<Events> : unknown;
/* eslint-enable */

/** The listener for `N` in a map from names to argument lists. */
type ListenerIn<Events, N> = [N] extends [keyof Events]
  ? Events[N] extends infer Args extends unknown[]
    ? (...args: Args) => void
    : never
  : never;

/** The item made of a listener's arguments, or `Otherwise` when they are not known. */
type ItemOf<Listener, Otherwise> = [Extract<Listener, (...args: never) => unknown>] extends [never]
  ? Otherwise
  : Extract<Listener, (...args: never) => unknown> extends (...args: infer Args) => unknown
    ? Args extends []
      ? undefined
      : Args extends [unknown?]
        ? Known<Args[0]>
        : Args extends [unknown, unknown, ...unknown[]]
          ? Args
          : Otherwise
    : Otherwise;

/** Turns `any` into `unknown`. */
type Known<T> = 0 extends 1 & T ? unknown : T;

/** The listener of the overload that names `N`, leaving out one that takes any name. */
type ListenerFor<Signature, N> = Signature extends [infer Name, infer Listener, ...unknown[]]
  ? string extends Name
    ? never
    : N extends Name
      ? Listener
      : never
  : never;

/** The parameters of a function's last 16 overloads. The compiler has no way to list them all. */
type Overloads<F> = F extends {
  (...args: infer A1): unknown;
  (...args: infer A2): unknown;
  (...args: infer A3): unknown;
  (...args: infer A4): unknown;
  (...args: infer A5): unknown;
  (...args: infer A6): unknown;
  (...args: infer A7): unknown;
  (...args: infer A8): unknown;
  (...args: infer A9): unknown;
  (...args: infer A10): unknown;
  (...args: infer A11): unknown;
  (...args: infer A12): unknown;
  (...args: infer A13): unknown;
  (...args: infer A14): unknown;
  (...args: infer A15): unknown;
  (...args: infer A16): unknown;
}
  ? A1 | A2 | A3 | A4 | A5 | A6 | A7 | A8 | A9 | A10 | A11 | A12 | A13 | A14 | A15 | A16
  : never;
