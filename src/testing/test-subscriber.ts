import { checkCount, checkDuration, checkPositive, invalidArgument, isCount } from '../errors/arguments.js';
import { checkSource } from '../flowable/assembly.js';
import { addDemand } from '../protocol/demand.js';
import { FlumeError, TimeoutError } from '../errors/errors.js';
import type { Flowable } from '../flowable/flowable.js';
import type { Subscriber, Subscription } from '../protocol/protocol.js';
import { show } from '../errors/show.js';
import { deepEqual } from './compare.js';
import { afterRealTime } from './real-time.js';

/** Picks out an error: its class, a predicate, its message, a pattern for its message, or an equal value. */
export type ErrorMatcher = ((error: unknown) => boolean) | object | string | number | boolean | null | undefined;

const PATIENCE_MS = 5000;

/**
 * A subscriber that records what it gets, with assertions that chain and work under any test runner. Values are
 * compared by structure. Once the source has broken the protocol, every assertion fails.
 *
 * @example
 * ```ts
 * import { range } from 'rxflume';
 * import { TestSubscriber } from 'rxflume/testing';
 *
 * const probe = new TestSubscriber<number>(1);
 * range(1, 3).subscribe(probe);
 * probe.assertValues(1).assertNotComplete().requestMore(2).assertResult(1, 2, 3);
 * console.log(probe.values); // [ 1, 2, 3 ]
 * ```
 */
export class TestSubscriber<T> implements Subscriber<T> {
  readonly values: T[] = [];
  readonly errors: unknown[] = [];
  /** How many times `onComplete` was called. */
  completions = 0;
  isCancelled = false;
  private subscription: Subscription | undefined = undefined;
  private requested: number;
  private violation: string | undefined = undefined;
  private readonly watchers = new Set<() => void>();

  /** @param initialRequest What to request on subscription. With 0, nothing until `requestMore`. */
  constructor(initialRequest = Infinity) {
    this.requested = checkCount('TestSubscriber', 'initialRequest', initialRequest);
  }

  /** The stream has completed or failed. */
  get isDone(): boolean {
    return this.completions > 0 || this.errors.length > 0;
  }

  onSubscribe(subscription: Subscription): void {
    if (this.subscription) this.violation ??= 'onSubscribe came twice';
    if (this.subscription || this.isCancelled) subscription.cancel();
    else if (this.requested > 0) (this.subscription = subscription).request(this.requested);
    this.subscription ??= subscription;
  }

  onNext(value: T): void {
    if (this.requested-- <= 0) this.violation ??= `${show(value)} came without demand`;
    this.record('onNext', () => this.values.push(value));
  }

  onError(error: unknown): void {
    this.record('onError', () => this.errors.push(error));
  }

  onComplete(): void {
    this.record('onComplete', () => this.completions++);
  }

  /** Requests `n` more items. Once subscribed, a bad `n` is passed on, for the source to refuse. */
  requestMore(n: number): this {
    if (!this.subscription) checkPositive('requestMore', 'n', n);
    if (isCount(n, 1)) this.requested = addDemand(this.requested, n);
    this.subscription?.request(n);
    return this;
  }

  cancel(): this {
    this.isCancelled = true;
    this.subscription?.cancel();
    return this;
  }

  /** Waits for the end of the stream. After `timeout` real milliseconds it rejects with a `TimeoutError`. */
  awaitDone(timeout = PATIENCE_MS): Promise<this> {
    return this.until('awaitDone', timeout, () => this.isDone);
  }

  /** Waits for `count` values or the end of the stream, with a timeout like `awaitDone`. */
  awaitCount(count: number, timeout = PATIENCE_MS): Promise<this> {
    checkCount('awaitCount', 'count', count);
    return this.until('awaitCount', timeout, () => this.isDone || this.values.length >= count);
  }

  assertValues(...values: T[]): this {
    const at = values.findIndex((value, i) => !deepEqual(value, this.values[i]));
    const where = (): string => (at < 0 ? '' : ` (${show(values[at])} at index ${at}, not ${show(this.values[at])})`);
    return this.check(at < 0 && values.length === this.values.length, () => `values ${show(values)}${where()}`);
  }

  assertValue(value: T): this {
    return this.assertValues(value);
  }

  assertValueCount(count: number): this {
    return this.check(this.values.length === count, () => `${count} values, not ${this.values.length}`);
  }

  assertNoValues(): this {
    return this.assertValueCount(0);
  }

