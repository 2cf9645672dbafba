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

function utf32(text: string, order: 'le' | 'be') {
  const bytes = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
  return order === 'le' ? bytes : bytes.swap32();
}

const WIDE: Record<string, (text: string) => Buffer> = {
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'utf-32le': (text) => utf32(text, 'le'),
  'utf-32be': (text) => utf32(text, 'be'),
};

const SAVED: Record<string, (text: string) => Buffer | string> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-32LE with a mark': (text) => utf32(`\ufeff${text}`, 'le'),
  'UTF-32BE with a mark': (text) => utf32(`\ufeff${text}`, 'be'),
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
    ['UTF-32', [0xff, 0xfe, 0, 0, 0x61, 0]],
  ])('%s that is cut short is an error', (_, bytes) => {
    expect(() => text([Uint8Array.from(bytes)])).toThrow(coded('ERR_INVALID_TEXT', /^decodeText: .*encoding option/));
    expect(() => lines([Uint8Array.from(bytes)])).toThrow(coded('ERR_INVALID_TEXT', /line 1: .*middle of a/));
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

describe.each(Object.entries(WIDE))('%s with no mark', (encoding, save) => {
  const TEXTS = ['a\nb\n', 'id,name', 'é,ü\r\n1,2', 'Имя\nОля\n', '名前,年\n太郎,3\n', '😀 ok\n'];

  test.each(TEXTS)('%j is refused with the name of its encoding, and read once that is given', (original) => {
    const refusal = coded('ERR_INVALID_TEXT', new RegExp(`looks like ${encoding} .*option to '${encoding}'`));
    expect(pipe(just(save(original)), splitLines(), testSubscribe())).toMatchObject({ values: [], errors: [refusal] });
    expect(() => text([save(original)])).toThrow(refusal);
    expect(text(byteByByte(save(original)), encoding)).toBe(original);
  });

  test('it is refused when it comes byte by byte', () => {
    const { values, errors } = pipe(from(byteByByte(save('id,name\n1,a\n'))), splitLines(), testSubscribe());
    expect({ values, errors }).toEqual({ values: [], errors: [coded('ERR_INVALID_TEXT', new RegExp(encoding))] });
  });
});

test('NULs in UTF-8 are kept, and naming the encoding keeps them in any pattern', () => {
  for (const original of ['\0', '\0\0', 'a\0b\0', 'ab\0\n', './a\0./b\0./c\0', `a\n${'\0'.repeat(300)}`]) {
    expect(text([Buffer.from(original)])).toBe(original);
    expect(text(byteByByte(Buffer.from(original)))).toBe(original);
  }
  expect(text([Buffer.from('a\0b\0c\0d\0')], 'utf-8')).toBe('a\0b\0c\0d\0');
});

test.each<[string, string, Buffer, number[]]>([
  ['utf-8', 'é\ufffd😀', Buffer.from('é\ufffd😀'), [0xe9, 0x41]],
  ['utf-16le', 'Ċ😀', WIDE['utf-16le']!('Ċ😀'), [0x00, 0xdc]],
  ['utf-16be', 'Ċ😀', WIDE['utf-16be']!('Ċ😀'), [0xdc, 0x00]],
  ['utf-32le', 'Ċ😀', utf32('Ċ😀', 'le'), [0, 0, 0x11, 0]],
  ['utf-32be', 'Ċ😀', utf32('Ċ😀', 'be'), [0, 0, 0xd8, 0]],
  ['shift_jis', '亜亜', Buffer.of(0x88, 0x9f, 0x88, 0x9f), [0x88, 0x20]],
])('invalid %s names its line, after the lines before it, however it is cut', (encoding, line, saved, invalid) => {
  const save = WIDE[encoding] ?? ((ascii: string) => Buffer.from(ascii));
  const endings = fc.array(fc.constantFrom('\n', '\r', '\r\n'), { maxLength: 5 });
  const property = fc.property(endings, fc.array(fc.nat(20)), (ends, cuts) => {
    const good = ends.flatMap((end) => [saved, save(end)]);
    const bytes = Buffer.concat([...good, saved, Buffer.from(invalid), save('\nmore\n')]);
    let at = 0;
    const chunks = [...cuts.map((size) => bytes.subarray(at, (at += size))), bytes.subarray(at)];
    const { values, errors } = pipe(from(chunks), splitLines({ encoding }), testSubscribe());
    expect(values).toEqual(ends.map(() => line));
    expect(errors).toEqual([coded('ERR_INVALID_TEXT', new RegExp(`^splitLines: line ${ends.length + 1}: `))]);
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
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
