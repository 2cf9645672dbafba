import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runExample, scratchFiles } from './run-example.js';

const save = scratchFiles();

test('it lists the hash of every file in order, and the totals', () => {
  const folder = dirname(save('b.txt', ''));
  mkdirSync(join(folder, 'c'));
  // The first is the slowest, and longer than a block.
  const files = { 'a.txt': 'abc'.repeat(1_500_000), 'b.txt': '', [join('c', 'd.txt')]: 'hello' };
  for (const [name, text] of Object.entries(files)) save(name, text);
  const { status, lines } = runExample('folder-digest', [folder, '2']);
  expect(status).toBe(0);
  expect(lines).toEqual([
    ...Object.entries(files).map(([name, text]) => `${createHash('sha256').update(text).digest('hex')}  ${name}`),
    expect.stringMatching(/^3 files, 4500005 bytes, \d{2,3} with Brotli; .* s on a pool of 2$/),
  ]);
});

test.each([
  [[], /usage/],
  [['no-such-folder'], /no such file or directory.*no-such-folder/],
  [['.', 'many'], /size must be a positive integer/],
])('%j gets a one-line error', (args, message) => {
  const { status, lines, stderr } = runExample('folder-digest', args);
  expect({ status, lines, stderr }).toEqual({
    status: 1,
    lines: [],
    stderr: expect.stringMatching(/^folder-digest: .*\n$/),
  });
  expect(stderr).toMatch(message);
});
