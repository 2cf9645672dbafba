import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE = 40_000;

/** Waits for something that another process does. It gives up before the test's own timeout, so clean-up can run. */
export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  }
}
