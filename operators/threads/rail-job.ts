import type { Port } from '../../schedulers/threads/envelope.js';
import type { Job } from '../../schedulers/threads/serve.js';
import { lossError } from '../../schedulers/threads/spawn.js';
import { describe } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import { Flowable, isFlowable } from '../../src/flowable/flowable.js';
import { enableDiscards } from '../../src/stages/discard.js';
import { behavior, NO_SINK, Stage } from '../../src/stages/stage.js';
import { distribute } from '../rails/distributor.js';
import { Bridge } from './bridge.js';
import { buffersOf, cloneError } from './transfer.js';
import { load, type Exported } from './load.js';
import type { Opening, Signal, Work } from './messages.js';

const NAME = 'runOnThreads';

/** The worker's side of `runOnThreads`. */
export class RailJob implements Job<Signal> {
  private readonly bridge: Bridge;

  constructor(port: Port<Signal>, [, work, args, prefetch, discards]: Opening & { 0: 'run' }) {
    if (discards) enableDiscards();
    const end = discards ? new Stage(NO_SINK, returningDiscards, port) : NO_SINK;
    this.bridge = new Bridge(end, port, prefetch, work[2] ? buffersOf : undefined, true);
    const { inbound, outbound } = this.bridge;
    const source = new Flowable((sink) => inbound.attach(sink), undefined, NAME);
    load(NAME, work).then(
      (exported) => {
        if (outbound.sink.done) return;
        // Dealt to one rail, so that the operator can subscribe again, as under `eachRail`.
        distribute(source, 1, 0, ([rail]) => apply(exported, args, rail!, work)).attach(outbound.sink);
      },
      (error: unknown) => outbound.onError(error),
    );
  }

  receive(signal: Signal): void {
    this.bridge.receive(signal);
  }

  miss(cause: unknown): void {
    this.bridge.inbound.end(cloneError(NAME, 'an item', cause));
  }

  flush(): void {
    this.bridge.outbound.flush();
  }

  close(): void {
    this.bridge.outbound.cancel();
    // Items wait there for a module that is still loading, or that failed to.
    this.bridge.inbound.release();
  }

  async handBack(): Promise<void> {
    this.close();
  }
}

/** Stands for the flow's `doOnDiscard` on the calling thread. It gets no items. */
const returningDiscards = /* @__PURE__ */ behavior<Port<Signal>>({
  onNext(): void {},
  discard: (stage) => (item) => {
    try {
      stage.arg.send(['discarded', item]);
    } catch {
      // It cannot be cloned, so only a `doOnDiscard` in this thread can have it.
    }
  },
});

function apply(
  exported: Exported,
  args: readonly unknown[] | undefined,
  rail: Flowable<unknown>,
  [url, name]: Work,
): Flowable<unknown> {
  const operator = args ? exported(...args) : exported;
  const result = typeof operator === 'function' ? (operator as Exported)(rail) : undefined;
  if (isFlowable(result)) return checkSource(NAME, result);
  const expected = args ? 'return an operator' : 'be an operator, or be given args to make one';
  const reason = `the export '${name}' of ${url} must ${expected}, but it gave ${describe(result ?? operator)}`;
  throw lossError(NAME, { reason, code: 'ERR_THREAD_EXPORT' });
}
