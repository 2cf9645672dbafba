import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

// The build renames every property with one of these names, so none may be part of a contract with outside code.
const names = new Set<string>(JSON.parse(readFileSync('scripts/internal-names.json', 'utf8')));

const isOurs = (node: ts.Node) => !node.getSourceFile().fileName.includes('node_modules');

function where(node: ts.Node) {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${node.getText()} at ${relative('.', file.fileName)}:${line + 1}`;
}

function eachNode(root: ts.Node, visit: (node: ts.Node) => void) {
  visit(root);
  root.forEachChild((child) => eachNode(child, visit));
}

const { options, fileNames } = ts.parseJsonConfigFileContent(
  ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
  ts.sys,
  '.',
);

test('no shortened name is a member of a public type', () => {
  const entries = readFileSync('package.json', 'utf8').match(/(?<=")\.\/dist\/esm\/[^"]+\.d\.ts/g)!;
  const program = ts.createProgram(entries, { ...options, types: [] });
  const checker = program.getTypeChecker();
  const reached = new Set<ts.Node>();
  const reach = (symbol?: ts.Symbol) => {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) if (isOurs(declaration)) reached.add(declaration);
  };
  for (const entry of entries) {
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!).forEach(reach);
  }
  const clashes = new Set<string>();
  for (const declaration of reached) {
    eachNode(declaration, (node) => {
      if (!ts.isIdentifier(node)) return;
      const { parent } = node;
      if (!((ts.isTypeElement(parent) || ts.isClassElement(parent)) && parent.name === node)) {
        reach(checker.getSymbolAtLocation(node));
      } else if (names.has(node.text) && !(ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Private)) {
        clashes.add(where(node));
      }
    });
  }
  expect(reached.size).toBeGreaterThan(200);
  expect([...clashes]).toEqual([]);
});

test("no shortened name is the platform's, is untyped, or is reached by a string", () => {
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const clashes: string[] = [];

  /** The type whose member a name stands for, if it stands for one. */
  const ownerOf = (name: ts.Node, parent = name.parent) => {
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
      return checker.getTypeAtLocation(parent.expression);
    }
    if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
      return (parent.propertyName ?? parent.name) === name ? checker.getTypeAtLocation(parent.parent) : undefined;
    }
    if (ts.isObjectLiteralElement(parent) && parent.name === name && ts.isObjectLiteralExpression(parent.parent)) {
      return checker.getContextualType(parent.parent);
    }
  };
  const isKey = (text: ts.Node, parent = text.parent) =>
    ts.isElementAccessExpression(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword);

  for (const file of fileNames) {
    eachNode(program.getSourceFile(file)!, (node) => {
      if (ts.isStringLiteral(node) && names.has(node.text) && isKey(node)) clashes.push(where(node));
      const owner = ts.isIdentifier(node) && names.has(node.text) && ownerOf(node);
      if (!owner) return;
      const members = (owner.isUnion() ? owner.types : [owner]).map((type) => type.getProperty(node.getText()));
      const foreign = members.some((member) => member?.declarations?.some((declaration) => !isOurs(declaration)));
      if (foreign || owner.flags & ts.TypeFlags.Any) clashes.push(where(node));
    });
  }
  expect(clashes).toEqual([]);
}, 60_000);
