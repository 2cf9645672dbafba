import { receiverOperator, type Untyped } from '../../src/core/assembly.js';
import type { Overflow } from '../../src/core/outlet.js';
import { Relay } from '../../src/core/relay.js';

/** An operator that asks its source for everything, and leaves the items beyond the demand to `policy`. */
export function absorbing<T>(name: string, policy: Overflow<T>): Untyped<T, T> {
  return receiverOperator<T, T>(name, (downstream) => new Absorber(downstream, name, policy));
}

class Absorber<T> extends Relay<T, T> {
  onNext(value: T): void {
    const out = this.out;
    if (out.busy || out.requested > 0) return out.onNext(value);
    // Held busy, so that a request from the policy's callback cannot drain the queue that the policy is working on.
    out.busy = true;
    out.onNext(value);
    out.busy = false;
    if (out.missed) out.drain();
  }
}
