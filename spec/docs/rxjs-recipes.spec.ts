import * as rxjs from 'rxjs';
import * as rxflume from '../../index.js';
import { readPage, rowsOf } from './migration-tables.js';
import { SOURCES, trace } from './run-recipe.js';

// Runs both sides of each row of the page, as they are written there, and compares what comes out and when.

/** Rows whose note says that times or errors differ: only the items of a completing source are compared. */
const SAME_ITEMS =
  /^(concatMap|concatMapTo|delay|audit|auditTime|throttle|of|scheduled)\((f|other|ms|wait|.*Scheduler)\b/;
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
  const timed = !SAME_ITEMS.test(theirs);
  const nested = TAKES_STREAMS.test(theirs);
  for (const script of timed ? Object.values(SOURCES) : [SOURCES.completing]) {
    const expected = await trace(rxjs, theirs, script, { nested, timed });
    expect({ script, ...(await trace(rxflume, ours, script, { nested, timed })) }).toEqual({ script, ...expected });
  }
});

/** What a subscriber sees, and after a slash what the callbacks did. */
async function told(library: typeof rxjs | typeof rxflume, code: string, script: string): Promise<string> {
  const { words, effects } = await trace(library, code, script);
  return [...words, ...(effects.length > 0 ? ['/', ...effects] : [])].join(' ');
}

test.each([
  ['delayWhen(wait)', '() => empty()'],
  ['throttle(wait)', 'fail'],
  ['throttle(wait, { trailing: true })', 'fail'],
  ['debounce(wait)', '() => empty()'],
  ['retryWhen(handler)', 'take(0)'],
  ['retryWhen(handler)', 'take(2)'],
])('the recipe for %s also holds with %s', async (theirs, callback) => {
  const ours = pairs.find(([code]) => code === theirs)![1];
  const given = (code: string) => code.replace(/\b(wait|handler)\b/, `(${callback})`);
  for (const script of Object.values(SOURCES)) {
    expect(await told(rxflume, given(ours), script)).toBe(await told(rxjs, given(theirs), script));
  }
});

const STEPS = '(x) => (x.length < 2 ? wait().pipe(map(() => x + x)) : [])';
const TEARING = "using(acquire, () => source, (r) => r.unsubscribe()), tap({ complete: () => action('end') })";

