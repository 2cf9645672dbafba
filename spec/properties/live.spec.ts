import fc from 'fast-check';
import {
  busyStages,
  FLUME,
  innerStages,
  isInReach,
  liveSources,
  plainStages,
  play,
  RXJS,
  timedStages,
} from './live-pipelines.js';
import type { Script } from './live-pipelines.js';
import { holds } from './run.js';

jest.setTimeout(600_000);

const anyOf = <T>(values: T[]) => fc.noBias(fc.constantFrom(...values));
const ACTIONS: Script['steps'][0][0][] = ['emit', 'emit', 'emit', 'side', 'side', 'close', 'wait', 'wait', 'finish'];

const scripts = (groups: object[]): fc.Arbitrary<Script> =>
  fc.record({
    source: anyOf(Object.keys(liveSources)),
    stages: fc.array(fc.oneof(...groups.map((group) => anyOf(Object.keys(group)))), { maxLength: 4 }),
    busy: anyOf(Object.keys(busyStages)),
    steps: fc.array(fc.tuple(anyOf(ACTIONS), fc.nat(8)), { maxLength: 30, size: 'max' }),
  });

test.each([
  ['plain operators', [plainStages]],
  ['timed operators', [plainStages, timedStages]],
  ['inner streams', [plainStages, timedStages, innerStages, innerStages]],
])('between a live source and a busy stage, %s run at the same moments as on RxJS', (_, groups) =>
  holds(
    fc.asyncProperty(scripts(groups).filter(isInReach), async (script) =>
      expect(play(FLUME, script)).toEqual(play(RXJS, script)),
    ),
    1000,
  ),
);
