// Makes a process look like a real program, in which V8 has seen too many pipelines to inline any one of them whole.
import { seeded } from './workload.js';

const PIPELINES = 60;
/** Enough items in all for rxflume to compile each pipeline, so that its compiler is as busy as the rest. */
const [ROUNDS, ITEMS] = [75, 2000];

// Separate function literals, because closures of one literal share their optimized code.
const MAPPERS = [(x) => x + 2, (x) => x * 2, (x) => x % 1000, (x) => x / 2, (x) => Math.floor(x), (x) => x - 1];
const TESTS = [(x) => x % 3 !== 0, (x) => x > 1, (x) => x !== 7, (x) => x < 1e12, (x) => x % 5 < 4];
const FOLDS = [(a, x) => a + x, (a, x) => (a + x) % 1000, (a, x) => (a > x ? a : x), (_, x) => x, (a, x) => a ^ x];
const END_FOLDS = [...FOLDS, (_, x) => ({ x }), (_, x) => `${x}`];
const WRAPPERS = [
  [(x) => ({ x }), (item) => item.x],
  [(x) => `#${x}`, (item) => item.length],
  [(x) => [x, x], (item) => item[1]],
];

/**
 * Runs 60 different pipelines, drawn from a fixed seed. Each library supplies a vocabulary: `sources` and `ends`, an
 * `apply(source, stages)`, and `stages`, of which it must have `map`. One that it lacks is left out.
 */
export async function makeBusy({ sources, stages, ends, apply }) {
  const random = seeded(7);
  const pick = (choices) => choices[random(choices.length)];
  const items = Array.from({ length: ITEMS }, (_, i) => i);
  const steps = [
    () => [stages.map(pick(MAPPERS))],
    () => pick(WRAPPERS).map((f) => stages.map(f)),
    () => [stages.filter(pick(TESTS))],
    (fold = pick(FOLDS)) => [stages.scan?.(fold)],
    () => [stages.take(ITEMS * 0.75)],
    () => [stages.skip(3)],
    (f = pick(MAPPERS)) => [stages.tap?.(f)],
    (test = TESTS[3]) => [stages.takeWhile?.(test)],
    () => [stages.changes?.()],
    (key = pick(MAPPERS)) => [stages.distinct?.(key)],
    () => [stages.batches?.(2)],
    (key = pick(TESTS)) => [stages.groups?.(key)],
    ...['flatMap', 'concatMap', 'switchMap'].map((name) => () => {
      const [source, mapper, mapped] = [pick(sources), pick(MAPPERS), random(2)];
      const inner = (x) => source(x % 2 ? [x] : [x, x + 1]);
      return [stages[name]?.(mapped ? (x) => apply(inner(x), [stages.map(mapper)]) : inner)];
    }),
    ...['merge', 'zip'].map((name) => () => {
      const [source, fold] = [pick(sources), pick(FOLDS)];
      return [stages[name]?.(() => source(items), fold)];
    }),
  ];
  const pipelines = Array.from({ length: PIPELINES }, () => {
    const [source, end, fold] = [pick(sources), pick(ends), pick(END_FOLDS)];
    const chain = Array.from({ length: 2 + random(4) }, () => pick(steps)())
      .flat()
      .filter(Boolean);
    return () => end(apply(source(items), chain), fold);
  });
  // A slow library is cut short, but only after all 60 have run twice.
  const deadline = performance.now() + 6000;
  for (let round = 0; round < ROUNDS && (round < 2 || performance.now() < deadline); round++) {
    for (const run of pipelines) await run();
  }
}
