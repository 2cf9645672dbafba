import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const found = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]);

/** A page without its blocks of code. */
export const proseOf = (path: string): string => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '');

const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** The page's links and pictures, but for those on the web. */
export const linksIn = (page: string): string[] =>
  found(proseOf(page).replace(/`[^`]*`/g, ''), /\]\((?!https?:)([^)]+)\)/g);

/** The links of a page whose file or heading does not exist. */
export function deadLinksIn(page: string): string[] {
  return linksIn(page).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(target)) return true;
    return !!anchor && !found(proseOf(target), /^#+ (.*)/gm).some((heading) => anchorOf(heading) === anchor);
  });
}
