import * as rx from '../../index.js';
import type { Flowable, Scheduler } from '../../index.js';

// The subjects, debounce, skipLastFor, join and groupBy are taken to the limit beside their other tests.

const LIMIT = 1_000_000;

/** A clock with one timer, which is cheap enough to ring a million times. */
class Metronome {
  private time = 0;
  private task: (() => void) | undefined;
  readonly scheduler = {
    now: () => this.time,
    schedule: (task: () => void) => ((this.task = task), { dispose: () => (this.task = undefined) }),
    schedulePeriodic() {},
    createWorker() {},
  } as unknown as Scheduler;

  tick() {
    this.time++;
    this.task?.();
  }
}

type Build = (pushed: Flowable<number>, options: { scheduler: Scheduler }) => Flowable<unknown>;

test.each(
  Object.entries<Build>({
    create: (pushed) => rx.create((emitter) => pushed.subscribe((x) => emitter.onNext(x))),
    fromEvent: (pushed) => {
      const running = new rx.SerialDisposable();
      return rx.fromEvent(
        { on: (_: string, listener: any) => running.set(pushed.subscribe(listener)), off: () => running.dispose() },
        'item',
      );
    },
    interval: (_, o) => rx.interval(1, o),
    throttleFirst: (pushed, o) => rx.throttleFirst(1, o)(pushed),
    throttleLatest: (pushed, o) => rx.throttleLatest(1, o)(pushed),
    sample: (pushed, o) => rx.sample(1, o)(pushed),
    bufferTime: (pushed, o) => rx.bufferTime(1, o)(pushed),
    buffer: (pushed) => rx.buffer(pushed)(rx.never()),
  }),
)(
  '%s holds 1,000,000 items, delivers them, then fails with its name and the remedies',
  (name, build) => {
    const clock = new Metronome();
    const subject = new rx.PublishSubject<number>();
    const seen = { items: 0, error: undefined as unknown };
    let subscription!: rx.Subscription;
    build(subject, { scheduler: clock.scheduler }).subscribe({
      onSubscribe: (given) => void (subscription = given),
      onNext: () => void seen.items++,
      onError: (error) => void (seen.error = error),
      onComplete() {},
    });
    for (let i = 0; i < LIMIT + 10; i++) {
      subject.onNext(i);
      clock.tick();
    }
    expect(subject.hasSubscribers).toBe(false);
    subscription.request(LIMIT - 1);
    expect(seen).toEqual({ items: LIMIT - 1, error: undefined });
    subscription.request(Infinity);
    expect(seen).toEqual({ items: LIMIT, error: expect.any(rx.MissingBackpressureError) });
    expect((seen.error as Error).message).toMatch(new RegExp(`^${name}: .*onBackpressureBuffer`));
  },
  30_000,
);
