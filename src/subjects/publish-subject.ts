import { overflowOption, type OverflowOptions } from '../drains/overflow.js';
import { Multicaster } from './multicaster.js';
import { Subject } from './subject.js';

/**
 * A subject that sends each item to those who are subscribed at the time. A subscriber that comes after the end gets
 * only the terminal signal. RxJS calls it `Subject`.
 *
 * ```text
 * pushed   -a--b--c-|
 * early    -a--b--c-|
 * late        ^---c-|
 * ```
 *
 * **Backpressure:** asks its sources for everything. Each subscriber has its own demand, and its own backlog, in front
 * of its first stage that waits or under the overflow options, so a slow one neither holds up nor fails the others.
 *
 * @example
 * ```ts
 * import { PublishSubject } from 'rxflume';
 *
 * const clicks = new PublishSubject<string>();
 * clicks.onNext('unheard');
 * clicks.subscribe(console.log);
 * clicks.onNext('heard'); // heard
 * ```
 */
export class PublishSubject<T> extends Subject<T> {
  constructor(options?: OverflowOptions<T>) {
    super(new Multicaster('PublishSubject', overflowOption('PublishSubject', options)));
  }

  // The commonest subject has its own copies of these two, so that they stay fast when a program uses many kinds.

  /** Pushes an item. */
  override onNext(value: T): void {
    this.data.onNext(value);
  }

  /** The same as `onNext`, under RxJS's name. */
  override next(value: T): void {
    this.onNext(value);
  }
}
