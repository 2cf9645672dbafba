import { checkFunction } from '../errors/arguments.js';

declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

/** A resource that can be released, once. */
export interface Disposable {
  dispose(): void;
  readonly isDisposed: boolean;
  /** The same as `dispose`, under RxJS's name. */
  unsubscribe(): void;
  /** The same as `dispose`, for `using` declarations. */
  [Symbol.dispose](): void;
  /** A stream's subscription has it, for `await using`: it disposes, and waits for all asynchronous clean-up. */
  [Symbol.asyncDispose]?(): Promise<void>;
}

/** Not every runtime has `Symbol.dispose`; compilers fall back to this registered symbol. */
const DISPOSE: typeof Symbol.dispose = /* @__PURE__ */ (() =>
  Symbol.dispose ?? Symbol.for('Symbol.dispose'))() as never;

export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = /* @__PURE__ */ (() =>
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose'))() as never;

/** Gives `dispose` its other two names. */
export abstract class BaseDisposable implements Disposable {
  abstract readonly isDisposed: boolean;
  declare [Symbol.dispose]: () => void;

  abstract dispose(): void;

  unsubscribe(): void {
    this.dispose();
  }

  /** @internal */
  static {
    (this.prototype as Disposable)[DISPOSE] = this.prototype.unsubscribe;
  }
}

class ActionDisposable extends BaseDisposable {
  constructor(private action: (() => void) | undefined) {
    super();
  }

  get isDisposed(): boolean {
    return this.action === undefined;
  }

  dispose(): void {
    const action = this.action;
    this.action = undefined;
    action?.();
  }
}

/**
 * Makes a Disposable that runs `action` the first time it is disposed.
 *
 * @example
 * ```ts
 * import { disposable } from 'rxflume';
 *
 * const lock = disposable(() => console.log('released'));
 * lock.dispose(); // released
 * lock.dispose();
 * ```
 */
export function disposable(action: () => void = (): void => {}): Disposable {
  checkFunction('disposable', 'action', action);
  return new ActionDisposable(action);
}
