/** The work in a batch: long enough to hide the cost of its messages, short enough to share a flow out evenly. */
const BATCH_MS = 5;
/** Beside an item this slow a round trip is nothing, and to queue another behind it could leave a thread idle. */
const SLOW_MS = 20;
/** For each thread: one running, one queued, and two that are done and wait for an earlier one. */
const BATCHES_AHEAD = 4;
const FEWEST_AHEAD = 16;
const MOST_AHEAD = 1024;

/** Fits a flow's batches and read-ahead to what its items cost. */
export class BatchSizer {
  /** How many items make a batch. It starts at 1, at most doubles at each measurement, and falls at once. */
  size = 1;
  /** How many batches a thread may hold. */
  depth = 1;
  private sendMs = 0;

  constructor(
    private readonly threads: number,
    private readonly prefetch = MOST_AHEAD * threads,
  ) {}

  /** How many items may be read and not yet emitted. */
  get window(): number {
    return Math.min(this.prefetch, this.threads * Math.max(FEWEST_AHEAD, BATCHES_AHEAD * this.size));
  }

  /** Cloning counts as work, which keeps batches of large items small. */
  sent(items: number, ms: number): void {
    this.sendMs = ms / items;
  }

  worked(items: number, ms: number): void {
    const itemMs = ms / items + this.sendMs;
    const largest = this.prefetch / (BATCHES_AHEAD * this.threads);
    this.size = Math.max(1, Math.floor(Math.min(BATCH_MS / itemMs, this.size * 2, largest)));
    this.depth = itemMs < SLOW_MS ? 2 : 1;
  }
}
