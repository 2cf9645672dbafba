import type { Sink } from '../stages/stage.js';

/** Leads from what a last stage returns, such as a promise, to its pipeline. Unset `end` when that is over. */
export interface EndLink {
  end: Sink<never> | undefined;
}

/** A base whose constructor returns another object makes a subclass put its fields on that object. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

/** A private field is as invisible as an entry in a WeakMap, and far cheaper for a short-lived promise. */
class Linked extends Adopter {
  readonly #link: EndLink;

  constructor(target: object, link: EndLink) {
    super(target);
    this.#link = link;
  }

  static read(target: object): EndLink | undefined {
    return #link in target ? target.#link : undefined;
  }
}

/** Lets `inspect` find a pipeline from `handle`, which it returns. */
export function linkToEnd<H extends object>(handle: H, link: EndLink): H {
  new Linked(handle, link);
  return handle;
}

export function endLinkOf(handle: object): EndLink | undefined {
  return Linked.read(handle);
}
