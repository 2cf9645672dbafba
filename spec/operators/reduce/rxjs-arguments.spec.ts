import { count, elementAt, first, last } from '../../../index.js';

const even = (n: number) => n % 2 === 0;

test.each<[string, (...args: never[]) => unknown, unknown[]]>([
  ['count: a predicate must be given to filter, got a function', count, [even]],
  ['first: a default value must be given to firstOrDefault, got 0', first, [even, 0]],
  ['first: a default value must be given to firstOrDefault, got undefined', first, [undefined, undefined]],
  ['last: a default value must be given to lastOrDefault, got null', last, [even, null]],
  ['elementAt: a default value must be given to elementAtOrDefault, got "none"', elementAt, [2, 'none']],
])('an argument that only RxJS takes is refused: %s', (message, operator, args) => {
  expect(() => operator(...(args as never[]))).toThrow(
    expect.objectContaining({ name: 'TypeError', code: 'ERR_INVALID_ARGUMENT', message }),
  );
});
