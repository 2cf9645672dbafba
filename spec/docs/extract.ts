import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

/** A fenced block of TypeScript or JavaScript. */
export interface Example {
  /** The page or source file that holds it. */
  file: string;
  /** The line of its opening fence. */
  line: number;
  language: 'ts' | 'js';
  code: string;
  /** False for a fence marked `no-run`. */
  runs: boolean;
}

const filesIn = (folder: string, ending: string, recursive: boolean) =>
  readdirSync(join(ROOT, folder), { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

export const PAGES = [...filesIn('.', '.md', false), ...filesIn('docs', '.md', false)];
export const SOURCES = ['src', 'schedulers', 'operators', 'inspect'].flatMap((folder) => filesIn(folder, '.ts', true));

export const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');

/** Finds the examples in Markdown or in doc comments. A fence's margin, such as ` * `, is taken off its lines. */
export function examplesIn(file: string, text: string): Example[] {
  const fences = text.matchAll(/^([ *]*)```(ts|js|typescript|javascript)\b(.*)\n([^]*?)^\1```$/gm);
  return [...fences].map(({ 1: margin, 2: language, 3: flags, 4: body, index }) => ({
    file,
    line: text.slice(0, index).split('\n').length,
    language: language.startsWith('t') ? 'ts' : 'js',
    code: body.replace(/^.*$/gm, (line) => line.slice(margin.length)),
    runs: flags.trim() !== 'no-run',
  }));
}

/** The output that an example shows: each `//` comment is one line. The parser tells them from a `//` in a string. */
export function shownOutput({ code }: Example): string {
  const lines = new Map<number, string>();
  const visit = (node: ts.Node) => {
    if (!ts.isToken(node)) return node.getChildren().forEach(visit);
    const before = [ts.getTrailingCommentRanges(code, node.pos), ts.getLeadingCommentRanges(code, node.pos)];
    for (const { kind, pos, end } of before.flatMap((comments) => comments ?? [])) {
      if (kind === ts.SyntaxKind.SingleLineCommentTrivia) lines.set(pos, code.slice(pos, end).replace(/^\/\/ ?/, ''));
    }
  };
  visit(ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true));
  return [...lines.values()].map((line) => `${line}\n`).join('');
}
