import fc from 'fast-check';
import * as rxjs from 'rxjs';
import * as rxflume from '../../../index.js';
import { SOURCES, trace } from '../../docs/run-recipe.js';
import { holds } from '../../properties/run.js';

// Runs the same code on both libraries, and compares the signals, the side effects and their times.

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

async function expectSame(code: string, script: string) {
  const expected = await trace(rxjs, code, script);
  expect({ script, ...(await trace(rxflume, code, script)) }).toEqual({ script, ...expected });
}

const hooks = ['subscribe', 'next', 'error', 'complete', 'unsubscribe', 'finalize'];
const TAP = `tap({ ${hooks.map((hook) => `${hook}: (...x) => action(['${hook}', ...x])`)} })`;
const THROTTLES = [true, false].flatMap((leading) =>
  [true, false].map((trailing) => `throttleTime(ms, undefined, { leading: ${leading}, trailing: ${trailing} })`),
);

test.each([
  'of()',
  'of([1, 2], undefined, value)',
  'tap()',
  'tap(action)',
  'tap(null, action, action)',
  TAP,
  `${TAP}, take(2)`,
  `defer(() => (action('source'), source)), tap({ subscribe: () => action('first') }), tap({ subscribe: () => action('second') })`,
  `tap({ next() { throw 'bad'; }, error: action, unsubscribe: () => action('left') })`,
  `tap({ error() { throw 'replaced'; }, complete() { throw 'late'; } })`,
  `tap({ subscribe() { throw 'early'; }, finalize: action })`,
  `tap({ count: 0, next() { action(++this.count); } })`,
  'mergeMap(f)',
  'mergeMap((x, i) => [x, i])',
  'range(0, 300), mergeMap(wait), count()',
  'range(0, 5), mergeMap(wait, n)',
  'catchError(f)',
  'catchError((error) => { throw error + 2; })',
  'catchError((_, caught) => caught), take(14)',
  'finalize(action)',
  'other, finalize(() => action(1)), finalize(() => action(2)), take(2)',
  'tap(action), finalize(action), tap({ complete: () => action("complete"), error: action })',
  'toArray()',
  'debounceTime(ms)',
  'debounceTime(ms, asyncScheduler)',
  'throttleTime(ms)',
  'throttleTime(ms, asyncScheduler, { trailing: true })',
  'range(0, 3), throttleTime(0)',
  ...THROTTLES,
  'forkJoin([a, b])',
  'forkJoin(a, b)',
  'forkJoin(a)',
  'forkJoin({ a, b, c: [1, 2] })',
  'forkJoin([a, []])',
  'forkJoin([b, f(), a])',
  'forkJoin([])',
  'forkJoin({})',
  'forkJoin()',
  'race(a, b)',
  'race([a, b])',
  'race(a)',
  'race(a, [1, 2])',
  'race(a, [])',
  'race()',
  'race([])',
  'every(p)',
  'every((x, i) => i < 9)',
  'find(p)',
  'find((x, i) => i === 3)',
  'find(() => false)',
])('%s', async (code) => {
  for (const script of Object.values(SOURCES)) await expectSame(code, script);
});

test('the timed operators agree on any timing', () => {
  const gaps = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 12 });
  const codes = fc.constantFrom('debounceTime(ms)', ...THROTTLES);
  return holds(
    fc.asyncProperty(codes, gaps, fc.constantFrom('|', '#'), (code, gaps, end) => {
      let time = 0;
      return expectSame(code, gaps.map((gap, i) => `${(time += gap)}:${i + 1 < gaps.length ? i : end}`).join(' '));
    }),
    100,
  );
});

test.each([
  ['finalize(() => action(1)), finalize(() => action(2))'],
  ['finalize(() => action(1)), concatWith(defer(() => (action(2), [])))'],
])('the order of teardown differs as the manual says: %s', async (code) => {
  const effects = async (library) => (await trace(library, code, '5:|', { timed: false })).effects;
  expect(await effects(rxjs)).toEqual(['action(1)', 'action(2)']);
  expect(await effects(rxflume)).toEqual(['action(2)', 'action(1)']);
});

test('catchError starts again 100,000 times on a flat stack', async () => {
  let runs = 0;
  const flaky = rxflume.defer(() => (++runs < 100_000 ? rxflume.throwError(() => 'again') : rxflume.of(runs)));
  await expect(
    flaky.pipe(
      rxflume.catchError((_, caught) => caught),
      rxflume.lastValueFrom,
    ),
  ).resolves.toBe(100_000);
});

test('tap feeds a subject, and does not subscribe to it', () => {
  const subject = new rxflume.ReplaySubject<number>();
  rxflume.concat([1], rxflume.never()).pipe(rxflume.tap(subject)).subscribe();
  expect(subject.hasSubscribers).toBe(false);
  expect(subject.pipe(rxflume.first(), rxflume.getSync())).toBe(1);
});
