import * as rxjs from 'rxjs';
import * as rxflume from '../../index.js';
import { readPage, rowsOf } from './migration-tables.js';
import { SOURCES, trace } from './run-recipe.js';

// Runs both sides of each row of the page, as they are written there, and compares what comes out and when.

/** Rows whose note says that times or errors differ: only the items of a completing source are compared. */
const SAME_ITEMS = [
  /^(concatMap|concatMapTo|delay|audit|auditTime|throttle|of|scheduled)\((f|other|ms|wait|.*Scheduler)\b/,
  /trailing: true/,
];
/** Rows whose note says that the items differ, and one that needs a browser. */
const NOT_COMPARED = ['expand(f)', 'materialize()', 'windowCount(n)', 'bufferTime(ms, null, n)', 'animationFrames()'];
const TAKES_STREAMS = /^(\w+All|exhaust)\(/;

const pairs = rowsOf(readPage('from-rxjs.md'))
  .flatMap(({ theirs, ours }) => theirs.map((code) => [code, ours[0]]))
  .filter(([theirs]) => /\(|^(EMPTY|NEVER)$/.test(theirs));

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test('the rows are found', () => {
  expect(pairs.length).toBeGreaterThan(100);
  expect(pairs.map(([theirs]) => theirs)).toEqual(expect.arrayContaining(NOT_COMPARED));
});

test.each(pairs.filter(([theirs]) => !NOT_COMPARED.includes(theirs)))('%s is %s', async (theirs, ours) => {
  const timed = !SAME_ITEMS.some((pattern) => pattern.test(theirs));
  const nested = TAKES_STREAMS.test(theirs);
  for (const script of timed ? Object.values(SOURCES) : [SOURCES.completing]) {
    const expected = await trace(rxjs, theirs, script, { nested, timed });
    expect({ script, ...(await trace(rxflume, ours, script, { nested, timed })) }).toEqual({ script, ...expected });
  }
});

test.each([
  ['windowCount(n), concatMap(count())', '5:a 6:b 9:|', '6:2 9:0 9:|', '6:2 9:|'],
  ['expand((x) => (x.length < 3 ? [x + 0, x + 1] : [])), skip(3), take(1)', '5:a', '5:"a01" 5:|', '5:"a00" 5:|'],
  ['materialize(), map((x) => x.kind)', '5:a 9:|', '5:"N" 9:"C" 9:|', '5:"next" 9:"complete" 9:|'],
  ['range(0, 200), flatMap(wait), count()', '5:|', '28:200 28:|', '56:200 56:|'],
  ['takeUntil(empty())', '5:a 9:|', '5:"a" 9:|', '0:|'],
  ['skipUntil(empty())', '5:a 9:|', '9:|', '5:"a" 9:|'],
  ['bufferTime(ms)', '30:a 40:|', '25:[] 40:["a"] 40:|', '40:["a"] 40:|'],
  ['delay(ms)', '5:a 9:|', '30:"a" 30:|', '30:"a" 34:|'],
  ['repeatWhen(take(1))', '5:a 9:|', '5:"a" 14:"a" 18:|', '5:"a" 9:|'],
])('%s differs as the page says', async (code, script, theirs, ours) => {
  expect((await trace(rxjs, code, script)).words.join(' ')).toBe(theirs);
  expect((await trace(rxflume, code, script)).words.join(' ')).toBe(ours);
});
