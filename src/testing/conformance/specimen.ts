import { checkCount, checkFunction, checkOptionalFunction, checkPositive } from '../../errors/arguments.js';
import type { Publisher } from '../../protocol/protocol.js';
import { show } from '../../errors/show.js';
import type { ConformanceOptions, Examination } from './examination.js';
import { Probe, type Script } from './probe.js';

/** The options of {@link verifyPublisher}. */
export interface VerifyPublisherOptions extends ConformanceOptions {
  /** Makes a publisher that emits `elements` items and completes. */
  create: (elements: number) => Publisher<unknown> | PromiseLike<Publisher<unknown>>;
  /** Makes a publisher that fails. Without it, rule 1.4 is left out. */
  createFailed?: (() => Publisher<unknown> | PromiseLike<Publisher<unknown>>) | undefined;
  /** The most that `create` may be asked for: 1 for a Maybe. No check asks for more than 1,000. */
  maxElements?: number | undefined;
  /** How many items `create(elements)` emits, if not `elements`: `() => 1` for a Single, `undefined` if it varies. */
  expectedCount?: ((elements: number) => number | undefined) | undefined;
  /** How many signals may run inside one another, counted from `onNext`. By default 1, as rule 3.3 recommends. */
  maxRecursion?: number | undefined;
  /** Collects garbage. By default `globalThis.gc`, from `node --expose-gc`. Without either, rule 3.13 is left out. */
  collectGarbage?: (() => unknown) | undefined;
}

/** The publisher under test, and the steps that the checks share. */
export class Specimen {
  private readonly maxElements: number;
  private readonly maxRecursion: number;

  constructor(
    caller: string,
    private readonly options: VerifyPublisherOptions,
  ) {
    const { create, maxElements = Infinity, maxRecursion = 1 } = options;
    checkFunction(caller, 'create', create);
    checkOptionalFunction(caller, 'createFailed', options.createFailed);
    checkOptionalFunction(caller, 'expectedCount', options.expectedCount);
    checkOptionalFunction(caller, 'collectGarbage', options.collectGarbage);
    this.maxElements = checkCount(caller, 'maxElements', maxElements);
    this.maxRecursion = checkPositive(caller, 'maxRecursion', maxRecursion);
  }

  /** Makes a publisher of `size` items, or of as many as it can have. */
  async create(size: number): Promise<Publisher<unknown>> {
    return this.options.create(Math.min(size, this.maxElements));
  }

  /** How many items that publisher emits, when it is known. */
  countOf(size: number): number | undefined {
    const elements = Math.min(size, this.maxElements);
    return this.options.expectedCount ? this.options.expectedCount(elements) : elements;
  }

  probe(exam: Examination, script?: Script): Probe {
    return new Probe(exam, script, this.maxRecursion);
  }

  /** Subscribes to a publisher, or to a new one of that size, and waits for `onSubscribe`. */
  async open(exam: Examination, source: Publisher<unknown> | number, script?: Script): Promise<Probe> {
    const probe = this.probe(exam, script);
    probe.subscribeTo(typeof source === 'number' ? await this.create(source) : source);
    await probe.untilSubscribed();
    return probe;
  }

  /** Runs a new publisher to completion. */
  async complete(exam: Examination, size: number, script: Script): Promise<Probe> {
    const probe = await this.open(exam, size, script);
    await this.untilComplete(exam, probe, size);
    return probe;
  }

  /** Runs the failing publisher, if there is one, to its end. */
  async fail(exam: Examination): Promise<Probe | undefined> {
    if (!this.options.createFailed) return undefined;
    const probe = await this.open(exam, await this.options.createFailed());
    probe.request(Infinity);
    await probe.untilEnded('onError');
    return probe;
  }

  async untilComplete(exam: Examination, probe: Probe, size: number): Promise<void> {
    await probe.untilEnded('onComplete');
    this.requireNoError(exam, probe);
    const count = this.countOf(size) ?? probe.received;
    exam.require(probe.received === count, `onComplete came after ${probe.received} items, not ${count}`);
  }

  requireNoError(exam: Examination, { end, error }: Probe): void {
    exam.require(end !== 'onError', `the publisher failed with ${show(error)}`, { cause: error });
  }
}
