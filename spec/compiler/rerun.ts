import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { enableCompiler } from '../../compiler/index.js';
import { tuning } from '../../compiler/tuning.js';

const SPEC = join(__dirname, '..');
const ALWAYS = [
  /^operators\/(batch|combine|effects|errors|flatten|multicast|reduce|sources|time|transform)\/table\./,
  /^(vectors|properties)\//,
];

/**
 * Runs the tables, the vectors, the properties and `more` again, with the compiler tuned to step in early. They share
 * one file, because Jest loads the library anew for each.
 */
export function rerunCompiled(early: Partial<typeof tuning>, more: RegExp[] = []) {
  // The property tests run three times over, so these two runs are shorter.
  process.env.PROPERTY_SCALE ??= '0.4';
  Object.defineProperties(tuning, Object.getOwnPropertyDescriptors(early));
  let compiled = 0;
  enableCompiler({ onCompile: () => compiled++ });

  const files = readdirSync(SPEC, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.spec.ts') && [...ALWAYS, ...more].some((pattern) => pattern.test(file)));
  describe.each(files.sort())('%s', (file) => void jest.requireActual(join(SPEC, file)));

  test('the compiler took part', () => expect(compiled).toBeGreaterThan(0));
}
