import * as rx from '../../index.js';
import type { Ending, Flowable } from '../../index.js';
import { TestScheduler, testSubscribe } from '../../src/testing/index.js';
import { deferred, settles } from '../support/cleanup.js';
import { takeUndeliverable } from '../support/reported.js';
import { turns } from '../support/turns.js';
import { expectOfEach, operatorRows, Rig } from './every-row.js';

// One test plays the whole table.
jest.setTimeout(60_000);

type Tail = 'completes' | 'fails' | 'goes on';
const tailOf = (tail: Tail) =>
  ({ completes: rx.empty(), fails: rx.throwError(() => 'boom'), 'goes on': rx.never() })[tail];

/** Resources whose release begins when it is asked for, and is over when the test says so. */
class Pool {
  open = 0;
  most = 0;
  private gate = deferred();

  readonly acquire = () => void (this.most = Math.max(this.most, ++this.open));
  readonly release = () => this.gate.promise.then(() => void this.open--);

  async letGo() {
    this.gate.resolve();
    await turns(2);
  }

  /** A stream of 1, 2 and 3 that holds a resource. */
  source(kind: Kind, tail: Tail = 'goes on') {
    return KINDS[kind](this, rx.concat([1, 2, 3], tailOf(tail)));
  }
}

const KINDS = {
  using: (pool: Pool, items: Flowable<number>): Flowable<number> => rx.using(pool.acquire, () => items, pool.release),
  create: (pool: Pool, items: Flowable<number>) =>
    rx.create<number>((emitter) => {
      pool.acquire();
      items.subscribe(
        (value) => emitter.onNext(value),
        (error) => emitter.onError(error),
        () => emitter.onComplete(),
      );
      return pool.release;
    }),
  'an async generator': (pool: Pool, items: Flowable<number>) =>
    rx.defer(async function* () {
      pool.acquire();
      try {
        yield* items;
      } finally {
        await pool.release();
      }
    }),
  generateAsync: (pool: Pool, items: Flowable<number>) =>
    rx.generateAsync<number>(
      pool.acquire,
      (_state, _requested, emitter) =>
        rx
          .forEach((value: number) => emitter.onNext(value), { signal: emitter.signal })(items)
          .then(() => emitter.onComplete()),
      { dispose: pool.release },
    ),
};
type Kind = keyof typeof KINDS;
const kinds = Object.keys(KINDS) as Kind[];

/** Checks that a promise settles only when the release that is running is over. */
async function expectToWait(pool: Pool, promise: Promise<unknown>) {
  const early = await settles(promise);
  const open = pool.open;
  await pool.letGo();
  expect({ early, open: open > 0, late: await settles(promise), left: pool.open }).toEqual({
    early: false,
    open: true,
    late: true,
    left: 0,
  });
}

const drain = rx.forEach(() => {});

describe('whoever awaits a row awaits the clean-up of its source', () => {
  /** They leave the stream and come back by an abort signal or a pending read, cancel later, or time out. */
  const DETACHED =
    /^(to(Promise|WritableStream|TransformStream|AsyncIterable)|\w+ValueFrom|forEach|getSync|refCount with a grace|timeout right after)/;
  const attached = operatorRows.filter((row) => !row.keepsSource && !DETACHED.test(row.name));

  test.each<[Kind, Tail]>([
    ['using', 'goes on'],
    ['create', 'completes'],
    ['create', 'fails'],
  ])('%s that %s', async (kind, tail) => {
    const warnings = jest.spyOn(console, 'warn').mockImplementation();
    // All rows run side by side, so that they share the turns of the event loop.
    const runs = new Map(
      attached.map((row) => {
        const run = { pool: new Pool(), rig: new Rig(row), stop: new AbortController(), openAtEnd: -1 };
        const flow = run.rig.build(run.pool.source(kind, tail), [1, 2, 3]);
        const end = () => (run.openAtEnd = run.pool.open);
        drain(rx.takeUntil(run.stop.signal)(flow)).then(end, end);
        return [row, run];
      }),
    );
    const all = async (action: (run: typeof runs extends Map<unknown, infer R> ? R : never) => unknown) => {
      for (let round = 0; round < 3; round++) {
        for (const run of runs.values()) void (action(run), run.rig.scheduler.advanceTimeBy(100));
        await turns(2);
      }
    };
    await all(() => {});
    await all(({ stop }) => stop.abort());
    await all(({ pool }) => pool.letGo());
    warnings.mockRestore();
    takeUndeliverable();
    await expectOfEach(attached, async (row) => {
      const { openAtEnd } = runs.get(row)!;
      if (openAtEnd !== 0) throw new Error(openAtEnd < 0 ? 'it hangs' : 'it did not wait');
    });
  });
});

