import { checkFunction, checkOptions, invalidArgument } from '../../errors/arguments.js';
import { checkSource } from '../../flowable/assembly.js';
import { FlumeError } from '../../errors/errors.js';
import type { Flowable } from '../../flowable/flowable.js';
import { hooks } from '../../protocol/hooks.js';
import { TestScheduler } from '../test-scheduler.js';
import { signalMismatch, spanMismatch } from './mismatch.js';
import { Recording } from './recording.js';
import { coldFlowable, hotFlowable, type MarbleFlowable } from './sources.js';
import { DEFAULT_ERROR, parseDemand, parseSignals, parseSpan, parseTime, Timeline } from './syntax.js';
import type { MarbleValues, SubscriptionSpan } from './syntax.js';

/** How `expectFlow` subscribes. In one frame, requests come first, then `^` and `!`, then the sources' signals. */
export interface ExpectFlowOptions {
  /** When to request: a digit asks for that many, `*` for everything, and `(99)` for 18. By default everything. */
  demand?: string | undefined;
  /** When to subscribe, `^`, and cancel, `!`. By default at frame 0, and never. */
  subscription?: string | undefined;
}

/** What {@link marbles} gives its callback. */
export interface MarbleContext {
  /** A stream that starts anew for each subscriber. Without `values`, the items are the characters. */
  cold<T = string>(diagram: string, values?: MarbleValues<T>, error?: unknown): MarbleFlowable<T>;
  /** A stream that runs whether or not anyone listens. A `^` marks frame 0. */
  hot<T = string>(diagram: string, values?: MarbleValues<T>, error?: unknown): MarbleFlowable<T>;
  /** Expects a stream to match a diagram. A string in place of the options is the `subscription`. */
  expectFlow<T>(
    flowable: Flowable<T>,
    options?: ExpectFlowOptions | string,
  ): { toBe(diagram: string, values?: MarbleValues<T>, error?: unknown): void };
  /** Expects the `subscriptions` of a cold or hot stream to match a diagram each. */
  expectSubscriptions(subscriptions: readonly SubscriptionSpan[]): { toBe(diagrams: string | readonly string[]): void };
  /** The milliseconds before the `|` of a diagram. */
  time(diagram: string): number;
  /** Runs virtual time and checks the expectations now, not when the callback returns. */
  flush(): void;
  /** The clock of this test, and meanwhile the default scheduler. */
  readonly scheduler: TestScheduler;
}

/**
 * Runs a marble test at once, on virtual time, and throws when a stream is not as drawn. The syntax is that of RxJS's
 * `TestScheduler.run`, with one more line for demand. Timed operators use the test's clock unless given a scheduler.
 *
 * | mark | meaning |
 * |---|---|
 * | `-` | one frame, which is 1 ms; spaces take no time |
 * | `10ms`, `2s`, `1m` | that much time, between spaces |
 * | `a` | an item: the character, or what `values` holds for it, compared by structure |
 * | `\|`, `#` | completion; an error, `'error'` unless one is given |
 * | `(ab)` | signals in one frame; the group still takes a frame for each character |
 * | `^`, `!` | a subscription and its cancel |
 *
 * @example
 * ```ts
 * import { map, pipe } from 'rxflume';
 * import { marbles } from 'rxflume/testing';
 *
 * marbles(({ cold, expectFlow }) => {
 *   const source = cold('-a-b-c----|');
 *   const demand = '     1-----1-1--';
 *   const expected = '   -A----B-C-|';
 *   expectFlow(pipe(source, map((letter) => letter.toUpperCase())), { demand }).toBe(expected);
 * });
 * console.log('as drawn'); // as drawn
 * ```
 */
export function marbles(test: (context: MarbleContext) => void): void {
  checkFunction('marbles', 'test', test);
  const run = new MarbleRun();
  const previous = hooks.scheduler;
  hooks.scheduler = run.scheduler;
  try {
    const result = test(run) as Partial<PromiseLike<unknown>> | undefined;
    if (typeof result?.then === 'function') throw invalidArgument('marbles', 'test', 'synchronous', result);
    run.flush();
  } finally {
    hooks.scheduler = previous;
  }
}

/** Virtual time that is still busy after this many tasks is taken to be endless. */
const MOST_TASKS = 100_000;

