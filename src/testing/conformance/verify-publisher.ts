import { checkOptions } from '../../errors/arguments.js';
import { checksOf, type ConformanceCheck, type Examination, type Rule } from './examination.js';
import type { Probe, Script } from './probe.js';
import { Specimen, type VerifyPublisherOptions } from './specimen.js';

/**
 * Makes the checks of Reactive Streams rules 1.1–1.5, 1.7, 1.9, 1.11, 3.2, 3.3, 3.6, 3.7, 3.9, 3.12, 3.13 and 3.17 for
 * any publisher, synchronous or not. Register each with a test runner: `test(name, run)`.
 *
 * @example
 * ```ts
 * import { range, throwError } from 'rxflume';
 * import { verifyPublisher } from 'rxflume/testing';
 *
 * const checks = verifyPublisher({ create: (n) => range(0, n), createFailed: () => throwError(() => new Error()) });
 * for (const { run } of checks) await run();
 * console.log(checks[0]?.name); // 1.1 emits no more than was requested
 * ```
 */
export function verifyPublisher(options: VerifyPublisherOptions): ConformanceCheck[] {
  const checked = checkOptions('verifyPublisher', options) as VerifyPublisherOptions;
  return checksOf('verifyPublisher', checked, publisherRules('verifyPublisher', checked));
}

const SHORT = 6;
const MEDIUM = 30;
const LONG = 1000;
/** A publisher may have this many items on their way when it is cancelled. */
const IN_FLIGHT = 256;
const COLLECTIONS = 5;
/** Sequences of requests that wrap around, or stop counting, in 32-bit or careless arithmetic. */
const HUGE_DEMANDS = [[2 ** 31], [2 ** 32], [2 ** 31 - 1, 2 ** 31 - 1, 2], [2 ** 53 - 1, 2 ** 53 - 1], [Infinity]];

const requesting =
  (...amounts: number[]) =>
  (probe: Probe): void =>
    amounts.forEach((n) => probe.request(n));

const inSteps = (n: number): Script => ({ onSubscribe: requesting(n), onNext: requesting(n) });

