import { checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { assembleLive } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../../src/drains/overflow.js';
import { runCleanup } from '../../src/errors/report.js';
import type { EventOf, EventSourceLike } from './event-types.js';

/** The options of {@link fromEvent}. */
export interface FromEventOptions<T> extends OverflowOptions<T> {
  /** For an `EventTarget`: listen in the capture phase. */
  capture?: boolean | undefined;
  /** For an `EventTarget`: promise not to call `preventDefault`. */
  passive?: boolean | undefined;
}

/**
 * Emits the events of one name from an `EventTarget` or an event emitter. Each subscriber adds a listener, and removes
 * it on cancel. An event with several arguments is emitted as an array. The stream never completes.
 *
 * The item type comes from the target's `on…` property or `on` overload for that name, or from the map of a Node
 * `EventEmitter<Events>`. The compiler cannot see the map through a subclass. There, and where the target has none of
 * these, give the type yourself: `fromEvent<number>(emitter, 'tick')`.
 *
 * ```text
 * fromEvent(button, 'click')   --e---e-e--
 * ```
 *
 * **Backpressure:** events cannot be slowed, so those beyond the demand follow the overflow options.
 *
 * @example
 * ```ts
 * import { fromEvent } from 'rxflume';
 *
 * const target = new EventTarget();
 * const listening = fromEvent(target, 'ping').subscribe((event) => console.log(event.type));
 * target.dispatchEvent(new Event('ping')); // ping
 * listening.dispose();
 * ```
 */
export function fromEvent<S extends EventSourceLike, N extends string | symbol>(
  target: S,
  name: N,
  options?: FromEventOptions<EventOf<S, N>>,
): Flowable<EventOf<S, N>>;
export function fromEvent<T>(
  target: EventSourceLike,
  name: string | symbol,
  options?: FromEventOptions<T>,
): Flowable<T>;
export function fromEvent<T>(target: object, name: string | symbol, options?: FromEventOptions<T>): Flowable<T> {
  const methods = Object(target) as Record<string, (...args: unknown[]) => void>;
  const pair = METHODS.find((names) => names.every((method) => typeof methods[method] === 'function'));
  if (!pair) throw invalidArgument('fromEvent', 'target', 'an EventTarget or an event emitter', target);
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw invalidArgument('fromEvent', 'name', 'a string or a symbol', name);
  }
  const { capture, passive } = checkOptions('fromEvent', options);
  const overflow = overflowOption('fromEvent', options);
  const [add, remove] = pair;
  const flags = pair === METHODS[0] && (capture ?? passive) !== undefined ? [{ capture, passive }] : [];
  return assembleLive<T>('fromEvent', (sink) => {
    let listening = false;
    const listener = (...args: unknown[]): void => out.onNext((args.length > 1 ? args : args[0]) as T);
    const stop = (): void => {
      if (listening) runCleanup(() => methods[remove]!(name, listener, ...flags));
    };
    const out: Outlet<T> = new Outlet(sink, 'fromEvent', { stop }, overflow);
    out.open();
    if (out.closed) return;
    try {
      methods[add]!(name, listener, ...flags);
    } catch (error) {
      return out.onError(error);
    }
    // A target may call the listener while it adds it, and that may end the stream.
    listening = true;
    if (out.closed) stop();
  });
}

const METHODS = [
  ['addEventListener', 'removeEventListener'],
  ['on', 'off'],
  ['addListener', 'removeListener'],
] as const;
