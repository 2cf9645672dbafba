import { messageSender, NOT_READ, type Envelope, type Port, type Post } from './envelope.js';
import { nodeModule, type NodeModules } from './node.js';

/** The work behind one channel, in a worker. */
export interface Job<In> {
  receive(message: In): void;
  /** Sends what it has been holding back. */
  flush(): void;
  /** Hears of a message that could not be read, in its place. */
  miss(cause: unknown): void;
  /** Stops the work. */
  close(): void;
  /** Stops the work, and sends what the flow has to discard. It never rejects. */
  handBack(): Promise<void>;
}

/** Hears from the pool. */
interface Inbox {
  receive(envelope: Envelope): void;
  unreadable(cause: unknown): void;
  exit(): void;
}

/** Runs in a worker, and answers its pool. `start` makes a job of the first message on each channel. */
export function serve<First, In, Out>(
  start: (first: First, port: Port<Out>) => Job<In>,
  connect = connectToPool,
): void {
  /** A channel that was refused has no job. */
  const jobs = new Map<number, Job<In> | undefined>();
  let current = 0;
  const post = connect({ receive, unreadable, exit: () => jobs.forEach((job) => job?.flush()) });
  const send = messageSender(post);

  function receive(envelope: Envelope): void {
    if (envelope[0] === 'channel') current = envelope[1];
    else if (envelope[0] === 'close') void close(envelope[1], envelope[2]);
    else if (envelope[0] === 'message') {
      const [, id, message] = envelope;
      if (jobs.has(id)) jobs.get(id)?.receive(message as In);
      else jobs.set(id, start(message as First, { send: (reply, transfer) => send(id, reply, transfer) }));
    }
  }

  function unreadable(cause: unknown): void {
    if (jobs.has(current)) return jobs.get(current)?.miss(cause);
    jobs.set(current, undefined);
    post(['refused', current, String(cause)]);
  }

  async function close(id: number, handBack: boolean): Promise<void> {
    const job = jobs.get(id);
    jobs.delete(id);
    if (!handBack) return job?.close();
    await job?.handBack();
    post(['closed', id]);
  }
}

function connectToPool(inbox: Inbox): Post {
  const port = nodeModule('worker_threads')?.parentPort;
  return port ? connectOnNode(port, inbox) : connectInBrowser(inbox);
}

/**
 * How long after its last message, in or out, a worker checks whether it is idle. Node can deadlock when an event loop
 * empties while V8 compiles in the background, so that must not follow work closely.
 */
const QUIET_MS = 100;

type ParentPort = NonNullable<NodeModules['worker_threads']['parentPort']>;

function connectOnNode(port: ParentPort, inbox: Inbox): Post {
  let received = 0;
  // With the port let go, `beforeExit` tells when no timer or I/O is left that could make a job send anything.
  // Deno has no such event in a worker, and would end it. There the pool waits out its grace period instead.
  const quiet = 'Deno' in globalThis ? undefined : setTimeout(() => port.unref(), QUIET_MS);
  process.on('beforeExit', () => {
    port.ref();
    port.postMessage(['idle', received] satisfies Envelope);
  });
  process.on('exit', inbox.exit);
  port.on('message', (envelope: Envelope) => {
    received++;
    inbox.receive(envelope);
    quiet?.refresh();
  });
  port.on('messageerror', (error) => {
    received++;
    inbox.unreadable(error);
    quiet?.refresh();
  });
  return (envelope, transfer) => {
    port.postMessage(envelope, transfer as ArrayBuffer[]);
    quiet?.refresh();
  };
}

function connectInBrowser(inbox: Inbox): Post {
  const post: Post = (envelope, transfer = []) => self.postMessage(envelope, { transfer: transfer as Transferable[] });
  self.addEventListener('message', (event) => {
    // Chromium gives null for a message that is nested too deeply to be read.
    if (event.data) inbox.receive(event.data as Envelope);
    else inbox.unreadable(NOT_READ);
  });
  self.addEventListener('messageerror', () => inbox.unreadable(NOT_READ));
  // The pool hears nothing of a worker that closes itself, so it is told, and does the closing.
  self.close = (): void => {
    inbox.exit();
    post(['exit']);
  };
  return post;
}
