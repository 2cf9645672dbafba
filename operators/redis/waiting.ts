import { asyncScheduler } from '../../schedulers/async.js';

/** A wait, for one waiter at a time, that can be cut short. */
export class Pause {
  private resume: (() => void) | undefined = undefined;

  async wait(duration = Infinity): Promise<void> {
    const timer = duration === Infinity ? undefined : asyncScheduler.schedule(() => this.end(), duration);
    await new Promise<void>((resolve) => (this.resume = resolve));
    timer?.dispose();
  }

  end(): void {
    const { resume } = this;
    // Resolving a promise twice is slow in Node, and this is called for each request.
    this.resume = undefined;
    resume?.();
  }
}

/** Resolves when `work` settles, or after `limit` milliseconds. */
export function waitAtMost(limit: number, work: Promise<unknown>): Promise<void> {
  const pause = new Pause();
  const end = (): void => pause.end();
  work.then(end, end);
  return pause.wait(limit);
}

/** Calls `check` every `period` milliseconds, with the time so far, until `work` settles. */
export async function whileWaiting<T>(work: Promise<T>, period: number, check: (waited: number) => void): Promise<T> {
  let waited = 0;
  const tick = (): void => {
    timer = asyncScheduler.schedule(tick, period);
    waited += period;
    check(waited);
  };
  let timer = asyncScheduler.schedule(tick, period);
  try {
    return await work;
  } finally {
    timer.dispose();
  }
}

/** Lets async functions that run side by side catch up. It needs no timer, so it ends before the client next writes. */
export async function afterReactions(): Promise<void> {
  for (let i = 0; i < 4; i++) await undefined;
}