describe('and of its inner and second streams', () => {
  const live = () => rx.concat([1], rx.never());
  const timed = { scheduler: new TestScheduler() };
  const joining = (other) => [other, rx.never, rx.never, String] as const;
  test.each(
    Object.entries<(other: Flowable<any>) => (source: Flowable<any>) => Flowable<unknown>>({
      flatMap: (other) => rx.flatMap(() => other),
      concatMap: (other) => rx.concatMap(() => other),
      concatMapEager: (other) => rx.concatMapEager(() => other),
      concatMapLatest: (other) => rx.concatMapLatest(() => other),
      switchMap: (other) => rx.switchMap(() => other),
      exhaustMap: (other) => rx.exhaustMap(() => other),
      expand: (other) => rx.expand(() => other),
      mergeWith: rx.mergeWith,
      zipWith: rx.zipWith,
      ambWith: (other) => (source) => rx.amb(other, source),
      combineLatest: (other) => (source) => rx.combineLatest([source, other]),
      sequenceEqual: (other) => (source) => rx.sequenceEqual(source, other),
      withLatestFrom: rx.withLatestFrom,
      takeUntil: rx.takeUntil,
      skipUntil: rx.skipUntil,
      sample: (other) => rx.sample(other, timed),
      debounce: (other) => rx.debounce(() => other, timed),
      audit: (other) => rx.audit(() => other, timed),
      delay: (other) => rx.delay(() => other, timed),
      delaySubscription: (other) => rx.delaySubscription(other, timed),
      timeout: (other) => rx.timeout(() => other, timed),
      buffer: rx.buffer,
      bufferWhen: (other) => rx.bufferWhen(() => other),
      bufferToggle: (other) => rx.bufferToggle([0], () => other),
      window: rx.window,
      windowWhen: (other) => rx.windowWhen(() => other),
      windowToggle: (other) => rx.windowToggle(other, rx.never),
      groupBy: (other) => (source) => rx.mergeAll()(rx.groupBy(String, { duration: () => other })(source)),
      join: (other) => rx.join(...joining(other)),
      groupJoin: (other) => rx.groupJoin(...joining(other)),
      retryWhen: (other) => rx.retryWhen(() => other),
      repeatWhen: (other) => rx.repeatWhen(() => other),
      multicast: (other) => rx.multicast(() => other),
      onErrorResumeNext: (other) => () => rx.onErrorResumeNext(() => other)(tailOf('fails')),
      switchIfEmpty: (other) => () => rx.switchIfEmpty(other)(rx.empty()),
    }),
  )('%s', async (_, follow) => {
    const pool = new Pool();
    const stop = new AbortController();
    const done = rx.pipe(live(), follow(KINDS.using(pool, rx.never())), rx.takeUntil(stop.signal), drain);
    stop.abort();
    await expectToWait(pool, done);
  });
});

