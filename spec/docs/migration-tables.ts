import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The code in the first two cells of a table row. */
export interface Row {
  theirs: string[];
  ours: string[];
}

export const readPage = (name: string) => readFileSync(join(__dirname, '../../docs', name), 'utf8');

export const spansOf = (text: string) =>
  [...text.replace(/```[^]*?```/g, '').matchAll(/`([^`]+)`/g)].map(([, code]) => code);

export function rowsOf(page: string): Row[] {
  const cells = [...page.matchAll(/^\|(.*?)\|(.*?)\|/gm)];
  return cells.map(([, theirs, ours]) => ({ theirs: spansOf(theirs), ours: spansOf(ours) }));
}

/** The names in the list under "The same". */
export const sameNamesOf = (page: string) => spansOf(/## The same\n([^#]*)/.exec(page)![1]).flatMap(namesIn);

/** The variables that code refers to: no strings, members or keys. */
export const namesIn = (code: string): string[] =>
  code.replace(/'[^']*'/g, '').match(/(?<![\w$]|(?<!\.\.)\.)[A-Za-z]\w*\b(?!:)/g) ?? [];
