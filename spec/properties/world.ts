import { Flowable, hide, type Subject } from '../../index.js';
import { sinkOf } from '../../src/stages/sinks.js';
import { TestScheduler } from '../../src/testing/index.js';

/** What goes between every two stages: nothing, `hide()`, or a check of the protocol. */
export type Wiring = 'fused' | 'hidden' | 'inspected';

export const PLANNED = Object.assign(new Error('planned'), { code: 'planned' });

/** Nested pipelines multiply, so a case that makes more calls than this is stopped and passed over. */
const MOST_CALLS = 20_000;

/** Folds any item into a small number, so that every callback accepts what any stage emits. */
export function digest(item: unknown): number {
  if (typeof item === 'number') return item;
  if (typeof item !== 'object' || item === null) return String(item).length;
  const parts = item instanceof Map ? [...item] : Object.values(item);
  return parts.reduce<number>((hash, part) => (hash * 31 + digest(part) + 1) % 997, 7);
}

/** All that one run of a random pipeline touches: its clock, its callbacks, its resources and its subjects. */
export class World {
  readonly scheduler = new TestScheduler();
  readonly faults: string[] = [];
  /** Every callback call, as its stage's name and its arguments. */
  readonly calls: string[] = [];
  /** Runs inside each callback. */
  meddle = () => {};
  /** Runs inside each clean-up. */
  meddleInCleanup = () => {};
  /** The pipeline waits on promises. */
  async = false;
  /** The pipeline may go on for a while after a cancel, as `cache` and `unsubscribeOn` do. */
  lingers = false;
  /** The pipeline has a stage that never lets go of its source. */
  keeps = false;
  private readonly held = new Set<{ name: string }>();
  private readonly feeds: { subject: Subject<number>; left: number[] }[] = [];

  constructor(private readonly wiring: Wiring) {}

  get exhausted() {
    return this.calls.length > MOST_CALLS;
  }

  /** What has not been released. */
  get leaks() {
    if (this.keeps) return [];
    return [
      ...Array.from(this.held, ({ name }) => name),
      ...this.feeds.filter(({ subject }) => subject.hasSubscribers).map(({ subject }) => subject.constructor.name),
      ...(this.scheduler.pendingTasks > 0 ? ['a timer'] : []),
    ];
  }

  callback<A extends unknown[], R>(name: string, body: (...args: A) => R) {
    return (...args: A): R => {
      this.calls.push(`${name}(${args.map((arg) => (typeof arg === 'object' ? '_' : arg))})`);
      if (this.exhausted) throw PLANNED;
      this.meddle();
      return body(...args);
    };
  }

  /** Returns the function that releases the resource, which must be called once. */
  private hold(name: string) {
    const resource = { name };
    this.held.add(resource);
    return () => void (this.held.delete(resource) || this.faults.push(`${name} released twice`));
  }

  /** A resource whose release is user code, so that the run can meddle from inside it. */
  acquire(name: string) {
    const release = this.hold(name);
    return () => {
      release();
      this.meddleInCleanup();
    };
  }

  /** Pushes the items into the subject, one every `gap` ms or at each `push`, and then completes it. */
  feed(subject: Subject<number>, items: number[], gap: number) {
    const feed = { subject, left: [...items] };
    this.feeds.push(feed);
    const tick = () => {
      if (pushNext(feed)) this.scheduler.schedule(tick, gap);
    };
    this.scheduler.schedule(tick, gap);
    return subject;
  }

  push(choice: number) {
    if (this.feeds.length > 0) pushNext(this.feeds[choice % this.feeds.length]);
  }

  fail(choice: number) {
    const { subject } = this.feeds[choice % this.feeds.length] ?? {};
    if (subject && !subject.hasCompleted) subject.onError(PLANNED);
  }

  link(name: string, flow: Flowable<any>): Flowable<any> {
    if (this.wiring === 'fused') return flow;
    return this.wiring === 'hidden' ? hide()(flow) : this.inspected(name, flow);
  }

  /** Notes each breach of the protocol by the stage, and counts its subscriptions as resources. */
  private inspected(name: string, flow: Flowable<unknown>) {
    return new Flowable<unknown>((downstream) => {
      let release: (() => void) | undefined;
      let demand = 0;
      let calling = false;
      let over = false;
      const close = () => {
        if (!over) release!();
        over = true;
      };
      const signal = (kind: string, send: () => unknown) => {
        if (calling) this.faults.push(`${name}: ${kind} nested in another signal`);
        if (!release !== (kind === 'onSubscribe')) this.faults.push(`${name}: ${kind} out of order`);
        calling = true;
        send();
        calling = false;
      };
      const sink = sinkOf(downstream, {
        onSubscribe: (upstream) =>
          signal('onSubscribe', () => {
            release = this.hold(`a subscription to ${name}`);
            downstream.onSubscribe({
              request: (n) => {
                if (!(n > 0)) this.faults.push(`${name}: was asked for ${n}`);
                demand += n;
                upstream.request(n);
              },
              cancel: () => (close(), upstream.cancel()),
            });
          }),
        onNext: (value) => {
          if (demand-- <= 0) this.faults.push(`${name}: onNext without demand`);
          signal('onNext', () => downstream.onNext(value));
        },
        onError: (error) => signal('onError', () => (close(), downstream.onError(error))),
        onComplete: () => signal('onComplete', () => (close(), downstream.onComplete())),
      });
      flow.attach(sink);
      if (!release) this.faults.push(`${name}: attach returned before onSubscribe`);
    });
  }
}

/** Returns whether there is more to push. */
function pushNext({ subject, left }: { subject: Subject<number>; left: number[] }): boolean {
  if (left.length > 0) subject.onNext(left.shift()!);
  else subject.onComplete();
  return !subject.hasCompleted && !subject.hasError;
}
