import { gzipSync } from 'node:zlib';
import { runExample, scratchFiles } from './run-example.js';

const save = scratchFiles();
const importing = (bytes: Uint8Array) => runExample('ndjson-import', [save('records.gz', bytes)]);

test('it stores every record of its sample, and parses no more than one batch ahead', () => {
  const lines = ['20250 records in 41 batches; at most 500 waited at once'];
  expect(runExample('ndjson-import')).toEqual({ status: 0, lines, stderr: '' });
});

test('it takes a mark, CRLF, blank lines and no final newline', () => {
  expect(importing(gzipSync('\ufeff{"a":1}\r\n\r\nnull\r\n{"a":2}')).lines[0]).toMatch(/^3 records in 1 batches/);
});

test.each([
  ['a bad record', gzipSync('{}\n\n{oops}\n'), /^ndjson-import: line 3: .*\n$/],
  ['a truncated file', gzipSync('{}\n'.repeat(100)).subarray(0, -4), /^ndjson-import: unexpected end of file.*\n$/],
])('%s is an error', (_, bytes, message) => {
  expect(importing(bytes)).toEqual({ status: 1, lines: [], stderr: expect.stringMatching(message) });
});
