import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exportsOf } from '../meta/catalogue.js';
import { PAGES, read, ROOT, SOURCES } from './extract.js';

const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);
const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');

test('the table of error codes has exactly those of the source', () => {
  const codes = new Set(SOURCES.flatMap((file) => found(read(file), /['"`](ERR_[A-Z_]+)['"`]/g)));
  // Node's code, which users get as ERR_THREAD_OUT_OF_MEMORY.
  codes.delete('ERR_WORKER_OUT_OF_MEMORY');
  expect(found(read('docs/errors.md'), /^\| `(ERR_\w+)`/gm).sort()).toEqual([...codes].sort());
});

test('the manual names every operator, outside the pages for those who migrate', () => {
  const pages = PAGES.filter((page) => !page.includes('from-'));
  const named = new Set(pages.flatMap((page) => found(prose(page), /`(\w+)[`(]/g)));
  const operators = ['', 'node', 'threads', 'redis', 'rxjs'].flatMap((entry) =>
    exportsOf(join(ROOT, 'operators', entry, 'index.ts')),
  );
  expect(operators.map(({ name }) => name).filter((name) => !named.has(name))).toEqual([]);
});

test.each(PAGES)('the links in %s lead to files and headings that exist', (page) => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const leadsSomewhere = (link: string) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return false;
    return (
      !anchor ||
      found(prose(target), /^#+ (.*)/gm)
        .map(anchorOf)
        .includes(anchor)
    );
  };
  const links = found(prose(page).replace(/`[^`]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});