describe.each(kinds)('the clean-up of %s', (kind) => {
  const boom = () => {
    throw 'boom';
  };
  const first = (source: Flowable<number>) => rx.take<number>(1)(source);

  test.each(
    Object.entries<(source: Flowable<number>) => Promise<unknown>>({
      async 'a break from for await'(source) {
        for await (const item of source) if (item === 1) break;
      },
      async 'the end of for await'(source) {
        for await (const item of first(source)) expect(item).toBe(1);
      },
      async 'an error in for await'(source) {
        for await (const item of rx.map(boom)(source)) expect(item).toBeUndefined();
      },
      async 'an iterator that reads ahead'(source) {
        for await (const item of rx.pipe(source, rx.toAsyncIterable({ prefetch: 2 }))) if (item === 1) break;
      },
      async "an iterator's throw"(source) {
        const iterator = source[Symbol.asyncIterator]();
        await iterator.next();
        await iterator.throw!('boom');
      },
      async 'await using on an iterator'(source) {
        await using iterator = source[Symbol.asyncIterator]();
        await iterator.next();
      },
      async 'await using on a subscription'(source) {
        await using subscriber = source.subscribe({
          onSubscribe: (s) => s.request(1),
          onNext() {},
          onError() {},
          onComplete() {},
        });
        await turns(1);
        expect(subscriber.isDisposed).toBe(false);
      },
      async 'await using on a subscription that has ended'(source) {
        await using subscriber = first(source).subscribe();
        await turns(1);
        expect(subscriber.isDisposed).toBe(true);
      },
      'forEach whose callback throws': rx.forEach(boom),
      'forEach whose callback rejects': rx.forEach(async () => boom()),
      toPromise: (source) => rx.pipe(source, rx.first(), rx.toPromise()),
      firstValueFrom: rx.firstValueFrom,
      lastValueFrom: (source) => rx.lastValueFrom(first(source)),
      toWritableStream: (source) => rx.pipe(first(source), rx.toWritableStream(new WritableStream())),
      'the last subscriber of share': (source) => rx.firstValueFrom(rx.share({ prefetch: 2 })(rx.take(2)(source))),
      'a stream inside another': (source) => rx.firstValueFrom(rx.concatMap(() => rx.defer(() => source))(rx.just(0))),
      'an iterator of ours, read by from': (source) =>
        rx.firstValueFrom(rx.from(rx.pipe(source, rx.toAsyncIterable()))),
    }),
  )('is awaited by %s', async (_, consume) => {
    const pool = new Pool();
    await expectToWait(pool, consume(pool.source(kind)));
  });

  test.each(
    Object.entries<(source: Flowable<number>) => Flowable<unknown>>({
      retry: (source) => rx.pipe(source, rx.map(boom), rx.retry(2)),
      retryWhen: (source) => rx.pipe(source, rx.map(boom), rx.retryWhen(rx.take(3))),
      repeat: (source) => rx.repeat(3)(first(source)),
      repeatWhen: (source) => rx.repeatWhen(rx.take(3))(first(source)),
      concat: (source) => rx.concat(first(source), first(source)),
      concatDelayError: (source) => rx.concatDelayError(rx.map(boom)(source), first(source)),
      andThen: (source) => rx.andThen(first(source))(first(source)),
      concatMap: (source) => rx.concatMap(() => first(source))(rx.range(0, 3)),
      concatMapLatest: (source) => rx.concatMapLatest(() => first(source))(rx.range(0, 3)),
      onErrorResumeNext: (source) =>
        rx.pipe(
          source,
          rx.map(boom),
          rx.onErrorResumeNext(() => first(source)),
        ),
      switchIfEmpty: (source) => rx.pipe(first(source), rx.ignoreElements(), rx.switchIfEmpty(first(source))),
    }),
  )('is over before %s starts the next source', async (_, serial) => {
    const pool = new Pool();
    await expectToWait(pool, drain(serial(pool.source(kind))));
    expect(pool.most).toBe(1);
  });

  test.each(
    Object.entries<(source: Flowable<number>) => Promise<unknown>>({
      timeout(source) {
        const scheduler = new TestScheduler();
        void turns(1).then(() => scheduler.advanceTimeBy(10));
        return rx.pipe(source, rx.timeout(5, { scheduler }), drain);
      },
      'timeout with a fallback'(source) {
        const scheduler = new TestScheduler();
        void turns(1).then(() => scheduler.advanceTimeBy(10));
        return rx.pipe(source, rx.timeout(5, { scheduler, fallback: [0] }), drain);
      },
      switchMap: (source) => drain(rx.switchAll()(rx.concat([source], rx.from(turns(1).then(() => rx.just(0)))))),
      ...Object.fromEntries(
        Object.entries({
          forEach: (source, options) => rx.forEach(String, options)(source),
          lastValueFrom: rx.lastValueFrom,
        }).map(([name, end]) => [
          `${name} at an abort`,
          (source) => {
            const stop = new AbortController();
            void turns(1).then(() => stop.abort());
            return end(source, { signal: stop.signal });
          },
        ]),
      ),
    }),
  )('does not hold up %s', async (_, consume) => {
    const pool = new Pool();
    expect(await settles(consume(pool.source(kind)))).toBe(true);
    expect(pool.open).toBe(1);
  });

  test('does not hold up the callbacks of subscribe', async () => {
    const pool = new Pool();
    const subscriber = testSubscribe()(first(pool.source(kind)));
    await turns(1);
    expect(pool.open).toBe(1);
    subscriber.assertResult(1);
  });

  test('is reported when it fails, and the result stands', async () => {
    const pool = Object.assign(new Pool(), { release: () => Promise.reject('stuck') });
    expect(await rx.firstValueFrom(pool.source(kind))).toBe(1);
    expect(takeUndeliverable()).toEqual(['stuck']);
  });
});

