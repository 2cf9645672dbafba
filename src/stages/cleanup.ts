import { reportUndeliverable } from '../errors/report.js';
import type { Sink, Stage } from './stage.js';

/** Clean-up that is running. Neither promise rejects. */
export interface Cleanup {
  readonly finished: Promise<unknown>;
  /** The same, but it also resolves once a stage such as `timeout` has given up on the source. */
  readonly awaited: Promise<unknown>;
}

/** The clean-up that is running upstream of each stage that ends a pipeline. */
const running = /* @__PURE__ */ new WeakMap<object, Set<Cleanup>>();

/** Runs a source's clean-up code. If it returns a promise, whoever awaits the stream downstream of `sink` waits. */
export function cleanUp(sink: Sink<never>, action: () => unknown): void {
  try {
    const result = action() as Partial<PromiseLike<unknown>> | undefined;
    if (typeof result?.then !== 'function') return;
    const finished = Promise.resolve(result).catch(reportUndeliverable);
    announceCleanup(sink, { finished, awaited: finished });
  } catch (error) {
    reportUndeliverable(error);
  }
}

/** Tells each stage from `sink` to the end of the pipeline. Until clean-up is asynchronous, nothing is paid for this. */
export function announceCleanup(sink: Sink<never>, cleanup: Cleanup): void {
  for (let stage = sink as Stage | undefined; stage; stage = stage.downstream as Stage | undefined) {
    cleanup = stage.behavior.cleanup?.(stage, cleanup) ?? cleanup;
    if (stage.downstream) continue;
    const set = running.get(stage) ?? new Set();
    running.set(stage, set.add(cleanup));
    void cleanup.finished.then(() => set.delete(cleanup));
  }
}

/** For the stage that ends a pipeline: the clean-up to wait for, or nothing when none is running. */
export function pendingCleanup(end: Sink<never>): Promise<unknown> | undefined {
  const set = running.get(end);
  return set?.size ? Promise.all(Array.from(set, (cleanup) => cleanup.awaited)) : undefined;
}

/** Where the error that a recovery meets is put, once it is known. */
export interface FailureBox {
  error?: unknown;
}

/** For a source that is ending: the boxes of the recoveries downstream, nearest first. */
export function failuresBehind(sink: Sink<never>): FailureBox[] {
  const boxes: FailureBox[] = [];
  for (let stage = sink as Stage | undefined; stage; stage = stage.downstream as Stage | undefined) {
    const box = stage.behavior.failure?.(stage);
    if (box) boxes.push(box);
  }
  return boxes;
}

/**
 * For the stage that ends a pipeline: calls `settle`, and resolves, once the clean-up is over. It looks a
 * microtask later, because a source that ends the stream while it is being subscribed to hands over its clean-up only
 * afterwards.
 */
export async function afterCleanup(end: Sink<never>, settle?: () => void): Promise<void> {
  await undefined;
  const pending = pendingCleanup(end);
  if (pending) await pending;
  settle?.();
}
