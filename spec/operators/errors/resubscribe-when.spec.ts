import {
  concat,
  concatMap,
  count,
  delay,
  delaySubscription,
  empty,
  filter,
  just,
  map,
  merge,
  pipe,
  range,
  repeatWhen,
  retryWhen,
  take,
  throwError,
  timer,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';
import { Timeline } from '../time/timeline.js';

let t: Timeline;
beforeEach(() => void (t = new Timeline()));

type When = (
  handler: (endings: Flowable<unknown>) => Flowable<unknown>,
) => (source: Flowable<unknown>) => Flowable<unknown>;

describe.each<[string, When, string, Flowable<never>, unknown]>([
  ['retryWhen', retryWhen, '#', throwError(() => 'boom'), 'boom'],
  ['repeatWhen', repeatWhen, '|', empty(), undefined],
])('%s', (name, when, end, ending, signal) => {
  const run = (handler: Parameters<When>[0], items = 3) =>
    t.run(pipe(t.source(`1:a 2:${end}`), when(handler), take(items)));

  test('subscribes again at each answer', () => {
    expect(run(delay(10, t.o))).toBe('1:a 13:a 25:a 25:|');
    expect(run(concatMap((_, i) => timer(10 * (i + 1), t.o)))).toBe('1:a 13:a 35:a 35:|');
  });

  test('the handler is called for each subscriber, and hears each ending', () => {
    const heard: unknown[] = [];
    const handler = jest.fn(map((x) => heard.push(x)));
    run(handler);
    run(handler, 2);
    expect([handler.mock.calls.length, heard]).toEqual([2, [signal, signal, signal]]);
  });

  test('the end of the answers ends the stream, even during a run', () => {
    expect(run(() => t.source('10:x 11:x 50:|'), 9)).toBe('1:a 11:a 13:a 50:|');
    expect(run(() => t.source('0:#'))).toBe('0:#boom');
    expect(run(() => empty())).toBe('0:|');
  });

  test('answers are taken one for each ending, never during a run', () => {
    expect(run(() => range(0, Infinity))).toBe('1:a 3:a 5:a 5:|');
  });

  test('the endings can have several subscribers, or a late one', () => {
    expect(
      run((endings) =>
        merge(
          pipe(
            endings,
            filter(() => false),
          ),
          endings,
        ),
      ),
    ).toBe('1:a 3:a 5:a 5:|');
    expect(run(delaySubscription(20, t.o))).toBe('1:a 21:a 23:a 23:|');
  });

  test('an ending is heard once by a handler that subscribes anew for each', () => {
    const once = (endings: Flowable<unknown>) =>
      pipe(
        endings,
        take(1),
        filter(() => false),
      );
    expect(run((endings) => concat(once(endings), endings))).toBe('1:a');
  });

  test('a cancel lets go of the source and the answers', () => {
    const [input, answers] = [manual(), manual()];
    pipe(
      input.source,
      when(() => answers.source),
      testSubscribe(),
    ).cancel();
    expect([input.teardowns, answers.teardowns]).toEqual([1, 1]);
  });

  test('a handler that returns no stream is named', () => {
    pipe(
      just(1),
      when(() => wrong(undefined)),
      testSubscribe(),
    ).assertFailure(new RegExp(`^${name}: `));
  });

  test('a million synchronous rounds keep the stack flat', () => {
    pipe(
      concat(just(1), ending),
      when((endings) => endings),
      take(1_000_000),
      count(),
      testSubscribe(),
    ).assertResult(1_000_000);
  });
});
