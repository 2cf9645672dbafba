import fc from 'fast-check';
import type { Flowable } from '../../index.js';
import { sources, stages, type Parts, type Sources, type Stages } from './catalogue.js';
import { digest, type World } from './world.js';

/** A pipeline as plain data, so that a failing one shrinks and can be read. */
export interface Pipeline {
  source: string;
  n: number;
  length: number;
  stages: { name: string; n: number; nested: Pipeline }[];
}

const LEAF: Pipeline = { source: 'array', n: 0, length: 2, stages: [] };
const small = fc.nat(5);
const nameIn = (table: object) => fc.noBias(fc.constantFrom(...Object.keys(table)));

/** Pipelines two levels deep. Some are longer than a prefetch. */
export function pipelines(from: Sources, through: Stages): fc.Arbitrary<Pipeline> {
  const level = (length: fc.Arbitrary<number>, maxLength: number, nested: fc.Arbitrary<Pipeline>) =>
    fc.record({
      source: nameIn(from),
      n: small,
      length,
      stages: fc.array(fc.record({ name: nameIn(through), n: small, nested }), { maxLength }),
    });
  const lengths = (most: number, odds: number) =>
    fc.oneof(
      { withCrossShrink: true },
      { arbitrary: fc.nat(most), weight: odds },
      { arbitrary: fc.nat(300), weight: 1 },
    );
  return level(lengths(9, 7), 6, level(lengths(4, 30), 2, level(fc.nat(3), 1, fc.constant(LEAF))));
}

export const itemsOf = ({ length, n }: Pipeline, offset: number) =>
  Array.from({ length }, (_, i) => (offset + n + i * i) % 23);

/** Builds a pipeline. `offset` varies its items. */
export function build(world: World, pipeline: Pipeline, offset = 0): Flowable<unknown> {
  const { source, n } = pipeline;
  const parts = { ...partsOf(world, source, n, LEAF), items: itemsOf(pipeline, offset) };
  return extend(world, pipeline, world.link(source, sources[source](parts)));
}

function extend(world: World, pipeline: Pipeline, source: Flowable<unknown>): Flowable<unknown> {
  return pipeline.stages.reduce(
    (flow, { name, n, nested }) =>
      [stages[name](partsOf(world, name, n, nested))]
        .flat()
        .reduce((above, step) => world.link(name, step(above)), flow),
    source,
  );
}

function partsOf(world: World, name: string, n: number, nested: Pipeline): Parts {
  const other = (item: unknown = 0) => build(world, nested, digest(item));
  return {
    world,
    n,
    p: n + 1,
    items: itemsOf(nested, 0),
    o: { scheduler: world.scheduler },
    fn: (callback) => world.callback(name, callback) as typeof callback,
    other,
    inner: world.callback(name, other),
    through: (source) => extend(world, nested, source),
  };
}
