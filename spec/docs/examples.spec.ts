import { check } from './check.js';
import { examplesIn, PAGES, read, SOURCES, type Example } from './extract.js';

const examples = [...PAGES, ...SOURCES].flatMap((file) => examplesIn(file, read(file)));

/** Wrong on purpose: the fence's language, the code, and the fault that must be found. */
const MISTAKES: Record<string, [string, string, RegExp]> = {
  'a wrong type': ['ts', `import { take } from 'rxflume';\ntake('1' as string);`, /TS2345/],
  'a loose type in JavaScript': ['js', 'export default (x) => x;', /TS7006/],
  'a wrong type in an example that is not run': ['ts no-run', 'export const x: number = null;', /TS2322/],
  'wrong output': ['ts', `console.log('a://b'); // a://c`, /shows "a:\/\/c\\n" but prints "a:\/\/b\\n"/],
  'late output that is not shown': ['ts', 'setTimeout(() => console.log(1), 20);', /shows "" but prints "1\\n"/],
  'an unhandled error': ['ts', `import { throwError } from 'rxflume';\nthrowError(() => 'boom').subscribe();`, /boom/],
  'an await that never settles': ['ts', 'await new Promise(() => {});', /never settled/],
};
const mistakes = Object.entries(MISTAKES).map(([name, [language, code, fault]], i) => {
  const [example] = examplesIn(`mistake-${i}`, `\`\`\`${language}\n${code}\n\`\`\``);
  return { name, example, fault };
});

let faults: Map<Example, string[]>;

beforeAll(() => {
  faults = check([...examples, ...mistakes.map(({ example }) => example)]);
}, 300_000);

test.each(examples)('$file:$line compiles, and prints what it shows', (example) => {
  expect(faults.get(example)).toEqual([]);
});

test.each(mistakes)('the check finds $name', ({ example, fault }) => {
  expect(faults.get(example)).toContainEqual(expect.stringMatching(fault));
});

test('every @example tag has an example that is checked', () => {
  const count = (file: string) => read(file).split('@example').length - 1;
  expect(SOURCES.filter((file) => examplesIn(file, read(file)).length < count(file))).toEqual([]);
});
