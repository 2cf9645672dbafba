import { SpscLinkedArrayQueue } from '../../src/queues/spsc-linked-array-queue.js';
import { nodeModule } from './node.js';

type Defer = (task: () => void) => unknown;

let defer: Defer | undefined;

/** Runs a task once the event loop has delivered its messages. Not `asyncScheduler`: browsers make that wait 4 ms. */
export function nextTurn(task: () => void): void {
  (defer ??= nodeModule('timers')?.setImmediate ?? byMessage())(task);
}

function byMessage(): Defer {
  const tasks = new SpscLinkedArrayQueue<() => void>();
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => tasks.poll()!();
  return (task) => {
    tasks.offer(task);
    port2.postMessage(0);
  };
}
