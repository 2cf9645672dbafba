import { checkDuration, checkOptionalFunction } from '../../errors/arguments.js';
import { ProtocolViolationError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { afterRealTime, nextMacrotask, realNow } from '../real-time.js';

/** One rule of Reactive Streams, as a test for any runner. */
export interface ConformanceCheck {
  /** The rule's number and what it demands. */
  readonly name: string;
  /** Rejects with a `ProtocolViolationError` that names the rule that was broken. */
  readonly run: () => Promise<void>;
}

/** How the checks wait. */
export interface ConformanceOptions {
  /** The real milliseconds to wait for a signal that must come; 2,000 by default. */
  timeout?: number | undefined;
  /**
   * The real milliseconds to listen for a signal that must not come. By default it is one turn of the event loop for
   * code that has answered synchronously; otherwise three times its slowest answer, and at least 20.
   */
  quietPeriod?: number | undefined;
  /** Moves virtual time on. The checks call it whenever they wait, in place of sleeping. */
  advance?: (() => unknown) | undefined;
}

/** A rule's number, what it demands, and how to check it. */
export type Rule = [id: string, demand: string, check: (exam: Examination) => Promise<void>];

const TIMEOUT_MS = 2000;
const LEAST_QUIET_MS = 20;

/** Turns rules into checks. */
export function checksOf(caller: string, options: ConformanceOptions, rules: Rule[]): ConformanceCheck[] {
  const { timeout = TIMEOUT_MS, quietPeriod, advance } = options;
  checkDuration(caller, 'timeout', timeout);
  if (quietPeriod !== undefined) checkDuration(caller, 'quietPeriod', quietPeriod);
  checkOptionalFunction(caller, 'advance', advance);
  return rules.map(([id, demand, check]) => ({
    name: `${id} ${demand}`,
    run: () => new Examination(id, timeout, quietPeriod, advance).conduct(check),
  }));
}

/** One run of one check: it does the waiting, and keeps the first violation. */
export class Examination {
  private violation: ProtocolViolationError | undefined = undefined;
  private readonly cleanups: (() => void)[] = [];
  private waiter: (() => void) | undefined = undefined;
  /** The longest wait so far, once there has been one. */
  private slowest: number | undefined = undefined;

  constructor(
    private readonly rule: string,
    private readonly timeout: number,
    private readonly quietPeriod: number | undefined,
    private readonly advance: (() => unknown) | undefined,
  ) {}

  async conduct(check: Rule[2]): Promise<void> {
    try {
      await check(this);
      this.throwViolation();
    } finally {
      for (const cleanup of this.cleanups) cleanup();
    }
  }

  afterwards(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  /** Notes a violation without throwing, so that the code under test cannot catch it. */
  flag(rule: string, fault: string, options?: ErrorOptions): void {
    if (!this.violation) {
      const during = rule === this.rule ? '' : ` (found while checking rule ${this.rule})`;
      this.violation = Object.assign(new ProtocolViolationError(`rule ${rule}: ${fault}${during}`), options);
    }
    this.wake();
  }

  /** Ends the check unless `holds`. */
  require(holds: boolean, fault: string, options?: ErrorOptions): void {
    if (!holds) this.flag(this.rule, fault, options);
    this.throwViolation();
  }

  /** Calls the code under test, which must return normally: by `rule`, or else by the rule being checked. */
  call(what: string, action: () => unknown, rule = this.rule): void {
    try {
      action();
    } catch (cause) {
      this.flag(rule, `${what} threw ${show(cause)}`, { cause });
    }
  }

  /** Something has happened that `until` may be waiting for. */
  wake(): void {
    this.waiter?.();
  }

  /** Waits for what must happen. */
  async until(awaited: string, reached: () => boolean): Promise<void> {
    const start = realNow();
    const settled = (): boolean => this.violation !== undefined || reached();
    for (let left = this.timeout; !settled() && left >= 0; left = this.timeout - (realNow() - start)) {
      if (this.advance) {
        await this.advance();
        if (!settled()) await nextMacrotask();
      } else {
        await this.nextEvent(left);
        this.slowest = Math.max(this.slowest ?? 0, realNow() - start);
      }
    }
    this.require(reached(), `waited ${this.timeout} ms for ${awaited}`);
  }

  /** Leaves time for what must not happen. */
  async quiet(): Promise<void> {
    const usual = this.slowest === undefined ? 0 : Math.max(LEAST_QUIET_MS, 3 * this.slowest);
    const period = this.quietPeriod ?? usual;
    await this.advance?.();
    if (period > 0) await new Promise<void>((resolve) => afterRealTime(period, resolve));
    await nextMacrotask();
    this.throwViolation();
  }

  /** Goes through quiet periods until `settled`, which is asked after each. */
  async eventually(fault: string, settled: () => boolean | Promise<boolean>, rounds = Infinity): Promise<void> {
    const start = realNow();
    for (let round = 1; ; round++) {
      await this.quiet();
      if (await settled()) return;
      this.require(round < 2 || (round < rounds && realNow() - start < this.timeout), fault);
    }
  }

  private nextEvent(limit: number): Promise<void> {
    return new Promise((resolve) => {
      const stopTimer = afterRealTime(limit, () => this.wake());
      this.waiter = (): void => {
        this.waiter = undefined;
        stopTimer();
        resolve();
      };
    });
  }

  private throwViolation(): void {
    if (this.violation) throw this.violation;
  }
}
