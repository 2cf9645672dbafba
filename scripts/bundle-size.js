// Prints what two small programs cost in a browser, minified and gzipped, and fails when one is over its budget.
import { gzipSync } from 'node:zlib';
import { bundleEveryWay } from './bundlers.js';

const PROGRAMS = [
  {
    budget: 4800,
    imports: 'range, map, filter, toList',
    stages: 'range(0, 10), map((x) => x * 2), filter((x) => x > 2), toList()',
  },
  {
    budget: 10_400,
    imports: 'range, flatMap, just, toList',
    stages: 'range(0, 10), flatMap((x) => just(x)), toList()',
  },
];

const table = {};
for (const { budget, imports, stages } of PROGRAMS) {
  const bundles = await bundleEveryWay(
    `import { pipe, ${imports} } from 'rxflume'; pipe(${stages}).subscribe(console.log);`,
  );
  table[imports] = { budget };
  for (const [bundler, code] of Object.entries(bundles)) {
    const bytes = gzipSync(code, { level: 9 }).length;
    table[imports][bundler] = bytes;
    if (bytes <= budget) continue;
    console.error(`${imports}: ${bytes - budget} bytes over budget under ${bundler}`);
    process.exitCode = 1;
  }
}
console.table(table);
