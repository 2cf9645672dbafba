// Pipelines that change after they have been compiled. Each must do just what it does with the compiler off.
import * as rx from '../../index.js';
import { compiling } from './support.js';

const { concatMap, flatMap, just, map, pipe, range, reduce, scan, switchMap } = rx;
type Note = <T>(value: T) => T;
type Build = (note: Note, cancel: () => void) => rx.Flowable<unknown>;

/** Every callback, item and ending in order. */
function trace(build: Build, batch: number) {
  const seen: unknown[] = [];
  let subscription!: rx.Subscription;
  const note: Note = (value) => (seen.push(value), value);
  build(note, () => subscription.cancel()).subscribe({
    onSubscribe: (given) => (subscription = given),
    onNext: (item) => note({ item }),
    onError: (error) => note({ error }),
    onComplete: () => note('complete'),
  });
  for (let asked = 0; asked < 10_000; asked += batch) subscription.request(batch);
  return seen;
}

const INNERS = [
  (x: number) => just(x),
  (x: number) => [x, -x],
  (x: number) => pipe(range(x, 3), map(String)),
  (x: number) => new Set([x, x + 1]),
  (x: number) => pipe(range(x, 3), rx.sum()),
  () => rx.empty(),
  (x: number) => pipe(rx.from([x, x]), rx.distinct()),
];
const STATES = [0.5, -0, NaN, '1', 2n, undefined, { valueOf: () => 3 }, 2 ** 53, 7];
const failAt = (place: number) => (x: number) => {
  if (x === place) throw new Error(`at ${x}`);
  return x;
};

const CASES: Record<string, Build> = {
  ...Object.fromEntries(
    Object.entries({ flatMap, concatMap, switchMap }).flatMap(([name, flatten]): [string, Build][] => [
      [
        `${name} whose inner streams change shape`,
        (note) =>
          pipe(
            range(0, 700),
            (flatten as typeof concatMap)((x) => INNERS[note(x >> 5) % INNERS.length]!(x)),
          ),
      ],
      [
        `${name} whose inner stream fails`,
        (note) =>
          pipe(
            range(0, 200),
            (flatten as typeof concatMap)((x) => pipe(range(x, 3), map(note), map(failAt(150)))),
          ),
      ],
      [
        `${name} cancelled from an inner stream`,
        (note, cancel) =>
          pipe(
            range(0, 200),
            (flatten as typeof concatMap)((x) =>
              pipe(
                range(x, 3),
                map((y) => (y === 150 && cancel(), note(y))),
              ),
            ),
          ),
      ],
    ]),
  ),
  'scan whose state stops being a number': (note) =>
    pipe(
      range(0, 2000),
      scan((state: unknown, x) => (note(state), STATES[(x >> 6) % STATES.length]), 0),
    ),
  'reduce whose result stops being a number': (note) =>
    pipe(
      range(0, 2000),
      reduce((result: unknown, x) => (note(result), STATES[(x >> 6) % STATES.length]), 0),
    ),
  'reduce with no seed whose first item comes late': () =>
    pipe(
      range(0, 2000),
      rx.filter((x) => x > 1500),
      reduce((a, b) => a + b),
    ),
  'an array that grows and shrinks as it is read': () => {
    const items = Array.from({ length: 1500 }, (_, i) => i);
    return pipe(
      rx.from(items),
      map((x) => (x === 1400 ? items.push(-1, -2) : x === -1 ? items.pop() : x)),
    );
  },
  'a failure between two long runs': (note) =>
    pipe(
      range(0, 3000),
      map(failAt(2500)),
      scan((a, x) => note(a + x), 0),
    ),
};

describe.each([Infinity, 7, 1])('under request(%d)', (batch) => {
  test.each(Object.keys(CASES))('%s', (name) => {
    const expected = trace(CASES[name]!, batch);
    const code = compiling({ probe: 8, hot: 16 });
    expect(trace(CASES[name]!, batch)).toEqual(expected);
    expect(code).not.toEqual([]);
  });
});
