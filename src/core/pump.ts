import { Drain } from './drain.js';
import { EMPTY, type Empty } from './sentinels.js';
import type { Sink } from './stage.js';

/** What a {@link Pump} draws from. Call `pump.drain()` when there may be more to pull. */
export interface Well<T> {
  /** Returns the next item, or `EMPTY` when there is none yet. Called only under demand; a throw fails the stream. */
  pull(): T | Empty;
  /** Called whenever pulling stops, with or without demand left: the place to end the pump. */
  settle(): void;
  /** Called once: on cancel, or before the terminal signal. */
  release(): void;
  /** Only for a well whose `EMPTY` always means the end. Having it offers SYNC fusion. */
  isEmpty?(): boolean;
}

/** Emits what it pulls, one item for each unit of demand. */
export class Pump<T> extends Drain<T> {
  readonly conditional = true;

  constructor(
    downstream: Sink<T>,
    public well: Well<T>,
  ) {
    super(downstream);
  }

  protected pass(): void {
    const { well, downstream } = this;
    try {
      while (this.requested > 0) {
        const value = well.pull();
        if (this.done) return;
        if (value === EMPTY) break;
        if (downstream.onNext(value) !== false) this.requested--;
        if (this.done) return;
      }
      well.settle();
    } catch (error) {
      this.fail(error);
    }
  }

  protected release(): void {
    this.well.release();
  }
}
