import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './catalogue.js';

const NO_STREAM = 'return a stream, a promise or an array; for a plain value, use map';
const MANY = 'for many items, put toList(), first() or last() before it, or use forEach';

const MISTAKES = [
  ['pipe(range(1, 3), flatMap((n) => n * 2))', NO_STREAM],
  ['range(1, 3).pipe(concatMap((n) => { console.log(n); }))', NO_STREAM],
  ['range(1, 3).pipe(switchMap((n) => ({ n })))', NO_STREAM],
  ['range(1, 3).pipe(mergeMap((n) => `${n}`))', NO_STREAM],
  ['range(1, 3).pipe(catchError(() => null))', NO_STREAM],
  ['defer(() => 1)', NO_STREAM],
  ['pipe(range(1, 3), toPromise())', MANY],
  ['range(1, 3).pipe(toPromise())', MANY],
  ['range(1, 3).pipe(getSync())', MANY],
];

test("the compiler's message says what to do about the commonest mistakes", () => {
  const names = 'catchError, concatMap, defer, flatMap, getSync, mergeMap, pipe, range, switchMap, toPromise';
  const text = [...MISTAKES.map(([code]) => `${code};`), `import { ${names} } from 'rxflume';`].join('\n');
  const path = join(ROOT, 'mistakes.ts');
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    rootDir: ROOT,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === path ? text : ts.sys.readFile(file));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path)!;

  const said = MISTAKES.map(() => '');
  for (const { start, messageText } of program.getSemanticDiagnostics(file)) {
    said[file.getLineAndCharacterOfPosition(start!).line] += ts.flattenDiagnosticMessageText(messageText, '\n');
  }
  expect(said).toEqual(MISTAKES.map(([, hint]) => expect.stringContaining(hint)));
}, 30_000);
