import { empty, flatMap, groupJoin, join, just, map, never, pipe, toList } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const badCalls = (operator: typeof join | typeof groupJoin) => [
  () => operator(wrong(1), never, never, empty),
  () => operator([], wrong(1), never, empty),
  () => operator([], never, wrong(1), empty),
  () => operator([], never, never, wrong(1)),
];

export const rows: Row[] = [
  {
    name: 'join',
    build: (source, { fn }) =>
      pipe(
        source,
        join(
          just('a', 'b'),
          fn(never),
          fn(empty),
          fn((x, y) => [x, y]),
        ),
      ),
    model: (xs) => ['a', 'b'].flatMap((y) => xs.map((x) => [x, y])),
    bad: badCalls(join),
  },
  {
    name: 'groupJoin',
    build: (source, { fn }) =>
      pipe(
        source,
        groupJoin(
          just('a', 'b'),
          fn(never),
          fn(empty),
          fn((x, ys) =>
            pipe(
              ys,
              toList(),
              map((all) => [x, all]),
            ),
          ),
        ),
        flatMap((pair) => pair, Infinity),
      ),
    model: (xs) => xs.map((x) => [x, ['a', 'b']]),
    bad: badCalls(groupJoin),
  },
];
