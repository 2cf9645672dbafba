import fc from 'fast-check';
import { decodeText, from, getSync, just, map, pipe, splitLines, toList } from '../../../index.js';
import type { SplitLinesOptions, TextChunk } from '../../../index.js';
import { testSubscribe } from '../../../src/testing/index.js';
import { counting, failingAfter } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';

const lines = (chunks: TextChunk[], options?: SplitLinesOptions) =>
  pipe(from(chunks), splitLines(options), toList(), getSync());
const text = (chunks: TextChunk[], encoding?: string) =>
  pipe(from(chunks), decodeText(encoding), toList(), getSync()).join('');
const coded = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
const byteByByte = (bytes: Uint8Array) => Array.from(bytes, (byte) => Uint8Array.of(byte));

const SAVED: Record<string, (text: string) => Buffer | string> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'strings with a mark': (text) => `\ufeff${text}`,
};

test.each(Object.entries(SAVED))('%s gives the same text and lines, however it is cut', (_, save) => {
  const characters = fc.array(fc.constantFrom('a', 'bc', 'é', '€', '😀', '\u2028', '\n', '\r', '\r\n'), {
    maxLength: 16,
  });
  const sizes = fc.array(fc.nat(5), { maxLength: 30 });
  const property = fc.property(characters, sizes, (parts, cuts) => {
    const original = parts.join('');
    const saved = save(original);
    let at = 0;
    const chunks = [...cuts.map((size) => saved.slice(at, (at += size))), saved.slice(at)];
    const expected = original.split(/\r\n|\r|\n/);
    if (expected.at(-1) === '') expected.pop();
    expect({ text: text(chunks), lines: lines(chunks) }).toEqual({ text: original, lines: expected });
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

describe('decoding', () => {
  test('only the first mark is removed', () => {
    expect(text(byteByByte(Buffer.from('\ufeff\ufeffa\ufeff')))).toBe('\ufeffa\ufeff');
  });

  test('the encoding applies where there is no mark, and a mark overrides it', () => {
    expect(lines([Uint8Array.of(0x80, 0xe9, 10, 0x93)], { encoding: 'windows-1252' })).toEqual(['€é', '“']);
    expect(text(byteByByte(Buffer.from('é😀', 'utf16le')), 'utf16le')).toBe('é😀');
    expect(text([Buffer.from('\ufeffé')], 'windows-1252')).toBe('é');
  });

  test('an input that stops inside what could be a mark is kept until it is requested', () => {
    const subscriber = pipe(just(Uint8Array.of(0xef, 0xbb)), decodeText('latin1'), testSubscribe(0));
    subscriber.assertNoValues().assertNotComplete().requestMore(1).assertResult('ï»');
  });

  test('any view or ArrayBuffer is read, within its own bounds', () => {
    const { buffer } = Uint8Array.of(97, 98, 99, 100);
    expect(text([new DataView(buffer, 1, 2), buffer])).toBe('bcabcd');
  });

  test('invalid bytes are an error that names their place and the option', () => {
    const chunks = [Buffer.from('ok\n'), Buffer.from('caf\xe9s\n', 'latin1')];
    const { values, errors } = pipe(from(chunks), splitLines(), testSubscribe());
    expect(values).toEqual(['ok']);
    expect(errors).toEqual([coded('ERR_INVALID_TEXT', /^splitLines: .*utf-8 between bytes 3 and 9.*encoding option/)]);
  });

  test.each([
    ['UTF-8', [0x61, 0xe2, 0x82]],
    ['a mark', [0xef, 0xbb]],
    ['UTF-16', [0xff, 0xfe, 0x61]],
  ])('%s that is cut short is an error', (_, bytes) => {
    expect(() => text([Uint8Array.from(bytes)])).toThrow(coded('ERR_INVALID_TEXT', /^decodeText: .*encoding option/));
    expect(() => lines([Uint8Array.from(bytes)])).toThrow(coded('ERR_INVALID_TEXT', /middle of a/));
  });

  test('ASCII or a string after half a character is an error', () => {
    for (const next of [Buffer.from('a'), 'a']) {
      expect(() => text([Uint8Array.of(0x61, 0xc3), next])).toThrow(coded('ERR_INVALID_TEXT', /utf-8/));
    }
  });

  test("the source's error wins over the character that it cut", () => {
    const error = new Error('source');
    pipe(failingAfter([Uint8Array.of(0x61, 0xc3)], error), decodeText(), testSubscribe()).assertFailure(error, 'a');
  });

  test('an item that is not text is refused by name', () => {
    expect(() => lines([wrong(null)])).toThrow(coded('ERR_INVALID_ARGUMENT', /^splitLines: each item .* got null/));
  });
});

describe('splitLines', () => {
  test('a line is emitted as soon as its ending comes', () => {
    const input = manual();
    const subscriber = pipe(input.source, splitLines(), testSubscribe());
    input.next(Buffer.from('\r'));
    subscriber.assertValues('');
    input.next(Buffer.from('\nb\n'));
    subscriber.assertValues('', 'b');
  });

  test('it reads a chunk only when it needs one', () => {
    const probe = counting();
    const subscriber = pipe(
      probe.source,
      map(() => 'a\nb\n'),
      splitLines(),
      testSubscribe(0),
    );
    expect([0, 1, 2].map(() => subscriber.requestMore(1) && probe.produced)).toEqual([1, 1, 2]);
  });

  test('it completes with no more demand than it has lines', () => {
    pipe(just('a\nb\n'), splitLines(), testSubscribe(2)).assertResult('a', 'b');
    pipe(just('a\nb'), splitLines(), testSubscribe(2)).assertResult('a', 'b');
  });

  test('maxLength counts neither the ending nor the mark', () => {
    expect(lines(['\ufeffab', 'c\r', '\ndef'], { maxLength: 3 })).toEqual(['abc', 'def']);
    const { values, errors } = pipe(just('abc\nabcd\n'), splitLines({ maxLength: 3 }), testSubscribe());
    expect({ values, errors }).toEqual({ values: ['abc'], errors: [coded('ERR_LINE_TOO_LONG', /line 2 .*maxLength/)] });
  });

  test('an endless line is refused at the first chunk past 16 Mi characters', () => {
    const probe = counting();
    const chunk = 'x'.repeat(1024);
    const { errors } = pipe(
      probe.source,
      map(() => chunk),
      splitLines(),
      testSubscribe(),
    );
    expect(errors).toEqual([coded('ERR_LINE_TOO_LONG', /16777216/)]);
    expect(probe).toMatchObject({ produced: 16 * 1024 + 1, stopped: 1 });
  });

  test.each([
    ['one line in many chunks', Array(1000).fill('0123456789')],
    ['many LF lines in one chunk', ['123456789\n'.repeat(1000)]],
    ['many CR lines in one chunk', ['123456789\r'.repeat(1000)]],
  ])('%s: each character is searched at most once for each ending', (_, chunks) => {
    const { indexOf } = String.prototype;
    let searched = 0;
    const spy = jest.spyOn(String.prototype, 'indexOf').mockImplementation(function (this: string, what, start = 0) {
      const index = indexOf.call(this, what, start);
      searched += (index < 0 ? this.length : index + 1) - start;
      return index;
    });
    lines(chunks);
    spy.mockRestore();
    expect(searched).toBe(20_000);
  });
});
