import { readFileSync } from 'node:fs';
import { transform } from 'esbuild';

/** Members that only the library touches, the most used first. A test proves that none is public or the platform's. */
const NAMES = JSON.parse(readFileSync(new URL('internal-names.json', import.meta.url), 'utf8'));
const LETTERS = 'tesniroalcudhpfmbgwyvkxjqzESONITRACDLMPFUBGHVWYKXJQZ$_';

const shortName = (i) =>
  LETTERS[i % LETTERS.length] + (i < LETTERS.length ? '' : LETTERS[Math.floor(i / LETTERS.length)]);

/** A Rollup plugin that shortens internal member names, which users' minifiers cannot. Source maps keep the real ones. */
export const shorten = {
  name: 'shorten',
  transform: (code, sourcefile) =>
    transform(code, {
      sourcefile,
      sourcemap: true,
      mangleProps: new RegExp(`^(${NAMES.join('|')})$`),
      mangleCache: Object.fromEntries(NAMES.map((name, i) => [name, shortName(i)])),
    }),
};
