import type { Stage, Receipt } from '../../src/stages/stage.js';

/** The `onNext` of a stage that watches other signals. Its behavior may be `conditional`. */
export function passOn(this: Stage, value: unknown): Receipt {
  if (!this.done) return this.downstream.onNext(value);
}
