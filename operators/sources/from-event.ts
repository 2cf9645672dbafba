import { checkBoolean, checkFunction, checkOptions, invalidArgument } from '../../src/errors/arguments.js';
import { assembleLive } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet, type Overflow, type Producer } from '../../src/drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../../src/drains/overflow.js';
import { runCleanup } from '../../src/errors/report.js';
import type { Sink } from '../../src/stages/stage.js';
import type { EventOf, EventSourceLike } from './event-types.js';
import { Pausing } from './pausing.js';

/** The options of {@link fromEvent}. */
export interface FromEventOptions<T> extends OverflowOptions<T> {
  /** For an `EventTarget`: listen in the capture phase. */
  capture?: boolean | undefined;
  /** For an `EventTarget`: promise not to call `preventDefault`. */
  passive?: boolean | undefined;
  /** Completes after the first event. */
  once?: boolean | undefined;
  /** The event that completes the stream, such as `'close'`. */
  end?: string | symbol | undefined;
  /** The event that fails the stream, with its first argument or, on an `EventTarget`, the event's `error` if it has one. */
  error?: string | symbol | undefined;
  /** Slows the source. It is called when 16 events wait for demand, or half of a smaller `capacity`. */
  pause?: (() => unknown) | undefined;
  /** Undoes `pause`, once fewer than half as many wait or the subscriber cancels. Give both or neither. */
  resume?: (() => unknown) | undefined;
}

/**
 * Emits the events of one name from an `EventTarget` or an event emitter. Each subscriber adds a listener, and removes
 * it on cancel. An event with several arguments is emitted as an array. The stream ends only as the options say.
 *
 * The item type comes from the target's `on…` property or `on` overload for that name, or from the map of a Node
 * `EventEmitter<Events>`. The compiler cannot see the map through a subclass. There, and where the target has none of
 * these, give the type yourself: `fromEvent<number>(emitter, 'tick')`.
 *
 * ```text
 * fromEvent(button, 'click')   --e---e-e--
 * ```
 *
 * **Backpressure:** events beyond the demand go on to the first stage that waits, or follow the overflow options. With
 * `pause` and `resume`, the source is paused while any subscriber is behind.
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
  checkName('name', name);
  const { capture, passive, once = false, end, error, pause, resume } = checkOptions('fromEvent', options);
  checkBoolean('fromEvent', 'once', once);
  if (end !== undefined) checkName('end', end);
  if (error !== undefined) checkName('error', error);
  const overflow = overflowOption('fromEvent', options);
  let pausing: Pausing | undefined;
  if (pause !== undefined || resume !== undefined) {
    checkFunction('fromEvent', 'pause', pause);
    checkFunction('fromEvent', 'resume', resume);
    pausing = new Pausing(pause!, resume!, overflow.capacity);
  }
  const [add, remove] = pair;
  const isEventTarget = pair === METHODS[0];
  const flags = isEventTarget && (capture ?? passive) !== undefined ? [{ capture, passive }] : [];
  const listen: Listen = (event, listener) => {
    methods[add]!(event, listener, ...flags);
    return () => methods[remove]!(event, listener, ...flags);
  };
  return assembleLive<T>('fromEvent', (sink) => {
    const events = new EventSubscription(sink, listen, overflow, pausing);
    events.out.open();
    if (error !== undefined) {
      events.on(error, (reason) => events.onError(isEventTarget ? ((reason as ErrorLike)?.error ?? reason) : reason));
    }
    if (end !== undefined) events.on(end, () => events.onComplete());
    events.on(name, (...args) => {
      const value = (args.length > 1 ? args : args[0]) as T;
      if (once) events.onLast(value);
      else events.onNext(value);
    });
  });
}

type Listener = (...args: unknown[]) => void;
/** Adds a listener, and returns the function that removes it. */
type Listen = (name: string | symbol, listener: Listener) => () => void;
type ErrorLike = { error?: unknown } | undefined;

class EventSubscription<T> implements Producer {
  readonly out: Outlet<T>;
  private readonly removers: (() => void)[] = [];
  private taken = false;

  constructor(
    sink: Sink<T>,
    private readonly listen: Listen,
    overflow: Overflow<T>,
    private readonly pausing: Pausing | undefined,
  ) {
    // An operator asks a live source for everything, and the backlog of one that can be paused would then never rise.
    this.out = new Outlet(sink, 'fromEvent', this, pausing ? { ...overflow, live: false } : overflow);
    if (pausing && overflow.live) this.out.takeExcess({ source: 'fromEvent' });
  }

  on(name: string | symbol, listener: Listener): void {
    if (this.out.closed) return;
    try {
      this.removers.push(this.listen(name, listener));
    } catch (error) {
      return this.out.onError(error);
    }
    // A target may call the listener while it adds it, and that may end the stream.
    if (this.out.closed) this.stop();
  }

  onNext(value: T): void {
    this.out.onNext(value);
    if (this.pausing) this.pace(this.pausing);
  }

  onLast(value: T): void {
    if (this.taken) return;
    this.taken = true;
    this.out.onNext(value);
    this.out.onComplete();
  }

  onError(error: unknown): void {
    this.pausing?.forget(this);
    this.out.onError(error);
  }

  onComplete(): void {
    this.pausing?.forget(this);
    this.out.onComplete();
  }

  onRequest(): void {
    if (this.pausing) this.pace(this.pausing);
  }

  stop(): void {
    const pausing = this.pausing;
    for (const remove of this.removers.splice(0)) runCleanup(remove);
    // A socket that is left paused starves its other listeners, and never hears its peer close.
    if (pausing) runCleanup(() => pausing.remove(this));
  }

  private pace(pausing: Pausing): void {
    try {
      if (!this.out.closed) pausing.update(this, -this.out.credit);
    } catch (error) {
      this.out.onError(error);
    }
  }
}

function checkName(argument: string, name: unknown): void {
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw invalidArgument('fromEvent', argument, 'a string or a symbol', name);
  }
}

const METHODS = [
  ['addEventListener', 'removeEventListener'],
  ['on', 'off'],
  ['addListener', 'removeListener'],
] as const;
