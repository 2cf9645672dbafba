import { checkBoolean, checkFunction, checkOptions } from '../../errors/arguments.js';
import { Flowable } from '../../flowable/flowable.js';
import type { Publisher, Subscriber } from '../../protocol/protocol.js';
import { refuse } from '../../stages/sinks.js';
import { attachSlice } from '../../stages/slice.js';
import { show } from '../../errors/show.js';
import { checksOf, type ConformanceCheck, type Examination, type Rule } from './examination.js';
import { Feed } from './feed.js';
import { Probe } from './probe.js';
import type { VerifyPublisherOptions } from './specimen.js';
import { publisherRules } from './verify-publisher.js';
import { indexAsElement, subscriberRules, type Candidate } from './verify-subscriber.js';

type Processor<T> = Subscriber<T> & Publisher<unknown>;

/** The options of {@link verifyProcessor}. `maxElements` and `expectedCount` count the items that go in. */
export interface VerifyProcessorOptions<T> extends Omit<VerifyPublisherOptions, 'create' | 'createFailed'> {
  /** Makes a processor that has no source and no subscriber. */
  create: () => Subscriber<T> & Publisher<unknown>;
  /** Makes the item at an index. By default the items are the numbers 0, 1, 2, … */
  createElement?: ((index: number) => T) | undefined;
  /** It recovers from its source's error, as rule 4.2 allows. That leaves out rules 1.4 and 4.2. */
  recovers?: boolean | undefined;
}

/**
 * Makes the checks of {@link verifyPublisher} and {@link verifySubscriber} for something that is both, such as a
 * subject, and one of rule 4.2: an error reaches every subscriber. The source is connected after the first subscriber.
 *
 * @example
 * ```ts
 * import { PublishSubject } from 'rxflume';
 * import { verifyProcessor } from 'rxflume/testing';
 *
 * const checks = verifyProcessor({ create: () => new PublishSubject<number>() });
 * for (const { run } of checks) await run();
 * console.log(checks.at(-1)?.name); // 4.2 passes an error on to every subscriber
 * ```
 */
export function verifyProcessor<T>(options: VerifyProcessorOptions<T>): ConformanceCheck[] {
  const { create, createElement = indexAsElement<T>, recovers = false } = checkOptions('verifyProcessor', options);
  checkFunction('verifyProcessor', 'create', create);
  checkFunction('verifyProcessor', 'createElement', createElement);
  checkBoolean('verifyProcessor', 'recovers', recovers);
  const failing = new Flowable<T>((sink) => refuse(sink, new Error('a failure made by the conformance kit')));
  const itemsOf = (length: number): Flowable<T> =>
    new Flowable<T>(attachSlice, { items: Array.from({ length }, (_, i) => createElement(i)), start: 0, end: 0 });
  const rules = [
    ...publisherRules('verifyProcessor', {
      ...options,
      create: (elements) => fedBy(itemsOf(elements), create!()),
      createFailed: recovers ? undefined : (): Publisher<unknown> => fedBy(failing, create!()),
    }),
    ...subscriberRules((exam) => candidateOf(exam, create!()), createElement),
  ];
  if (!recovers) rules.push(errorFanOut(create!, createElement));
  return checksOf('verifyProcessor', options, rules);
}

/** The source waits for the first subscriber, because a hot processor would lose what came before. */
function fedBy<T>(source: Flowable<T>, processor: Processor<T>): Publisher<unknown> {
  let connected = false;
  return {
    subscribe(subscriber): void {
      processor.subscribe(subscriber);
      if (connected) return;
      connected = true;
      source.subscribe(processor);
    },
  };
}

function eagerProbe(exam: Examination): Probe {
  return new Probe(exam, { onSubscribe: (probe) => probe.request(Infinity) });
}

/** A processor requests and cancels when its own subscriber does. */
function candidateOf<T>(exam: Examination, processor: Processor<T>): Candidate<T> {
  const probe = eagerProbe(exam);
  return { subscriber: processor, request: () => probe.subscribeTo(processor), cancel: () => probe.cancel() };
}

function errorFanOut<T>(create: () => Processor<T>, createElement: (index: number) => T): Rule {
  return [
    '4.2',
    'passes an error on to every subscriber',
    async (exam): Promise<void> => {
      const processor = create();
      const feed = new Feed(exam, processor, createElement);
      const probes = [eagerProbe(exam), eagerProbe(exam), eagerProbe(exam)];
      for (const probe of probes) {
        probe.subscribeTo(processor);
        await probe.untilSubscribed();
      }
      await feed.untilRequested();
      feed.next();
      await exam.quiet();
      // A unicast processor has refused all but the first by now.
      const served = probes.filter((probe, i) => i === 0 || probe.end !== 'onError');
      const error = new Error('the error to pass on');
      feed.end('onError', error);
      for (const probe of served) {
        const who = `subscriber ${probes.indexOf(probe) + 1}`;
        await probe.untilEnded(`onError at ${who}`);
        exam.require(probe.error === error, `${who} got ${probe.end}(${show(probe.error)}), not the source's error`);
      }
    },
  ];
}
