import { Flowable } from '../../flowable/flowable.js';
import { Outlet } from '../../drains/outlet.js';
import type { Scheduler } from '../../time/scheduler.js';
import type { Signal, SubscriptionSpan } from './syntax.js';

/** A stream made from a diagram. Items that come before their demand wait for it. */
export type MarbleFlowable<T> = Flowable<T> & {
  /** Its subscriptions so far, for `expectSubscriptions`. */
  readonly subscriptions: readonly SubscriptionSpan[];
};

function send(out: Outlet<unknown>, { kind, value }: Signal): void {
  if (kind === 'next') out.onNext(value);
  else if (kind === 'error') out.onError(value);
  else out.onComplete();
}

/** A stream that logs its subscriptions. `join` starts one, and returns what stops it. */
function logged<T>(name: string, scheduler: Scheduler, join: (out: Outlet<unknown>) => () => void): MarbleFlowable<T> {
  const subscriptions: SubscriptionSpan[] = [];
  const flowable = new Flowable<unknown>((sink) => {
    const span = { subscribed: scheduler.now(), unsubscribed: Infinity };
    subscriptions.push(span);
    const out = new Outlet(sink, name, {
      stop(): void {
        span.unsubscribed = scheduler.now();
        leave();
      },
    });
    const leave = join(out);
    out.open();
  });
  return Object.assign(flowable as Flowable<T>, { subscriptions });
}

/** Plays the signals to each subscriber, from the moment it subscribes. */
export function coldFlowable<T>(scheduler: Scheduler, signals: Signal[]): MarbleFlowable<T> {
  return logged('cold', scheduler, (out) => {
    const worker = scheduler.createWorker();
    for (const signal of signals) worker.schedule(() => send(out, signal), signal.frame);
    return () => worker.dispose();
  });
}

/** Plays the signals once, after `start`, to whoever is subscribed. A late subscriber still gets the end. */
export function hotFlowable<T>(
  scheduler: Scheduler,
  signals: Signal[],
): { flowable: MarbleFlowable<T>; start(): void } {
  const outlets = new Set<Outlet<unknown>>();
  let ending = signals.find(({ frame, kind }) => frame < 0 && kind !== 'next');
  const flowable = logged<T>('hot', scheduler, (out) => {
    outlets.add(out);
    const late = ending && scheduler.schedule(() => send(out, ending!));
    return () => {
      outlets.delete(out);
      late?.dispose();
    };
  });
  const play = (signal: Signal): void => {
    if (signal.kind !== 'next') ending = signal;
    for (const out of [...outlets]) if (!out.closed) send(out, signal);
  };
  const start = (): void => {
    for (const signal of signals) {
      const delay = signal.frame - scheduler.now();
      if (delay >= 0) scheduler.schedule(() => play(signal), delay);
    }
  };
  return { flowable, start };
}
