import { refusals } from '../sources/one-shot.js';

/** Tells when retrying cannot help, because the same used-up iterator or stream has refused two attempts in a row. */
export class DeadEnd {
  private refusedBy: object | undefined = undefined;

  /** If the retry `waits`, other code may replace a stream meanwhile, as when a socket reconnects. */
  constructor(private readonly waits: boolean) {}

  isReachedBy(error: unknown): boolean {
    const before = this.refusedBy;
    const source = (this.refusedBy = refusals.get(error as object));
    return source !== undefined && source === before && (!this.waits || 'next' in source);
  }
}
