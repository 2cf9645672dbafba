import { checkCount, checkOptionalFunction, checkOptions } from '../../src/errors/arguments.js';
import { operator } from '../../src/flowable/assembly.js';
import type { Disposable } from '../../src/disposables/disposable.js';
import { checkConnectable, type ConnectingOperator } from './connectable.js';

/** The options of {@link autoConnect}. */
export interface AutoConnectOptions {
  /** Gets the connection before the source starts. Disposing it is the way to stop the source. */
  onConnect?: ((connection: Disposable) => void) | undefined;
}

/**
 * Connects a connectable, once, when its `count`th subscriber comes; with 0, at once. It never disconnects.
 *
 * ```text
 * first            ^----a-b-|
 * second              ^-a-b-|
 * autoConnect(2)      ^-a-b-|
 * ```
 *
 * **Backpressure:** that of the connectable.
 *
 * @example
 * ```ts
 * import { autoConnect, just, pipe, publish } from 'rxflume';
 *
 * const both = pipe(just('go'), publish(), autoConnect(2));
 * both.subscribe((x) => console.log('a', x));
 * both.subscribe((x) => console.log('b', x));
 * // a go
 * // b go
 * ```
 */
export function autoConnect<T>(count = 1, options?: AutoConnectOptions): ConnectingOperator<T> {
  checkCount('autoConnect', 'count', count);
  const { onConnect } = checkOptions('autoConnect', options);
  checkOptionalFunction('autoConnect', 'onConnect', onConnect);
  return (connectable) => {
    checkConnectable('autoConnect', connectable);
    if (count === 0) connectable.connect(onConnect);
    let arrivals = 0;
    return operator<T, T>('autoConnect', (source, downstream) => {
      const connects = ++arrivals === count;
      source.attach(downstream);
      if (connects) connectable.connect(onConnect);
    })(connectable);
  };
}
