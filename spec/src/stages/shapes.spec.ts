import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';
import { behavior } from '../../../src/stages/stage.js';

setFlagsFromString('--allow-natives-syntax');
const sameShape = runInThisContext('(a, b) => %HaveSameMap(a, b)') as (a: object, b: object) => boolean;

// Enough of them for V8 to optimize the function that makes them, which can change their shapes.
const kinds = Array.from({ length: 100 }, (_, i) =>
  behavior(i % 2 ? { onNext() {}, complete() {} } : { conditional: true, start() {}, onNext() {} }),
);

test('V8 gives all behaviors one shape, so reading a hook is no hash lookup', () => {
  expect(kinds.filter((kind) => !sameShape(kind, kinds[0]!))).toEqual([]);
});
