// Node 20 takes 3 µs to make an AbortSignal, because it swaps the prototype of an EventTarget, which gives every signal
// a hidden class of its own. Sharing signals is no way out: one must never abort for a call that has succeeded. So on
// Node 20 alone, this builds the same object without the swap. Its signals are plain objects with symbol keys.

/** What is needed of an AbortController. */
export interface Aborter {
  readonly signal: AbortSignal;
  abort(): void;
}

/** What signals are copied from. */
interface Pattern {
  readonly Controller: typeof AbortController;
  readonly Signal: typeof AbortSignal;
  readonly Target: typeof EventTarget;
  /** The fields that a signal which has not aborted adds to an EventTarget. */
  readonly fields: readonly (readonly [PropertyKey, unknown])[];
}

class CopiedController implements Aborter {
  readonly signal: AbortSignal;

  constructor(private readonly pattern: Pattern) {
    this.signal = Reflect.construct(pattern.Target, [], pattern.Signal) as AbortSignal;
    for (const [key, value] of pattern.fields) (this.signal as unknown as Record<PropertyKey, unknown>)[key] = value;
  }

  /** Has Node abort a signal that forwards to ours, so that the event and `AbortSignal.any` are Node's own work. */
  abort(): void {
    const { signal } = this;
    const controller = new this.pattern.Controller();
    for (const key of Reflect.ownKeys(signal)) {
      Object.defineProperty(controller.signal, key, {
        get: () => Reflect.get(signal, key),
        set: (value) => Reflect.set(signal, key, value),
      });
    }
    Object.defineProperty(controller.signal, 'dispatchEvent', { value: signal.dispatchEvent.bind(signal) });
    controller.abort();
  }
}

/** Tries a copy out, since Bun, Deno and jsdom may all claim to be Node 20. */
function findPattern(): Pattern | undefined {
  if (!globalThis.process?.versions?.node?.startsWith('20.')) return;
  try {
    const { signal } = new AbortController();
    const inherited = Reflect.ownKeys(new EventTarget());
    const keys = Reflect.ownKeys(signal).filter((key) => !inherited.includes(key));
    const fields = keys.map((key) => [key, Reflect.get(signal, key)] as const);
    const found = { Controller: AbortController, Signal: AbortSignal, Target: EventTarget, fields };
    const [trial, other] = [new CopiedController(found), new CopiedController(found)];
    const dependent = AbortSignal.any([trial.signal]);
    trial.abort();
    return trial.signal.aborted && dependent.aborted && !other.signal.aborted ? found : undefined;
  } catch {
    return undefined;
  }
}

let searched = false;
let pattern: Pattern | undefined;

/** `new AbortController()`, but quick on Node 20 too. */
export function newAborter(): Aborter {
  if (!searched) pattern = findPattern();
  searched = true;
  return pattern?.Controller === AbortController ? new CopiedController(pattern) : new AbortController();
}
