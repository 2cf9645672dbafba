import { BaseScheduler, type Action } from '../src/time/base-scheduler.js';
import { setMockTimeout, timersAreMocked } from '../src/time/mock-timers.js';

/** Hosts fire a longer timeout at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/**
 * A scheduler on the host's timers. They are looked up at each call, so that fake timers drive it.
 * Its kinds differ in how they run an action that is due.
 */
export class HostScheduler extends BaseScheduler {
  constructor(
    private readonly dispatch: (action: Action) => void,
    private readonly afterWait: (action: Action) => void = (action): void => action.run(),
  ) {
    super();
  }

  protected enqueue(action: Action, delay: number): void {
    if (delay === 0) this.dispatch(action);
    else this.wait(action, delay, timersAreMocked() ? -Infinity : performance.now() + delay);
  }

  private wait(action: Action, delay: number, due: number): void {
    const step = Math.min(Math.ceil(delay), LONGEST_TIMEOUT);
    afterTimeout(action, step, () => {
      // Node rounds its clock down, so a timeout can fire up to a millisecond early.
      const early = due - performance.now();
      if (delay > step) this.wait(action, delay - step, due);
      else if (early > 1e-6 && early < 2) this.wait(action, early, -Infinity);
      else this.afterWait(action);
    });
  }
}

export function afterTimeout(action: Action, delay: number, then: () => void = (): void => action.run()): void {
  const clear = clearTimeout;
  const timer = timersAreMocked() ? setMockTimeout(then, delay) : setTimeout(then, delay);
  action.unschedule = (): void => clear(timer);
}
