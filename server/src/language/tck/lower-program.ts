import { AstUtils, type AstNode } from 'langium';
import { quoted, type Span } from '../../formats/problem';
import { MIRRORED, type Comparison } from '../../model/constraint';
import type { Condition } from '../../model/network';
import { constant, type Access, type Operator, type Predicate, type Statement, type Term } from '../../model/program';
import { constantValue } from '../../semantics/network/operators';
import { LIMITS, grouped } from '../../util/limits';
import {
  isCell,
  type Block,
  type Cell,
  type Local,
  type TckExpression,
  type TckOperand,
  type TckStatement,
  type TckVariable,
} from '../generated/ast';
import { spanOf, spanOfProperty, spanOfReference, type Reporter } from '../reporter';
import { canonical } from '../syntax/dialect';
import { visibleLocal } from './scope';

export type Storage = Omit<Access, 'index'>;

/** A stretch of a flat expression. `operators[i]` stands between operands `i` and `i + 1`. */
interface Phrase {
  readonly operands: readonly { readonly node: TckOperand; readonly prefixes: readonly string[] }[];
  readonly operators: readonly Operator[];
}

const COMPARISONS: readonly string[] = ['<', '<=', '==', '!=', '>=', '>'];
const chain = (first: Term, rest: (readonly [Operator, Term])[]): Term =>
  rest.length === 0 ? first : { kind: 'chain', first, rest };
const conjunction = ([first, ...rest]: readonly Term[]): Term =>
  chain(
    first,
    rest.map((term) => ['&&', term]),
  );

function phraseOf({ operands, operators }: TckExpression): Phrase {
  return {
    operands: operands.map((node) => ({ node, prefixes: node.prefixes.map(canonical) })),
    operators: operators.map((sign) => ((sign as string) === '=' ? '==' : (canonical(sign) as Operator))),
  };
}

function split({ operands, operators }: Phrase, at: readonly string[]): { parts: Phrase[]; separators: Operator[] } {
  const cuts = [...operators.keys()].filter((index) => at.includes(operators[index]));
  const parts = [-1, ...cuts].map((before, part) => ({
    operands: operands.slice(before + 1, (cuts[part] ?? operators.length) + 1),
    operators: operators.slice(before + 1, cuts[part]),
  }));
  return { parts, separators: cuts.map((cut) => operators[cut]) };
}

const phraseSpan = ({ operands }: Phrase): Span => ({
  start: spanOf(operands[0].node).start,
  end: spanOf(operands[operands.length - 1].node).end,
});
const isClock = (cell: Cell | undefined): cell is Cell => cell?.variable.ref?.$type === 'ClockLine';
const clocksIn = ({ operands }: Phrase): Cell[] =>
  operands.flatMap(({ node }) => AstUtils.streamAst(node).filter(isCell).filter(isClock).toArray());

/** The operand of a phrase that is nothing else. */
function soleOperand({ operands }: Phrase): TckOperand | undefined {
  return operands.length === 1 && operands[0].prefixes.length === 0 ? operands[0].node : undefined;
}

function withoutBrackets(phrase: Phrase): Phrase {
  const operand = soleOperand(phrase);
  return operand?.inner && !operand.condition ? withoutBrackets(phraseOf(operand.inner)) : phrase;
}

/** Turns the expressions and statements of a TChecker model into terms, and checks their types. */
export class ProgramLowerer {
  /** The first construct met that the solver does not cover. */
  unsupported: string | undefined;
  private localCells = 0;

  constructor(
    private readonly reporter: Reporter,
    private readonly storage: Map<TckVariable, Storage>,
    private readonly globalNames: ReadonlySet<string>,
  ) {}

