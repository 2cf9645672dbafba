import { isDeepStrictEqual } from 'node:util';
import { concat, concatMap, create, filter, from, hide, just, never, pipe, throwError } from '../../index.js';
import type { Flowable } from '../../index.js';
import { TestScheduler, type ConformanceCheck } from '../../src/testing/index.js';
import { publisherChecks } from './conformance.js';
import { Recorder } from './recorder.js';
import { takeUndeliverable } from './reported.js';
import type { Expected, Kit, Row } from './scenario-row.js';

const ITEMS = [3, 1, 2, 2, 5];
const INPUTS = {
  'an empty source': [],
  'one item': [7],
  'a few items': ITEMS,
  'undefined, null and NaN': [undefined, null, NaN, undefined],
  'more items than a prefetch': Array.from({ length: 300 }, (_, i) => i),
};

const pushed = (items) =>
  create((emitter) => {
    items.forEach((item) => emitter.onNext(item));
    emitter.onComplete();
  });

const SOURCES: Record<string, (items: unknown[]) => Flowable<unknown>> = {
  'SYNC-fusable': (items) => from(items),
  'ASYNC-fusable': pushed,
  iterable: (items) => from({ [Symbol.iterator]: () => items.values() }),
  hidden: (items) => pipe(from(items), hide()),
};

const TAILS: Record<string, (flow: Flowable<unknown>) => Flowable<unknown>> = {
  plain: (flow) => flow,
  // Drops every other item, so a refund that is lost or paid twice shows.
  conditional: filter((_, index) => index % 2 === 0),
  polled: concatMap((value) => just(value)),
  // Offers ASYNC fusion, and a boundary that callbacks must not cross.
  prefetched: concatMap((value) => just(value), { prefetch: 2 }),
};

type Demand = 'unbounded' | 'request(1) from onNext' | 'request(1) later';

/** One subscription to a row. `meddle` runs inside each of the row's callbacks, and inside `onNext`. */
class Trial {
  scheduler = new TestScheduler();
  recorder: Recorder;
  calls = 0;
  kit: Kit;

  constructor(
    private row: Row,
    items: unknown[],
    private demand: Demand = 'unbounded',
    meddle: (trial: Trial, inCallback: boolean) => void = () => {},
  ) {
    const fn: Kit['fn'] = (callback) =>
      ((...args) => {
        this.calls++;
        meddle(this, true);
        return callback(...args);
      }) as typeof callback;
    this.kit = { fn, items, scheduler: this.scheduler };
    this.recorder = new Recorder(
      { unbounded: Infinity, 'request(1) from onNext': 1, 'request(1) later': 0 }[demand],
      () => {
        meddle(this, false);
        if (demand === 'request(1) from onNext') this.recorder.request(1);
      },
    );
  }

  start(source: Flowable<unknown>, tail = TAILS.plain) {
    this.recorder.attach(tail(this.row.build(source, this.kit)));
    return this;
  }

  /** Runs time, promises and late demand until nothing more happens. */
  async settle() {
    for (let seen = -1; seen < this.recorder.values.length;) {
      seen = this.recorder.values.length;
      if (this.demand === 'request(1) later' && this.recorder.demand === 0) this.recorder.request(1);
      if (this.row.async) await this.scheduler.advanceTimeByAsync(1000);
      else this.scheduler.advanceTimeBy(1000);
    }
    if (this.recorder.faults.length > 0) throw new Error(`The protocol was broken: ${this.recorder.faults.join('; ')}`);
    return this;
  }

  expectResult(expected: Expected, how: string) {
    const { values, end } = this.recorder;
    const error = Array.isArray(expected) ? undefined : expected.error;
    const ending = Array.isArray(expected)
      ? 'complete'
      : { error: typeof error === 'function' ? expect.any(error) : error };
    const actual = { how, values, end, timers: this.scheduler.pendingTasks };
    const wanted = { how, values: valuesOf(expected), end: ending, timers: 0 };
    // Jest's comparison is slow on long lists, and is needed only to explain a difference, or to match an error.
    if (end !== 'complete' || !isDeepStrictEqual(actual, wanted)) expect(actual).toEqual(wanted);
  }
}

const valuesOf = (expected: Expected) => (Array.isArray(expected) ? expected : expected.values);

