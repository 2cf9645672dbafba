import * as rx from '../../index.js';
import { map, never, pipe, range } from '../../index.js';
import { inspect, type Inspectable } from '../../inspect/index.js';
import { toReadable, toTransform } from '../../operators/node/index.js';
import { testSubscribe } from '../../src/testing/index.js';
import { nextMacrotask } from '../../src/testing/real-time.js';
import { collectGarbage } from '../support/garbage.js';
import { wrong } from '../support/scenario-row.js';
import { requesting } from './support.js';

const namesOf = (handle: Inspectable) => inspect(handle).stages.map(({ name }) => name);

function read<T extends object>(handle: T, start: (handle: T) => unknown): T {
  start(handle);
  return handle;
}

const ENDS: [string, (source: rx.Flowable<any, any>) => Inspectable][] = [
  ['subscribe', (source) => source.subscribe()],
  ['subscribe', (source) => requesting(1, source)],
  ['subscribe', testSubscribe()],
  ['iterator', (source) => read(source[Symbol.asyncIterator](), (items) => items.next())],
  ['iterator', (source) => read(rx.toAsyncIterable()(source)[Symbol.asyncIterator](), (items) => items.next())],
  ['forEach', rx.forEach(() => {})],
  ['toPromise', rx.toPromise()],
  ['firstValueFrom', (source) => rx.firstValueFrom(source)],
  ['lastValueFrom', (source) => rx.lastValueFrom(source)],
  ['toWritableStream', (source) => rx.toWritableStream(new WritableStream())(source)],
  ['toReadableStream', (source) => read(rx.toReadableStream()(source), (stream) => stream.getReader().read())],
  ['toReadable', (source) => toReadable()(source).resume()],
  ['toTransform', (source) => toTransform(() => source).resume()],
  [
    'toTransformStream',
    (source) => read(rx.toTransformStream(() => source).readable, (stream) => stream.getReader().read()),
  ],
];

describe.each([false, true])('with an onSubscribe hook: %s', (hooked) => {
  test.each(ENDS)('%s can be inspected while it runs, and after', async (name, end) => {
    if (hooked) rx.setHooks({ onSubscribe: (_, subscriber) => subscriber });
    const subject = new rx.PublishSubject<number>();
    const handle = end(pipe(subject, map(String)));
    await nextMacrotask();
    expect(namesOf(handle)).toEqual(['PublishSubject', 'map', name]);
    subject.onNext(1);
    subject.onComplete();
    await nextMacrotask();
    expect(inspect(handle)).toEqual({ verdict: { kind: 'ended', text: expect.any(String) }, stages: [] });
  });
});

test('a pipeline that was cancelled, aborted or over at once has ended', async () => {
  const cancelled = read(never().subscribe(), (subscription) => subscription.dispose());
  const aborted = pipe(never(), rx.forEach(String, { signal: AbortSignal.abort() }));
  await aborted.catch(() => {});
  const handles = [cancelled, aborted, rx.lastValueFrom(range(0, 3))];
  expect(handles.map((handle) => inspect(handle).verdict.kind)).toEqual(['ended', 'ended', 'ended']);
});

test.each(ENDS.slice(5, 10))(
  'the promise of %s shows no link, and lets go of a pipeline that has ended',
  async (_, end) => {
    const subject = new rx.PublishSubject<number>();
    const start = () => {
      const mapper = () => 1;
      return { promise: end(pipe(subject, map(mapper))), mapper: new WeakRef(mapper) };
    };
    const { promise, mapper } = start();
    expect(Reflect.ownKeys(promise)).toEqual(Reflect.ownKeys(Promise.resolve()));
    subject.onNext(1);
    subject.onComplete();
    await promise;
    await collectGarbage();
    expect([mapper.deref(), inspect(promise).verdict.kind]).toEqual([undefined, 'ended']);
  },
);

test.each([undefined, null, 3, {}, range(0, 1), Promise.resolve(), rx.lastValueFrom(never()).then()])(
  'inspect refuses %p',
  (handle) => {
    expect(() => inspect(wrong(handle))).toThrow(
      expect.objectContaining({
        code: 'ERR_INVALID_ARGUMENT',
        message: expect.stringMatching(/^inspect: handle must be/),
      }),
    );
  },
);
