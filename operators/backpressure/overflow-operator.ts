import { receiverOperator, type Untyped } from '../../src/flowable/assembly.js';
import type { Overflow } from '../../src/drains/outlet.js';
import { PushOperator } from '../../src/drains/push-operator.js';

/** An operator that asks its source for everything, and leaves the items beyond the demand to `policy`. */
export function overflowOperator<T>(name: string, policy: Overflow<T>): Untyped<T, T> {
  return receiverOperator<T, T>(name, (downstream) => new OverflowOperator(downstream, name, policy));
}

class OverflowOperator<T> extends PushOperator<T, T> {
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
