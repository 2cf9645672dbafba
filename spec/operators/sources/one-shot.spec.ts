import { EventEmitter, on } from 'node:events';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { defer, from, map, mapAsync, pipe, retry, retryWhen, take, toList, type Flowable } from '../../../index.js';
import { fromReadable } from '../../../operators/node/index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { readAll } from '../../support/counting.js';

const boom = new Error('boom');
const closed = { code: 'ERR_STREAM_CLOSED', message: expect.stringContaining('defer') };

function* rows(failAt = -1) {
  for (let i = 0; i < 3; i++) {
    if (i === failAt) throw boom;
    yield i;
  }
}

async function* asyncRows(failAt = -1) {
  yield* rows(failAt);
}

/** Hides what kind of iterator it is. */
const wrapped = (iterator: AsyncGenerator<number>): AsyncIterable<number> => {
  const wrapper = { next: () => iterator.next(), return: () => iterator.return(undefined) };
  return { [Symbol.asyncIterator]: () => wrapper };
};

describe.each<[string, (failAt?: number) => Flowable<number>]>([
  ['a generator', (failAt) => from(rows(failAt))],
  ['an async generator', (failAt) => from(asyncRows(failAt))],
  ['an iterable with one iterator', (failAt) => from(wrapped(asyncRows(failAt)))],
])('%s', (_, make) => {
  test('that threw fails every retry, with its error as the cause', async () => {
    const { values, error } = await readAll(pipe(make(1), retry(3)));
    expect([values, error]).toMatchObject([[0], closed]);
    expect((error as Error).cause).toBe(boom);
  });

  test.each([0, 1])('that was cut short after %i items fails the next subscriber', async (count) => {
    const source = make();
    await readAll(pipe(source, take(count)));
    expect(await readAll(source)).toMatchObject({ values: [], error: closed });
  });

  test('that was read to its end is empty for the next subscriber', async () => {
    const source = make();
    expect([await readAll(source), await readAll(source)]).toEqual([{ values: [0, 1, 2] }, { values: [] }]);
  });

  test('starts over behind defer', async () => {
    let attempts = 0;
    const source = defer(() => make(attempts++ === 0 ? 1 : -1));
    expect(await readAll(pipe(source, retry(1)))).toEqual({ values: [0, 0, 1, 2] });
  });

  test('is not retried into a success after a failure downstream', async () => {
    const check = (row: number) => {
      if (row === 1) throw boom;
      return row;
    };
    const { values, error } = await readAll(pipe(make(), map(check), retry(2)));
    expect([values, error]).toMatchObject([[0], closed]);
    expect((error as Error).cause).toBe(boom);
  });

  test('that was read to its end before the work on its items failed is not retried into a success', async () => {
    const save = mapAsync(async (list: number[]) => (list.length > 0 ? Promise.reject(boom) : 'saved nothing'));
    const { values, error } = await readAll(pipe(make(), retry(1), toList(), save, retry(2)));
    expect([values, error]).toMatchObject([[], { ...closed, cause: boom }]);
  });

  test('that was read to its end under a retry, with no failure, is empty for the next subscriber', async () => {
    const source = pipe(make(), retry(1));
    expect([await readAll(source), await readAll(source)]).toEqual([{ values: [0, 1, 2] }, { values: [] }]);
  });

  test('has a failure of mapAsync as the cause', async () => {
    const save = mapAsync(() => Promise.reject(boom));
    const { error } = await readAll(pipe(make(), save, retry(2)));
    expect(error).toMatchObject(closed);
    expect((error as Error).cause).toBe(boom);
  });
});

test('a generator is known through another call to from', async () => {
  const iterator = rows();
  await readAll(pipe(from(iterator), take(1)));
  expect((await readAll(from(iterator))).error).toMatchObject(closed);
});

test('an async generator that is stuck in a read fails the next subscriber at once', () => {
  const source = from(
    (async function* () {
      yield await new Promise(() => {});
    })(),
  );
  pipe(source, testSubscribe()).cancel();
  expect(pipe(source, testSubscribe()).errors).toMatchObject([closed]);
});

test('a Node stream that was cut short fails the next subscriber', async () => {
  const source = from(Readable.from([1, 2, 3]));
  await readAll(pipe(source, take(1)));
  expect(await readAll(source)).toMatchObject({ values: [], error: closed });
});

test.each<[string, () => Flowable<unknown>]>([
  ['a Node stream', () => from(Readable.from([1, 2]))],
  ['a web stream', () => from(new Blob(['text']).stream())],
])('a retry of %s has the failure downstream as the cause', async (_, make) => {
  const save = mapAsync(() => Promise.reject(boom));
  for (const source of [make(), pipe(make(), toList())]) {
    const { error } = await readAll(pipe(source, save, retry(2)));
    expect(error).toMatchObject({ cause: boom, message: expect.stringContaining('defer') });
  }
});