/** The code, or RxJS's and ours; the source; what RxJS does; what we do. */
// prettier-ignore
const DIFFERENCES: [string | [string, string], string, string, string][] = [
  ['of(1, 2), tap(action), concatMap(wait)', '5:|', '27:"x" 55:"x" 56:| / 0:action(1) 0:action(2)', '27:"x" 55:"x" 56:| / 0:action(1) 28:action(2)'],
  ['takeUntil(empty())', '5:a 9:|', '5:"a" 9:|', '0:|'],
  ['skipUntil(empty())', '5:a 9:|', '9:|', '5:"a" 9:|'],
  [TEARING, '5:|', '5:| / 5:action(end) 5:released', '5:| / 5:released 5:action(end)'],
  ['finalize(() => action(1)), finalize(() => action(2))', '5:|', '5:| / 5:action(1) 5:action(2)', '5:| / 5:action(2) 5:action(1)'],
  ['finalize(() => action(1)), concatWith(of(2).pipe(tap(action)))', '5:|', '5:2 5:| / 5:action(1) 5:action(2)', '5:2 5:| / 5:action(2) 5:action(1)'],
  ['range(0, 200), flatMap(wait), count()', '5:|', '28:200 28:|', '56:200 56:|'],
  ['retryWhen(take(0))', '5:a 9:|', '5:"a" 9:|', '0:|'],
  ['repeatWhen(take(0))', '5:a 9:|', '5:"a" 9:|', '0:|'],
  ['repeatWhen(take(1))', '5:a 9:|', '5:"a" 14:"a" 18:|', '5:"a" 9:|'],
  ['windowTime(ms), take(1)', '5:a 40:|', '0:open 0:|', '0:open 0:| 5:1."a" 25:1.|'],
  ['windowWhen(wait), take(1)', '5:a 40:|', '0:open 0:|', '0:open 0:| 5:1."a" 27:1.|'],
  ['window(never()), take(1)', '5:a 40:|', '0:open 0:|', '0:open 0:| 5:1."a" 40:1.|'],
  ['windowCount(n), concatMap(count())', '5:a 6:b 9:|', '6:2 9:0 9:|', '6:2 9:|'],
  ['expand((x) => (x.length < 3 ? [x + 0, x + 1] : [])), skip(3), take(1)', '5:a', '5:"a01" 5:|', '5:"a00" 5:|'],
  [[`expand(${STEPS}, 1), take(2)`, `expand(${STEPS}, { concurrency: 1 }), take(2)`], '5:a 6:b', '5:"a" 33:"b" 33:|', '5:"a" 6:"b" 6:|'],
  ['concatMap(f)', '5:a 6:b 9:#', '9:#boom', '12:"a1" 31:"a2" 32:#boom'],
  ['groupBy(key), mergeMap(take(1))', '5:a 6:b 9:|', '5:"a" 9:|', '5:"a" 6:"b" 9:|'],
  ["groupBy(key, { duration: () => throwError(() => 'boom') }), mergeMap(catchError(() => empty())), count()", '5:a 9:|', '9:0 9:|', '5:#boom'],
  ['bufferTime(ms)', '30:a 40:|', '25:[] 40:["a"] 40:|', '40:["a"] 40:|'],
  ['combineLatest([source, empty()])', '5:a 9:|', '9:|', '0:|'],
  ['delay(ms)', '5:a 9:|', '30:"a" 30:|', '30:"a" 34:|'],
  [['delayWhen(() => empty())', 'delay(() => empty())'], '5:a 9:|', '9:|', '5:"a" 9:|'],
  ['takeLast(0)', '5:a 9:|', '0:|', '9:|'],
  ['min((x, y) => (action(x + y), 0))', '5:a 6:b 9:|', '9:"b" 9:| / 6:action(ab)', '9:"a" 9:| / 6:action(ba)'],
  ['max((x, y) => (action(x + y), 0))', '5:a 6:b 9:|', '9:"b" 9:| / 6:action(ab)', '9:"a" 9:| / 6:action(ba)'],
  ['materialize(), map((x) => x.kind)', '5:a 9:|', '5:"N" 9:"C" 9:|', '5:"next" 9:"complete" 9:|'],
  [['throttleTime(ms)', 'throttleFirst(ms)'], '5:a 30:b 40:|', '5:"a" 40:|', '5:"a" 30:"b" 40:|'],
  ['publish(), (shared) => (shared.connect(), timer(8).pipe(mergeMap(() => shared)))', '5:a 9:|', '9:|', '8:"a" 9:|'],
  ['publish(), refCount(), repeat(2)', '5:a 9:|', '5:"a" 9:|', '5:"a" 14:"a" 18:|'],
  [['publishReplay(1), refCount(), take(2), repeat(2)', 'replay({ size: 1 }), refCount(), take(2), repeat(2)'], '5:a 6:b', '5:"a" 6:"b" 6:"b" 11:"a" 11:|', '5:"a" 6:"b" 11:"a" 12:"b" 12:|'],
  [['shareReplay(1), retry(1)', 'replay({ size: 1 }), autoConnect(), retry(1)'], '5:a 9:#', '5:"a" 14:"a" 18:#boom', '5:"a" 9:"a" 9:#boom'],
];

test.each(DIFFERENCES)('%s differs as the page says', async (code, script, theirs, ours) => {
  const [theirCode, ourCode = theirCode] = [code].flat();
  expect(await told(rxjs, theirCode, script)).toBe(theirs);
  expect(await told(rxflume, ourCode, script)).toBe(ours);
});
