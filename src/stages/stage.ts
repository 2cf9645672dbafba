import type { Cleanup, FailureBox } from './cleanup.js';
import { discards, type Discard } from './discard.js';
import type { Excess } from './excess.js';
import type { Label } from './label.js';
import type { fusedLoop } from './fused-loop.js';
import type { FusedQueue } from '../fusion/fuse.js';
import type { Subscription } from '../protocol/protocol.js';
import { reportUndeliverable } from '../errors/report.js';
import { Step } from './step.js';

/** What `onNext` returns: `false` says that the item was dropped and used no demand. */
export type Receipt = false | void;

/** A subscription inside a pipeline. Its demand is already checked. */
export interface Upstream<T = unknown> extends Subscription {
  /** True when a `false` receipt gives the item's demand back, with no call to `request`. */
  readonly conditional?: boolean;
  /** Offers ASYNC fusion, where `modes` has it. */
  lendQueue?(modes: number): FusedQueue<T> | undefined;
  /** Names the source of the latest item if it cannot be slowed, so that more demand would make it produce no more. */
  liveSource?(): string | undefined;
  /** What it reads from, where only closures would lead there. Only `inspect` follows it. */
  readonly readsFrom?: object | undefined;
}

/**
 * A subscriber inside a pipeline, always a {@link Stage}. It never throws, and it ignores signals once it is done.
 * Its source calls `onSubscribe` before `attach` returns, and sends nothing while another signal, `onSubscribe`
 * included, is running. Its owner may call `cancel` at any time, even before `onSubscribe`.
 */
export interface Sink<in T> extends Upstream {
  readonly behavior: unknown;
  readonly done: boolean;
  /** The operator or source that it is subscribed to. */
  label: Label;
  /** How many subscriptions are nested between it and the end of the pipeline. */
  depth: number;
  liveSource(): string | undefined;
  onSubscribe(upstream: Upstream): void;
  onNext(value: T): Receipt;
  onError(error: unknown): void;
  onComplete(): void;
}

/** What one kind of {@link Stage} does. A hook that is left out passes its signal on. */
export interface Behavior<A = unknown, S = unknown, T = unknown, R = unknown> {
  /** Becomes the stage's own method, hence `this`. It must return at once when `this.done`. */
  onNext(this: Stage<A, S, T, R>, value: T): Receipt;
  /**
   * Set it when `onNext` returns the downstream's receipt, or `this.drop()`, for every item. With no hook but
   * `start`, SYNC fusion then passes through the stage.
   */
  conditional?: boolean | undefined;
  /** It keeps no count of demand, so items beyond the demand may pass through it. By default, as `conditional`. */
  transparent?: boolean | undefined;
  /** For a stage that counts demand: readies it for items beyond that, or returns false to have them wait in front. */
  excess?: ((stage: Stage<A, S, T, R>, excess: Excess) => boolean) | undefined;
  /** What `onNext` amounts to, where that is one of the simple steps. */
  step?: Step | undefined;
  /** Set it to `fusedLoop` where the stage is, or becomes, such a step. */
  fusedLoop?: typeof fusedLoop | undefined;
  /** Set by the compiler: the number of its rule, and the `onNext` that counts items until the stage is compiled. */
  rule?: number;
  counting?: Behavior<A, S, T, R>['onNext'] | undefined;
  /** Sets up `stage.state`, and must give the downstream its subscription. */
  start?: ((stage: Stage<A, S, T, R>) => void) | undefined;
  error?: ((stage: Stage<A, S, T, R>, error: unknown) => void) | undefined;
  complete?: ((stage: Stage<A, S, T, R>) => void) | undefined;
  request?: ((stage: Stage<A, S, T, R>, n: number) => void) | undefined;
  /** Runs when the downstream cancels, in place of `stage.upstream.cancel()`. */
  cancel?: ((stage: Stage<A, S, T, R>) => void) | undefined;
  /** Hears that asynchronous clean-up has begun upstream, and may change what the downstream waits for. */
  cleanup?: ((stage: Stage<A, S, T, R>, cleanup: Cleanup) => Cleanup | void) | undefined;
  /** For a recovery: returns the box that gets the error, if its source fails. */
  failure?: ((stage: Stage<A, S, T, R>) => FailureBox | undefined) | undefined;
  /** Says what takes the items that are given up upstream. */
  discard?: ((stage: Stage<A, S, T, R>) => Discard | undefined) | undefined;
}

/**
 * Gives every behavior the same shape; a spread would give each its own. Mark each call pure, so that bundlers can
 * drop it.
 */
