import { reportUndeliverable } from './report.js';
import { COMPLETE } from '../protocol/sentinels.js';

const CODE = 'ERR_MULTIPLE_ERRORS';
type Multiple = { code?: string; errors: unknown[] } | undefined;

/** One error as itself, several as an `AggregateError`, and `COMPLETE` for none. */
export function combineErrors(operator: string, errors: unknown[]): unknown {
  if (errors.length === 0) return COMPLETE;
  // Our own aggregates are opened, so that the result does not depend on how operators were nested.
  const opened = (errors as Multiple[]).flatMap((error) => (error?.code === CODE ? error.errors : [error]));
  // One failure can come by several ways: a source's error also ends each of its groups, windows or shares.
  const all = [...new Set(opened)];
  if (all.length === 1 || errors.length === 1) return errors[0];
  return Object.assign(new AggregateError(all, `${operator}: ${all.length} errors`), { code: CODE });
}

/** The errors that an operator holds back until its end. */
export class DelayedErrors {
  private errors: unknown[] = [];

  constructor(private readonly operator: string) {}

  add(error: unknown): void {
    this.errors.push(error);
  }

  forget(error: unknown): void {
    this.errors = this.errors.filter((held) => held !== error);
  }

  /** Hands over the terminal signal: `COMPLETE` when there were no errors. */
  take(): unknown {
    return combineErrors(this.operator, this.errors.splice(0));
  }

  /** Reports what a cancel leaves undelivered. */
  abandon(): void {
    const signal = this.take();
    if (signal !== COMPLETE) reportUndeliverable(signal);
  }
}
