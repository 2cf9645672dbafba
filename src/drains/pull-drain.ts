import { Drain } from './drain.js';
import { EMPTY, type Empty } from '../protocol/sentinels.js';
import { discard } from '../stages/discard.js';
import type { Sink } from '../stages/stage.js';
import { admitExcess } from './outlet.js';

/** What a {@link PullDrain} draws from. Call its `drain` when there may be more to pull. */
export interface PullSource<T> {
  /** Returns the next item, or `EMPTY` when there is none yet. Called only under demand; a throw fails the stream. */
  pull(): T | Empty;
  /** Called whenever pulling stops, with or without demand left: the place to end the drain. */
  settle(): void;
  /** Called once: on cancel, or before the terminal signal. */
  release(): void;
  /** Only for a source whose `EMPTY` always means the end. Having it offers SYNC fusion. */
  isEmpty?(): boolean;
  /** See {@link Upstream.liveSource}. While it names a source, the drain pulls even without demand. */
  liveSource?(): string | undefined;
  /** See {@link Upstream.readsFrom}. */
  readonly readsFrom?: object | undefined;
}

/** Emits what it pulls, one item for each unit of demand. */
export class PullDrain<T> extends Drain<T> {
  readonly conditional = true;

  constructor(
    downstream: Sink<T>,
    public pullSource: PullSource<T>,
  ) {
    super(downstream);
  }

  liveSource(): string | undefined {
    return this.pullSource.liveSource?.();
  }

  /** Tells whether an item can go out now. */
  canEmit(): boolean {
    if (this.requested > 0) return true;
    const source = this.liveSource();
    return source !== undefined && admitExcess(this, { source });
  }

  protected pass(): void {
    const pullSource = this.pullSource;
    try {
      while (this.requested > 0 || this.canEmit()) {
        const downstream = this.downstream;
        const value = pullSource.pull();
        if (value === EMPTY) break;
        if (this.done) return discard(downstream, value);
        if (downstream.onNext(value) !== false) this.requested--;
        if (this.done) return;
      }
      if (!this.done) pullSource.settle();
    } catch (error) {
      this.fail(error);
    }
  }

  protected release(): void {
    this.pullSource.release();
  }
}
