import { checkDuration, checkOptions, checkPositive, invalidArgument } from '../core/arguments.js';
import { hooks } from '../core/hooks.js';
import { checkScheduler, monotonicNow, type Scheduler, type SchedulerOptions } from '../core/scheduler.js';

/** How much of the past is replayed. By default, all of it. */
export interface ReplayOptions extends SchedulerOptions {
  /** Keeps only this many of the newest items. */
  size?: number | undefined;
  /** Keeps only items younger than this many milliseconds. Older ones are let go at the next item or subscriber. */
  maxAge?: number | undefined;
}

/** Checks the replay options. Call the result for each buffer, because a hook can change the default clock. */
export function replayOption<T>(operator: string, options: ReplayOptions | undefined): () => ReplayBuffer<T> {
  const checked = checkOptions(operator, options);
  if ('schedule' in checked) throw invalidArgument(operator, 'options', '{ scheduler }, not a bare scheduler', options);
  const { size = Infinity, maxAge = Infinity, scheduler } = checked;
  checkPositive(operator, 'size', size);
  checkDuration(operator, 'maxAge', maxAge);
  if (scheduler !== undefined) checkScheduler(operator, scheduler);
  return () => {
    const clock = maxAge === Infinity ? undefined : (scheduler ?? hooks.scheduler ?? { now: monotonicNow });
    return new ReplayBuffer(size, maxAge, clock);
  };
}

/** The arrays are cut down when they have this many released slots, and no more live ones. */
const SLACK = 256;

/**
 * The recent items of a stream, each known by its position in that stream. An item goes in two steps: `start` moves
 * past it, and then, once slow readers have taken their copy, it is released.
 */
export class ReplayBuffer<T> {
  /** The position of the oldest item that a new subscriber gets. */
  start = 0;
  /** The position of the next item to come. */
  end = 0;
  private released = 0;
  /** The position of the arrays' first slot. */
  private offset = 0;
  private items: (T | undefined)[] = [];
  private expiries: number[] = [];

  constructor(
    private readonly size: number,
    private readonly maxAge: number,
    private readonly clock: Pick<Scheduler, 'now'> | undefined,
  ) {}

  get isBounded(): boolean {
    return this.size !== Infinity || this.clock !== undefined;
  }

  at(position: number): T {
    return this.items[position - this.offset] as T;
  }

  add(value: T): void {
    this.items.push(value);
    if (++this.end - this.start > this.size) this.start++;
    if (this.clock === undefined) return;
    const now = this.clock.now();
    this.expiries.push(now + this.maxAge);
    this.expire(now);
  }

  /** Moves `start` past the items that are too old. */
  expire(now = this.clock?.now()): void {
    if (now === undefined) return;
    while (this.start < this.end && this.expiries[this.start - this.offset]! <= now) this.start++;
  }

  holdsBefore(position: number): boolean {
    return this.released < position;
  }

  releaseBefore(position: number): void {
    while (this.released < position) this.items[this.released++ - this.offset] = undefined;
    const spent = this.released - this.offset;
    if (spent < SLACK || spent < this.end - this.released) return;
    this.items = this.items.slice(spent);
    this.expiries = this.expiries.slice(spent);
    this.offset = this.released;
  }
}
