import { expectTypeOf } from 'expect-type';
import {
  buffer,
  bufferCount,
  bufferTime,
  bufferToggle,
  bufferWhen,
  groupBy,
  groupJoin,
  join,
  never,
  pipe,
  range,
  timer,
  toPromise,
  window,
  windowCount,
  windowTime,
  windowToggle,
  windowWhen,
} from '../../index.js';
import type { Flowable, GroupedFlowable, Single } from '../../index.js';

declare const words: Flowable<string>;
declare const word: Single<string>;
const numbers = range(0, 5);

type Arrays = Flowable<string[]>;
expectTypeOf(pipe(words, bufferCount(2))).toEqualTypeOf<Arrays>();
expectTypeOf(pipe(words, bufferTime(2, { maxSize: 3, emitEmpty: true }))).toEqualTypeOf<Arrays>();
expectTypeOf(pipe(word, buffer(numbers))).toEqualTypeOf<Arrays>();
expectTypeOf(
  pipe(
    words,
    bufferWhen(async () => 1),
  ),
).toEqualTypeOf<Arrays>();
expectTypeOf(
  pipe(
    words,
    bufferToggle(numbers, (ms) => timer(ms)),
  ),
).toEqualTypeOf<Arrays>();

type Windows = Flowable<Flowable<string>>;
expectTypeOf(pipe(words, windowCount(2, 1))).toEqualTypeOf<Windows>();
expectTypeOf(pipe(words, windowTime(2, { shift: 1 }))).toEqualTypeOf<Windows>();
expectTypeOf(pipe(words, window(numbers))).toEqualTypeOf<Windows>();
expectTypeOf(pipe(words, windowWhen(never))).toEqualTypeOf<Windows>();
expectTypeOf(
  pipe(
    words,
    windowToggle([1], (ms) => timer(ms)),
  ),
).toEqualTypeOf<Windows>();

const byLength = pipe(
  words,
  groupBy((text) => text.length),
);
expectTypeOf(byLength).toEqualTypeOf<Flowable<GroupedFlowable<number, string>>>();
const flags = pipe(
  word,
  groupBy((text) => text.length, { element: (text) => text === '', duration: (group) => timer(group.key) }),
);
expectTypeOf(flags).toEqualTypeOf<Single<GroupedFlowable<number, boolean>>>();

const joined = pipe(
  word,
  join(
    numbers,
    never,
    (ms) => timer(ms),
    (text, n) => text.length > n,
  ),
);
expectTypeOf(joined).toEqualTypeOf<Flowable<boolean>>();
const windows = pipe(
  word,
  groupJoin(numbers, never, never, (_, inner) => inner),
);
expectTypeOf(windows).toEqualTypeOf<Single<Flowable<number>>>();

const arrays = pipe(word, bufferTime(1));
// @ts-expect-error Even a Single may give several arrays.
pipe(arrays, toPromise());
// @ts-expect-error Windows are emitted before they are known to be empty.
windowTime(1, { emitEmpty: true });
// @ts-expect-error A bare string is not a stream.
bufferWhen(() => 'text');