  condition(expressions: readonly TckExpression[]): Condition {
    const parts: Predicate[] = [];
    const add = (phrase: Phrase): void => {
      const conjuncts = split(withoutBrackets(phrase), ['&&']).parts;
      if (conjuncts.length > 1) conjuncts.forEach(add);
      else if (clocksIn(conjuncts[0]).length === 0) parts.push({ kind: 'data', term: this.atom(conjuncts[0]) });
      else parts.push(...this.clockTests(conjuncts[0]));
    };
    expressions.map(phraseOf).forEach(add);
    // The data come first, so that a test of an index guards the clock that it picks.
    parts.sort((a, b) => Number(a.kind !== 'data') - Number(b.kind !== 'data'));
    return { predicate: { kind: 'all', parts }, text: expressions.map(textOf).join(' && ') };
  }

  /** The statements of one edge. */
  statements(blocks: readonly Block[]): Statement[] {
    this.localCells = 0;
    return blocks.flatMap((block) => this.block(block));
  }

  private refuse(node: AstNode, span: Span, construct: string): [] {
    this.unsupported ??= `${construct} on line ${(node.$cstNode?.range.start.line ?? 0) + 1} is not supported`;
    this.reporter.report('unsupported', span, `Twoclock does not support ${construct}, so it will answer \`unknown\`.`);
    return [];
  }

  private clockTests(phrase: Phrase): Predicate[] {
    const { parts, separators } = split(phrase, COMPARISONS);
    const [{ node, prefixes }] = phrase.operands;
    const span = phraseSpan(phrase);
    if (prefixes[0] === '!' || separators.includes('!=')) return this.refuse(node, span, 'a negated clock test');
    const sides = parts.map(withoutBrackets);
    const misuse = (): [] =>
      this.reporter.report('syntax', span, 'A clock can only be compared with an integer expression.') ?? [];
    if (separators.length === 0) return misuse();
    return separators.flatMap((comparison, index): Predicate[] => {
      const [left, right] = [sides[index], sides[index + 1]];
      const clocks = clocksIn(left).length + clocksIn(right).length;
      if (clocks === 0) return [{ kind: 'data', term: chain(this.sum(left), [[comparison, this.sum(right)]]) }];
      if (clocks > 1) return this.refuse(node, span, 'a diagonal guard (one that compares two clocks)');
      const [clock, bound] =
        clocksIn(left).length > 0 ? [soleOperand(left)?.cell, right] : [soleOperand(right)?.cell, left];
      if (!isClock(clock)) return misuse();
      const sign = comparison as Comparison;
      return [
        {
          kind: 'clock',
          clock: this.access(clock),
          comparison: bound === right ? sign : MIRRORED[sign],
          bound: this.sum(bound),
        },
      ];
    });
  }

  private term(expression: TckExpression): Term {
    return conjunction(split(phraseOf(expression), ['&&']).parts.map((part) => this.atom(part)));
  }

  /** A leading `!` negates the whole comparison, and comparisons chain. */
  private atom(phrase: Phrase): Term {
    const [{ node, prefixes }, ...others] = phrase.operands;
    const negations = prefixes.includes('-') ? prefixes.indexOf('-') : prefixes.length;
    const { parts, separators } = split(
      { ...phrase, operands: [{ node, prefixes: prefixes.slice(negations) }, ...others] },
      COMPARISONS,
    );
    const sides = parts.map((part) => this.sum(part));
    const plain =
      separators.length === 0
        ? sides[0]
        : conjunction(separators.map((sign, index) => chain(sides[index], [[sign, sides[index + 1]]])));
    return negations === 0 ? plain : chain(plain, [[negations % 2 === 1 ? '==' : '!=', constant(0n)]]);
  }

  private sum(phrase: Phrase): Term {
    const { parts, separators } = split(phrase, ['+', '-']);
    const [first, ...rest] = parts.map(({ operands, operators }) => {
      const [head, ...tail] = operands.map((operand) => this.operand(operand));
      return chain(
        head,
        tail.map((factor, index) => [operators[index], factor]),
      );
    });
    return chain(
      first,
      rest.map((product, index) => [separators[index], product]),
    );
  }

  private operand({ node, prefixes }: Phrase['operands'][number]): Term {
    if (prefixes.includes('!'))
      this.reporter.report('syntax', spanOf(node), '`!` can only stand before a whole comparison. Use brackets.');
    const value = this.primary(node);
    return prefixes.length % 2 === 1 ? chain(constant(0n), [['-', value]]) : value;
  }

