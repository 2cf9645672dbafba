import { readFileSync } from 'node:fs';
import {
  checkpoint,
  concatMap,
  filter,
  just,
  map,
  observeOn,
  pipe,
  range,
  retry,
  setHooks,
  takeUntil,
  throwError,
  toList,
  type Flowable,
} from '../../../index.js';
import { callSite } from '../../../operators/effects/call-site.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';

const errorOf = (flow: Flowable<unknown>) => pipe(flow, testSubscribe()).errors[0];
const raise = () => {
  throw new Error('boom');
};

/** Each mark in a text, as its label and the source line that it points to. */
const marksIn = (text: string) =>
  Array.from(text.matchAll(/at checkpoint "(.*)" \((.+):(\d+):\d+\)/g), ([, label, file, line]) => [
    label,
    readFileSync(file, 'utf8').split('\n')[Number(line) - 1].trim(),
  ]);
const marksOf = (error: unknown) => marksIn((error as Error).stack!);
const marked = (label: string, code: string) => [label, expect.stringContaining(code)];

let warn: jest.SpyInstance;
beforeEach(() => void (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => void jest.restoreAllMocks());

test('marks the same error at each checkpoint below the failure, and changes only its stack', () => {
  const error = new Error('boom');
  const { stack } = error;
  const flow = pipe(
    just(1),
    checkpoint('above'),
    concatMap(() => throwError(() => error)),
    checkpoint('near'),
    checkpoint('far'),
  );
  expect(errorOf(flow)).toBe(error);
  expect(marksOf(error)).toEqual([
    ['near', "checkpoint('near'),"],
    ['far', "checkpoint('far'),"],
  ]);
  expect([error.message, Object.keys(error), error.stack!.startsWith(stack!)]).toEqual(['boom', [], true]);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['a string', 'boom'],
  ['undefined', undefined],
  ['NaN', NaN],
  ['a symbol', Symbol('boom')],
  ['a frozen error', Object.freeze(new Error('boom'))],
  ['a read-only stack', Object.defineProperty(new Error('boom'), 'stack', { value: 'fixed', writable: false })],
  ['a plain object', { status: 500 }],
])('%s passes untouched, and the console gets the line once', (label, error) => {
  const before = Object.getOwnPropertyDescriptors(Object(error));
  const source = throwError(() => error);
  for (let round = 0; round < 20; round++) expect(errorOf(pipe(source, checkpoint(label)))).toBe(error);
  expect(Object.getOwnPropertyDescriptors(Object(error))).toEqual(before);
  expect(warn.mock.calls).toEqual([[expect.any(String), error, expect.any(String)]]);
  expect(marksIn(warn.mock.calls[0][2])).toEqual([marked(label, 'checkpoint(label)')]);
});

test('an error that is retried gets each mark once', () => {
  const error = new Error('boom');
  const flow = pipe(
    throwError(() => error),
    checkpoint('retried'),
  );
  expect(errorOf(pipe(flow, retry(10_000)))).toBe(error);
  expect(marksOf(error)).toHaveLength(1);
});

test('an error keeps its first 32 marks when the label changes each time', () => {
  const error = new Error('boom');
  const source = throwError(() => error);
  for (let round = 0; round < 50; round++) errorOf(pipe(source, checkpoint(String(round))));
  expect(marksOf(error).map(([label]) => label)).toEqual(Array.from({ length: 32 }, (_, i) => String(i)));
});

test('no stack is captured without a checkpoint or the hook', () => {
  const constructed = jest.spyOn(globalThis, 'Error');
  pipe(range(1, 3), map(String), takeUntil([])).subscribe();
  const unused = constructed.mock.calls.length;
  checkpoint('used');
  expect([unused, constructed.mock.calls.length]).toEqual([0, 1]);
});

describe('with the assembly hook', () => {
  beforeEach(() => setHooks({ onAssembly: (flowable, name) => pipe(flowable, checkpoint(name)) }));

  test('the first mark is the line of the failing operator, also across a scheduler', () => {
    const scheduler = new TestScheduler();
    const subscriber = pipe(
      range(1, 3),
      map((x) => x * 2),
      map(raise),
      observeOn(scheduler),
      filter(Boolean),
      toList(),
      testSubscribe(),
    );
    scheduler.triggerActions();
    expect(marksOf(subscriber.errors[0])).toEqual([
      ['map', 'map(raise),'],
      ['observeOn', 'observeOn(scheduler),'],
      ['filter', 'filter(Boolean),'],
      ['toList', 'toList(),'],
    ]);
  });

  test('it finds a failing source inside a mapper', () => {
    const inner = () => throwError(() => new Error('inner'));
    expect(marksOf(errorOf(pipe(just(1), concatMap(inner))))).toEqual([
      marked('throwError', 'const inner ='),
      marked('concatMap', 'concatMap(inner)'),
    ]);
  });

  test('it finds the stage that threw a primitive', () => {
    const reject = () => {
      throw 42;
    };
    expect(errorOf(pipe(just(1), filter(reject), toList()))).toBe(42);
    expect(marksIn(warn.mock.calls[0][2])).toEqual([marked('filter', 'filter(reject)')]);
  });

  test('stages that are rebuilt for each retry add no marks', () => {
    const error = new Error('boom');
    const attempt = () => throwError(() => error);
    expect(errorOf(pipe(just(1), concatMap(attempt), retry(50)))).toBe(error);
    expect(marksOf(error).map(([label]) => label)).toEqual(['throwError', 'concatMap', 'retry']);
  });

  test("a checkpoint made after the hook has run has its own line, not a stage's", () => {
    const source = throwError(() => new Error('boom'));
    const own = checkpoint('own');
    expect(marksOf(errorOf(own(source)))[1]).toEqual(marked('own', 'const own ='));
  });
});

test.each([
  [
    'an installed package',
    'Error\n    at map (file:///a/node_modules/rxflume/dist/esm/shared.js:1:2)\n    at file:///a/dist/main.js:3:4',
    'file:///a/dist/main.js:3:4',
  ],
  [
    'Windows',
    'Error\n    at map (C:\\x (1)\\rxflume\\dist\\cjs\\index.js:1:2)\n    at run (C:\\x (1)\\main.js:3:4)',
    'C:\\x (1)\\main.js:3:4',
  ],
  [
    'Firefox',
    'map@https://app.test/rxflume@1/dist/esm/index.js:1:2\n@https://app.test/main.js:3:4\n',
    'https://app.test/main.js:3:4',
  ],
  [
    'a bundle',
    'Error\n    at a (/app.js:1:2)\n    at b (/app.js:3:4)\n    at node:internal/main:5:6',
    '/app.js:1:2 < /app.js:3:4',
  ],
  ['an engine without stacks', undefined, 'unknown location'],
])('the call site in %s', (_, stack, expected) => {
  expect(callSite(stack)).toBe(expected);
});
