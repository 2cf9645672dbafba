import { Outlet, type Overflow, type Producer } from '../drains/outlet.js';
import type { Sink } from '../stages/stage.js';
import { directSink, sendDirect } from './direct.js';

/**
 * The subscribers of a shared stream, in order of arrival. Joining and leaving are amortised O(1), and are safe during
 * a walk: one who leaves becomes a gap, and gaps are closed in a copy, so a walk keeps the arrays it began with.
 */
export class SubscriberList<T> {
  size = 0;
  /** An item is on its way to the subscribers. One who joins now is too late for it. */
  sending = false;
  private members: (MulticastSubscription<T> | undefined)[] = [];
  /** Beside each member, its sink if items may skip the outlet. */
  private sinks: (Sink<T> | undefined)[] = [];

  constructor(
    readonly name: string,
    readonly overflow?: Overflow<T>,
  ) {}

  join(member: MulticastSubscription<T>): void {
    member.place = this.members.length;
    this.members.push(member);
    this.sinks.push(undefined);
    this.size++;
  }

  /**
   * Gives a member that has joined its subscription. Whoever subscribes during that comes before it, as with any
   * source that starts to listen only after `onSubscribe`.
   */
  open(member: MulticastSubscription<T>): void {
    member.out.open();
    if (member.place < 0 || member.place === this.members.length - 1) return;
    const sink = this.sinks[member.place];
    this.leave(member);
    this.join(member);
    this.sinks[member.place] = sink;
  }

  leave(member: MulticastSubscription<T>): void {
    const { members, sinks } = this;
    const place = member.place;
    if (place < 0) return;
    member.place = -1;
    this.size--;
    if (place === members.length - 1 && !this.sending) {
      members.pop();
      sinks.pop();
    } else members[place] = sinks[place] = undefined;
    if (members.length > 2 * this.size) this.closeGaps();
  }

  /** Sends a member's items straight to its sink from now on, if its outlet will never again have to hold one. */
  bypass({ place, out }: MulticastSubscription<T>): boolean {
    const sink = place < 0 ? undefined : directSink(out);
    if (sink) this.sinks[place] = sink;
    return sink !== undefined;
  }

  /** Sends an item to everyone. Calls must not nest. */
  send(value: T): void {
    const { members, sinks } = this;
    this.sending = true;
    for (let i = 0, count = sinks.length; i < count; i++) {
      const sink = sinks[i];
      if (sink !== undefined) sendDirect(sink, value);
      else members[i]?.offer(value);
    }
    this.sending = false;
  }

  forEach(visit: (member: MulticastSubscription<T>) => void): void {
    for (const member of this.members) if (member) visit(member);
  }

  private closeGaps(): void {
    const { members, sinks } = this;
    this.members = [];
    this.sinks = [];
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (member === undefined) continue;
      member.place = this.members.push(member) - 1;
      this.sinks.push(sinks[i]);
    }
  }
}

/** One subscriber of a shared stream, with its own demand and overflow buffer. */
export class MulticastSubscription<T> implements Producer {
  readonly out: Outlet<T>;
  /** Its index in the list, or -1. */
  place = -1;

  constructor(
    protected readonly subscribers: SubscriberList<T>,
    sink: Sink<T>,
  ) {
    this.out = new Outlet(sink, subscribers.name, this, subscribers.overflow);
  }

  offer(value: T): void {
    this.out.onNext(value);
  }

  /** Ends with `COMPLETE` or an error, after the items that wait. */
  end(signal: unknown): void {
    if (!this.out.closed) this.out.onError(signal);
  }

  onRequest(): void {
    this.subscribers.bypass(this);
  }

  stop(): void {
    this.subscribers.leave(this);
  }
}
