import fc from 'fast-check';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import { turns } from '../support/turns.js';
import { build, type Pipeline } from './pipeline.js';
import { digest, PLANNED, World, type Wiring } from './world.js';

/** A number requests that many. `push` and `fail` work on a subject; `throw` works only in a callback, `tick` only outside. */
export type Action = number | 'cancel' | 'push' | 'fail' | 'throw' | 'tick' | 'rest';

/** What the subscriber and the callbacks do. When it runs out, the subscriber requests `batch` whenever it has no demand. */
export interface Script {
  initial: number;
  batch: number;
  outside: Action[];
  inOnNext: Action[];
  inCallbacks: Action[];
  inCleanups: Action[];
}

export const UNBOUNDED: Script = {
  initial: Infinity,
  batch: 1,
  outside: [],
  inOnNext: [],
  inCallbacks: [],
  inCleanups: [],
};

/** Scripts of requests and these other actions. */
export function scripts(...others: Action[]): fc.Arbitrary<Script> {
  const common: Action[] = ['rest', 'rest', 'rest', 'rest', 1, 1, 1, 2, 3, 'tick', 'tick', 'push', 'push'];
  const actions = fc.array(fc.noBias(fc.constantFrom(...common, ...common, 100, Infinity, ...others)), {
    maxLength: 12,
  });
  return fc.record({
    initial: fc.constantFrom(Infinity, 0, 1, 2),
    batch: fc.constantFrom(1, 3, 200),
    outside: actions,
    inOnNext: actions,
    inCallbacks: actions,
    inCleanups: actions,
  });
}

/** How many steps of the clock a stream that has demand may be silent for, before it counts as stalled. */
const PATIENCE = 10_000;

/** Subscribes, follows the script, and goes on until the stream ends, is cancelled or stalls. */
export async function run(pipeline: Pipeline, script: Script, wiring: Wiring) {
  const world = new World(wiring);
  const { scheduler } = world;
  let callsAtCancel = Infinity;
  const act = (action: Action | undefined) => {
    if (typeof action === 'number') recorder.request(action);
    else if (action === 'push') world.push(world.calls.length);
    else if (action === 'fail') world.fail(world.calls.length);
    else if (action === 'cancel' && !recorder.done) {
      recorder.cancel();
      callsAtCancel = world.calls.length;
    }
  };
  const recorder: Recorder = new Recorder(script.initial, () => act(script.inOnNext[recorder.values.length - 1]));
  world.meddle = () => {
    const action = script.inCallbacks[world.calls.length - 1];
    if (action === 'throw') throw PLANNED;
    act(action);
  };
  let cleanups = 0;
  world.meddleInCleanup = () => act(script.inCleanups[cleanups++]);
  const pass = async (ms: number) => {
    await (world.async ? turns(1) : undefined);
    scheduler.advanceTimeBy(ms);
  };

  recorder.attach(build(world, pipeline));
  for (const action of script.outside) {
    if (action === 'tick') await pass(2);
    else act(action);
  }
  for (let patience = PATIENCE; !recorder.done && !world.exhausted && patience > 0;) {
    const seen = recorder.values.length;
    if (recorder.demand === 0) recorder.request(script.batch);
    if (recorder.values.length === seen) await pass(10);
    if (recorder.values.length > seen) patience = PATIENCE;
    else patience -= 1;
  }
  const stalled = !recorder.done;
  recorder.cancel();
  // Subjects are still being fed, and some stages let go later.
  for (let patience = PATIENCE; patience > 0 && !world.exhausted; patience--) {
    await pass(10);
    if (world.leaks.length === 0) break;
  }
  const strays = takeUndeliverable().flatMap((error: any) => error?.errors ?? [error]);
  fc.pre(!world.exhausted);

  const error = recorder.end === 'complete' ? undefined : (recorder.end?.error as { code?: string } | undefined);
  return {
    result: { values: recorder.values.map(digest), end: error ? (error.code ?? error) : recorder.end },
    calls: world.calls,
    /** How many errors were reported as undeliverable. */
    reported: strays.length,
    faults: [
      ...recorder.faults,
      ...world.faults,
      ...(stalled ? ['stalled'] : world.leaks.map((name) => `${name} was not released`)),
      ...(world.lingers || world.keeps
        ? []
        : world.calls.slice(callsAtCancel).map((call) => `${call} ran after the cancel`)),
      ...[...strays, ...((error as AggregateError)?.errors ?? [error])].filter(isCrash).map((crash) => crash.stack),
    ],
  };
}

/** The library's own errors have a code, and so has the planned one. */
const isCrash = (error: unknown) => typeof error === 'object' && !(error as { code?: string }).code;

/** Checks a property with a fixed seed. To hunt, set PROPERTY_SEED, and PROPERTY_SCALE to multiply the cases. */
export function holds<T extends unknown[]>(property: fc.IAsyncProperty<T>, cases: number): Promise<void> {
  const { PROPERTY_SEED = 1, PROPERTY_SCALE = 1 } = process.env;
  return fc.assert(property, { seed: Number(PROPERTY_SEED), numRuns: Math.ceil(cases * Number(PROPERTY_SCALE)) });
}
