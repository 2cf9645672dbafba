import * as rx from '../../index.js';

const calls: Record<string, (predicate: never) => unknown> = {
  filter: rx.filter,
  filterTry: (p) => rx.filterTry(p, 'skip' as never),
  takeWhile: rx.takeWhile,
  skipWhile: rx.skipWhile,
  distinctUntilChanged: rx.distinctUntilChanged,
  sequenceEqual: (p) => rx.sequenceEqual([], [], p),
  all: rx.all,
  any: rx.any,
  every: rx.every,
  find: rx.find,
  first: rx.first,
  last: rx.last,
  single: rx.single,
  onErrorComplete: rx.onErrorComplete,
  repeatUntil: rx.repeatUntil,
  retry: (when) => rx.retry({ when }),
};

test.each(Object.entries(calls))('%s refuses an async predicate, whose promise would count as true', (name, call) => {
  const predicate = async () => false;
  const refusal = { code: 'ERR_INVALID_ARGUMENT', message: expect.stringMatching(`^${name}: .* synchronous`) };
  expect(() => call(predicate as never)).toThrow(expect.objectContaining(refusal));
  expect(() => call(predicate.bind(null) as never)).toThrow(expect.objectContaining(refusal));
});
