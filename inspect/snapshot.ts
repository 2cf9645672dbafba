/** A pipeline at one moment. It is plain JSON, holds no items, and prints as its verdict and a tree. */
export interface Snapshot {
  /** What the pipeline is waiting for. */
  readonly verdict: Verdict;
  /** From the source to the consumer. It is empty once the pipeline has ended. */
  readonly stages: readonly StageSnapshot[];
  /** The verdict and the tree, as `console.log` shows them on Node. */
  toString(): string;
  /** The text of a Mermaid flowchart. */
  toMermaid(): string;
}

/** What a pipeline is waiting for. A busy pipeline waits for something too: it has stalled only if that lasts. */
export interface Verdict {
  /** The sort of cause, for programs. The text may change between versions. */
  readonly kind:
    | 'concurrency'
    | 'no-demand'
    | 'slow-subscriber'
    | 'unread-group'
    | 'missing-input'
    | 'pending-call'
    | 'destination'
    | 'timer'
    | 'cleanup'
    | 'quiet'
    | 'ended';
  /** The cause, and then the remedy. */
  readonly text: string;
}

/** A source, an operator or a consumer in a {@link Snapshot}. */
export interface StageSnapshot {
  /** The function or class that made it. */
  readonly name: string;
  /** What was passed to `checkpoint`, `log` or `measure`. */
  readonly label?: string;
  /** The `file:line:column` that built it, if that was being recorded. */
  readonly site?: string;
  /** How many items the next stage has asked it for and not had. A consumer has none, and `never` keeps no count. */
  readonly demand?: number | 'unbounded';
  /** How many items it has that the next stage has not taken. An iterator or a stream cannot tell what it has left. */
  readonly waiting: number | 'unbounded';
  /** How many inner streams or calls it is running. */
  readonly running?: number;
  /** How many it may run at once. */
  readonly limit?: number | 'unbounded';
  /** It has ended, and what came before it is left out. */
  readonly ended?: true;
  /** It is shared, and what comes before it is shown at another place. */
  readonly repeated?: true;
  /** The verdict is about it. */
  readonly blamed?: true;
  /** Its other inputs, its inner streams and, if it is shared, the pipelines of its other subscribers. */
  readonly branches?: readonly BranchSnapshot[];
  /** How many more branches it has, and how many items wait in them. */
  readonly omitted?: { readonly branches: number; readonly waiting: number | 'unbounded' };
}

/** A stream that joins or leaves a {@link StageSnapshot}. */
export interface BranchSnapshot {
  /** A `signal` steers its operator, as the notifier of `takeUntil` does. */
  readonly role: 'input' | 'inner' | 'signal' | 'subscriber';
  /** The place of an input among the others, from 1. */
  readonly position?: number;
  /** How many branches are exactly like this one. */
  readonly count: number;
  /** From its source on. */
  readonly stages: readonly StageSnapshot[];
}
