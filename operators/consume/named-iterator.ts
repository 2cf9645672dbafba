import type { Flowable } from '../../src/flowable/flowable.js';
import { FlowableIterator } from '../../src/flowable/iterator.js';
import type { Stage } from '../../src/stages/stage.js';

/** The iterator through which a last stage reads. A snapshot shows it under that stage's name. */
export function namedIterator<T>(name: string, source: Flowable<T>): FlowableIterator<T> {
  const items = new FlowableIterator(source);
  (items.sink as Stage<unknown, unknown>).state = name;
  return items;
}
