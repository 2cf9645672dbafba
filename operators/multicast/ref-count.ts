import { schedulerOption } from '../../schedulers/option.js';
import { Alarm } from '../../src/time/alarm.js';
import { checkDuration, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { assemble, checkSource } from '../../src/flowable/assembly.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import type { SchedulerOptions } from '../../src/time/scheduler.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';
import { passOn } from '../../src/subjects/direct.js';
import { checkConnectable, type ConnectableFlowable, type ConnectingOperator } from './connectable.js';
import type { Connection } from './connection.js';
import { nameOf } from '../../src/stages/label.js';

/** The options of {@link refCount}. */
export interface RefCountOptions extends SchedulerOptions {
  /** How many subscribers it takes to connect; 1 by default. */
  minSubscribers?: number | undefined;
  /** How many milliseconds it stays connected after the last subscriber leaves; 0 by default. */
  gracePeriod?: number | undefined;
}

/**
 * Connects a connectable when its subscribers come, and disconnects when the last one leaves. It resets before it
 * delivers the source's terminal signal, so whoever subscribes next, `retry` included, starts a new run.
 *
 * ```text
 * first    ^-a--b-!
 * second       ^b--c-!
 * source   ^-a--b--c-!
 * ```
 *
 * **Backpressure:** that of the connectable.
 *
 * @example
 * ```ts
 * import { just, pipe, publish, refCount } from 'rxflume';
 *
 * const both = pipe(just('go'), publish(), refCount({ minSubscribers: 2 }));
 * both.subscribe((x) => console.log('a', x));
 * both.subscribe((x) => console.log('b', x));
 * // a go
 * // b go
 * ```
 */
export function refCount<T>(options?: RefCountOptions): ConnectingOperator<T> {
  const { minSubscribers = 1, gracePeriod = 0 } = checkOptions('refCount', options);
  checkPositive('refCount', 'minSubscribers', minSubscribers);
  checkDuration('refCount', 'gracePeriod', gracePeriod);
  const scheduler = schedulerOption('refCount', options);
  const linger = (disconnect: () => void): Alarm => {
    const alarm = new Alarm(scheduler(), disconnect);
    alarm.set(gracePeriod);
    return alarm;
  };
  return (source) => {
    checkConnectable('refCount', source);
    return counted('refCount', source, { minSubscribers, linger: gracePeriod > 0 ? linger : undefined });
  };
}

interface RefCountPolicy {
  readonly minSubscribers?: number;
  /** Puts off a disconnect. */
  readonly linger?: ((disconnect: () => void) => Alarm) | undefined;
  /** Tells whether the run is to be kept for later subscribers. */
  readonly keep?: () => boolean;
}

/** `refCount` under another operator's name. */
export function counted<T>(
  name: string,
  connectable: ConnectableFlowable<T>,
  policy: RefCountPolicy = {},
): Flowable<T, never> {
  const source = checkSource(name, connectable);
  let run: RefCountedRun | undefined;
  return assemble<T>(
    name,
    (downstream) => {
      run?.closeIfOver();
      if (!run || run.closed) run = new RefCountedRun(connectable, policy);
      run.admit(source, downstream);
    },
    undefined,
    name === nameOf(source.label) ? source.parent : source,
    true,
  );
}

/** The subscribers of one run. */
class RefCountedRun {
  closed = false;
  private count = 0;
  private connection: Connection<unknown> | undefined = undefined;
  private grace: Alarm | undefined = undefined;

  constructor(
    private readonly connectable: ConnectableFlowable<unknown>,
    private readonly policy: RefCountPolicy,
  ) {}

  admit<T>(source: Flowable<T>, downstream: Sink<T>): void {
    this.count++;
    this.grace?.clear();
    source.attach(new Stage(downstream as Sink<unknown>, counting, this));
    if (this.closed || this.connection || this.count < (this.policy.minSubscribers ?? 1)) return;
    this.connectable.connect((connection) => {
      this.connection = connection as Connection<unknown>;
      this.connection.onEnd = () => this.closeIfOver();
    });
  }

  /** A run can end with no subscriber there to hear of it yet, and the next one must not get that end. */
  closeIfOver(): void {
    if (!this.closed && this.connection?.isDisposed && !this.policy.keep?.()) this.close();
  }

  leave(leaver: Sink<never>, terminated: boolean): void {
    const { connection, policy } = this;
    this.count--;
    if (this.closed || policy.keep?.()) return;
    // A subscriber can also be failed alone, by overflow, and then the run goes on.
    if (terminated && connection?.isDisposed !== false) this.close();
    else if (this.count > 0 || !connection) return;
    else if (policy.linger && !connection.isDisposed) this.grace = policy.linger(() => this.close());
    else this.close(leaver);
  }

  private close(leaver: Sink<never> = NO_SINK): void {
    this.closed = true;
    this.grace?.clear();
    // A connection from another copy of the package may lack the method.
    if (this.connection?.disposeFor) this.connection.disposeFor(leaver);
    else if (this.connection) this.connection.dispose();
    else this.connectable.reset();
  }
}

const counting = /* @__PURE__ */ behavior<RefCountedRun>({
  transparent: true,
  onNext: passOn,
  error(stage, error): void {
    stage.arg.leave(stage, true);
    stage.downstream.onError(error);
  },
  complete(stage): void {
    stage.arg.leave(stage, true);
    stage.downstream.onComplete();
  },
  cancel(stage): void {
    stage.upstream.cancel();
    stage.arg.leave(stage, false);
  },
});
