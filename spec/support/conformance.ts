import { from, lift, throwError, type Flowable } from '../../index.js';
import { TestScheduler, verifyPublisher, type ConformanceCheck } from '../../src/testing/index.js';
import { collectGarbage } from './garbage.js';
import type { Row } from './scenario-row.js';

/** Enough to outlast any prefetch, and for rule 3.12 to tell a cancel that is ignored. */
const MOST_ITEMS = 300;

/** The kit wants streams that complete, and some rows are meant to fail. */
const completeOnError = lift<unknown, unknown>((downstream) => ({
  onSubscribe: (subscription) => downstream.onSubscribe(subscription),
  onNext: (value) => downstream.onNext(value),
  onError: () => downstream.onComplete(),
  onComplete: () => downstream.onComplete(),
}));

/** The checks of `verifyPublisher` for a row. */
export function publisherChecks(row: Row): ConformanceCheck[] {
  const scheduler = new TestScheduler();
  const error = new Error('source');
  const itemsOf = (length: number) => Array.from({ length }, (_, i) => i);
  const build = (source: Flowable<unknown>, items: unknown[]) => row.build(source, { fn: (f) => f, scheduler, items });
  const fails = !Array.isArray(row.standalone ? row.model([]) : row.failing?.([], error));
  return verifyPublisher({
    create(length) {
      const items = itemsOf(length);
      const flow = build(from(items), items);
      return row.lossy || !Array.isArray(row.model(items)) ? completeOnError(flow) : flow;
    },
    expectedCount(length) {
      const expected = row.model(itemsOf(length));
      return row.lossy ? undefined : (Array.isArray(expected) ? expected : expected.values).length;
    },
    createFailed: fails
      ? () =>
          build(
            throwError(() => error),
            [],
          )
      : undefined,
    maxElements: MOST_ITEMS,
    advance: () => (row.async ? scheduler.advanceTimeByAsync(1000) : scheduler.advanceTimeBy(1000)),
    collectGarbage,
  });
}
