import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

/** A function that an entry point exports. */
export interface Entry {
  name: string;
  /** The doc comment that an editor shows for its first signature, or '' when there is none. */
  doc: string;
}

const parse = (file: string) => ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);

function docOf(node: ts.Node): string {
  const text = node.getSourceFile().text;
  const last = ts
    .getLeadingCommentRanges(text, node.pos)
    ?.filter(({ pos }) => text.startsWith('/**', pos))
    .at(-1);
  return last ? text.slice(last.pos, last.end).replace(/^\s*\* ?/gm, '') : '';
}

/** The functions and constants that a module exports, followed through re-exports. Types and classes are left out. */
export function exportsOf(file: string): Entry[] {
  const entries = parse(file).statements.flatMap((statement): Entry[] => {
    if (ts.isExportDeclaration(statement)) return reExports(file, statement);
    const exported =
      ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.[0]?.kind === ts.SyntaxKind.ExportKeyword;
    if (exported && ts.isFunctionDeclaration(statement)) return [{ name: statement.name!.text, doc: docOf(statement) }];
    if (!exported || !ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations.map(({ name }) => ({ name: name.getText(), doc: docOf(statement) }));
  });
  return entries.filter(({ name }, i) => entries.findIndex((entry) => entry.name === name) === i);
}

function reExports(file: string, { isTypeOnly, moduleSpecifier, exportClause }: ts.ExportDeclaration): Entry[] {
  if (isTypeOnly || !moduleSpecifier) return [];
  const target = join(dirname(file), (moduleSpecifier as ts.StringLiteral).text.replace(/\.js$/, '.ts'));
  const all = existsSync(target) ? exportsOf(target) : [];
  if (!exportClause || !ts.isNamedExports(exportClause)) return all;
  return exportClause.elements.flatMap(({ name, propertyName = name }) =>
    all.filter((entry) => entry.name === propertyName.text).map(({ doc }) => ({ name: name.text, doc })),
  );
}
