import type { AstNode, Reference } from 'langium';
import { quoted, type Fix, type Span } from '../../formats/problem';
import { MIRRORED, type Comparison, type Constraint } from '../../model/constraint';
import { LIMITS, grouped } from '../../util/limits';
import type { Action, AutomatonNode, Expression, Location, Register, Test, Value } from '../generated/ast';
import { spanOf, spanOfProperty, spanOfReference, type Reporter } from '../reporter';
import { canonical } from '../syntax/dialect';
import type { Evaluator } from './evaluate';
import { declareLocation, declareRegister } from './fixes';
import { locationsOf, registersOf } from './scope';

export interface Lowering {
  readonly reporter: Reporter;
  readonly evaluator: Evaluator;
  /** Whether a syntax error follows the statement at once, so that part of it may be missing. */
  isCutShort(node: AstNode): boolean;
  /** Of the whole file. */
  expandedTests: number;
}

/** A constraint, with the text that it came from. */
export interface WrittenTest {
  readonly constraint: Constraint;
  readonly test: Test;
  readonly position: number;
  readonly name: Expression;
  readonly constant: Expression;
}

export interface WrittenUpdate {
  readonly register: number;
  /** Undefined for a reset. */
  readonly amount: bigint | undefined;
  readonly action: Action;
}

/** Reads the names, guards and updates that all kinds of automaton write alike. */
export class PartReader {
  readonly registerNames: string[];
  readonly locationNames: string[];
  private readonly numbers: Map<Value | Location, number>;
  private readonly noun: string;

  constructor(
    private readonly node: AutomatonNode,
    private readonly lowering: Lowering,
  ) {
    const [registers, locations] = [registersOf(node), locationsOf(node)];
    this.registerNames = registers.map(({ name }) => name);
    this.locationNames = locations.map(({ name }) => name);
    this.numbers = new Map([registers, locations].flatMap((list) => list.map((own, index) => [own, index] as const)));
    this.noun = node.kind === 'timed' ? 'clock' : 'counter';
  }

  /** An unknown location is reported, and read as the first. */
  location(reference: Reference<Location>): number {
    const declare = (): Fix[] => declareLocation(this.node, reference.$refText);
    const location =
      reference.ref ?? this.lowering.reporter.resolve(reference, 'location', () => this.locationNames, declare);
    return (location && this.numbers.get(location)) ?? 0;
  }

  tests(tests: readonly Test[]): WrittenTest[] {
    const written: WrittenTest[] = [];
    for (const test of tests) test.comparisons.forEach((_, position) => this.comparison(test, position, written));
    return written;
  }

  updates(actions: readonly Action[]): WrittenUpdate[] {
    const { reporter, evaluator } = this.lowering;
    let isResetting = false;
    return actions.flatMap((action) => {
      isResetting = action.reset || (isResetting && !action.amount);
      const [first, last] = [this.register(action.first), action.last && this.register(action.last)];
      const magnitude = action.amount && evaluator.expression(action.amount);
      if (isResetting === (action.amount !== undefined)) {
        if (this.lowering.isCutShort(action)) return [];
        const name = action.first.$refText;
        return (
          reporter.report(
            'syntax',
            spanOf(action),
            `An update is either ${quoted(`${name} += 1`)} or ${quoted(`reset ${name}`)}.`,
          ) ?? []
        );
      }
      if (!first || (action.amount && magnitude === undefined)) return [];
      const amount = magnitude !== undefined && action.operator !== '+=' ? -magnitude : magnitude;
      return this.range(first, last ?? first, action).map((register) => ({ register, amount, action }));
    });
  }

  comparisonSpan({ test, position }: WrittenTest): Span {
    return spanOfProperty(test, 'comparisons', position);
  }

  private register(reference: Reference<Register>): Register | undefined {
    const declare = (): Fix[] => declareRegister(this.node, reference.$refText);
    return reference.ref ?? this.lowering.reporter.resolve(reference, this.noun, () => this.registerNames, declare);
  }

  private range(first: Value, last: Value, written: Action | Expression): number[] {
    const { reporter } = this.lowering;
    const [from, to] = [this.numbers.get(first) ?? 0, this.numbers.get(last)];
    if (to === from) return [from];
    if (to === undefined || to < from) {
      const message = `A range goes from a ${this.noun} to one that is declared after it, and ${quoted(last.name)} is not.`;
      return reporter.report('syntax', spanOf(written), message) ?? [];
    }
    if (this.lowering.expandedTests > LIMITS.expandedTests) return reporter.spoil() ?? [];
    if ((this.lowering.expandedTests += to - from) > LIMITS.expandedTests) {
      return (
        reporter.report(
          'limit',
          spanOf(written),
          `The ranges of this file stand for more than ${grouped(LIMITS.expandedTests)} tests, which is the limit.`,
        ) ?? []
      );
    }
    return Array.from({ length: to - from + 1 }, (_, index) => from + index);
  }

  private comparison(test: Test, position: number, written: WrittenTest[]): void {
    const { reporter, evaluator } = this.lowering;
    const [left, right] = [test.sides[position], test.sides[position + 1]];
    const isName = ({ operands }: Expression): boolean =>
      operands.length === 1 && operands[0].signs.length === 0 && operands[0].first?.ref?.$type === 'Register';
    const mirrored = !isName(left) && isName(right);
    const [name, constant] = mirrored ? [right, left] : [left, right];
    if (!isName(name) || isName(constant)) {
      const operands = [...left.operands, ...right.operands];
      if (operands.some((operand) => operand.first && !evaluator.resolve(operand, operand.first))) return;
      const span = { start: spanOf(left).start, end: spanOf(right).end };
      return reporter.report('syntax', span, `A test compares one ${this.noun} with a constant.`);
    }
    const value = evaluator.expression(constant);
    const [operand] = name.operands;
    const [first, last] = [
      operand.first?.ref,
      operand.last ? evaluator.resolve(operand, operand.last) : operand.first?.ref,
    ];
    if (value === undefined || !first || !last) return;
    const sign = test.comparisons[position] === '=' ? '==' : (canonical(test.comparisons[position]) as Comparison);
    const comparison = mirrored ? MIRRORED[sign] : sign;
    for (const register of this.range(first, last, name)) {
      written.push({ constraint: { register, comparison, value }, test, position, name, constant });
    }
  }
}

export const updatedNameSpan = ({ action }: WrittenUpdate): Span => ({
  start: spanOfReference(action.first).start,
  end: spanOfReference(action.last ?? action.first).end,
});
