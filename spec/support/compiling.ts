import { enableCompiler } from '../../compiler/index.js';
import { tuning } from '../../compiler/tuning.js';

declare const COMPILE_FROM: 'the first item' | 'a random item';

// The property tests run three times over, so these two runs are shorter.
process.env.PROPERTY_SCALE ??= '0.4';

let seed = 1;
const random = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;

Object.assign(tuning, { probe: 0, hot: 0, hotShape: 0 });
if (COMPILE_FROM === 'a random item') {
  Object.defineProperties(tuning, {
    probe: { get: () => 1 + random(4) },
    // Short streams then mostly keep their stages.
    hotShape: { get: () => random(400) + 20 },
  });
}
enableCompiler();
