import type { Envelope, Port } from './envelope.js';
import { nodeModule, type NodeModules } from './node.js';

/** The work behind one channel, in a worker. */
export interface Job<In> {
  receive(message: In): void;
  /** Sends what it has been holding back. */
  flush(): void;
  /** Stops the work. */
  close(): void;
}

type Post = (envelope: Envelope, transfer?: readonly object[]) => void;

/** Runs in a worker, and answers its pool. `start` makes a job of the first message on each channel. */
export function serve<First, In, Out>(
  start: (first: First, port: Port<Out>) => Job<In>,
  connect = connectToPool,
): void {
  const jobs = new Map<number, Job<In>>();
  const post = connect(
    (envelope) => {
      if (envelope[0] === 'message') {
        const [, id, message] = envelope;
        const job = jobs.get(id);
        if (job) return job.receive(message as In);
        jobs.set(id, start(message as First, { send: (reply, transfer) => post(['message', id, reply], transfer) }));
      } else if (envelope[0] === 'close') {
        jobs.get(envelope[1])?.close();
        jobs.delete(envelope[1]);
      }
    },
    () => jobs.forEach((job) => job.flush()),
  );
}

function connectToPool(receive: (envelope: Envelope) => void, onExit: () => void): Post {
  const port = nodeModule('worker_threads')?.parentPort;
  return port ? connectOnNode(port, receive, onExit) : connectInBrowser(receive, onExit);
}

/**
 * How long after its last message, in or out, a worker checks whether it is idle. Node can deadlock when an event loop
 * empties while V8 compiles in the background, so that must not follow work closely.
 */
const QUIET_MS = 100;

type ParentPort = NonNullable<NodeModules['worker_threads']['parentPort']>;

function connectOnNode(port: ParentPort, receive: (envelope: Envelope) => void, onExit: () => void): Post {
  let received = 0;
  // With the port let go, `beforeExit` tells when no timer or I/O is left that could make a job send anything.
  // Deno has no such event in a worker, and would end it. There the pool waits out its grace period instead.
  const quiet = 'Deno' in globalThis ? undefined : setTimeout(() => port.unref(), QUIET_MS);
  process.on('beforeExit', () => {
    port.ref();
    port.postMessage(['idle', received] satisfies Envelope);
  });
  process.on('exit', onExit);
  port.on('message', (envelope: Envelope) => {
    received++;
    receive(envelope);
    quiet?.refresh();
  });
  port.on('messageerror', (error) => {
    throw error;
  });
  return (envelope, transfer) => {
    port.postMessage(envelope, transfer as ArrayBuffer[]);
    quiet?.refresh();
  };
}

function connectInBrowser(receive: (envelope: Envelope) => void, onExit: () => void): Post {
  const post: Post = (envelope, transfer = []) => self.postMessage(envelope, { transfer: transfer as Transferable[] });
  self.addEventListener('message', (event) => receive(event.data as Envelope));
  self.addEventListener('messageerror', () => {
    throw new Error('a message could not be read');
  });
  // The pool hears nothing of a worker that closes itself, so it is told, and does the closing.
  self.close = (): void => {
    onExit();
    post(['exit']);
  };
  return post;
}
