import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import * as leave from '../../operators/consume/index.js';
import * as operators from '../../operators/index.js';
import { conservingStages, sources, stages, steadySources, steadyStages } from './catalogue.js';
import { pipelines } from './pipeline.js';
import { holds, run, scripts, UNBOUNDED } from './run.js';

jest.setTimeout(600_000);

const anyPipeline = pipelines(sources, stages);

test('the catalogue draws on every operator that stays in the stream', () => {
  const text = readFileSync(join(__dirname, 'catalogue.ts'), 'utf8');
  // These two never end, so they could not be told from a stall.
  const endless = ['never', 'fromEvent'];
  const names = Object.keys(operators).filter((name) => /^[a-z]/.test(name) && !(name in leave));
  expect(names.filter((name) => !new RegExp(`\\brx\\.${name}\\b`).test(text)).sort()).toEqual(endless.sort());
});

test.each(['fused', 'inspected'] as const)(
  '%s, a pipeline keeps the protocol, ends, and releases each resource once, whatever is called from wherever',
  (wiring) =>
    holds(
      fc.asyncProperty(anyPipeline, scripts('cancel', 'throw', 'fail'), async (pipeline, script) => {
        expect((await run(pipeline, script, wiring)).faults).toEqual([]);
      }),
      1000,
    ),
);

test('the result is the same with hide() between all stages', () =>
  holds(
    fc.asyncProperty(anyPipeline, scripts('cancel', 'throw', 'fail'), async (pipeline, script) => {
      const fused = await run(pipeline, script, 'fused');
      expect(fused.result).toEqual((await run(pipeline, script, 'hidden')).result);
    }),
    700,
  ));

test('the result of steady stages does not depend on demand', () =>
  holds(
    fc.asyncProperty(pipelines(steadySources, steadyStages), scripts(), async (pipeline, script) => {
      const paced = await run(pipeline, script, 'fused');
      expect(paced.result).toEqual((await run(pipeline, UNBOUNDED, 'fused')).result);
    }),
    500,
  ));

test('stages that only regroup, reorder or delay neither lose an item nor repeat one', () =>
  holds(
    fc.asyncProperty(pipelines(steadySources, conservingStages), scripts(), async (pipeline, script) => {
      const sortedResult = async (chosen: typeof pipeline) => {
        const { values, end } = (await run(chosen, script, 'fused')).result;
        return { values: values.sort((a, b) => a - b), end };
      };
      expect(await sortedResult(pipeline)).toEqual(await sortedResult({ ...pipeline, stages: [] }));
    }),
    300,
  ));
