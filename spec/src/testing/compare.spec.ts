import { show } from '../../../src/errors/show.js';
import { deepEqual } from '../../../src/testing/compare.js';

const bytes = (...items: number[]) => new Uint8Array(items);
const cyclic = (label: string) => {
  const node: Record<string, unknown> = {};
  return Object.assign(node, { node, label });
};

test('values are equal to their copies, and to nothing else here', () => {
  const samples = () =>
    [
      [undefined, null, NaN, 0, -0, 1, 1n, '1'],
      [[], [undefined], [1, 2], [2, 1], {}, { a: undefined }, { b: undefined }, { a: [1] }, { a: [2] }],
      [new Map([[1, 2]]), new Map([[1, 3]]), new Set([1, 2]), new Set([2, 1]), new Date(1), new Date(2), /a/, /a/g],
      [bytes(1), bytes(2), new Int8Array([1]), bytes(1).buffer, bytes(2).buffer],
      [new DataView(bytes(1, 2).buffer, 1), new DataView(bytes(1, 3).buffer, 1), new URL('a:1'), new URL('a:2')],
      [new Error('a'), new Error('b'), new TypeError('a'), new AggregateError([1]), new AggregateError([2])],
      [new Error('a', { cause: 1 }), new Error('a', { cause: 2 })],
      [cyclic('a'), cyclic('b')],
    ].flat() as unknown[];
  const copies = samples();
  const matches = samples().map((a) => [...copies.keys()].filter((i) => deepEqual(a, copies[i])));
  expect(matches).toEqual(copies.map((_, i) => [i]));
});

test('what hides its state is equal only to itself', () => {
  const promise = Promise.resolve();
  expect([
    deepEqual(promise, promise),
    deepEqual(promise, Promise.resolve()),
    deepEqual(new WeakMap(), new WeakMap()),
  ]).toEqual([true, false, false]);
});

test('values that differ are shown differently', () => {
  expect(show([0, -0, 1, 1n, '1', new Error('e'), Symbol('s'), Array, new Map([[1, {}]])])).toBe(
    '[0, -0, 1, 1n, "1", Error: e, Symbol(s), Array, [[1, {}]]]',
  );
});

test('long and cyclic values are cut short', () => {
  expect(show(Array(25).fill(0))).toMatch(/^\[(0, ){20}… 5 more\]$/);
  expect(show(cyclic('a'))).toContain('node: …');
});