  private primary(node: TckOperand): Term {
    const { number = '0', cell, condition, inner, otherwise } = node;
    if (condition && inner && otherwise)
      return { kind: 'if', condition: this.term(condition), then: this.term(inner), otherwise: this.term(otherwise) };
    if (inner) return this.term(inner);
    if (isClock(cell)) {
      this.reporter.report(
        'syntax',
        spanOf(cell),
        `${quoted(cell.variable.$refText)} is a clock. It can be tested only in \`provided\` or \`invariant\`, and not inside \`if\` or \`while\`.`,
      );
    }
    if (cell) return { kind: 'cell', access: this.access(cell) };
    return constant(number.length > LIMITS.digits ? (this.reporter.tooManyDigits(spanOf(node)) ?? 0n) : BigInt(number));
  }

  private access(cell: Cell): Access {
    const variable = this.reporter.resolve(cell.variable, 'variable', () => this.globalNames);
    const storage = (variable && this.storage.get(variable)) ?? { name: '', store: 'integers', offset: 0, size: 1 };
    if (storage.size > 1 && !cell.index) {
      this.reporter.report(
        'syntax',
        spanOfReference(cell.variable),
        `${quoted(storage.name)} is an array of ${storage.size}, so it needs an index.`,
      );
    }
    const index = cell.index ? this.term(cell.index) : constant(0n);
    const fixed = constantValue(index) ?? 0n;
    if (variable && (fixed < 0n || fixed >= storage.size)) {
      this.reporter.report(
        'out-of-range',
        spanOf(cell),
        `The indices of ${quoted(storage.name)} are 0..${storage.size - 1}.`,
      );
    }
    return { ...storage, index };
  }

  private block(block: Block | undefined): Statement[] {
    return block?.statements.flatMap((statement) => this.statement(statement)) ?? [];
  }

  private statement(node: TckStatement): Statement | [] {
    switch (node.$type) {
      case 'Nop':
        return [];
      case 'Local':
        return this.local(node);
      case 'IfStatement':
        return {
          kind: 'if',
          condition: this.term(node.condition),
          then: this.block(node.then),
          otherwise: this.block(node.otherwise),
        };
      case 'WhileStatement':
        return { kind: 'while', condition: this.term(node.condition), body: this.block(node.body) };
      case 'Assign':
        if (isClock(node.target) && clocksIn(phraseOf(node.value)).length > 0)
          return this.refuse(node, spanOf(node), 'a clock copy');
        return { kind: 'evaluate', term: this.assignment(this.access(node.target), this.term(node.value)) };
    }
  }

  private assignment(target: Access, value: Term): Term {
    return target.store === 'clocks' ? { kind: 'setClock', clock: target, value } : { kind: 'assign', target, value };
  }

  private local(node: Local): Statement {
    const { name } = node;
    if (this.globalNames.has(name) || visibleLocal(node, name)) {
      this.reporter.report(
        'duplicate',
        spanOfProperty(node, 'name'),
        `There is already a variable ${quoted(name)}, and a local cannot hide it.`,
      );
    }
    let size = node.size ? Number(constantValue(this.term(node.size)) ?? 0n) : 1;
    if (size < 1 || this.localCells + size > LIMITS.cells) {
      size =
        this.reporter.report(
          'out-of-range',
          spanOf(node.size ?? node),
          `The size of a local array must be a constant from 1 to ${grouped(LIMITS.cells)}.`,
        ) ?? 1;
    }
    const storage: Storage = { name, store: 'locals', offset: this.localCells, size };
    this.storage.set(node, storage);
    this.localCells += size;
    return { kind: 'local', offset: storage.offset, size, value: node.value ? this.term(node.value) : constant(0n) };
  }
}

export const textOf = (node: AstNode): string => (node.$cstNode?.text ?? '').replace(/#.*/g, '').replace(/\s+/g, ' ');
