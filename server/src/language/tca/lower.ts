import type { AstNode } from 'langium';
import { quoted, type Span } from '../../formats/problem';
import type { Formula, Game, Quantifier } from '../../model/games';
import type { Model } from '../../model/models';
import { firstIndex } from '../../util/arithmetic';
import { memoized } from '../../util/data';
import { Wording } from '../code/wording';
import type {
  AutomatonNode,
  Constant,
  DeclarationNode,
  Expression,
  FormulaNode,
  GameNode,
  MoveNode,
  TcaFile,
  Variable,
} from '../generated/ast';
import { expectationAfter } from '../query/list';
import type { QueryHost } from '../query/host';
import { lowerQuery } from '../query/lower';
import type { Lowered, Reading } from '../reader';
import { spanOf, spanOfProperty, spanOfReference } from '../reporter';
import type { SourceDeclaration, SourceQuery } from '../source';
import { checkStart } from '../start';
import { canonical, tokenIndexAt } from '../syntax/dialect';
import { ConstantEvaluator } from './evaluate';
import { tcaHost } from './host';
import { lowerAutomaton } from './lower-automaton';
import type { TcaContext } from './parts';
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

function lowerFormula(node: FormulaNode): Formula {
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

function lowerGame(node: GameNode, { evaluator, reportMissing }: TcaContext): Game {
  const natural = (expression: Expression): bigint =>
    evaluator.natural(expression, 'The numbers of a game cannot be negative.') ?? 0n;
  const target = node.members.find((member) => member.$type === 'SumTarget');
  if (!target)
    reportMissing(node, `${quoted(node.name)} needs a \`target\`: the sum that the existential player must reach.`);
  return {
    kind: 'game',
    moves: movesOf(node).map(({ player, first, second }) => ({
      player: canonical(player) as Quantifier,
      options: [natural(first), natural(second)],
    })),
    target: target ? natural(target.value) : 0n,
  };
}

function lowerModel(node: DeclarationNode, context: TcaContext): Model {
  if (node.$type === 'FormulaNode') return lowerFormula(node);
  return node.$type === 'GameNode' ? lowerGame(node, context) : lowerAutomaton(node, context);
}

function partSpans(
  node: DeclarationNode,
  nameSpan: Span,
): Pick<SourceDeclaration, 'questions' | 'expected' | 'edges' | 'locations' | 'counters'> {
  if (node.$type === 'AutomatonNode') {
    return {
      questions: membersOf(node, 'Target').map(spanOf),
      expected: membersOf(node, 'Target').map(({ expected }) => expected),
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
      : turns.flatMap((turn) => [turn, turn]);
  return { questions: [nameSpan], edges: options.map(spanOf), locations: turns.map(spanOf), counters: [] };
}

/** The `query` lines of a file. */
function queriesOf(
  reading: Reading<TcaFile>,
  hostOf: (node: AutomatonNode) => QueryHost,
  evaluator: ConstantEvaluator,
): SourceQuery[] {
  const members = declarationsOf(reading.syntax.root).flatMap((node) =>
    node.$type === 'AutomatonNode' ? membersOf(node, 'QueryMember') : [],
  );
  if (members.length === 0) return [];
  const wording = new Wording(reading.syntax.tokens);
  return members.map(({ query: node, expected, value, $container }) => {
    const [host, span] = [hostOf($container), { ...spanOf(node), start: spanOf(node).start + 'query'.length }];
    const text = wording.of(span);
    const isBounds = node.quantifier === 'bounds';
    if (isBounds && (expected ?? value))
      reading.reporter.report('type', node, 'Put what `bounds` should give in a comment: `// EXPECT:[1, 3), [7, 9]`.');
    else if (expected === 'infinity' || value ? node.measures.length !== 1 : expected && node.measures.length > 0)
      reading.reporter.report(
        'type',
        node,
        'A `sup` or `inf` of one expression can expect a number or `infinity`, and other queries `true` or `false`.',
      );
    return {
      ...{ name: host.name, text, span: spanOf(node) },
      query: lowerQuery(node, text, host, reading, wording),
      expected: isBounds
        ? expectationAfter(reading.syntax.tokens, span, node.measures.length)
        : (expected ?? (value && evaluator.expression(value)?.toString())),
    };
  });
}

export function lowerTca(reading: Reading<TcaFile>): Lowered {
  const { syntax, reporter, overrides } = reading;
  const { root, skipped, tokens } = syntax;
  const evaluator = new ConstantEvaluator(reporter);
  const skipAfter = (offset: number): Span | undefined =>
    skipped.at(firstIndex(skipped.length, (index) => skipped[index].end > offset));
  const isCutShort = (node: AstNode): boolean => {
    const { end } = spanOf(node);
    const skip = skipAfter(end);
    return skip !== undefined && skip.start <= tokens[tokenIndexAt(tokens, end)].startOffset;
  };
  const isComplete = (node: AstNode): boolean => (skipAfter(spanOf(node).start)?.start ?? Infinity) >= spanOf(node).end;
  const reportMissing: TcaContext['reportMissing'] = (node, message, fixes) => {
    if (isComplete(node)) reporter.report('syntax', spanOfProperty(node, 'name'), message, fixes);
  };
  const context: TcaContext = { reporter, evaluator, isCutShort, isComplete, reportMissing, expandedTests: 0 };
  const nodes = declarationsOf(root);
  const checked = nodes.map((node) => !reporter.hasErrorIn(spanOf(node)));
  // A declaration that uses a constant whose text is broken, or that is declared twice, must not be solved.
  const names = new Map<string, Constant>();
  for (const constant of constantsOf(root)) {
    const [first, replaced] = [names.get(constant.name), overrides.valueFor(constant.name, 'int')];
    if (replaced !== undefined) evaluator.replace(constant, replaced);
    if (first || isCutShort(constant)) evaluator.distrust(first ?? constant);
    names.set(constant.name, first ?? constant);
  }
  for (const constant of constantsOf(root)) evaluator.constant(constant);

  const declarations = nodes.map((node, index): SourceDeclaration => {
    const { name, source } = node;
    const [span, nameSpan] = [spanOf(node), spanOfProperty(node, 'name')];
    const errorsBefore = reporter.errorCount;
    if (source) reporter.resolve(source, 'declaration', () => nodes.map((declared) => declared.name));
    const model = lowerModel(node, context);
    const isValid = isComplete(node) && checked[index] && reporter.errorCount === errorsBefore;
    return {
      ...{ name, kind: model.kind, span, nameSpan, fromSpan: source && spanOfReference(source) },
      declaration: isValid ? { name, model, ...(source && { from: source.$refText }) } : undefined,
      ...partSpans(node, nameSpan),
    };
  });
  for (const declaration of declarations) checkStart(declaration, reporter);
  const evaluate = (expression: Expression): bigint | undefined => evaluator.expression(expression);
  const hostOf = memoized((node: AutomatonNode) =>
    tcaHost(node, evaluator, declarations[nodes.indexOf(node)].declaration !== undefined),
  );
  const hosts = (): QueryHost[] => nodes.filter((node) => node.$type === 'AutomatonNode').map(hostOf);
  return { declarations, evaluate, hosts, queries: queriesOf(reading, hostOf, evaluator) };
}
