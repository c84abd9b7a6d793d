// Prints the table in docs/proofs.md of how much code each form of evidence trusts.
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';
import { root } from './root.mjs';

/** Each row, and the functions to which `checkVerdict` hands that form of evidence. */
const FORMS = {
  'A run': ['checkWitnesses', 'checkRun'],
  'The runs of `bounds`': ['checkWitnesses', 'checkRun', 'checkIntervals'],
  'A strategy': ['checkWitnesses', 'replayStrategy'],
  Zones: ['checkZones'],
  'Zones, with dead variables': ['checkedForgetting', 'checkZones'],
  'Zones, with symmetry': ['checkSymmetricZones', 'checkZones'],
  'Time slices': ['checkSlices'],
  'The clock difference': ['checkDifference'],
  'One counter': ['checkCounterProof'],
  Stacks: ['checkStackProof'],
  'The `from` links, without the evidence at their source': ['checkSource'],
};
const SOURCE = join(root, 'server', 'src');

const isType = (node) =>
  typescript.isInterfaceDeclaration(node) ||
  typescript.isTypeAliasDeclaration(node) ||
  typescript.isPartOfTypeNode(node);

function statementOf(node) {
  while (node.parent && !typescript.isSourceFile(node.parent)) node = node.parent;
  return node;
}

/** The top-level statements whose values this one names. */
function usedBy(statement, checker) {
  const used = new Set();
  const visit = (node) => {
    if (isType(node)) return;
    if (typescript.isIdentifier(node)) {
      const symbol = typescript.isShorthandPropertyAssignment(node.parent)
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
      const target = symbol?.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const declaration = target?.valueDeclaration;
      // A member counts with its class, wherever that is constructed.
      if (declaration && !(target.flags & typescript.SymbolFlags.ClassMember)) used.add(statementOf(declaration));
    }
    typescript.forEachChild(node, visit);
  };
  visit(statement);
  return used;
}

const codeLines = (statement) =>
  statement
    .getText()
    .split('\n')
    .filter((line) => !/^\s*($|\/\/|\/\*|\*)/.test(line)).length;

/** For each form: the lines of the functions, classes and constants that its check can reach, and their layers. */
export function trustedCode() {
  const entry = join(SOURCE, 'check', 'check.ts');
  const program = typescript.createProgram([entry], {
    noLib: true,
    types: [],
    moduleResolution: typescript.ModuleResolutionKind.Bundler,
  });
  const statements = program.getSourceFiles().flatMap((file) => [...file.statements]);
  const uses = new Map(statements.map((statement) => [statement, usedBy(statement, program.getTypeChecker())]));
  const named = (name) => {
    const found = statements.filter((statement) => statement.name?.text === name);
    if (found.length !== 1) throw new Error(`The checker has ${found.length} functions called ${name}.`);
    return found[0];
  };
  const allCheckers = Object.values(FORMS).flat().map(named);
  return Object.entries(FORMS).map(([form, names]) => {
    const reached = new Set(['checkVerdict', ...names].map(named));
    for (const statement of reached)
      for (const used of uses.get(statement) ?? []) if (!allCheckers.includes(used)) reached.add(used);
    const layerOf = (statement) => relative(SOURCE, statement.getSourceFile().fileName).split(/[\\/]/)[0];
    const lines = [...reached].reduce((sum, statement) => sum + codeLines(statement), 0);
    return { form, lines, layers: new Set([...reached].map(layerOf)) };
  });
}

export const tableOf = (forms) =>
  [
    '| Evidence | Trusted lines |',
    '|---|---|',
    ...forms.map(({ form, lines }) => `| ${form} | ${(Math.ceil(lines / 100) * 100).toLocaleString('en')} |`),
  ].join('\n');

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(tableOf(trustedCode()));
