import './host-types.js';

/** The link from a subscriber back to its source. */
export interface Subscription {
  /** Asks for `n` more items: a positive integer, or `Infinity` for all of them. */
  request(n: number): void;
  /** Stops the source and frees its resources. Calling it again does nothing. */
  cancel(): void;
}

/**
 * A consumer that controls demand. It gets `onSubscribe` first, then no more items than it requested, then at most one
 * of `onError` and `onComplete`. No call is made while another is running.
 */
export interface Subscriber<in T> {
  onSubscribe(subscription: Subscription): void;
  onNext(value: T): void;
  onError(error: unknown): void;
  onComplete(): void;
}

/** Any Reactive Streams source. */
export interface Publisher<out T> {
  subscribe(subscriber: Subscriber<T>): unknown;
}

/** A consumer that takes items as fast as they come. */
export interface Observer<in T> {
  next?(value: T): void;
  error?(error: unknown): void;
  complete?(): void;
}

/** The option that cancels a subscription from outside. */
export interface SignalOptions {
  /** Cancels when aborted. A signal that is already aborted starts no work. */
  signal?: AbortSignal | undefined;
}

/** True for an object with all four methods. */
export function isSubscriber(value: Partial<Subscriber<never>> | undefined): boolean {
  return [value?.onSubscribe, value?.onNext, value?.onError, value?.onComplete].every(
    (method) => typeof method === 'function',
  );
}
