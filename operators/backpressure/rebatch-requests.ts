import { checkPositive } from '../../src/core/arguments.js';
import { operator } from '../../src/core/assembly.js';
import type { MappingOperator } from '../../src/core/cardinality.js';
import { Inlet, type InletOwner } from '../../src/core/inlet.js';
import { Pump, type Well } from '../../src/core/pump.js';
import { COMPLETE, type Empty } from '../../src/core/sentinels.js';
import type { Sink } from '../../src/core/stage.js';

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
    const { pump, inlet } = new Rebatcher(downstream, size);
    pump.open();
    inlet.connect(source);
  });
}

class Rebatcher<T> implements Well<T>, InletOwner {
  readonly pump: Pump<T>;
  readonly inlet: Inlet<T>;
  private ending: unknown = COMPLETE;

  constructor(downstream: Sink<T>, size: number) {
    this.pump = new Pump(downstream, this);
    this.inlet = new Inlet(this, size);
  }

  pull(): T | Empty {
    return this.inlet.poll();
  }

  settle(): void {
    if (this.inlet.finished) this.pump.end(this.ending);
  }

  release(): void {
    this.inlet.cancel();
  }

  wake(): void {
    this.pump.drain();
  }

  inletError(error: unknown): void {
    this.ending = error;
  }
}
