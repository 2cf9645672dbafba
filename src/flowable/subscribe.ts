import { onAbort, signalOption } from '../disposables/abort.js';
import { checkFunction, invalidArgument } from '../errors/arguments.js';
import type { Rule } from '../stages/rule.js';
import { Consumer, guarding } from './consumer.js';
import type { Disposable } from '../disposables/disposable.js';
import type { Flowable } from './flowable.js';
import { hooks } from '../protocol/hooks.js';
import type { Observer, SignalOptions, Subscriber, Subscription } from '../protocol/protocol.js';
import { reportUnhandled } from '../errors/report.js';
import { behavior, NO_SINK, type Sink, type Stage } from '../stages/stage.js';

/** What gets the items of a plain subscription. */
export type Target = ((value: unknown) => void) | Observer<unknown>;

export function callTarget(target: Target, value: unknown): void {
  if (typeof target === 'function') target(value);
  else target.next?.(value);
}

/** `onStart` gets the last stage of each pipeline, just before it is subscribed. */
export const pipelines: { onStart: ((end: Sink<never>) => void) | undefined } = { onStart: undefined };

/** `Flowable.subscribe`. */
export function subscribe(
  source: Flowable<unknown>,
  target: unknown = {},
  options?: SignalOptions,
  downstream = NO_SINK,
): Disposable {
  const signal = signalOption('subscribe', options);
  const given = subscriberOf(target as Subscriber<unknown> & Observer<unknown>);
  const subscriber = hooks.onSubscribe?.(source, given) ?? given;
  const callbacks = given instanceof Callbacks;
  const consumer = new Consumer(subscriber, callbacks ? calling : guarding, downstream);
  const sink = consumer.sink!;
  if (callbacks) sink.state = subscriber === given ? given.target : (value: unknown): void => subscriber.onNext(value);
  if (signal?.aborted) consumer.cancel();
  else {
    consumer.unlisten = signal && onAbort(signal, () => consumer.cancel());
    if (downstream === NO_SINK) pipelines.onStart?.(sink);
    source.attach(sink);
  }
  return consumer;
}

/** Attaches the sink that ends a pipeline, by way of the `onSubscribe` hook when there is one. */
export function consume<T>(source: Flowable<T>, sink: Sink<T>): void {
  pipelines.onStart?.(sink as Sink<never>);
  if (hooks.onSubscribe) subscribe(source, sink, undefined, sink as Sink<unknown>);
  else source.attach(sink);
}

function subscriberOf(target: Subscriber<unknown> & Observer<unknown>): Subscriber<unknown> {
  if (typeof target === 'function') return new Callbacks(target);
  if (typeof target !== 'object' || !target) {
    throw invalidArgument('subscribe', 'subscriber', 'a function or an object', target);
  }
  if ('onNext' in target || 'onSubscribe' in target) {
    checkFunction('subscribe', 'onSubscribe', target.onSubscribe);
    checkFunction('subscribe', 'onNext', target.onNext);
    return target;
  }
  const observer: Observer<unknown> = target;
  for (const name of ['next', 'error', 'complete'] as const) {
    if (observer[name] !== undefined) checkFunction('subscribe', name, observer[name]);
  }
  return new Callbacks(observer, observer);
}

/** A function or an observer, as a subscriber with unbounded demand. What `next` throws goes to `error`. */
export class Callbacks implements Subscriber<unknown> {
  constructor(
    readonly target: Target,
    private readonly observer?: Observer<unknown> & { unsubscribe?: unknown; add?(teardown: () => void): void },
  ) {}

  onSubscribe(subscription: Subscription): void {
    // An RxJS subscriber can then stop a source that emits before `subscribe` returns.
    if (this.observer?.unsubscribe) this.observer.add?.(() => subscription.cancel());
    subscription.request(Infinity);
  }

  onNext(value: unknown): void {
    callTarget(this.target, value);
  }

  onError(error: unknown): void {
    if (this.observer?.error) this.observer.error(error);
    else reportUnhandled(error);
  }

  onComplete(): void {
    this.observer?.complete?.();
  }
}

/** Callbacks cannot request, so items skip the guard and go straight to `next`. */
export const calling = /* @__PURE__ */ (() =>
  behavior<Consumer, unknown>({
    ...guarding,
    onNext(value): void {
      if (this.done) return;
      try {
        callTarget(this.state as Target, value);
      } catch (error) {
        this.arg.fail(error);
      }
    },
  }))();

export const callingRule: Rule = {
  name: 'subscribe',
  behavior: calling,
  last: true,
  callbacks: ({ state }: Stage<Consumer, Target>) => [typeof state === 'function' ? state : state.next],
  item(step) {
    const target = step.local('target');
    return `const ${target} = ${step.stage}.state;
      try {
        if (typeof ${target} === 'function') ${target}(value);
        else ${target}.next?.(value);
      } catch (error) {
        ${step.arg}.fail(error);
      }`;
  },
};
