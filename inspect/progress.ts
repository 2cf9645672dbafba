import { Inlet } from '../src/fusion/inlet.js';
import { DEFAULT_PREFETCH } from '../src/protocol/demand.js';
import { EMPTY } from '../src/protocol/sentinels.js';
import { behavior, type Behavior, type Stage } from '../src/stages/stage.js';
import { hasWork, reach, type Node } from './node.js';

/** What a {@link Tripwires} has noticed. It refers to nothing, so it can outlive the pipeline. */
export interface Signs {
  moved: boolean;
}

/**
 * The nodes whose items count as progress. What comes before waiting items does not, since a live source may go on
 * adding to them. Nor does what a crowded `flatMap` emits: its endless inner streams may shut the rest out for good.
 */
function frontOf(end: Node): Node[] {
  const upToWaiting = (node: Node): Node[] => (node.ready > 0 ? [] : node.inputs);
  const all = reach(end, upToWaiting);
  const crowded = all.find(({ work, source }) => {
    const full = work?.unit === 'inner stream' && work.running >= Math.max(work.limit, DEFAULT_PREFETCH);
    return full && source?.ended === false && hasWork(source);
  });
  return crowded ? reach(crowded.source!, upToWaiting) : all;
}

/**
 * Notices the next item that moves through a pipeline, or its end. Each wire replaces one method of one object, and
 * takes itself out at the first item, so that counting costs nothing for the items after it.
 */
export class Tripwires {
  readonly signs: Signs = { moved: false };
  private readonly undo: (() => void)[] = [];
  /** How many items were ready at each stage. A loop over an array calls no method for them. */
  private readonly ready = new Map<Stage, number>();

  constructor(end: Stage, consumer: Node) {
    this.watchEnd(end);
    for (const { sink, ready } of frontOf(consumer)) {
      if (!sink) continue;
      this.ready.set(sink, ready);
      // An item that reaches an inlet has not been taken yet, and a fused one does not come by `onNext` at all.
      if (sink.arg instanceof Inlet) this.wire(sink.arg, 'poll', (item) => item !== EMPTY);
      else this.wire(sink, 'onNext', () => true);
    }
  }

  /** Tells whether anything has moved since the wires were laid. */
  movedIn(consumer: Node): boolean {
    return this.signs.moved || frontOf(consumer).some(({ sink, ready }) => ready < (this.ready.get(sink!) ?? 0));
  }

  remove(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private trip(): void {
    this.signs.moved = true;
    this.remove();
  }

  private wire<K extends string>(
    target: Record<K, (value: never) => unknown>,
    method: K,
    counts: (result: unknown) => boolean,
  ): void {
    const original = target[method];
    this.replace(target, method, (value: never): unknown => {
      const result = original.call(target, value);
      if (counts(result)) this.trip();
      return result;
    });
  }

  private watchEnd(end: Stage): void {
    const { error, complete, cancel = (): void => end.upstream.cancel() } = end.behavior;
    const first =
      <A extends unknown[]>(hook: (...args: A) => void) =>
      (...args: A): void => {
        this.trip();
        hook(...args);
      };
    const hooks = { ...end.behavior, error: first(error!), complete: first(complete!), cancel: first(cancel) };
    this.replace(end as { behavior: Behavior }, 'behavior', behavior(hooks));
  }

  private replace<O, K extends keyof O>(target: O, key: K, replacement: O[K]): void {
    const original = target[key];
    target[key] = replacement;
    this.undo.push(() => {
      // The kernel may have put something else there since.
      if (target[key] === replacement) target[key] = original;
    });
  }
}
