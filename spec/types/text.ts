import { expectTypeOf } from 'expect-type';
import { decodeText, from, just, pipe, range, splitLines, type Flowable } from '../../index.js';

// One chunk may hold any number of lines, or no whole character.
expectTypeOf(pipe(just('a'), splitLines())).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(just(Buffer.of(1)), decodeText('latin1'))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(just(new ArrayBuffer(1)), splitLines({ maxLength: 80 }))).toEqualTypeOf<Flowable<string>>();
expectTypeOf(pipe(from(new Blob([]).stream()), splitLines())).toEqualTypeOf<Flowable<string>>();

// @ts-expect-error Numbers are not text.
pipe(range(0, 1), splitLines());
// @ts-expect-error The encoding is an option.
splitLines('utf-8');
