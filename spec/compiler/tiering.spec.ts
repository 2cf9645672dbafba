import { disableCompiler, enableCompiler } from '../../compiler/index.js';
import { RULES } from '../../compiler/rules.js';
import { tuning } from '../../compiler/tuning.js';
import * as rx from '../../index.js';
import { collectGarbage } from '../support/garbage.js';
import { takeUndeliverable } from '../support/reported.js';
import { compiling, HOT, titles } from './support.js';

const { filter, getSync, map, pipe, range, sum } = rx;
const scaled = (count: number, factor: number) =>
  pipe(
    range(0, count),
    map((x) => x * factor),
    sum(),
    getSync(),
  );

/** A different function literal for each number. */
const literal = (n: number) => new Function('x', `return x + ${n}`) as (x: number) => number;

test('a short pipeline is never compiled', () => {
  const code = compiling();
  expect(scaled(1000, 2)).toBe(999_000);
  expect(code).toEqual([]);
});

test('a long pipeline is compiled once, and new closures of its callbacks share the code', () => {
  const code = compiling();
  for (const factor of [1, 2, 3]) expect(scaled(HOT, factor)).toBe((factor * HOT * (HOT - 1)) / 2);
  expect(titles(code)).toEqual(['range → map → sum']);
});

test('many runs of a pipeline add up to its heat', () => {
  const code = compiling();
  for (let i = 0; i < HOT / 1000; i++) scaled(1000, i);
  expect(titles(code)).toEqual(['range → map → sum']);
});

test('other callbacks get code of their own', () => {
  const code = compiling();
  for (const n of [1, 2]) pipe(range(0, HOT), map(literal(n)), sum(), getSync());
  expect(code).toHaveLength(2);
});

test('pushed items are compiled, on both sides of a stage that has no rule', () => {
  const code = compiling();
  const subject = new rx.PublishSubject<number>();
  let last = 0;
  pipe(subject, map(literal(1)), rx.hide(), filter(Boolean)).subscribe((x) => (last = x));
  for (let i = 0; i < HOT; i++) subject.next(i);
  expect([last, titles(code)]).toEqual([HOT, ['onNext → map', 'onNext → filter → subscribe']]);
});

test('a tiny pipeline that is built again and again runs with no stages', () => {
  const code = compiling();
  for (let i = 0; i < tuning.hotShape + 10; i++) expect(scaled(3, i)).toBe(3 * i);
  expect(code).toEqual([expect.stringContaining('compiledStream')]);
});

test("no text of the user's enters the code", () => {
  const code = compiling({ probe: 0, hot: 0, hotShape: 0 });
  const secretName = (secretItem: string) => `${secretItem} secret */ \n`;
  const stages = rx.compose(map(secretName), rx.scan(secretName, 'secret'), rx.distinct(secretName), rx.take(54_321));
  const words = rx.from(['secret', 'secrets']);
  const nested = rx.flatMap(() => pipe(words, stages));
  expect(pipe(words, nested, rx.count(), getSync())).toBe(4);
  expect(code.length).toBeGreaterThan(1);
  expect(code.join()).not.toMatch(/secret|54321/);
});

test('the cache keeps no callback, seed or item alive', async () => {
  const code = compiling({ probe: 0, hot: 0, hotShape: 0 });
  const run = () => {
    const [item, seed] = [{}, {}];
    const inner = (x: object) => pipe(rx.just(x), map(same));
    const same = (x: object) => x;
    pipe(rx.from([item, item, item]), rx.flatMap(inner), rx.reduce(same, seed), getSync());
    return [item, seed, inner, same].map((held) => new WeakRef(held));
  };
  const refs = run();
  await collectGarbage();
  expect(code).not.toEqual([]);
  expect(refs.map((ref) => ref.deref())).toEqual([undefined, undefined, undefined, undefined]);
});

test('endless different pipelines soon stop being compiled, and push the oldest code out', () => {
  const code = compiling({ probe: 2, hot: 4, hotShape: Infinity });
  const run = (n: number, count: number) => pipe(range(0, count), map(literal(n)), sum(), getSync());
  for (let n = 0; n < 2000; n++) expect(run(n, 20)).toBe(190 + 20 * n);
  const compiled = code.length;
  expect(compiled).toBeGreaterThan(100);
  expect(compiled).toBeLessThan(300);
  run(0, 1000);
  expect(code).toHaveLength(compiled + 1);
});

test('disableCompiler stops it', () => {
  const code = compiling();
  disableCompiler();
  expect(scaled(HOT, 0)).toBe(0);
  expect(code).toEqual([]);
});

test('a faulty onCompile is reported, and the pipeline goes on', () => {
  const error = new Error('listener');
  enableCompiler({ onCompile: () => raise(error) });
  expect(scaled(HOT, 0)).toBe(0);
  expect(takeUndeliverable()).toEqual([error]);
  expect(() => enableCompiler({ onCompile: 1 as never })).toThrow('enableCompiler: onCompile must be a function');
});

function raise(error: Error): never {
  throw error;
}

test('each rule has a behavior of its own', () => {
  const behaviors = RULES.slice(1).map((rule) => rule!.behavior);
  expect(new Set(behaviors).size).toBe(behaviors.length);
});
