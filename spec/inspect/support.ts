import type { Flowable, Subscription } from '../../index.js';
import type { StageSnapshot } from '../../inspect/index.js';

/** Subscribes with a fixed demand. */
export function requesting(n: number, source: Flowable<unknown>): Subscription {
  let subscription!: Subscription;
  source.subscribe({
    onSubscribe(given) {
      subscription = given;
      if (n > 0) given.request(n);
    },
    onNext() {},
    onError() {},
    onComplete() {},
  });
  return subscription;
}

export const allStages = (stages: readonly StageSnapshot[]): StageSnapshot[] =>
  stages.flatMap((stage) => [stage, ...(stage.branches ?? []).flatMap((branch) => allStages(branch.stages))]);

export const forever = () => new Promise<never>(() => {});

export function* endless() {
  for (let i = 0; ; i++) yield i;
}
