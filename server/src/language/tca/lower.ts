import type { AstNode } from 'langium';
import { quoted, type Span } from '../../formats/problem';
import type { Formula, Game, Quantifier } from '../../model/contests';
import type { Model } from '../../model/models';
import { firstIndex } from '../../util/arithmetic';
import type {
  Constant,
  DeclarationNode,
  Expression,
  FormulaNode,
  GameNode,
  MoveNode,
  TcaFile,
  Variable,
} from '../generated/ast';
import { Reporter, spanOf, spanOfProperty, spanOfReference } from '../reporter';
import { parse } from '../services';
import type { SourceDeclaration, SourceFile } from '../source';
import { checkStart } from '../start';
import { canonical } from '../syntax/dialect';
import { Evaluator } from './evaluate';
import { lowerAutomaton } from './lower-automaton';
import type { Lowering } from './parts';
import {
  constantsOf,
  declarationsOf,
  freeVariablesOf,
  locationsOf,
  membersOf,
  quantifiedOf,
  registersOf,
} from './scope';

const variablesOf = (node: FormulaNode): Variable[] => [...freeVariablesOf(node), ...quantifiedOf(node)];
const movesOf = (node: GameNode): MoveNode[] => node.members.filter((member) => member.$type === 'MoveNode');

function lowerFormula(node: FormulaNode, { reporter }: Lowering): Formula {
  reporter.checkDistinct(quantifiedOf(node), 'a quantified variable');
  const variables = variablesOf(node);
  const literalOf = new Map(variables.map(({ name }, index) => [name, index + 1]));
  return {
    kind: 'formula',
    variables: variables.map(({ name, $container }) => ({
      name,
      quantifier: canonical($container.quantifier ?? 'exists') as Quantifier,
    })),
    clauses: node.members
      .filter((member) => member.$type === 'ClauseNode')
      .map(({ literals }) =>
        literals.map(({ negated, variable }) => (negated ? -1 : 1) * (literalOf.get(variable.$refText) ?? 0)),
      ),
  };
}

function lowerGame(node: GameNode, { reporter, evaluator }: Lowering, isComplete: boolean): Game {
  const natural = (expression: Expression): bigint => {
    const value = evaluator.expression(expression) ?? 0n;
    if (value < 0n) reporter.report('out-of-range', spanOf(expression), 'The numbers of a game cannot be negative.');
    return value;
  };
  const [target, second] = node.members.filter((member) => member.$type === 'SumTarget');
  if (second) reporter.report('duplicate', spanOf(second), 'There is already a target, and a game has only one.');
  if (!target && isComplete) {
    reporter.report(
      'syntax',
      spanOfProperty(node, 'name'),
      `${quoted(node.name)} needs a \`target\`: the sum that the existential player must reach.`,
    );
  }
  return {
    kind: 'game',
    moves: movesOf(node).map(({ player, first, second }) => ({
      player: canonical(player) as Quantifier,
      options: [natural(first), natural(second)],
    })),
    target: target ? natural(target.value) : 0n,
  };
}

function lowerModel(node: DeclarationNode, lowering: Lowering, isComplete: boolean): Model {
  if (node.$type === 'FormulaNode') return lowerFormula(node, lowering);
  return node.$type === 'GameNode' ? lowerGame(node, lowering, isComplete) : lowerAutomaton(node, lowering, isComplete);
}

function partSpans(
  node: DeclarationNode,
  nameSpan: Span,
): Pick<SourceDeclaration, 'questions' | 'edges' | 'locations' | 'counters'> {
  if (node.$type === 'AutomatonNode') {
    return {
      questions: membersOf(node, 'Target').map(spanOf),
      edges: membersOf(node, 'Transition').map(spanOf),
      locations: locationsOf(node).map(spanOf),
      counters: registersOf(node).map((register) => ({
        name: spanOfProperty(register, 'name'),
        bound: register.bound && spanOf(register.bound),
      })),
    };
  }
  const turns: AstNode[] = node.$type === 'GameNode' ? movesOf(node) : variablesOf(node);
  const options: AstNode[] =
    node.$type === 'GameNode'
      ? movesOf(node).flatMap(({ first, second }) => [first, second])
      : turns.flatMap((own) => [own, own]);
  return { questions: [nameSpan], edges: options.map(spanOf), locations: turns.map(spanOf), counters: [] };
}

export function readTca(text: string): SourceFile {
  const syntax = parse<TcaFile>('twoclock', text);
  const { root, skipped, tokens } = syntax;
  const reporter = new Reporter(syntax);
  const evaluator = new Evaluator(reporter);
  const skipAfter = (offset: number): Span | undefined =>
    skipped.at(firstIndex(skipped.length, (index) => skipped[index].end > offset));
  const isCutShort = (node: AstNode): boolean => {
    const { end } = spanOf(node);
    const skip = skipAfter(end);
    return (
      skip !== undefined &&
      skip.start <= tokens[firstIndex(tokens.length, (index) => tokens[index].startOffset >= end)].startOffset
    );
  };
  const lowering: Lowering = { reporter, evaluator, isCutShort, expandedTests: 0 };
  const nodes = declarationsOf(root);
  reporter.checkDistinct(constantsOf(root), 'a constant');
  reporter.checkDistinct(nodes, 'a declaration');
  // A declaration that uses a constant whose text is broken, or that is declared twice, must not be solved.
  const names = new Map<string, Constant>();
  for (const constant of constantsOf(root)) {
    const first = names.get(constant.name);
    if (first || isCutShort(constant)) evaluator.distrust(first ?? constant);
    names.set(constant.name, first ?? constant);
  }
  for (const constant of constantsOf(root)) evaluator.constant(constant);

  const seen = new Set<string>();
  const declarations = nodes.map((node): SourceDeclaration => {
    const { name, source } = node;
    const [span, nameSpan] = [spanOf(node), spanOfProperty(node, 'name')];
    const isComplete = (skipAfter(span.start)?.start ?? Infinity) >= span.end;
    const errorsBefore = reporter.errorCount;
    if (source) reporter.resolve(source, 'declaration', () => nodes.map((own) => own.name));
    const model = lowerModel(node, lowering, isComplete);
    const isValid = isComplete && reporter.errorCount === errorsBefore && !seen.has(name);
    seen.add(name);
    return {
      ...{ name, kind: model.kind, span, nameSpan, fromSpan: source && spanOfReference(source) },
      declaration: isValid ? { name, model, ...(source && { from: source.$refText }) } : undefined,
      ...partSpans(node, nameSpan),
    };
  });
  for (const declaration of declarations) checkStart(declaration, reporter);
  const evaluate = (expression: Expression): bigint | undefined => evaluator.expression(expression);
  return { language: 'twoclock', text, problems: [...reporter.problems], declarations, syntax, evaluate };
}
