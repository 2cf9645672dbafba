/**
 * Support for node:test's mock timers, which cannot fake `performance` and need not fake `Date`. Their `tick` also
 * moves the time to its end before it runs any timer, where other fake timers stop at each one.
 */

let examined: unknown;
let mocked = false;
/** When the running timer was due. */
let firing: number | undefined;

/** Tells whether `setTimeout` is node:test's. The name is checked first, so that other fakes and spies get no call. */
export function timersAreMocked(): boolean {
  if (setTimeout !== examined) {
    examined = setTimeout;
    mocked = setTimeout.name === 'bound #createTimer' && Number.isFinite(endOfTick());
  }
  return mocked;
}

/** The mock shows its time only in the timers that it makes. */
function endOfTick(): number {
  const timer = setTimeout(Object, 0);
  clearTimeout(timer);
  return (timer as unknown as { runAt: number }).runAt;
}

export function mockNow(): number {
  return firing ?? endOfTick();
}

/** Tells whether a mock timer is running with more of its `tick` still to come. */
export function isMidTick(): boolean {
  return firing !== undefined && firing < endOfTick();
}

/** A `setTimeout` that counts from the time of the running timer. The mock takes a negative delay as overdue. */
export function setMockTimeout(task: () => void, delay: number): ReturnType<typeof setTimeout> {
  const due = mockNow() + delay;
  return setTimeout(() => {
    firing = due;
    try {
      task();
    } finally {
      firing = undefined;
    }
  }, due - endOfTick());
}
