import { FlumeError } from '../../src/errors/errors.js';
import { NOT_READ, type Envelope } from './envelope.js';
import { nodeModule, type NodeModules } from './node.js';
import { newWebWorker, workerScriptUrl } from './worker-script.js';

/** A worker, on either platform. */
export interface WorkerHandle {
  post(envelope: Envelope, transfer?: readonly object[]): void;
  /** Says whether it keeps the process alive. */
  hold(held: boolean): void;
  terminate(): Promise<unknown>;
}

/** Why a thread, or a channel, is gone. Each flow on it makes its own error of this, under its operator's name. */
export interface Loss {
  readonly reason: string;
  readonly code: string;
  readonly cause?: unknown;
}

export interface WorkerOwner {
  receive(envelope: Envelope): void;
  /** Hears of an envelope that could not be read, in its place. */
  unreadable(cause: unknown): void;
  /** May be called more than once. */
  lose(loss: Loss): void;
}

export function lossError(operator: string, loss: Loss): Error {
  return new FlumeError(`${operator}: ${loss.reason}`, loss.code, 'cause' in loss ? { cause: loss.cause } : undefined);
}

/** A loss whose reason ends with what its cause says. */
export function lossBy(cause: unknown, reason: string, code = 'ERR_THREAD_EXIT'): Loss {
  const { message = cause } = Object(cause) as Partial<Error>;
  return { reason: typeof message === 'string' ? `${reason}: ${message}` : reason, code, cause };
}

/** The loss of a value that cannot be cloned, or whose clone cannot be read. */
export function cloneLoss(what: string, cause: unknown): Loss {
  return lossBy(cause, `${what} cannot be sent between threads`, 'ERR_THREAD_CLONE');
}

/** Starts a worker, or throws. */
export function spawn(owner: WorkerOwner, maxHeapMb: number | undefined): WorkerHandle {
  const threads = nodeModule('worker_threads');
  if (threads) return spawnOnNode(threads, owner, maxHeapMb);
  if (typeof Worker === 'function') return spawnInBrowser(owner);
  throw new Error('threads need Web Workers, or Node 20.16 or later');
}

function spawnOnNode(threads: NodeModules['worker_threads'], owner: WorkerOwner, maxHeapMb?: number): WorkerHandle {
  // A worker inherits Node's flags, and under --input-type it refuses a file as its entry, but not this.
  const entry = new URL(`data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(workerScriptUrl())}`)}`);
  const worker = new threads.Worker(entry, maxHeapMb ? { resourceLimits: { maxOldGenerationSizeMb: maxHeapMb } } : {});
  let crash: Loss | undefined;
  worker.on('message', (envelope: Envelope) => owner.receive(envelope));
  worker.on('messageerror', (error) => owner.unreadable(error));
  worker.on('error', (error: unknown) => {
    const starved = (error as { code?: string } | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    crash ??= starved
      ? lossBy(error, 'a thread ran out of memory', 'ERR_THREAD_OUT_OF_MEMORY')
      : lossBy(error, 'a thread crashed');
  });
  // Node delivers a worker's last messages before `exit`, but not always before `error`.
  worker.on('exit', (status) => {
    owner.lose(crash ?? { reason: `a thread exited with code ${status}`, code: 'ERR_THREAD_EXIT' });
  });
  return {
    post: (envelope, transfer) => worker.postMessage(envelope, transfer as ArrayBuffer[]),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}

function spawnInBrowser(owner: WorkerOwner): WorkerHandle {
  const worker = newWebWorker();
  worker.onmessage = (event): void => {
    // Chromium gives null for a message that is nested too deeply to be read.
    if (event.data) owner.receive(event.data as Envelope);
    else owner.unreadable(NOT_READ);
  };
  worker.onmessageerror = (): void => owner.unreadable(NOT_READ);
  worker.onerror = (event): void => {
    event.preventDefault();
    // A script that does not load gives a bare event.
    const reason = event.message ? `a thread crashed: ${event.message}` : "rxflume's thread-worker.js did not load";
    owner.lose({ reason, code: event.message ? 'ERR_THREAD_EXIT' : 'ERR_THREAD_START' });
  };
  return {
    post: (envelope, transfer) => worker.postMessage(envelope, transfer as Transferable[]),
    hold(): void {},
    terminate: async () => worker.terminate(),
  };
}
