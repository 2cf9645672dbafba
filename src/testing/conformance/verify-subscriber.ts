import { checkFunction, checkOptionalFunction, checkOptions } from '../../errors/arguments.js';
import type { Subscriber } from '../../protocol/protocol.js';
import {
  checksOf,
  type ConformanceCheck,
  type ConformanceOptions,
  type Examination,
  type Rule,
} from './examination.js';
import { Feed } from './feed.js';

/** The options of {@link verifySubscriber}. */
export interface VerifySubscriberOptions<T, S extends Subscriber<T> = Subscriber<T>> extends ConformanceOptions {
  /** Makes a subscriber that has not been subscribed. */
  create: () => S & Subscriber<T>;
  /** Makes the item at an index. By default the items are the numbers 0, 1, 2, … */
  createElement?: ((index: number) => T) | undefined;
  /** Makes the subscriber request, if it does not do so by itself. */
  request?: ((subscriber: S) => void) | undefined;
  /** Makes the subscriber cancel. Without it, rule 2.8 tests only a subscriber that cancels by itself within 100 items. */
  cancel?: ((subscriber: S) => void) | undefined;
}

/**
 * Makes the checks of Reactive Streams rules 2.1, 2.3, 2.5 and 2.8–2.10 for any subscriber. Register each with a test
 * runner: `test(name, run)`.
 *
 * @example
 * ```ts
 * import { TestSubscriber, verifySubscriber } from 'rxflume/testing';
 *
 * const checks = verifySubscriber({ create: () => new TestSubscriber<number>(), cancel: (probe) => probe.cancel() });
 * for (const { run } of checks) await run();
 * console.log(checks.length); // 6
 * ```
 */
export function verifySubscriber<T, S extends Subscriber<T> = Subscriber<T>>(
  options: VerifySubscriberOptions<T, S>,
): ConformanceCheck[] {
  const { create, createElement = indexAsElement<T>, request, cancel } = checkOptions('verifySubscriber', options);
  checkFunction('verifySubscriber', 'create', create);
  checkFunction('verifySubscriber', 'createElement', createElement);
  checkOptionalFunction('verifySubscriber', 'request', request);
  checkOptionalFunction('verifySubscriber', 'cancel', cancel);
  const enlist = (): Candidate<T> => {
    const subscriber = create!();
    return { subscriber, request: () => request?.(subscriber), cancel: () => cancel?.(subscriber) };
  };
  return checksOf('verifySubscriber', options, subscriberRules(enlist, createElement));
}

/** A subscriber under test, with the means to make it request and cancel. */
export interface Candidate<T> {
  readonly subscriber: Subscriber<T>;
  request(): void;
  cancel(): void;
}

export function indexAsElement<T>(index: number): T {
  return index as T;
}

const MOST_ITEMS = 100;
const LATE_ITEMS = 3;

export function subscriberRules<T>(
  enlist: (exam: Examination) => Candidate<T>,
  createElement: (index: number) => T,
): Rule[] {
  /** Subscribes a candidate and waits for its demand. */
  const start = async (exam: Examination, candidate = enlist(exam)): Promise<Feed<T>> => {
    const feed = new Feed(exam, candidate.subscriber, createElement);
    candidate.request();
    await feed.untilRequested();
    return feed;
  };

  /** Ends one subscriber before it is made to request, one after, and one after an item. */
  const endEveryWay = async (exam: Examination, signal: 'onComplete' | 'onError'): Promise<void> => {
    new Feed(exam, enlist(exam).subscriber, createElement).end(signal);
    (await start(exam)).end(signal);
    const feed = await start(exam);
    feed.next();
    feed.end(signal);
    await exam.quiet();
  };

  return [
    ['2.1', 'requests items', async (exam) => (await start(exam)).end('onComplete')],
    [
      '2.3',
      'leaves the subscription alone in onComplete and onError',
      async (exam) => {
        await endEveryWay(exam, 'onComplete');
        await endEveryWay(exam, 'onError');
      },
    ],
    [
      '2.5',
      'cancels a second subscription',
      async (exam) => {
        const first = await start(exam);
        const second = new Feed(exam, first.subscriber, createElement);
        await exam.until('the second subscription to be cancelled', () => second.cancelled);
        exam.require(!first.cancelled, 'the first subscription was cancelled too');
        first.end('onComplete');
      },
    ],
    [
      '2.8',
      'takes requested items after it has cancelled',
      async (exam) => {
        const candidate = enlist(exam);
        const feed = await start(exam, candidate);
        candidate.cancel();
        await exam.quiet();
        for (let i = 0; i < MOST_ITEMS && feed.requested > 0 && !feed.cancelled; i++) feed.next();
        await exam.quiet();
        for (let i = 0; i < LATE_ITEMS && feed.requested > 0; i++) feed.next();
        if (!feed.cancelled) feed.end('onComplete');
      },
    ],
    ['2.9', 'takes onComplete with or without a request', (exam) => endEveryWay(exam, 'onComplete')],
    ['2.10', 'takes onError with or without a request', (exam) => endEveryWay(exam, 'onError')],
  ];
}
