import { LIVE } from '../../src/drains/outlet.js';
import { checkBoolean, checkOptions } from '../../src/errors/arguments.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import type { SchedulerOptions } from '../../src/time/scheduler.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';

/** The options of {@link sample}, {@link throttleLast} and {@link throttleLatest}. */
export interface EmitLastOptions extends SchedulerOptions {
  /** Emits the item that is still waiting at completion. By default it is dropped. */
  emitLast?: boolean | undefined;
}

export function emitLastOption(operator: string, options: EmitLastOptions | undefined): boolean {
  const { emitLast = false } = checkOptions(operator, options);
  return checkBoolean(operator, 'emitLast', emitLast);
}

/** The base of an operator that holds the newest item until its moment comes. An error discards that item. */
export abstract class LatestOperator<T> extends PushOperator<T, T> {
  protected latest: T | Empty = EMPTY;

  constructor(
    downstream: Sink<T>,
    name: string,
    /** Completion emits the item that is held. */
    private readonly emitLast: boolean,
  ) {
    super(downstream, name, LIVE);
  }

  override onComplete(): void {
    if (this.emitLast) this.flush();
    else this.latest = EMPTY;
    this.out.onComplete();
  }

  override stop(): void {
    super.stop();
    // The outlet is closed, so it discards the item.
    this.flush();
  }

  /** Emits the item that is held, if there is one. */
  protected flush(): void {
    const value = this.latest;
    this.latest = EMPTY;
    if (value !== EMPTY) this.out.onNext(value);
  }
}
