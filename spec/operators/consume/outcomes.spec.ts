import { getEventListeners } from 'node:events';
import {
  concat,
  empty,
  firstValueFrom,
  forEach,
  getSync,
  just,
  lastValueFrom,
  never,
  pipe,
  range,
} from '../../../index.js';
import { NoSuchElementError, throwError, TooManyElementsError, toPromise, type Flowable } from '../../../index.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

describe.each<[string, (source: Flowable<any, any>, options: { signal?: AbortSignal }) => Promise<unknown>]>([
  ['toPromise', (source, options) => toPromise(options)(source)],
  ['firstValueFrom', firstValueFrom],
  ['lastValueFrom', lastValueFrom],
  ['forEach', (source, options) => forEach(() => {}, options)(source)],
])('%s', (_, leave) => {
  test("rejects with the stream's error, whatever it is", async () => {
    await expect(
      leave(
        throwError(() => undefined),
        {},
      ),
    ).rejects.toBeUndefined();
  });

  test('an abort cancels the stream and rejects with the reason', async () => {
    const [source, controller] = [manual(), new AbortController()];
    const promise = leave(source.source, { signal: controller.signal });
    controller.abort('stop');
    expect(source.teardowns).toBe(1);
    await expect(promise).rejects.toBe('stop');
  });

  test('an aborted signal starts no work', async () => {
    const source = manual();
    await expect(leave(source.source, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
    expect(source.subscriptions).toBe(0);
  });

  test('leaves no abort listener behind', async () => {
    const { signal } = new AbortController();
    await Promise.allSettled([just(1), empty(), throwError(() => 1)].map((source) => leave(source, { signal })));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

describe('toPromise', () => {
  test('gives undefined for no item', async () => {
    await expect(pipe(empty(), toPromise())).resolves.toBeUndefined();
  });

  test('waits for the end, so an error after the item counts', async () => {
    await expect(
      toPromise()(
        wrong(
          concat(
            [1],
            throwError(() => 'boom'),
          ),
        ),
      ),
    ).rejects.toBe('boom');
  });

  test('cancels at a second item', async () => {
    await expect(toPromise()(wrong(range(0, Infinity)))).rejects.toBeInstanceOf(TooManyElementsError);
  });
});

describe('firstValueFrom and lastValueFrom', () => {
  test('firstValueFrom requests one item, then cancels', async () => {
    const source = manual();
    const promise = firstValueFrom(source.source);
    source.next(undefined, 2);
    expect([source.requests, source.teardowns, await promise]).toEqual([[1], 1, undefined]);
  });

  test('take any input', async () => {
    expect([
      await firstValueFrom(new Set([1, 2])),
      await lastValueFrom([1, 2]),
      await lastValueFrom(Promise.resolve(3)),
    ]).toEqual([1, 2, 3]);
  });

  test.each([firstValueFrom, lastValueFrom])(
    '%p needs a default for an empty stream, which may be undefined',
    async (valueFrom) => {
      await expect(valueFrom(empty())).rejects.toBeInstanceOf(NoSuchElementError);
      await expect(valueFrom(empty())).rejects.toThrow(`${valueFrom.name}: `);
      await expect(valueFrom(empty(), { defaultValue: undefined })).resolves.toBeUndefined();
      await expect(valueFrom(just(null), { defaultValue: 1 })).resolves.toBeNull();
    },
  );
});

describe('getSync', () => {
  test('returns the item or undefined, and throws the error', () => {
    expect([pipe(just(0), getSync()), pipe(empty(), getSync())]).toEqual([0, undefined]);
    expect(() =>
      pipe(
        throwError(() => new Error('boom')),
        getSync(),
      ),
    ).toThrow('boom');
    expect(() => getSync()(wrong(range(0, Infinity)))).toThrow(TooManyElementsError);
  });

  test('cancels a stream that is still running, even one that has emitted', () => {
    const source = manual();
    for (const running of [source.source, concat([1], never())]) {
      expect(() => getSync()(wrong(running))).toThrow(expect.objectContaining({ code: 'ERR_NOT_SYNCHRONOUS' }));
    }
    expect(source.teardowns).toBe(1);
  });
});