test('an abort ends the wait for a clean-up that is running', async () => {
  const stop = new AbortController();
  const first = rx.firstValueFrom(new Pool().source('using'), { signal: stop.signal });
  expect(await settles(first)).toBe(false);
  stop.abort();
  expect(await first).toBe(1);
});

test('timeout ends the wait of a retry for a release that is stuck', async () => {
  const scheduler = new TestScheduler();
  const failing = rx.map(() => JSON.parse('{'))(new Pool().source('using'));
  const done = rx.pipe(failing, rx.retry(), rx.timeout(5, { scheduler }), drain);
  scheduler.advanceTimeBy(5);
  await expect(done).rejects.toThrow(rx.TimeoutError);
});

test('a subscriber who leaves a share that others keep open waits for nothing', async () => {
  const pool = new Pool();
  const shared = rx.shareReplay({ size: 1 })(pool.source('using'));
  const other = shared.subscribe();
  expect(await rx.firstValueFrom(shared)).toBe(3);
  await expectToWait(pool, other[Symbol.asyncDispose]!());
});

test('every subscriber of a share awaits the clean-up at its end', async () => {
  const pool = new Pool();
  const stop = new AbortController();
  const shared = rx.pipe(pool.source('create'), rx.takeUntil(stop.signal), rx.share());
  const both = Promise.race([drain(shared), drain(shared)]);
  stop.abort();
  await expectToWait(pool, both);
});

test('nothing waits for a call of generateAsync that is stuck, and its state is disposed of once it settles', async () => {
  const call = deferred<string>();
  const dispose = jest.fn();
  const source = rx.generateAsync<number, string>(
    () => 'first',
    (_state, _requested, emitter) => (emitter.onNext(1), call.promise),
    { dispose },
  );
  expect([await rx.firstValueFrom(source), dispose.mock.calls]).toEqual([1, []]);
  call.resolve('last');
  await turns(1);
  expect(dispose.mock.calls).toEqual([['last']]);
});

test('a resource that arrives after the cancel is released, and nothing hangs on it', async () => {
  const resource = deferred<string>();
  const released: unknown[] = [];
  const source = rx.using(
    () => resource.promise,
    rx.never,
    (...args) => released.push(args),
  );
  expect(await rx.firstValueFrom(rx.merge(source, [1]))).toBe(1);
  resource.resolve('late');
  await turns(1);
  expect(released).toEqual([['late', { kind: 'cancel' }]]);
});

