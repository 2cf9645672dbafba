// The built package, as Node and bundlers load it.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';

/** A stack frame of generated code is named after it. */
const PROGRAM = `import { getSync, last, map, pipe, range } from 'rxflume';
  const caller = (x) => (x < 49_999 ? x : new Error().stack.includes('rxflume-compiled'));
  console.log(pipe(range(0, 50_000), map(caller), last(), getSync()));`;

async function run(program: string, ...flags: string[]) {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    ...flags,
    '--input-type=module',
    '-e',
    program,
  ]);
  return (stdout + stderr).trim();
}

test('on Node it is on by default', async () => {
  expect(await run(PROGRAM)).toBe('true');
});

test('disableCompiler turns it off', async () => {
  expect(await run(`import { disableCompiler } from 'rxflume/compiler'; disableCompiler(); ${PROGRAM}`)).toBe('false');
});

test('where code generation is forbidden, it falls back and says nothing', async () => {
  expect(await run(PROGRAM, '--disallow-code-generation-from-strings')).toBe('false');
});

test.each([
  ['browser', "export * from 'rxflume';", false],
  ['neutral', "export * from 'rxflume';", false],
  ['browser', "export * from 'rxflume/compiler';", true],
  ['node', "export { range } from 'rxflume';", true],
] as const)('a %s bundle of %s has the compiler: %s', (platform, contents, expected) => {
  const stdin = { contents, resolveDir: process.cwd() };
  const { text } = buildSync({ stdin, platform, bundle: true, minify: true, format: 'esm', write: false })
    .outputFiles[0]!;
  expect([/\b(Function|eval)\(/.test(text), text.includes('catch (error)')]).toEqual([expected, expected]);
});
