import type { Port } from '../../schedulers/threads/envelope.js';
import type { Job } from '../../schedulers/threads/serve.js';
import { lossError } from '../../schedulers/threads/spawn.js';
import { describe } from '../../src/errors/arguments.js';
import { checkSource } from '../../src/flowable/assembly.js';
import { Flowable, isFlowable } from '../../src/flowable/flowable.js';
import { distribute } from '../rails/distributor.js';
import { Bridge } from './bridge.js';
import { buffersOf } from './transfer.js';
import { load, type Exported } from './load.js';
import type { Signal, Work } from './messages.js';

const NAME = 'runOnThreads';

/** The worker's side of `runOnThreads`. */
export class RailJob implements Job<Signal> {
  private readonly bridge: Bridge;

  constructor(port: Port<Signal>, work: Work, args: readonly unknown[] | undefined, prefetch: number) {
    const { inbound, outbound } = (this.bridge = new Bridge(port, prefetch, work[2] ? buffersOf : undefined, true));
    const source = new Flowable((sink) => inbound.attach(sink));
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

  flush(): void {
    this.bridge.outbound.flush();
  }

  close(): void {
    this.bridge.outbound.cancel();
  }
}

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