test('with only synchronous clean-up, a pipeline ends before subscribe returns', () => {
  let open = 0;
  const rows = rx.using(
    () => open++,
    () => rx.range(0, 5),
    () => open--,
  );
  const subscriber = rx.pipe(
    rx.range(0, 2),
    rx.concatMap(() => rx.take(1)(rows)),
    rx.repeat(2),
    testSubscribe(),
  );
  expect(open).toBe(0);
  subscriber.assertResult(0, 0, 0, 0);
});

describe('release learns how the stream ended', () => {
  test.each<[Ending, () => Flowable<number>, (source: Flowable<number>) => Flowable<unknown>]>([
    [{ kind: 'complete' }, () => rx.just(1), rx.hide()],
    [{ kind: 'error', error: 'boom' }, () => tailOf('fails'), rx.hide()],
    [{ kind: 'error', error: undefined }, () => rx.throwError(() => undefined), rx.hide()],
    [{ kind: 'error', error: expect.any(SyntaxError) }, () => JSON.parse('{'), rx.hide()],
    [{ kind: 'cancel' }, () => rx.just(1, 2), rx.take(1)],
    [{ kind: 'cancel' }, () => rx.just(1, 2), rx.map(() => JSON.parse('{'))],
  ])('%j', async (ending, use, then) => {
    const endings: Ending[] = [];
    const source = rx.using(
      () => 0,
      use,
      async (_, given) => endings.push(given),
    );
    await Promise.allSettled([drain(then(source))]);
    expect(endings).toEqual([ending]);
  });
});

test.each(['completes', 'fails', 'goes on'] as const)(
  'when the stream %s, the inner resource is released first',
  async (tail) => {
    const events: string[] = [];
    const holding = (name: string, use: () => Flowable<number>) =>
      rx.using(
        () => name,
        use,
        async () => {
          events.push(`${name} begins`);
          await turns(1);
          events.push(`${name} ends`);
        },
      );
    const rows = holding('client', () => holding('cursor', () => rx.concat([1], tailOf(tail))));
    await Promise.allSettled([drain(tail === 'goes on' ? rx.take(1)(rows) : rows)]);
    expect(events).toEqual(['cursor begins', 'cursor ends', 'client begins', 'client ends']);
  },
);

describe('a graceful stop', () => {
  test('takeUntil(signal) lets the work that was accepted finish', async () => {
    const stop = new AbortController();
    const messages = new rx.PublishSubject<number>();
    const saved: number[] = [];
    const done = rx.pipe(
      messages,
      rx.takeUntil(stop.signal),
      rx.forEach(async (message) => saved.push(await message)),
    );
    [1, 2, 3].forEach((message) => messages.onNext(message));
    stop.abort();
    messages.onNext(4);
    await done;
    expect({ saved, listening: messages.hasSubscribers }).toEqual({ saved: [1, 2, 3], listening: false });
  });

  test('skipUntil(signal) opens at the abort', () => {
    const start = new AbortController();
    const messages = new rx.PublishSubject<number>();
    const subscriber = rx.pipe(messages, rx.skipUntil(start.signal), testSubscribe());
    messages.onNext(1);
    start.abort();
    messages.onNext(2);
    expect(subscriber.values).toEqual([2]);
  });

  test('a source that is already open is closed, even by a signal that is already aborted', async () => {
    const pool = new Pool();
    const source = { next: () => new Promise<never>(() => {}), return: pool.release };
    pool.acquire();
    const open = rx.from({ [Symbol.asyncIterator]: () => source } as unknown as AsyncIterable<never>);
    await expectToWait(pool, rx.pipe(open, rx.takeUntil(AbortSignal.abort()), drain));
  });

  test('a signal that is already aborted counts at once', () => {
    rx.pipe(rx.range(0, 3), rx.takeUntil(AbortSignal.abort()), testSubscribe()).assertResult();
    rx.pipe(rx.range(0, 3), rx.skipUntil(AbortSignal.abort()), testSubscribe()).assertResult(0, 1, 2);
  });
});
