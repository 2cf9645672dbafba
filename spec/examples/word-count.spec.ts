import { dirname } from 'node:path';
import { runExample, scratchFiles } from './run-example.js';

const save = scratchFiles();
const TEXT = "The café, the CAFÉ\r\n\r\nisn't the end";
const RESULT = ['3 lines, 7 words, 4 distinct', '3  the', '2  café', "1  isn't", '1  end'];
const result = (lines: string[]) => lines.slice(1, -2).map((line) => line.trim());

test('by default it counts a large file from node_modules, with its throughput and peak memory', () => {
  const { status, lines } = runExample('word-count');
  expect(status).toBe(0);
  expect(lines[0]).toContain('node_modules');
  expect(lines[1]).toMatch(/^\d{3},\d{3} lines, [\d,]+ words/);
  expect(lines.slice(-2).join('\n')).toMatch(/^throughput: .* MB\/s.*\npeak memory: [\d.]+ MB$/);
});

test.each([
  ['UTF-8', Buffer.from(TEXT), []],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), []],
  ['a code page', Buffer.from(TEXT, 'latin1'), ['--encoding', 'windows-1252']],
])('it counts a file in %s, named from where npm was called', (_, bytes, flags) => {
  const { lines } = runExample('word-count', ['text.txt', ...flags], { INIT_CWD: dirname(save('text.txt', bytes)) });
  expect(result(lines)).toEqual(RESULT);
});

test.each<[string, () => string[], RegExp]>([
  ['a missing file', () => ['missing.txt'], /missing\.txt: no such file/],
  ['a directory', () => [__dirname], /is a directory/],
  ['an undeclared code page', () => [save('old.txt', Buffer.from(TEXT, 'latin1'))], /--encoding/],
  ['a long line', () => [save('long.txt', TEXT), '--max-length', '5'], /line 1 .*--max-length/],
  ['an unknown flag', () => ['--fast'], /usage/],
])('%s gets a one-line error', (_, args, message) => {
  const { status, lines, stderr } = runExample('word-count', args());
  expect({ status, lines, stderr }).toEqual({
    status: 1,
    lines: [],
    stderr: expect.stringMatching(/^word-count: .*\n$/),
  });
  expect(stderr).toMatch(message);
});
