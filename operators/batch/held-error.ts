import type { Outlet } from '../../src/drains/outlet.js';
import { Consumer } from '../../src/flowable/consumer.js';
import type { Stage } from '../../src/stages/stage.js';

/**
 * The error behind the arrays of `flushOnError`. Sent at once, it would make an operator such as `concatMap` cancel its
 * work on the last of them, so it waits for that operator's next request.
 */
export class HeldError<T> {
  constructor(
    private readonly out: Outlet<T>,
    private readonly error: unknown,
  ) {}

  /** Call it after the flush, and at each request. */
  sendIfDue(): void {
    const { out } = this;
    if (!out.closed && (out.credit > 0 || feedsSubscriber(out))) out.onError(this.error);
  }
}

/** A subscriber from outside may ask for just the arrays that it expects, and then wait for the end. */
function feedsSubscriber<T>(out: Outlet<T>): boolean {
  let stage = out.downstream as Stage;
  while (!(stage.arg instanceof Consumer)) {
    if (stage.behavior.excess || !stage.behavior.transparent) return false;
    stage = stage.downstream as Stage;
  }
  return true;
}
