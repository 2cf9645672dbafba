/** The backlog at which a source is paused. Sources deliver what they have already read, so more may follow. */
const HIGH_WATER_MARK = 16;

/** Pauses one source for as long as any of its subscribers is behind. */
export class Pausing {
  private readonly behind = new Set<object>();
  private readonly highWaterMark: number;

  constructor(
    private readonly pause: () => unknown,
    private readonly resume: () => unknown,
    capacity: number,
  ) {
    this.highWaterMark = Math.min(HIGH_WATER_MARK, Math.ceil(capacity / 2));
  }

  /** Call it when a subscriber's backlog has changed. It throws what `pause` and `resume` throw. */
  update(subscriber: object, backlog: number): void {
    const { behind, highWaterMark, pause } = this;
    if (backlog < highWaterMark / 2) return this.remove(subscriber);
    if (backlog < highWaterMark || behind.has(subscriber)) return;
    behind.add(subscriber);
    if (behind.size === 1) pause();
  }

  /** Stops waiting for a subscriber. */
  remove(subscriber: object): void {
    const { behind, resume } = this;
    if (behind.delete(subscriber) && behind.size === 0) resume();
  }

  /** The same for a source that has ended, and may refuse to be resumed. */
  forget(subscriber: object): void {
    this.behind.delete(subscriber);
  }
}
