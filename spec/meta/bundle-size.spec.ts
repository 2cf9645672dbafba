import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

function bundle(contents: string) {
  const stdin = { contents, resolveDir: process.cwd() };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0]!.text;
}

const size = (program: string) => gzipSync(bundle(program), { level: 9 }).length;

test.each([
  {
    limit: 4800,
    ours: 'pipe(range(0, 10), map((x) => x * 2), filter((x) => x > 2), toList())',
  },
  {
    limit: 8000,
    ours: 'pipe(range(0, 10), flatMap((x) => just(x)), toList())',
  },
])('$ours costs at most $limit bytes', ({ limit, ours }) => {
  const program = (from: string, code: string) =>
    `import { ${[...new Set(code.match(/(?<!\.)\b\w+(?=\()/g))]} } from '${from}'; ${code}.subscribe(console.log)`;
  expect(size(program('rxflume', ours))).toBeLessThanOrEqual(limit);
});

test.each(['rxflume', 'rxflume/operators', 'rxflume/schedulers', 'rxflume/testing'])(
  'what is not used of %s is dropped',
  (entry) => expect(bundle(`import * as unused from '${entry}';`)).toBe(''),
);