/** A source that counts its open subscriptions. */
function watched(items: unknown[], ends: boolean) {
  const watch = {
    open: 0,
    source: create((emitter) => {
      watch.open++;
      emitter.setCancellable(() => watch.open--);
      items.forEach((item) => emitter.onNext(item));
      if (ends) emitter.onComplete();
    }),
  };
  return watch;
}

function sameResultEveryWay(row: Row) {
  const demands: Demand[] = ['unbounded', 'request(1) from onNext'];
  if (!row.lossy) demands.push('request(1) later');
  test.each(Object.entries(INPUTS))('%s: one result, however it is fused and requested', async (_, items) => {
    const expected = row.model(items);
    for (const [kind, make] of Object.entries(SOURCES).slice(0, row.standalone ? 1 : undefined)) {
      for (const demand of demands) {
        (await new Trial(row, items, demand).start(make(items)).settle()).expectResult(expected, `${kind}, ${demand}`);
      }
    }
    if (!Array.isArray(expected)) return;
    const halved = expected.filter((_, index) => index % 2 === 0);
    for (const demand of demands) {
      const run = (tail) => new Trial(row, items, demand).start(from(items), tail).settle();
      (await run(TAILS.conditional)).expectResult(halved, `into filter, ${demand}`);
      if (row.lossy) continue;
      (await run(TAILS.polled)).expectResult(expected, `into concatMap, ${demand}`);
      (await run(TAILS.prefetched)).expectResult(expected, `into a prefetch, ${demand}`);
    }
  });
}

function sourcesThatDoNotComplete(row: Row) {
  test.each([[[]], [ITEMS]])('a source that fails after %j', async (items) => {
    const error = new Error('source');
    const trial = await new Trial(row, items)
      .start(
        concat(
          items,
          throwError(() => error),
        ),
      )
      .settle();
    const prefix = valuesOf(row.model(items)).slice(0, trial.recorder.values.length);
    trial.expectResult(row.failing?.(items, error) ?? { values: prefix, error }, 'failing');
    if (!row.failing) expect((trial.recorder.end as { error: unknown }).error).toBe(error);
  });

  test('a source that never ends is let go on cancel', async () => {
    const watch = watched(ITEMS, false);
    const trial = await new Trial(row, ITEMS).start(watch.source).settle();
    trial.recorder.cancel();
    await trial.settle();
    expect({ open: watch.open, timers: trial.scheduler.pendingTasks }).toEqual({
      open: row.keepsSource ? 1 : 0,
      timers: 0,
    });
    expect((await new Trial(row, []).start(never()).settle()).recorder.faults).toEqual([]);
  });
}

/** A row may wrap its callbacks when it is built, or only when it is subscribed to. */
function hasCallbacks(row: Row) {
  let wraps = /\bfn\)?\(/.test(String(row.build));
  row.build(never(), { fn: (callback) => ((wraps = true), callback), scheduler: new TestScheduler(), items: ITEMS });
  return wraps;
}

