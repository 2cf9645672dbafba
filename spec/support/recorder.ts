import type { Flowable } from '../../index.js';
import { sinkOf } from '../../src/stages/sinks.js';
import { NO_SINK } from '../../src/stages/stage.js';

/**
 * Subscribes below the guard that protects users' subscribers, so that it sees what an operator really sends, and
 * notes every breach of the protocol.
 */
export class Recorder {
  values: unknown[] = [];
  /** `'complete'` or `{ error }`. */
  end: 'complete' | { error: unknown } | undefined;
  faults: string[] = [];
  demand = 0;
  private subscribed = false;
  private calling = false;
  private sink = sinkOf<unknown>(NO_SINK, {
    onSubscribe: () =>
      this.signal('onSubscribe', () => {
        this.subscribed = true;
        if (this.initial > 0) this.request(this.initial);
      }),
    onNext: (value) =>
      this.signal('onNext', () => {
        if (this.demand-- <= 0) this.faults.push('onNext without demand');
        this.values.push(value);
        this.afterNext?.();
      }),
    onError: (error) => this.signal('onError', () => (this.end = { error })),
    onComplete: () => this.signal('onComplete', () => (this.end = 'complete')),
  });

  constructor(
    private initial = Infinity,
    private afterNext?: () => void,
  ) {}

  /** Ended or cancelled. */
  get done() {
    return this.sink.done;
  }

  attach(flow: Flowable<unknown>) {
    flow.attach(this.sink);
    if (!this.subscribed && !this.done) this.faults.push('attach returned before onSubscribe');
    return this;
  }

  request(n: number) {
    if (!this.subscribed) return;
    this.demand += n;
    this.sink.request(n);
  }

  cancel() {
    this.sink.cancel();
  }

  private signal(name: string, handle: () => void) {
    if (this.calling) this.faults.push(`${name} nested in another signal`);
    if (this.subscribed === (name === 'onSubscribe')) this.faults.push(`${name} out of order`);
    this.calling = true;
    handle();
    this.calling = false;
  }
}
