import {
  create,
  defer,
  firstValueFrom,
  forEach,
  getSync,
  lastValueFrom,
  NoSuchElementError,
  pipe,
} from '../../../index.js';
import { just, toList, toPromise, toWritableStream, type Flowable } from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

/** Brings a promise back into a stream, whose cancel aborts the signal. */
const rejoin = (leave: (signal: AbortSignal, emit: (value: unknown) => void) => Promise<unknown>): Flowable<unknown> =>
  create(async (emitter) => {
    await leave(emitter.signal, (value) => emitter.onNext(value));
    emitter.onComplete();
  });

const valuesFirst = (values, error) => ({ values, error });

export const rows: Row[] = [
  {
    name: 'toPromise',
    build: (s) => rejoin((signal, emit) => pipe(s, toList(), toPromise({ signal })).then(emit)),
    model: (xs) => [xs],
    async: true,
    bad: [() => toPromise({ signal: wrong(1) }), () => toPromise()(wrong([1]))],
  },
  {
    name: 'firstValueFrom',
    build: (s) => rejoin((signal, emit) => firstValueFrom(s, { signal }).then(emit)),
    model: (xs) => (xs.length > 0 ? [xs[0]] : { values: [], error: NoSuchElementError }),
    failing: (xs, error) => (xs.length > 0 ? [xs[0]] : { values: [], error }),
    async: true,
    bad: [() => firstValueFrom(wrong(1)), () => firstValueFrom([], wrong(1))],
  },
  {
    name: 'lastValueFrom',
    build: (s) => rejoin((signal, emit) => lastValueFrom(s, { signal, defaultValue: 'none' }).then(emit)),
    model: (xs) => (xs.length > 0 ? xs.slice(-1) : ['none']),
    async: true,
    bad: [() => lastValueFrom(wrong(undefined)), () => lastValueFrom([], { signal: wrong({}) })],
  },
  {
    name: 'forEach',
    build: (s, { fn }) => rejoin((signal, emit) => pipe(s, forEach(fn(emit), { signal }))),
    model: (xs) => xs,
    failing: valuesFirst,
    async: true,
    bad: [() => forEach(wrong(1)), () => forEach(String, { signal: wrong(1) }), () => forEach(String)(wrong([]))],
  },
  {
    name: 'forEach with an async callback',
    build: (s, { fn }) =>
      rejoin((signal, emit) =>
        pipe(
          s,
          forEach(
            fn(async (x) => emit(x)),
            { signal },
          ),
        ),
      ),
    model: (xs) => xs,
    failing: valuesFirst,
    async: true,
  },
  {
    name: 'toWritableStream',
    build: (s) => rejoin((signal, write) => pipe(s, toWritableStream(new WritableStream({ write }), { signal }))),
    model: (xs) => xs,
    async: true,
    bad: [() => toWritableStream(wrong({})), () => toWritableStream(new WritableStream())(wrong([]))],
  },
  {
    name: 'getSync',
    build: (s) => defer(() => just(pipe(s, toList(), getSync()))),
    model: (xs) => [xs],
    bad: [() => getSync()(wrong([1]))],
  },
];
