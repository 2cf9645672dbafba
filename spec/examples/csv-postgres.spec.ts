import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { runExample, runNode, scratchFiles } from './run-example.js';

const save = scratchFiles();
/** Set it to the URL of a scratch server to test that in place of PGlite. */
const database = process.env.RXFLUME_TEST_POSTGRES ?? join(dirname(save('empty', '')), 'database');
const options = ['--database', database, '--table', `spec "${Date.now()}"`];
const lastLine = (stderr: string) => stderr.trimEnd().split('\r').at(-1);

// These share a table, which each can create only if those before it have left nothing behind.
describe('in one table', () => {
  test('Ctrl-C rolls back what was stored', async () => {
    const child = spawn(process.execPath, [join(__dirname, '../../examples/csv-postgres/index.js'), '-', ...options]);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdin.write('a,b\n'.repeat(1200));
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(stderr).toMatch(/^(stored \d+ rows\r)+interrupted: rolled back\n$/);
  }, 60_000);

  test('so does a bad row, which is named', () => {
    const file = save('bad.csv', `${'a,b\n'.repeat(1200)}1,2,3\n`);
    const { status, lines, stderr } = runExample('csv-postgres', [file, ...options]);
    expect({ status, lines }).toEqual({ status: 1, lines: [] });
    expect(stderr).toMatch(/^(stored \d+ rows\r)+csv-postgres: line 1201: 3 fields, but the header has 2/);
  });

  test('the sample comes back whole and in order', () => {
    const { status, lines, stderr } = runExample('csv-postgres', options);
    const rows = Array.from(
      { length: 1200 },
      (_, i) => `${i + 1},"Zoë ""${i + 1}"", Ltd",${((i + 1) * 1.25).toFixed(2)}`,
    );
    expect({ status, lines }).toEqual({ status: 0, lines: ['id,name,amount', ...rows] });
    expect(lastLine(stderr)).toMatch(/^committed 1200 rows/);
  });

  test('it was committed, and is not overwritten', () => {
    const { status, stderr } = runExample('csv-postgres', options);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/already exists\n$/) });
  });
});

test('the parser reads CSV as spreadsheets and people write it, or names the line and the fault', () => {
  const plain = [
    ['a', 'b'],
    ['1', 'é'],
  ];
  const cases: [string, string[][] | RegExp][] = [
    ['\ufeffa,b\r\n1,é', plain],
    ['\na;b\n;\n\n1;é\n', plain],
    ['a\tb\n1\té\n', plain],
    ['sep=:\na:b\n1:é\n', plain],
    ['"a", "b" \n"1","é"\n', plain],
    [
      '"a;",b\n"x\r\n\r\n""y""",5" nail\n1,',
      [
        ['a;', 'b'],
        ['x\n\n"y"', '5" nail'],
        ['1', ''],
      ],
    ],
    ['a, b\n1, é\n', plain],
    ['a,b,\n1,é,\n', plain],
    ['a,b,\n1,é,x\n', /^line 2: 3 fields/],
    ['a,b\n1,\0\n', /^line 2: a NUL/],
    ['Title\na,b\n', /^line 2: 2 fields, but the header has 1/],
    ['a,b\n1,"2\n3,4\n', /^line 2: a quote is never closed/],
    ['a,b\n1,"2"x\n', /^line 2: "x" follows a closing quote/],
    ['a,b;c\n', /^line 1: .*--delimiter/],
    ['\n', /no header/],
  ];
  const script = `
    import { just, map, pipe, toList, toPromise } from 'rxflume';
    import { parseCsv } from './examples/csv-postgres/csv.js';
    for (const text of JSON.parse(process.argv[1])) {
      const rows = pipe(just(Buffer.from(text)), parseCsv(), map(({ fields }) => fields), toList(), toPromise());
      console.log(JSON.stringify(await rows.catch((error) => error.message)));
    }`;
  const { lines } = runNode(['--input-type=module', '-e', script, JSON.stringify(cases.map(([text]) => text))]);
  expect(lines.map((line) => JSON.parse(line))).toEqual(
    cases.map(([, expected]) => (expected instanceof RegExp ? expect.stringMatching(expected) : expected)),
  );
});
