// Taken at load, so that fake timers installed by a test do not stop the test tools.
const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout, performance: realPerformance } = globalThis;

/** Resolves in a later macrotask, when every pending promise job has run. */
export function nextMacrotask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== 'function') return void realSetTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Calls `task` after real milliseconds, and returns the function that cancels it. */
export function afterRealTime(ms: number, task: () => void): () => void {
  const timer = ms < 2 ** 31 ? realSetTimeout(task, ms) : undefined;
  return () => realClearTimeout(timer);
}

/** Milliseconds on the real clock. */
export function realNow(): number {
  return realPerformance.now();
}