/** Its members are arrow functions, because tests take them apart. */
class MarbleRun implements MarbleContext {
  readonly scheduler = new TestScheduler();
  readonly time = parseTime;
  private readonly hotStarts: (() => void)[] = [];
  private readonly expectations: { verdict: () => Error | undefined }[] = [];
  private readonly timelines = new Map<unknown, Timeline>();

  readonly cold = <T>(diagram: string, values?: MarbleValues<T>, ...error: unknown[]): MarbleFlowable<T> => {
    const signals = parseSignals('cold', diagram, values, errorOf(error));
    const flowable = coldFlowable<T>(this.scheduler, signals);
    this.timelines.set(
      flowable,
      new Timeline(signals.map((signal) => ({ ...signal, value: this.written(signal.value) }))),
    );
    return flowable;
  };

  readonly hot = <T>(diagram: string, values?: MarbleValues<T>, ...error: unknown[]): MarbleFlowable<T> => {
    const { flowable, start } = hotFlowable<T>(this.scheduler, parseSignals('hot', diagram, values, errorOf(error)));
    this.hotStarts.push(start);
    return flowable;
  };

  readonly expectFlow: MarbleContext['expectFlow'] = (flowable, options) => {
    const source = checkSource('expectFlow', flowable);
    const { demand, subscription = '' }: ExpectFlowOptions =
      typeof options === 'string' ? { subscription: options } : checkOptions('expectFlow', options);
    const { subscribed, unsubscribed } = parseSpan('expectFlow', subscription);
    const recording = new Recording(this.scheduler, demand === undefined ? Infinity : 0);
    for (const { frame, n } of parseDemand('expectFlow', demand ?? '')) this.at(frame, () => recording.request(n));
    this.at(subscribed, () => source.subscribe(recording));
    this.at(unsubscribed, () => recording.cancel());
    const expectation = this.expect('expectFlow');
    return {
      toBe: (diagram, values, ...error: unknown[]): void => {
        const written = values && Object.fromEntries(Object.entries(values).map(([key, v]) => [key, this.written(v)]));
        const expected = parseSignals('toBe', diagram, written, errorOf(error));
        expectation.verdict = (): Error | undefined =>
          signalMismatch(expected, recording.timeline.signals, written, demand);
      },
    };
  };

  readonly expectSubscriptions: MarbleContext['expectSubscriptions'] = (subscriptions) => {
    if (!Array.isArray(subscriptions)) {
      throw invalidArgument('expectSubscriptions', 'subscriptions', "a stream's subscriptions", subscriptions);
    }
    const expectation = this.expect('expectSubscriptions');
    return {
      toBe(diagrams): void {
        const expected = [diagrams]
          .flat()
          .map((diagram) => [diagram, parseSpan('toBe', diagram)] as const)
          .flatMap(([diagram, span]) => (/[!^]/.test(diagram) ? [span] : []));
        expectation.verdict = (): Error | undefined => spanMismatch(expected, subscriptions);
      },
    };
  };

  readonly flush = (): void => {
    for (const start of this.hotStarts.splice(0)) start();
    for (let tasks = 0; this.scheduler.step(Infinity); tasks++) {
      if (tasks < MOST_TASKS) continue;
      const remedy = "End an endless stream with take, or with a ! in expectFlow's subscription";
      throw new FlumeError(`marbles: still running after ${MOST_TASKS} tasks. ${remedy}`, 'ERR_ASSERTION');
    }
    for (const { verdict } of this.expectations.splice(0)) {
      const failure = verdict();
      if (failure) throw failure;
    }
  };

  /** Until `toBe` is called, an expectation fails: it could otherwise pass without checking anything. */
  private expect(caller: string): { verdict: () => Error | undefined } {
    const expectation = { verdict: () => new FlumeError(`${caller}: toBe was never called`, 'ERR_ASSERTION') };
    this.expectations.push(expectation);
    return expectation;
  }

  private at(frame: number, task: () => void): void {
    this.scheduler.schedule(task, Math.max(0, frame - this.scheduler.now()));
  }

  /** A cold stream as a recording would hold it. */
  private written(value: unknown): unknown {
    return this.timelines.get(value) ?? value;
  }
}

/** `undefined` is an error like any other, so only a missing argument gives the default. */
function errorOf(given: unknown[]): unknown {
  return given.length > 0 ? given[0] : DEFAULT_ERROR;
}