describe.each<[string, () => AsyncIterable<unknown>]>([
  ['a readline', () => createInterface({ input: Readable.from(['a\nb\nc\n']) })],
  [
    'the iterator of events.on',
    () => {
      const emitter = new EventEmitter();
      const iterator = on(emitter, 'line');
      for (const line of 'abc') emitter.emit('line', line);
      return iterator;
    },
  ],
])('%s, which keeps its backlog after a cancel,', (_, make) => {
  test.each([1, undefined])('is not retried into a success with a count of %s', async (count) => {
    const check = map((line: unknown) => {
      if (String(line) === 'b') throw boom;
      return String(line);
    });
    const { values, error } = await readAll(pipe(from(make()), check, retry({ count })));
    expect([values, error]).toMatchObject([['a'], { ...closed, cause: boom }]);
  });

  test('gives that backlog to the next subscriber if nothing failed', async () => {
    const source = pipe(from(make()), map(String));
    const parts = [await readAll(pipe(source, take(1))), await readAll(source)];
    expect(parts).toEqual([{ values: ['a'] }, { values: ['b', 'c'] }]);
  });
});

test('an iterator with no return goes on where it stopped', async () => {
  const source = from([1, 2].values());
  const parts: unknown[] = [];
  for (let i = 0; i < 3; i++) parts.push(await readAll(pipe(source, take(1))));
  expect(parts).toEqual([{ values: [1] }, { values: [2] }, { values: [] }]);
});

test('an iterator that starts over can be read again', async () => {
  const counter = {
    count: 0,
    [Symbol.iterator]: () => Object.assign(counter, { count: 0 }),
    next: () => ({ done: counter.count === 2, value: counter.count++ }),
    return: () => ({ done: true, value: undefined }),
  } as any;
  await readAll(pipe(from(counter as Iterable<number>), take(1)));
  expect(await readAll(from(counter as Iterable<number>))).toEqual({ values: [0, 1] });
});

test('an iterator that goes on after it threw can be retried', async () => {
  const steps = [() => Promise.reject(boom), async () => ({ value: 1 }), async () => ({ done: true })];
  const poller = { next: () => steps.shift()!(), [Symbol.asyncIterator]: () => poller } as any;
  expect(await readAll(pipe(from(poller as AsyncIterable<number>), retry(1)))).toEqual({ values: [1] });
});

test('a cancel before the first request closes a started generator, and opens no other iterable', () => {
  const started = rows();
  const open = jest.fn(rows);
  started.next();
  for (const input of [started, { [Symbol.iterator]: open }]) pipe(from(input), take(0)).subscribe();
  expect([started.next().done, open.mock.calls]).toEqual([true, []]);
});

describe('a retry with no limit', () => {
  const failOnSecond = () => {
    let calls = 0;
    return mapAsync(async (row: unknown) => (++calls === 2 ? Promise.reject(boom) : row));
  };
  const ITERATORS: [string, () => Flowable<unknown>][] = [
    ['a generator', () => from(rows())],
    ['an async generator', () => from(asyncRows())],
    ['the iterator of an array', () => from([0, 1, 2].values())],
    ['the iterator of a Map', () => from(new Map([0, 1, 2].entries()).keys())],
  ];

  describe.each<[string, () => (source: Flowable<unknown>) => Flowable<unknown>]>([
    ['at once', () => retry()],
    ['after a delay', () => retry({ delay: 1 })],
    ['by retryWhen', () => retryWhen((errors) => errors)],
  ])('%s', (_, again) => {
    test.each(ITERATORS)('gives up on %s', async (_, make) => {
      const { values, error } = await readAll(pipe(make(), failOnSecond(), again()));
      expect([values, error]).toMatchObject([[0], { ...closed, cause: boom }]);
    });
  });

  test.each<[string, () => Flowable<unknown>, string]>([
    ['a Node stream', () => from(Readable.from(rows())), 'ERR_STREAM_CLOSED'],
    ['fromReadable', () => fromReadable(Readable.from(rows())), 'ERR_STREAM_CLOSED'],
    [
      'a web stream',
      () => from(new ReadableStream({ pull: (controller) => controller.enqueue(0) })),
      'ERR_INVALID_ARGUMENT',
    ],
  ])('gives up on %s', async (_, make, code) => {
    expect((await readAll(pipe(make(), failOnSecond(), retry()))).error).toMatchObject({ code });
  });

  test('waits for a stream that other code replaces', async () => {
    const dead = new Readable().destroy();
    let attempts = 0;
    const socket = defer(() => fromReadable(++attempts < 5 ? dead : Readable.from([1])));
    expect(await readAll(pipe(socket, retry({ delay: 1 })))).toEqual({ values: [1] });
  });
});