export function behavior<A = undefined, S = undefined, T = unknown, R = unknown>(
  hooks: Behavior<A, S, T, R>,
): Behavior<A, S, T, R> {
  const defaults = {
    conditional: false,
    transparent: hooks.conditional === true,
    excess: undefined,
    step: Step.CALL,
    fusedLoop: undefined,
    rule: 0,
    counting: undefined,
    start: undefined,
    error: undefined,
    complete: undefined,
    request: undefined,
    cancel: undefined,
    cleanup: undefined,
    failure: undefined,
    discard: undefined,
    onNext: undefined,
  };
  return Object.assign(defaults, hooks);
}

/** The subscription of a source that has nothing to give or to stop. */
export const IDLE: Upstream = { request(): void {}, cancel(): void {} };

/** A pipeline nested this deep, as recursion builds them, gets a trampoline stage at every multiple. */
export const NESTING_LIMIT = 384;

/** The downstream of a stage that ends a chain. */
export const NO_SINK = undefined as unknown as Sink<unknown>;

/**
 * The one class of subscriber inside a pipeline. With a class per operator, V8 looks `onNext` up in a hash table on
 * every item once a program has used more than four of them; with one class it reads a field. Never subclass it.
 */
export class Stage<A = unknown, S = unknown, T = unknown, R = unknown> implements Sink<T> {
  onNext: (value: T) => Receipt;
  /** The behavior may change it as it goes. */
  step: Step;
  upstream = IDLE as Upstream<T>;
  /** Ended or cancelled. */
  done = false;
  conditional = false;
  /** A counter for the behavior's use. */
  index = 0;
  /** Whatever else the behavior keeps for one subscription. */
  state: S;
  label: Label = '';
  depth: number;
  /** The compiler's: items that it has not counted yet, and what it knows of the chain that starts here. */
  heat = 0;
  profile: unknown = undefined;

  constructor(
    /** Where its operator's items go, even if the stage does not send them itself: clean-up and discards follow it. */
    public downstream: Sink<R>,
    readonly behavior: Behavior<A, S, T, R>,
    /** The operator's argument, or the object that owns the stage. */
    readonly arg: A,
    state?: unknown,
  ) {
    this.state = state as S;
    this.depth = downstream?.depth ?? 0;
    this.onNext = behavior.counting ?? behavior.onNext;
    this.step = behavior.step!;
  }

  onSubscribe(upstream: Upstream): void {
    // Like `onComplete` and `request`, this walks the stages that only pass the signal on, with no call for each.
    for (let stage = this as Stage; !stage.done; stage = stage.downstream as Stage) {
      const { start, conditional } = stage.behavior;
      stage.upstream = upstream;
      if (conditional) stage.conditional = upstream.conditional === true;
      if (start) return start(stage);
      upstream = stage;
    }
    upstream.cancel();
  }

  onError(error: unknown): void {
    if (this.done) return reportUndeliverable(error);
    this.done = true;
    const hook = this.behavior.error;
    if (hook) hook(this, error);
    else this.downstream.onError(error);
  }

  onComplete(): void {
    for (let stage = this as Stage; !stage.done; stage = stage.downstream as Stage) {
      const hook = stage.behavior.complete;
      stage.done = true;
      if (hook) return hook(stage);
    }
  }

  request(n: number): void {
    let stage = this as Upstream;
    for (; stage instanceof Stage; stage = stage.upstream) {
      const hook = stage.behavior.request;
      if (hook) return hook(stage, n);
      // Unbounded demand needs no refunds, so dropping is free from here on.
      if (n === Infinity) stage.conditional = true;
    }
    stage.request(n);
  }

  cancel(): void {
    if (this.done) return;
    this.close();
    const hook = this.behavior.cancel;
    if (hook) hook(this);
    else this.upstream.cancel();
  }

  /** Gives back the demand of the current item. Return the result from `onNext`. */
  drop(): Receipt {
    if (this.conditional) return false;
    this.upstream.request(1);
  }

  /** Cancels the upstream and fails the downstream. */
  fail(error: unknown): void {
    if (this.done) return reportUndeliverable(error);
    this.close();
    this.upstream.cancel();
    this.downstream.onError(error);
  }

  /** Fails over an item, which is given up. */
  reject(value: unknown, error: unknown): void {
    discards.giveUp?.call(this as Sink<never>, value);
    this.fail(error);
  }

  liveSource(): string | undefined {
    // Items wait for demand at a trampoline anyway, and asking beyond it could fill the stack.
    if (this.depth > NESTING_LIMIT) return undefined;
    let upstream = this.upstream as Upstream;
    while (upstream instanceof Stage) upstream = upstream.upstream;
    return upstream.liveSource?.();
  }

  /** Marks it done ahead of its source, which may still have an item on the way. */
  close(): void {
    this.done = true;
    if (discards.giveUp) this.onNext = discards.giveUp;
  }
}

/** Cancels a stage's upstream and completes its downstream. */
export function finish<A, S, T, R>(stage: Stage<A, S, T, R>): void {
  if (stage.done) return;
  stage.close();
  stage.upstream.cancel();
  stage.downstream.onComplete();
}
