import { branch, type Rule } from '../../src/stages/rule.js';
import { checkBoolean, checkOptionalFunction, checkOptions } from '../../src/errors/arguments.js';
import { DelayedErrors } from '../../src/errors/delayed-errors.js';
import { DEFAULT_PREFETCH, refillSize } from '../../src/protocol/demand.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import { behavior, Stage, type Sink } from '../../src/stages/stage.js';
import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { discard } from '../../src/stages/discard.js';
import type { DelayErrorsOptions } from '../flatten/types.js';
import type { Input } from '../sources/input.js';
import { assembleJoined, inputsOf } from './inputs.js';
import type { ProductOf, ValuesOf } from './types.js';
import { combineRow, writeCombineRow, type Combiner } from './zip.js';

/**
 * Joins the latest items of its inputs whenever one of them emits, from the moment that each has an item. Without a
 * combiner it emits tuples. It completes when all inputs have, or as soon as one completes without an item. An error
 * cancels the rest and goes ahead of rows that wait for demand, unless `delayErrors` is set.
 *
 * ```text
 * a                                   -1---2-----|
 * b                                   ---x---y-|
 * combineLatest([a, b], (a, b) => …)  ---A-B-C---|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead from each input, and skips no row for lack of demand. Until each input
 * has an item, the others are read without a pause and only their newest is kept.
 *
 * @example
 * ```ts
 * import { combineLatest, just } from 'rxflume';
 *
 * combineLatest([just('EUR'), just(5, 8)]).subscribe(console.log);
 * // [ 'EUR', 5 ]
 * // [ 'EUR', 8 ]
 * ```
 */
export function combineLatest<A extends readonly Input[] | []>(
  inputs: A,
  options?: DelayErrorsOptions,
): Flowable<ValuesOf<A>, ProductOf<A>>;
export function combineLatest<A extends readonly Input[] | [], R = ValuesOf<A>>(
  inputs: A,
  combiner: ((...values: ValuesOf<A>) => R) | undefined,
  options?: DelayErrorsOptions,
): Flowable<R, ProductOf<A>>;
export function combineLatest(
  inputs: readonly Input[],
  second?: unknown,
  third?: DelayErrorsOptions,
): Flowable<unknown> {
  const sources = inputsOf('combineLatest', inputs);
  const [combiner, options] =
    typeof second === 'object' && third === undefined ? [undefined, second!] : [second, third];
  checkOptionalFunction('combineLatest', 'combiner', combiner);
  const { delayErrors = false } = checkOptions<DelayErrorsOptions>('combineLatest', options);
  checkBoolean('combineLatest', 'delayErrors', delayErrors);
  return assembleJoined('combineLatest', sources, (downstream) =>
    new CombineLatest(downstream, combiner as Combiner, delayErrors, sources.length).start(sources),
  );
}

const REFILL = /* @__PURE__ */ refillSize(DEFAULT_PREFETCH);

/** An input's sink. Its `state` is its place in the row, and its `index` counts the items used since the last refill. */
type Column = Stage<CombineLatest, number>;

export class CombineLatest implements PullSource<unknown> {
  private readonly puller: PullDrain<unknown>;
  private readonly columns: Column[] = [];
  private readonly latest: unknown[] = [];
  private readonly errors: DelayedErrors | undefined;
  /** Items whose rows could not go out at once, each after its column, in order of arrival. */
  private queue: SpscLinkedArrayQueue<unknown> | undefined = undefined;
  /** How many inputs have had no item yet. */
  private missing: number;
  /** The input that completed the first row, until that row is made. */
  private firstRow: Column | undefined = undefined;
  /** How many inputs have not ended. */
  private running: number;
  /** The input of the latest item, and the source's name while every item in the queue is a live one. */
  private newest: Column | undefined = undefined;
  private queuedLive: string | undefined = undefined;

  constructor(
    downstream: Sink<unknown>,
    readonly combiner: Combiner,
    delayErrors: boolean,
    width: number,
  ) {
    this.puller = new PullDrain(downstream, this);
    this.errors = delayErrors ? new DelayedErrors('combineLatest') : undefined;
    this.missing = this.running = width;
  }

  start(sources: Flowable<unknown>[]): void {
    this.puller.open();
    while (this.latest.length < sources.length) this.latest.push(EMPTY);
    for (const source of sources) {
      if (this.puller.done) return;
      const column = new Stage(this.puller.downstream, updating, this as CombineLatest);
      column.state = this.columns.push(column) - 1;
      source.attach(column);
    }
  }

