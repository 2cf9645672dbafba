// The only file that depends on where the worker's script is: the build puts this file beside it.

const SCRIPT = './thread-worker.js';

export function workerScriptUrl(): string {
  return new URL(/* webpackIgnore: true */ SCRIPT, import.meta.url).href;
}

/** Bundlers find and emit the script by this exact form, so the name must stay a literal. */
export function newWebWorker(): Worker {
  return new Worker(new URL('./thread-worker.js', import.meta.url), { type: 'module' });
}
