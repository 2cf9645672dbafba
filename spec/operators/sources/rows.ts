import {
  create,
  defer,
  empty,
  from,
  fromAction,
  fromCallable,
  fromEvent,
  fromPublisher,
  generate,
  generateAsync,
  interval,
  intervalRange,
  just,
  never,
  pipe,
  range,
  take,
  takeUntil,
  throwError,
  timer,
  using,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const indexes = (items) => items.map((_, i) => i);
const boom = new Error('boom');

const sources: Row[] = [
  { name: 'just', build: (_, { items }) => just(...items), model: (xs) => xs },
  {
    name: 'range',
    build: (_, { items }) => range(0, items.length),
    model: indexes,
    bad: [() => range(0.5, 1), () => range(0, -1), () => range(2 ** 53 - 2, 5)],
  },
  { name: 'empty', build: () => empty(), model: () => [] },
  { name: 'never', build: (_, { scheduler }) => pipe(never(), takeUntil(timer(1, { scheduler }))), model: () => [] },
  {
    name: 'throwError',
    build: (_, { fn }) => throwError(fn(() => boom)),
    model: () => ({ values: [], error: boom }),
    bad: [() => throwError(wrong(boom))],
  },
  {
    name: 'defer',
    build: (_, { fn, items }) => defer(fn(() => items)),
    model: (xs) => xs,
    bad: [() => defer(wrong([]))],
  },
  {
    name: 'from an array',
    build: (_, { items }) => from(items),
    model: (xs) => xs,
    bad: [() => from(wrong(1)), () => from(wrong(null)), () => from(wrong({}))],
  },
  { name: 'from a set', build: (_, { items }) => from(new Set(items)), model: (xs) => [...new Set(xs)] },
  {
    name: 'from a generator',
    build: (_, { fn, items }) =>
      from(
        (function* () {
          for (const x of items) yield fn(() => x)();
        })(),
      ),
    model: (xs) => xs,
  },
  {
    name: 'from a promise',
    build: (_, { items }) => from(Promise.resolve(items[0])),
    model: (xs) => [xs[0]],
    async: true,
  },
  {
    name: 'from an async generator',
    build: (_, { fn, items }) =>
      from(
        (async function* () {
          for (const x of items) yield fn(() => x)();
        })(),
      ),
    model: (xs) => xs,
    async: true,
  },
  {
    name: 'create',
    build: (_, { fn, items }) =>
      create(
        fn((emitter) => {
          items.forEach((x) => emitter.onNext(x));
          emitter.onComplete();
        }),
      ),
    model: (xs) => xs,
    bad: [
      () => create(wrong(1)),
      () => create(() => {}, { overflow: wrong('all') }),
      () => create(() => {}, { capacity: -1 }),
    ],
  },
  {
    name: 'generate',
    build: (_, { fn, items }) =>
      generate(
        fn(() => 0),
        fn((i, emitter) => {
          if (i < items.length) emitter.onNext(items[i]);
          else emitter.onComplete();
          return i + 1;
        }),
      ),
    model: (xs) => xs,
    bad: [
      () => generate(wrong(0), (s) => s),
      () =>
        generate(
          () => 0,
          (s) => s,
          { dispose: wrong(1) },
        ),
    ],
  },
  {
    name: 'timer',
    build: (_, { scheduler }) => timer(5, { scheduler }),
    model: () => [0],
    bad: [() => timer(-1), () => timer(new Date(NaN)), () => timer(1, { scheduler: wrong({}) })],
  },
  {
    name: 'interval',
    build: (_, { scheduler, items }) => pipe(interval(1, { scheduler }), take(items.length)),
    model: indexes,
    bad: [() => interval(NaN), () => interval(1, { initialDelay: -1 })],
  },
  {
    name: 'intervalRange',
    build: (_, { scheduler, items }) => intervalRange(0, items.length, 1, { scheduler }),
    model: indexes,
    bad: [() => intervalRange(0, -1, 1)],
  },
  {
    name: 'fromEvent',
    build: (_, { items }) =>
      pipe(
        fromEvent({ on: (_name: string, listener: any) => items.forEach((x) => listener(x)), off() {} }, 'item'),
        take(items.length),
      ),
    model: (xs) => xs,
    bad: [
      () => fromEvent(wrong({}), 'x'),
      () => fromEvent(wrong(null), 'x'),
      () => fromEvent(new EventTarget(), wrong(1)),
      () => fromEvent(new EventTarget(), 'x', { capacity: -1 }),
      () => fromEvent(new EventTarget(), 'x', { once: wrong('yes') }),
      () => fromEvent(new EventTarget(), 'x', { end: wrong(true) }),
      () => fromEvent(new EventTarget(), 'x', { error: wrong(() => {}) }),
      () => fromEvent(new EventTarget(), 'x', { pause() {} }),
      () => fromEvent(new EventTarget(), 'x', { resume() {} }),
    ],
  },
  {
    name: 'fromEvent with end and pause',
    build: (_, { items }) => {
      let end = () => {};
      const on = (name: string, listener: any) => {
        if (name === 'end') return (end = listener);
        const finish = end;
        items.forEach((x) => listener(x));
        finish();
      };
      return fromEvent({ on, off() {} }, 'item', { end: 'end', pause() {}, resume() {} });
    },
    model: (xs) => xs,
  },
  {
    name: 'fromCallable',
    build: (_, { fn, items }) => fromCallable(fn(() => items[0])),
    model: (xs) => [xs[0]],
    bad: [() => fromCallable(wrong(1))],
  },
  {
    name: 'fromCallable with a promise',
    build: (_, { fn, items }) => fromCallable(fn(async () => items[0])),
    model: (xs) => [xs[0]],
    async: true,
  },
  {
    name: 'fromAction',
    build: (_, { fn }) => fromAction(fn(() => 1)),
    model: () => [],
    bad: [() => fromAction(wrong(1))],
  },
  {
    name: 'fromAction with a promise',
    build: (_, { fn }) => fromAction(fn(async () => 1)),
    model: () => [],
    async: true,
  },
  {
    name: 'fromPublisher',
    build: (_, { items }) => fromPublisher(from(items)),
    model: (xs) => xs,
    bad: [() => fromPublisher(wrong([])), () => fromPublisher(wrong(null))],
  },
  {
    name: 'using',
    build: (_, { fn, items }) =>
      using(
        fn(() => items),
        fn((xs) => xs),
        fn(() => {}),
      ),
    model: (xs) => xs,
    callsAfterCancel: true,
    bad: [() => using(wrong(1), just, just), () => using(just, wrong(1), just), () => using(just, just, wrong(1))],
  },
  {
    name: 'using with promises',
    build: (_, { fn, items }) =>
      using(
        fn(async () => items),
        fn((xs) => xs),
        fn(async () => {}),
      ),
    model: (xs) => xs,
    callsAfterCancel: true,
    async: true,
  },
  {
    name: 'generateAsync',
    build: (_, { fn, items }) =>
      generateAsync(
        fn(() => 0),
        fn(async (at, _requested, emitter) => {
          items.slice(at, at + 3).forEach((x) => emitter.onNext(x));
          if (at + 3 >= items.length) emitter.onComplete();
          return at + 3;
        }),
      ),
    model: (xs) => xs,
    async: true,
    bad: [
      () => generateAsync(wrong(0), just),
      () => generateAsync(just, wrong(0)),
      () => generateAsync(just, just, { dispose: wrong(1) }),
    ],
  },
];

export const rows = sources.map((row) => ({ standalone: true, ...row }));
