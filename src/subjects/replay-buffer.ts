import { checkDuration, checkOptions, checkPositive, invalidArgument } from '../errors/arguments.js';
import { hooks } from '../protocol/hooks.js';
import { checkScheduler, monotonicNow, type Scheduler, type SchedulerOptions } from '../time/scheduler.js';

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

const SMALLEST_RING = 8;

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
  /** The length of the two rings, less one. */
  private mask = -1;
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
    return this.items[position & this.mask] as T;
  }

  slice(from: number, to: number): T[] {
    const first = this.items.slice(from & this.mask, (from & this.mask) + (to - from));
    return (first.length < to - from ? first.concat(this.items.slice(0, to - from - first.length)) : first) as T[];
  }

  add(value: T): void {
    if (this.end - this.released > this.mask) this.resize(Math.max(SMALLEST_RING, this.items.length * 2));
    const slot = this.end & this.mask;
    this.items[slot] = value;
    if (++this.end - this.start > this.size) this.start++;
    if (this.clock === undefined) return;
    const now = this.clock.now();
    this.expiries[slot] = now + this.maxAge;
    this.expire(now);
  }

  /** Moves `start` past the items that are too old. */
  expire(now = this.clock?.now()): void {
    if (now === undefined) return;
    while (this.start < this.end && this.expiries[this.start & this.mask]! <= now) this.start++;
  }

  holdsBefore(position: number): boolean {
    return this.released < position;
  }

  releaseBefore(position: number): void {
    while (this.released < position) this.items[this.released++ & this.mask] = undefined;
    let length = this.mask + 1;
    while (length > SMALLEST_RING && (this.end - this.released) * 4 < length) length /= 2;
    if (length <= this.mask) this.resize(length);
  }

  private resize(length: number): void {
    this.items = this.copy(this.items, length);
    if (this.clock) this.expiries = this.copy(this.expiries, length);
    this.mask = length - 1;
  }

  private copy<E>(ring: E[], length: number): E[] {
    const copy = new Array<E>(length);
    for (let i = this.released; i < this.end; i++) copy[i & (length - 1)] = ring[i & this.mask] as E;
    return copy;
  }
}
