import { PushOperator } from '../../src/drains/push-operator.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import { discarderOf, type Discard } from '../../src/stages/discard.js';
import type { Sink } from '../../src/stages/stage.js';
import type { FieldValue } from './client.js';
import type { GroupLag } from './group-lag.js';
import { answerTo } from './outages.js';
import type { Topology } from './topology.js';
import { afterReactions, Pause } from './waiting.js';

/** The most items that wait for their turn or their replies. */
const WINDOW = 128;
/** How long to wait before a group that is too far behind is measured again, in milliseconds. It doubles. */
const SHORTEST_POLL = 2;
const LONGEST_POLL = 250;

type Fields = Record<string, FieldValue>;

/** Where an {@link Appender} writes, and what holds it back. */
export interface Destination {
  readonly topology: Topology;
  readonly lag: GroupLag | undefined;
  /** The most writes that the client keeps in order. */
  readonly largestRound: number;
  /** Throws for an item that Redis cannot store. */
  toFields(item: unknown): Fields;
  add(fields: Fields): Promise<unknown>;
}

interface Write<T> {
  readonly item: T;
  readonly fields: Fields;
}

/**
 * One subscription to `toRedisStream`. To one server it sends each item as it comes. Otherwise it sends rounds, each
 * after the last is answered: a cluster or Sentinel client lets new commands overtake those that it is redirecting, and
 * a lag can be measured only between writes.
 */
export class Appender<T> extends PushOperator<T, never> {
  private readonly discard: Discard | undefined;
  private readonly inRounds: boolean;
  private readonly waiting: Write<T>[] = [];
  private readonly poll = new Pause();
  private sendingRounds = false;
  private unanswered = 0;
  /** The terminal signal, while it waits for the replies. */
  private ending: unknown = EMPTY;
  private writeFailed = false;

  constructor(
    downstream: Sink<never>,
    private readonly destination: Destination,
  ) {
    super(downstream, 'toRedisStream');
    this.discard = discarderOf(downstream);
    const { topology, lag, largestRound } = destination;
    this.inRounds = topology.failsOver || lag !== undefined || largestRound < WINDOW;
  }

  onNext(item: T): void {
    try {
      const write = { item, fields: this.destination.toFields(item) };
      if (this.inRounds) this.waiting.push(write);
      else void this.send(write);
    } catch (error) {
      this.discard?.(item);
      return this.onError(error);
    }
    if (this.inRounds && !this.sendingRounds) void this.sendRounds();
  }

  override onError(error: unknown): void {
    if (this.out.closed || (this.ending !== EMPTY && this.ending !== COMPLETE)) return reportUndeliverable(error);
    this.ending = error;
    this.upstream.cancel();
    this.endIfIdle();
  }

  override onComplete(): void {
    this.onError(COMPLETE);
  }

  override stop(): void {
    super.stop();
    if (this.busy && this.ending !== EMPTY && this.ending !== COMPLETE) reportUndeliverable(this.ending);
    this.ending = EMPTY;
    this.abandonWaiting();
  }

  protected override start(): void {
    this.upstream.request(WINDOW);
  }

  private get busy(): boolean {
    return this.unanswered > 0 || this.waiting.length > 0;
  }

  private async sendRounds(): Promise<void> {
    const { topology, lag, largestRound } = this.destination;
    this.sendingRounds = true;
    try {
      await afterReactions();
      while (this.waiting.length > 0) {
        const size = Math.min(largestRound, lag ? await this.roomIn(lag) : Infinity);
        await answerTo(topology, Promise.all(this.waiting.splice(0, size).map((write) => this.send(write))));
      }
    } catch (error) {
      if (!this.out.closed) this.fail(error);
    }
    this.sendingRounds = false;
  }

  private async roomIn(lag: GroupLag): Promise<number> {
    for (let delay = SHORTEST_POLL; this.waiting.length > 0; delay = Math.min(2 * delay, LONGEST_POLL)) {
      const room = await lag.room();
      if (room > 0) return room;
      if (this.waiting.length > 0) await this.poll.wait(delay);
    }
    return 0;
  }

  /** Never rejects. */
  private async send({ item, fields }: Write<T>): Promise<void> {
    this.unanswered++;
    try {
      await this.destination.add(fields);
    } catch (error) {
      this.discard?.(item);
      this.fail(error);
    }
    this.unanswered--;
    if (this.ending === EMPTY) this.upstream.request(1);
    else this.endIfIdle();
  }

  /** One cause fails the whole window, so only the first failure counts. */
  private fail(error: unknown): void {
    if (this.writeFailed) return;
    this.writeFailed = true;
    this.onError(error);
    this.abandonWaiting();
    this.endIfIdle();
  }

  private abandonWaiting(): void {
    for (const { item } of this.waiting.splice(0)) this.discard?.(item);
    this.poll.end();
  }

  private endIfIdle(): void {
    if (!this.busy && this.ending !== EMPTY) this.out.end(this.ending);
  }
}
