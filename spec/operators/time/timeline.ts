import { create, type Flowable, type Scheduler } from '../../../index.js';
import { TestScheduler } from '../../../src/testing/index.js';

/** Virtual time, with streams written and read as words: `'10:a 20:b 30:|'`, where `|` completes and `#` fails. */
export class Timeline {
  readonly scheduler = new TestScheduler();
  /** The options that put an operator on this clock. */
  readonly o = { scheduler: this.scheduler };

  /** Times count from subscription. The error is `'boom'`. */
  source(script: string): Flowable<string> {
    return create<string>((emitter) => {
      const worker = this.scheduler.createWorker();
      for (const [time, signal] of script.split(' ').map((word) => word.split(':'))) {
        worker.schedule(() => {
          if (signal === '|') emitter.onComplete();
          else if (signal === '#') emitter.onError('boom');
          else emitter.onNext(signal);
        }, Number(time));
      }
      return worker;
    });
  }

  /** Runs a stream to the last task. `requests` maps times to demand. */
  run(flow: Flowable<unknown>, requests: Record<number, number> = { 0: Infinity }): string {
    const { scheduler } = this;
    const start = scheduler.now();
    const words: string[] = [];
    const note = (signal: unknown) => void words.push(`${scheduler.now() - start}:${signal}`);
    flow.subscribe({
      onSubscribe(subscription) {
        for (const [time, n] of Object.entries(requests)) {
          if (time === '0') subscription.request(n);
          else scheduler.schedule(() => subscription.request(n), Number(time));
        }
      },
      onNext: note,
      onError: (error) => note(`#${error instanceof Error ? error.name : error}`),
      onComplete: () => note('|'),
    });
    scheduler.advanceTimeTo(Infinity);
    return words.join(' ');
  }

  /** The same clock, counting the timers that are set on it. With `lateness`, each fires that much late. */
  watched(lateness = 0): Scheduler & { timers: number } {
    const { scheduler } = this;
    return {
      timers: 0,
      now: () => scheduler.now(),
      schedule(task, delay = 0) {
        this.timers++;
        return scheduler.schedule(task, delay + lateness);
      },
      schedulePeriodic: (...args) => scheduler.schedulePeriodic(...args),
      createWorker: () => scheduler.createWorker(),
    };
  }
}
