import { join } from 'node:path';
import { exportsOf } from '../meta/catalogue.js';
import { PAGES, read, ROOT, SOURCES } from './extract.js';
import { deadLinksIn, found, linksIn, proseOf } from './links.js';

test('the table of error codes has exactly those of the source', () => {
  const codes = new Set(SOURCES.flatMap((file) => found(read(file), /['"`](ERR_[A-Z_]+)['"`]/g)));
  // Node's code, which users get as ERR_THREAD_OUT_OF_MEMORY.
  codes.delete('ERR_WORKER_OUT_OF_MEMORY');
  expect(found(read('docs/errors.md'), /^\| `(ERR_\w+)`/gm).sort()).toEqual([...codes].sort());
});

test('the manual names every operator, outside the pages for those who migrate', () => {
  const pages = PAGES.filter((page) => !page.includes('from-'));
  const named = new Set(pages.flatMap((page) => found(proseOf(join(ROOT, page)), /`(\w+)[`(]/g)));
  const operators = ['', 'node', 'threads', 'redis', 'rxjs'].flatMap((entry) =>
    exportsOf(join(ROOT, 'operators', entry, 'index.ts')),
  );
  expect(operators.map(({ name }) => name).filter((name) => !named.has(name))).toEqual([]);
});

test.each(PAGES)('the links in %s lead to files and headings that exist', (page) => {
  expect(deadLinksIn(join(ROOT, page))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksIn(join(ROOT, 'README.md'));
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([]);
});
