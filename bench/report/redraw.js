// Redraws the tables and the chart from saved results: npm run bench:report
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { chart } from './chart.js';
import { sections } from './sections.js';

const [results, newest] = ['results', 'results-newest'].map((name) =>
  JSON.parse(readFileSync(`bench/${name}.json`, 'utf8')),
);

for (const filepath of ['README.md', 'docs/performance.md']) {
  const filled = readFileSync(filepath, 'utf8').replace(
    /<!-- (\w+) -->.*?<!-- \/\1 -->/gs,
    (_, name) => `<!-- ${name} -->\n\n${sections[name](results, newest)}\n\n<!-- /${name} -->`,
  );
  writeFileSync(filepath, await format(filled, { ...(await resolveConfig(filepath)), filepath }));
}
writeFileSync('docs/performance.svg', chart(results.rows));
