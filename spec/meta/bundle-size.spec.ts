import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

function bundle(contents: string) {
  const stdin = { contents, resolveDir: process.cwd() };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0]!.text;
}

const size = (program: string) => gzipSync(bundle(program), { level: 9 }).length;

test.each([
  {
    limit: 3300,
    ours: 'pipe(range(0, 10), map((x) => x * 2), filter((x) => x > 2), toList())',
    theirs: 'range(0, 10).pipe(map((x) => x * 2), filter((x) => x > 2), toArray())',
  },
  {
    limit: 5700,
    ours: 'pipe(range(0, 10), flatMap((x) => just(x)), toList())',
    theirs: 'range(0, 10).pipe(mergeMap((x) => of(x)), toArray())',
  },
])('$ours costs at most $limit bytes, and no more than on RxJS', ({ limit, ours, theirs }) => {
  const program = (from: string, code: string) =>
    `import { ${[...new Set(code.match(/(?<!\.)\b\w+(?=\()/g))]} } from '${from}'; ${code}.subscribe(console.log)`;
  expect(size(program('rxflume', ours))).toBeLessThanOrEqual(Math.min(limit, size(program('rxjs', theirs))));
});

test.each(['rxflume', 'rxflume/operators', 'rxflume/schedulers', 'rxflume/testing'])(
  'what is not used of %s is dropped',
  (entry) => expect(bundle(`import * as unused from '${entry}';`)).toBe(''),
);