export function publisherRules(caller: string, options: VerifyPublisherOptions): Rule[] {
  const specimen = new Specimen(caller, options);
  const collectGarbage = options.collectGarbage ?? (globalThis as { gc?: () => void }).gc;

  /** Cancels after an item, which shows how long answers take, and then before any. */
  const afterCancel = (meddle: (probe: Probe) => void) => async (exam: Examination) => {
    for (const items of [1, 0]) {
      const probe = await specimen.open(exam, SHORT);
      if (items > 0) await probe.pull(items);
      probe.cancel();
      meddle(probe);
      await exam.quiet();
      specimen.requireNoError(exam, probe);
    }
  };

  const rules: (Rule | undefined)[] = [
    [
      '1.1',
      'emits no more than was requested',
      async (exam) => {
        const probe = await specimen.open(exam, SHORT);
        for (const n of [1, 2]) {
          await probe.pull(n);
          await exam.quiet();
        }
        probe.abandon();
        await specimen.open(exam, SHORT);
        await exam.quiet();
      },
    ],
    [
      '1.2',
      'ends when it has fewer items than were requested',
      async (exam) => {
        const onSubscribe = requesting((specimen.countOf(SHORT) ?? LONG) + 10);
        await specimen.complete(exam, SHORT, { onSubscribe });
      },
    ],
    [
      '1.3',
      'signals serially',
      async (exam) => {
        for (const size of [1, SHORT]) await specimen.complete(exam, size, inSteps(2));
      },
    ],
    options.createFailed && [
      '1.4',
      'signals onError when it fails',
      async (exam) => exam.require((await specimen.fail(exam))?.end === 'onError', 'the failing publisher completed'),
    ],
    [
      '1.5',
      'signals onComplete when it has no more items',
      async (exam) => {
        for (const size of [0, 1, SHORT]) {
          const probe = await specimen.open(exam, size);
          while (!probe.end && probe.received <= (specimen.countOf(size) ?? Infinity)) await probe.pull(1);
          await specimen.untilComplete(exam, probe, size);
        }
      },
    ],
    [
      '1.7',
      'signals nothing after the end',
      async (exam) => {
        const completed = await specimen.complete(exam, SHORT, { onSubscribe: requesting(Infinity) });
        for (const probe of [completed, await specimen.fail(exam)]) if (probe) requesting(1, -1)(probe);
        await exam.quiet();
      },
    ],
    [
      '1.9',
      'signals onSubscribe first, and throws only for a null subscriber',
      async (exam) => {
        for (const size of [0, SHORT]) await (await specimen.open(exam, size)).pull(1);
        await specimen.fail(exam);
        await exam.quiet();
        const publisher = await specimen.create(SHORT);
        try {
          publisher.subscribe(null as never);
        } catch {
          return;
        }
        exam.require(false, 'subscribe(null) did not throw');
      },
    ],
    [
      '1.11',
      'serves a second subscriber apart from the first, or refuses it through onError',
      async (exam) => {
        const publisher = await specimen.create(SHORT);
        const first = await specimen.open(exam, publisher);
        const second = await specimen.open(exam, publisher);
        // Both ask before either waits, because a multicast may go at the pace of the slower.
        second.request(1);
        first.request(1);
        await exam.until('an item for either subscriber', () => first.received + second.received > 0 || !!first.end);
        await exam.quiet();
        first.cancel();
        second.request(Infinity);
        await second.untilEnded("the end of the second subscriber's stream");
      },
    ],
    [
      '3.2',
      'takes requests from inside onSubscribe and onNext',
      async (exam) => void (await specimen.complete(exam, SHORT, inSteps(1))),
    ],
    [
      '3.3',
      'bounds the recursion between request and onNext',
      async (exam) => {
        const size = MEDIUM + Math.min(options.maxRecursion ?? 1, LONG - MEDIUM);
        const probe = await specimen.open(exam, size, { onNext: requesting(1) });
        probe.request(1);
        await specimen.untilComplete(exam, probe, size);
      },
    ],
    ['3.6', 'ignores request after cancel', afterCancel(requesting(1, Infinity, -1))],
    ['3.7', 'ignores cancel after cancel', afterCancel((probe) => probe.cancel())],
    [
      '3.9',
      'signals onError for a request of zero or less',
      async (exam) => {
        for (const n of [0, -1]) {
          const probe = await specimen.open(exam, SHORT, { onSubscribe: requesting(n) });
          await probe.untilEnded(`onError in answer to request(${n})`);
          exam.require(probe.end === 'onError', `request(${n}) was answered with onComplete`);
        }
      },
    ],
    [
      '3.12',
      'stops signalling after cancel',
      async (exam) => {
        const probe = await specimen.open(exam, LONG, { onNext: (probe) => probe.abandon() });
        probe.request(Infinity);
        await exam.until('an item, or the end of the stream', () => probe.received > 0 || probe.end !== undefined);
        let seen = probe.received;
        await exam.eventually('items kept coming after cancel', () => seen === (seen = probe.received));
        const ignored = seen > IN_FLIGHT && seen >= (specimen.countOf(LONG) ?? 0);
        exam.require(!ignored, `${seen - 1} items came after cancel`);
      },
    ],
    collectGarbage && [
      '3.13',
      'lets go of the subscriber after cancel',
      async (exam) => {
        const publisher = await specimen.create(SHORT);
        // The publisher must outlive the check, or whatever it holds would be collected with it.
        exam.afterwards(() => publisher);
        const probe = specimen.probe(exam);
        const subscriber = probe.subscribeTo(publisher);
        await probe.untilSubscribed();
        await probe.pull(1);
        probe.abandon();
        const collected = async (): Promise<boolean> => {
          await collectGarbage();
          return subscriber.deref() === undefined;
        };
        await exam.eventually('the subscriber is still held after cancel', collected, COLLECTIONS);
      },
    ],
    [
      '3.17',
      'takes huge and unbounded demand',
      async (exam) => {
        for (const amounts of HUGE_DEMANDS)
          await specimen.complete(exam, SHORT, { onSubscribe: requesting(...amounts) });
        await specimen.complete(exam, SHORT, inSteps(Number.MAX_SAFE_INTEGER));
      },
    ],
  ];
  return rules.filter((rule) => rule !== undefined);
}
