import { checkPositive } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { MappingOperator } from '../../src/flowable/cardinality.js';
import { Inlet, type InletOwner } from '../../src/fusion/inlet.js';
import { PullDrain, type PullSource } from '../../src/drains/pull-drain.js';
import { COMPLETE, type Empty } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';

/**
 * Requests from the source in batches, whatever the demand: `size` items at first, then three quarters of that each
 * time as many have been emitted. An error waits behind the items before it.
 *
 * ```text
 * source               -a-b-c-d-e-f-|
 * source's requests    4----3-----3
 * rebatchRequests(4)   -a-b-c-d-e-f-|
 * ```
 *
 * **Backpressure:** reads up to `size` items ahead.
 *
 * @example
 * ```ts
 * import { create, pipe, rebatchRequests } from 'rxflume';
 *
 * const source = create((emitter) => emitter.onRequest((n) => console.log('asked for', n)));
 * pipe(source, rebatchRequests(50)).subscribe().dispose(); // asked for 50
 * ```
 */
export function rebatchRequests<T>(size: number): MappingOperator<T> {
  checkPositive('rebatchRequests', 'size', size);
  return operator<T, T>('rebatchRequests', (source, downstream) => {
    const { puller, inlet } = new Rebatcher(downstream, size);
    puller.open();
    inlet.connect(source);
  });
}

class Rebatcher<T> implements PullSource<T>, InletOwner {
  readonly puller: PullDrain<T>;
  readonly inlet: Inlet<T>;
  private ending: unknown = COMPLETE;

  constructor(downstream: Sink<T>, size: number) {
    this.puller = new PullDrain(downstream, this);
    this.inlet = new Inlet(downstream, this, size);
  }

  pull(): T | Empty {
    return this.inlet.poll();
  }

  liveSource(): string | undefined {
    return this.inlet.liveSource();
  }

  settle(): void {
    if (this.inlet.finished) this.puller.end(this.ending);
  }

  release(): void {
    this.inlet.cancel();
  }

  wake(): void {
    this.puller.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }
}