  prefetch(column: Column): void {
    if (this.puller.requested !== Infinity) return column.request(DEFAULT_PREFETCH);
    // Past the refill mark, so that it is never reached.
    column.index = REFILL;
    column.request(Infinity);
  }

  accept(column: Column, value: unknown): void {
    if (this.puller.done) return discard(column, value);
    if (this.missing > 0) {
      if (this.latest[column.state] === EMPTY) this.missing--;
      this.latest[column.state] = value;
      if (this.missing > 0) return this.used(column);
      this.firstRow = column;
    }
    const puller = this.puller;
    this.newest = column;
    if (puller.busy || puller.requested <= 0) {
      if (!this.queue?.size || this.queuedLive !== undefined) this.queuedLive = column.liveSource();
      (this.queue ??= new SpscLinkedArrayQueue()).offerPair(column, value);
      return puller.drain();
    }
    // An idle drain with demand has emptied the queue, so this row is next.
    puller.busy = true;
    try {
      const row = this.rowWith(column, value);
      if (puller.done) discard(column, row);
      else if (puller.downstream.onNext(row) !== false) puller.requested--;
    } catch (error) {
      puller.fail(error);
    }
    puller.busy = false;
    if (puller.missed) puller.drain();
  }

  ended(column: Column): void {
    if (this.latest[column.state] === EMPTY) this.running = 0;
    else this.running--;
    this.puller.drain();
  }

  failed(column: Column, error: unknown): void {
    if (this.errors === undefined || this.puller.done) return this.puller.fail(error);
    this.errors.add(error);
    this.ended(column);
  }

  liveSource(): string | undefined {
    return this.queue?.size ? this.queuedLive : this.newest?.liveSource();
  }

  pull(): unknown {
    const queue = this.queue;
    return queue?.size ? this.rowWith(queue.poll() as Column, queue.poll()) : EMPTY;
  }

  settle(): void {
    if (this.running > 0 || this.queue?.size) return;
    if (this.errors) this.puller.end(this.errors.take());
    else this.puller.complete();
  }

  release(): void {
    const queue = this.queue;
    this.queue = undefined;
    for (const column of this.columns) column.cancel();
    if (this.missing > 0 || this.firstRow) this.discardLatest(this.firstRow);
    while (queue?.size) discard(queue.poll() as Column, queue.poll());
    this.errors?.abandon();
  }

  private rowWith(column: Column, value: unknown): unknown {
    const { latest, combiner, firstRow } = this;
    latest[column.state] = value;
    this.firstRow = undefined;
    try {
      const row = combineRow(combiner, latest);
      this.used(column);
      return row;
    } catch (error) {
      if (firstRow) this.discardLatest(column);
      discard(column, value);
      throw error;
    }
  }

  /** Gives up the items that waited for a first row. */
  private discardLatest(except: Column | undefined): void {
    for (const column of this.columns) {
      const value = this.latest[column.state];
      if (column !== except && value !== EMPTY) discard(column, value);
    }
  }

  private used(column: Column): void {
    if (++column.index !== REFILL || column.done) return;
    column.index = 0;
    column.request(REFILL);
  }
}

const updating = /* @__PURE__ */ behavior<CombineLatest, number>({
  start: (column) => column.arg.prefetch(column),
  onNext(value): void {
    if (!this.done) this.arg.accept(this, value);
  },
  error: (column, error) => column.arg.failed(column, error),
  complete: (column) => column.arg.ended(column),
});

/** The last part of `accept`, for the rows after the first. */
export const combineLatestRule: Rule = {
  name: 'combineLatest',
  behavior: updating,
  last: true,
  callbacks: ({ arg }: Stage<CombineLatest, never>) => [arg.combiner],
  item(step) {
    const { arg, stage } = step;
    const [puller, latest, giveUp] = [step.option('puller'), step.option('latest'), step.use('discard', discard)];
    const send = `${arg}.newest = ${stage};
      ${puller}.busy = true;
      ${latest}[${stage}.state] = value;
      try {
        value = ${writeCombineRow(step.option('combiner'), latest)};
        ${arg}.used(${stage});
        if (${puller}.done) ${giveUp}(${stage}, value);
        else if (${puller}.downstream.onNext(value) !== false) ${puller}.requested--;
      } catch (error) {
        ${giveUp}(${stage}, value);
        ${puller}.fail(error);
      }
      ${puller}.busy = false;
      if (${puller}.missed) ${puller}.drain();`;
    const waits = `${arg}.missing > 0 || ${puller}.done || ${puller}.busy || ${puller}.requested <= 0`;
    return branch(waits, step.interpret(), send);
  },
};
