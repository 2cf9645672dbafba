import { runExample, runNode, scratchFiles } from './run-example.js';

const WIPE = '\r\x1b[K';
const terminal = ['--import', 'data:text/javascript,process.stderr.isTTY=true'];
const save = scratchFiles();

test.each([
  ['the consumer', 'range(0, 8), progress("rows"), forEach(() => sleep(40))'],
  ['the source', 'range(0, 8), mapAsync(() => sleep(40)), progress("rows"), forEach(() => {})'],
])('on a terminal, the line says when %s is the slower side, and is wiped at the end', (side, stages) => {
  const program = `
    import { setTimeout as sleep } from 'node:timers/promises';
    import { forEach, mapAsync, pipe, range } from 'rxflume';
    import { progress } from './examples/progress.js';
    await pipe(${stages});`;
  const { status, stderr } = runNode([...terminal, '--input-type=module', '-e', program]);
  expect([status, ...stderr.split(WIPE).slice(-2)]).toEqual([
    0,
    expect.stringMatching(`^[1-8] rows, \\d+/s, waiting for ${side} \\d+% of the time$`),
    '',
  ]);
});

test('an example draws only on a terminal, and prints the same', () => {
  const file = save('words.txt', 'one two two\n');
  const plain = runExample('word-count', [file]);
  const drawn = runNode([...terminal, 'examples/word-count/index.js', file]);
  expect([plain.stderr, drawn.stderr.endsWith(WIPE)]).toEqual(['', true]);
  expect(drawn.lines.slice(0, 4)).toEqual(plain.lines.slice(0, 4));
});
