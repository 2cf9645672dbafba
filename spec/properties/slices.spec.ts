import fc from 'fast-check';
import { keeps, mix, sliceSources, sliceStages, stages, type Stages } from './catalogue.js';
import { itemsOf, pipelines, type Pipeline } from './pipeline.js';
import { holds, run, scripts, UNBOUNDED } from './run.js';

// Arrays and ranges are carried through the simple stages by one loop, which must do what those stages would.

jest.setTimeout(600_000);

const scanned = (items: number[]) =>
  items.map(
    (
      (sum) => (item, i) =>
        (sum = i === 0 ? item : mix(sum, item))
    )(0),
  );
const flattened = (items: number[], _: number, nested: Pipeline) => items.flatMap((item) => modelOf(nested, item));

/** What the simple stages, and those that hold a slice as an inner stream, do to an array. */
const MODELS: Record<string, (items: number[], n: number, nested: Pipeline) => number[]> = {
  map: (items) => items.map(mix),
  filter: (items, n) => items.filter(keeps(n)),
  scan: scanned,
  scanFromSeed: (items, n) => scanned([n, ...items]).slice(1),
  skip: (items, n) => items.slice(n),
  take: (items, n) => items.slice(0, n),
  takeMany: (items, n) => items.slice(0, n * 50 + 3),
  reduce: (items) => scanned(items).slice(-1),
  reduceFromSeed: (items, n) => scanned([n, ...items]).slice(-1),
  concatMap: flattened,
  concatMapAhead: flattened,
  flatMapInTurn: flattened,
  concat: (items, _, nested) => [...modelOf(nested), ...items],
  repeat: (items, n) => Array.from({ length: n % 3 }, () => items).flat(),
};

function modelOf(pipeline: Pipeline, offset = 0): number[] {
  const items = itemsOf(pipeline, offset);
  const start = { array: items, range: items.map((_, i) => items[0] + i), just: items.slice(0, 1) }[pipeline.source]!;
  return pipeline.stages.reduce((above, { name, n, nested }) => MODELS[name](above, n, nested), start);
}

const named = (names: string[]): Stages => Object.fromEntries(names.map((name) => [name, stages[name]]));
const holders = ['flatMap', 'flatMapBounded', 'flatMapIterable', 'switchMap', 'mergeWith', 'retry'];

test('chains give what an array gives, under any demand', () =>
  holds(
    fc.asyncProperty(
      pipelines(sliceSources, named(Object.keys(MODELS))),
      fc.oneof(fc.constant(UNBOUNDED), scripts()),
      async (pipeline, script) => {
        const { result } = await run(pipeline, script, 'fused');
        expect(result).toEqual({ values: modelOf(pipeline), end: 'complete' });
      },
    ),
    1000,
  ));

test.each([
  ['alone', sliceStages],
  ['around and inside flattening operators', named([...Object.keys(MODELS), ...holders])],
])('chains %s make the calls that they make with hide(), even when those cancel, request or throw', (_, through) =>
  holds(
    fc.asyncProperty(pipelines(sliceSources, through), scripts('cancel', 'throw'), async (pipeline, script) => {
      const hidden = await run(pipeline, script, 'hidden');
      expect(await run(pipeline, script, 'fused')).toEqual({ ...hidden, faults: [] });
    }),
    1000,
  ),
);
