// Each line of vectors.jsonl is a pipeline and the timed trace on which RxJava 3.1.5 and RxJS 7.8.2 agree. A steady
// one gives that trace under any demand.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as rxflume from '../../index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { takeUndeliverable } from '../support/reported.js';

interface Vector {
  flow: string;
  expect: string;
  steady?: boolean;
}

const { concat, map, pipe, throwError, timer } = rxflume;

const vectors: Vector[] = readFileSync(join(__dirname, 'vectors.jsonl'), 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line));

/** Evaluates a pipeline's text among the library's exports and the five words that vectors add. */
function assemble(flow: string, scheduler: TestScheduler): rxflume.Flowable<unknown> {
  const boom = () => new Error('boom');
  const words = {
    o: { scheduler },
    fail: () => throwError(boom),
    raise() {
      throw boom();
    },
    events: (...steps: [gap: number, value: unknown][]) =>
      concat(
        ...steps.map(([gap, value]) =>
          pipe(
            timer(gap, { scheduler }),
            map(() => value),
          ),
        ),
      ),
    digest(items: number[]) {
      let hash = 7;
      for (const item of items) hash = (31 * hash + item + 1) % 997;
      return hash;
    },
  };
  return new Function('library', 'words', `with (library) with (words) return ${flow};`)(rxflume, words);
}

/** What a subscriber sees, as `time:signal` words, when it asks for `batch` items each time it has used them up. */
function trace(flow: string, batch: number): string {
  const scheduler = new TestScheduler();
  const words: string[] = [];
  const write = (signal: unknown) => void words.push(`${scheduler.now()}:${signal}`);
  let subscription: rxflume.Subscription;
  let owed = 0;
  const refill = () => subscription.request((owed = batch));
  const running = assemble(flow, scheduler).subscribe({
    onSubscribe(given) {
      subscription = given;
      refill();
    },
    onNext: (value) => write(owed-- > 0 ? value : `${value} without demand`),
    onError: (error: any) => write(`#${error?.name === 'Error' ? error.message : error?.name}`),
    onComplete: () => write('|'),
  });
  // Requests come from outside any signal, so the pipeline really stops and starts again.
  while (owed === 0 && !running.isDisposed) refill();
  scheduler.advanceTimeBy(1e9);
  return words.join(' ');
}

function faultsOf({ flow, expect: expected }: Vector, batch: number): string[] {
  let actual: string;
  try {
    actual = trace(flow, batch);
  } catch (error) {
    actual = `threw ${error}`;
  }
  return actual === expected ? [] : [`${flow}\n  expected ${expected}\n  got      ${actual}`];
}

const steady = vectors.filter((vector) => vector.steady);

test('the file is whole', () => {
  expect(vectors).toHaveLength(1922);
  expect(steady.length).toBeGreaterThan(0);
});

test.each([
  ['every vector', Infinity, vectors],
  ['every steady vector', 1, steady],
  ['every steady vector', 3, steady],
])(
  '%s gives its trace under request(%d)',
  (_, batch, chosen) => {
    const faults = chosen.flatMap((vector) => faultsOf(vector, batch)).sort((a, b) => a.length - b.length);
    // Where several branches fail, or one fails after a cancel, the vectors' own error has nowhere to go.
    const strays = takeUndeliverable()
      .flatMap((error: any) => error?.errors ?? [error])
      .map(String);
    expect({ failed: faults.length, shortest: faults.slice(0, 10) }).toEqual({ failed: 0, shortest: [] });
    expect(strays.filter((error) => error !== 'Error: boom')).toEqual([]);
  },
  60_000,
);