function meddling(row: Row) {
  /** Runs a check once for each callback call, or for each of those and each item. */
  const atEveryCall = async (withItems: boolean, check: (at: number) => Promise<void>) => {
    const { calls, recorder } = await new Trial(row, ITEMS).start(watched(ITEMS, true).source).settle();
    for (let at = 1; at <= calls + (withItems ? recorder.values.length : 0); at++) await check(at);
  };

  if (hasCallbacks(row)) {
    test('a callback that throws', () =>
      atEveryCall(false, async (at) => {
        const error = new Error('callback');
        const watch = watched(ITEMS, true);
        const trial = new Trial(row, ITEMS, 'unbounded', ({ calls }, inCallback) => {
          if (inCallback && calls === at) throw error;
        });
        const { recorder, scheduler } = await trial.start(watch.source).settle();
        if (row.catches) takeUndeliverable();
        expect({ at, end: recorder.end }).toEqual({ at, end: row.catches ? expect.anything() : { error } });
        expect({ at, open: watch.open, timers: scheduler.pendingTasks }).toEqual({ at, open: 0, timers: 0 });
      }));
  }

  test('cancel from inside each callback', async () => {
    expect.hasAssertions();
    await atEveryCall(true, async (at) => {
      const watch = watched(ITEMS, true);
      let seen = 0;
      let callsAtCancel = 0;
      const trial = new Trial(row, ITEMS, 'unbounded', ({ recorder, calls }) => {
        if (++seen !== at) return;
        callsAtCancel = calls;
        recorder.cancel();
      });
      const { scheduler, calls } = await trial.start(watch.source).settle();
      expect({ at, open: watch.open, timers: scheduler.pendingTasks }).toEqual({ at, open: 0, timers: 0 });
      if (!row.callsAfterCancel) expect({ at, calls }).toEqual({ at, calls: callsAtCancel });
      // An error that was on its way may be reported.
      if (!Array.isArray(row.model(ITEMS))) takeUndeliverable();
    });
  });

  if (row.lossy) return;

  if (hasCallbacks(row) && !row.catches) {
    test('a callback that throws or cancels while the stream is polled', async () => {
      const run = (meddle?: (trial: Trial, inCallback: boolean) => void) =>
        new Trial(row, ITEMS, 'unbounded', meddle).start(from(ITEMS), TAILS.polled).settle();
      const total = (await run()).calls;
      for (let at = 1; at <= total; at++) {
        const error = new Error('callback');
        const thrown = await run(({ calls }, inCallback) => {
          if (inCallback && calls === at) throw error;
        });
        expect({ at, end: thrown.recorder.end }).toEqual({ at, end: { error } });
        const { calls } = await run(
          ({ calls, recorder }, inCallback) => inCallback && calls === at && recorder.cancel(),
        );
        if (!row.callsAfterCancel) expect({ at, calls }).toEqual({ at, calls: at });
        if (!Array.isArray(row.model(ITEMS))) takeUndeliverable();
      }
    });
  }

  test('request from inside each callback', async () => {
    const trial = new Trial(row, ITEMS, 'request(1) later', ({ recorder }) => {
      if (recorder.demand < 2) recorder.request(1);
    });
    (await trial.start(from(ITEMS)).settle()).expectResult(row.model(ITEMS), 'requesting');
  });

  if (row.standalone) return;

  test('emit from inside each callback', async () => {
    let pushNext = () => false;
    const source = create((emitter) => {
      const left = [...ITEMS];
      const push = () => {
        if (left.length > 0) emitter.onNext(left.shift());
        else emitter.onComplete();
        return !emitter.isDisposed;
      };
      for (pushNext = push; push(););
    });
    const trial = new Trial(row, ITEMS, 'unbounded', () => pushNext());
    (await trial.start(source).settle()).expectResult(row.model(ITEMS), 'emitting');
  });
}

function badArguments(row: Row) {
  const name = row.name.split(' ')[0];
  test.each((row.bad ?? []).map((call, i) => [i + 1, call] as const))(
    'bad argument %i is refused by name',
    (_, call) => {
      expect(call).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT' }));
      expect(call).toThrow(new RegExp(`^${name}: .+ must be .+, got `));
    },
  );
}

const needsCollection = ({ name }: ConformanceCheck) => name.startsWith('3.13 ');

/** The kit cancels streams at all points, so a row's own error may find its subscriber gone. */
function forgiveLateErrors(row: Row) {
  if (row.lossy || [0, 1, 6, 300].some((length) => !Array.isArray(row.model(Array.from({ length }, (_, i) => i))))) {
    takeUndeliverable();
  }
}

function conformance(row: Row) {
  test('verifyPublisher', async () => {
    for (const check of publisherChecks(row)) if (!needsCollection(check)) await check.run();
    forgiveLateErrors(row);
  });
}

/** A collection is slow, so all rows are checked at once and share it. */
function collection(rows: Row[]) {
  test('verifyPublisher: every row lets go of a cancelled subscriber', async () => {
    const faultOf = (row: Row) =>
      publisherChecks(row)
        .find(needsCollection)!
        .run()
        .then(
          () => [],
          (error) => [`${row.name}: ${error}`],
        );
    expect((await Promise.all(rows.map(faultOf))).flat()).toEqual([]);
    rows.forEach(forgiveLateErrors);
  }, 30_000);
}

/** Registers every scenario for every row. */
export function runScenarios(rows: Row[]) {
  describe.each(rows.map((row) => [row.name, row] as const))('%s', (_, row) => {
    conformance(row);
    sameResultEveryWay(row);
    if (!row.standalone) sourcesThatDoNotComplete(row);
    meddling(row);
    if (row.bad) badArguments(row);
  });
  collection(rows);
}
