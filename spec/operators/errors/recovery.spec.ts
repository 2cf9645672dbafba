import {
  concat,
  create,
  just,
  onErrorComplete,
  onErrorResumeNext,
  onErrorReturn,
  pipe,
  throwError,
  type Flowable,
} from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

const failing = (error: unknown) =>
  concat(
    just('a'),
    throwError(() => error),
  );

test.each([new Error('boom'), undefined, null, 0])('the callbacks get the error %s as it is', (error) => {
  const seen: unknown[] = [];
  pipe(
    failing(error),
    onErrorReturn((e) => seen.push(e)),
    testSubscribe(),
  ).assertResult('a', 1);
  pipe(
    failing(error),
    onErrorResumeNext((e) => [seen.push(e)]),
    testSubscribe(),
  ).assertResult('a', 2);
  pipe(
    failing(error),
    onErrorComplete((e) => seen.push(e)),
    testSubscribe(),
  ).assertResult('a');
  for (const each of seen) expect(each).toBe(error);
});

test('onErrorReturn holds its item until it is requested', () => {
  const probe = pipe(
    failing('boom'),
    onErrorReturn(() => 'x'),
    testSubscribe(1),
  );
  probe.assertValues('a').assertNotComplete().requestMore(1).assertResult('a', 'x');
});

test('onErrorComplete needs no demand', () => {
  pipe(
    throwError(() => 'boom'),
    onErrorComplete(),
    testSubscribe(0),
  ).assertResult();
});

describe('onErrorResumeNext', () => {
  test('gives the fallback the demand that is left', () => {
    const fallback = manual();
    pipe(
      failing('boom'),
      onErrorResumeNext(() => fallback.source),
      testSubscribe(5),
    ).cancel();
    expect([fallback.requests, fallback.teardowns]).toEqual([[4], 1]);
  });

  test('does not catch the failure of its own fallback', () => {
    pipe(
      failing(1),
      onErrorResumeNext(() => failing(2)),
      testSubscribe(),
    ).assertFailure(2, 'a', 'a');
  });

  test('tears the source down first', () => {
    let open = 0;
    const source = create((emitter) => {
      open++;
      emitter.onError('boom');
      return () => open--;
    });
    pipe(
      source,
      onErrorResumeNext(() => just(open)),
      testSubscribe(),
    ).assertResult(0);
  });

  test('refuses a bare string by name', () => {
    pipe(
      failing(1),
      onErrorResumeNext(() => wrong('text')),
      testSubscribe(),
    ).assertFailure(/^onErrorResumeNext: /, 'a');
  });

  test('a fallback that recurs a million times keeps the stack flat', () => {
    const attempt = (n: number): Flowable<number> =>
      n === 1_000_000
        ? just(n)
        : pipe(
            throwError(() => n),
            onErrorResumeNext((error) => attempt((error as number) + 1)),
          );
    pipe(attempt(0), testSubscribe()).assertResult(1_000_000);
  });
});