  /** Asserts the values, then forgets them. */
  assertValuesAndClear(...values: T[]): this {
    this.assertValues(...values).values.length = 0;
    return this;
  }

  /** Asserts these values, then completion. */
  assertResult(...values: T[]): this {
    return this.assertNoErrors()
      .assertValues(...values)
      .assertComplete();
  }

  /** Asserts these values, then this error. */
  assertFailure(matcher: ErrorMatcher, ...values: T[]): this {
    return this.assertError(matcher).assertValues(...values);
  }

  /** Asserts one error: a matching one, if a matcher is given. */
  assertError(...matcher: [matcher?: ErrorMatcher]): this {
    const any = matcher.length === 0;
    const found = this.errors.length === 1 && (any || matches(this.errors[0], matcher[0]));
    return this.check(found, () => (any ? 'an error' : `the error ${show(matcher[0])}`));
  }

  assertNoErrors(): this {
    return this.check(this.errors.length === 0, () => 'no error');
  }

  assertComplete(): this {
    return this.check(this.completions === 1, () => 'completion');
  }

  assertNotComplete(): this {
    return this.check(this.completions === 0, () => 'no completion');
  }

  assertSubscribed(): this {
    return this.check(this.subscription !== undefined, () => 'a subscription');
  }

  assertCancelled(): this {
    return this.check(this.isCancelled, () => 'to have been cancelled');
  }

  private record(signal: string, note: () => unknown): void {
    if (!this.subscription) this.violation ??= `${signal} came before onSubscribe`;
    if (this.isDone) this.violation ??= `${signal} came after the end`;
    note();
    for (const watcher of this.watchers) watcher();
  }

  private until(method: string, timeout: number, reached: () => boolean): Promise<this> {
    checkDuration(method, 'timeout', timeout);
    return new Promise((resolve, reject) => {
      const stopTimer = afterRealTime(timeout, () => {
        this.watchers.delete(watcher);
        reject(new TimeoutError(`${method}: still waiting after ${timeout} ms; got ${this.summary()}`));
      });
      const watcher = (): void => {
        if (!reached()) return;
        stopTimer();
        this.watchers.delete(watcher);
        resolve(this);
      };
      this.watchers.add(watcher);
      watcher();
    });
  }

  private summary(): string {
    const end = this.errors.length > 0 ? `the error ${show(this.errors[0])}` : this.isDone ? 'completion' : 'no end';
    return `values ${show(this.values)} and ${end}`;
  }

  private check(holds: boolean, expected: () => string): this {
    if (holds && this.violation === undefined) return this;
    const fault = this.violation ? `The source broke the protocol: ${this.violation}` : `Expected ${expected()}`;
    const options = this.errors.length > 0 ? { cause: this.errors[0] } : undefined;
    throw new FlumeError(`${fault}; got ${this.summary()}`, 'ERR_ASSERTION', options);
  }
}

function matches(error: unknown, matcher: ErrorMatcher): boolean {
  const message = (error as Partial<Error> | undefined)?.message;
  if (deepEqual(error, matcher) || (typeof matcher === 'string' && message === matcher)) return true;
  if (matcher instanceof RegExp) return String(message ?? error).search(matcher) >= 0;
  if (typeof matcher !== 'function') return false;
  const isErrorClass = 'message' in Object(matcher.prototype);
  if (isErrorClass || String(matcher).startsWith('class')) return error instanceof matcher;
  const verdict = (matcher as (error: unknown) => unknown)(error);
  // A promise is truthy, so the assertion could never fail.
  if (verdict instanceof Promise) throw invalidArgument('assertError', "the matcher's result", 'a boolean', verdict);
  return Boolean(verdict);
}

/**
 * Ends a pipe with a new {@link TestSubscriber}, and returns it.
 *
 * @example
 * ```ts
 * import { pipe, range } from 'rxflume';
 * import { testSubscribe } from 'rxflume/testing';
 *
 * console.log(pipe(range(1, 100), testSubscribe(2)).assertNotComplete().values); // [ 1, 2 ]
 * ```
 */
export function testSubscribe<T>(initialRequest = Infinity): (source: Flowable<T>) => TestSubscriber<T> {
  checkCount('testSubscribe', 'initialRequest', initialRequest);
  return (source) => {
    const subscriber = new TestSubscriber<T>(initialRequest);
    checkSource('testSubscribe', source).subscribe(subscriber);
    return subscriber;
  };
}
