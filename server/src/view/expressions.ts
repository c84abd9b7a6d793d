import { isError } from '../formats/problem';
import { withCommentClosed } from '../formats/tools/uppaal-comments';
import type { SourceFile } from '../language/source';
import { registerNames, type Machine } from '../model/models';
import { mentionsDeadlock, type Library, type Operator, type Term } from '../model/program';
import { EvaluationFault, toInt } from '../semantics/network/operators';
import { compilePredicate } from '../semantics/network/predicate';
import { ProgramCompiler, memoryOf } from '../semantics/network/program';
import type { DiscreteState, State } from '../semantics/semantics';
import { isWithin } from '../semantics/valuations';
import type { Budget } from '../util/budget';
import { UserError, unless } from '../util/errors';
import { formatRational, rational } from '../util/rational';
import type { Column } from '../view-protocol';
import type { Subject } from './verdict';

/** A column that the user has added. */
export interface Expression {
  readonly column: Column;
  valueIn(state: State): string;
}

const TESTS: readonly Operator[] = ['&&', '||', '==', '!=', '<', '<=', '>', '>='];

function isTruth(term: Term, machine: Machine): boolean {
  if (term.kind === 'cell')
    return (
      machine.kind === 'network' &&
      term.access.store === 'integers' &&
      Boolean(machine.integers[term.access.offset].isBoolean)
    );
  if (term.kind === 'chain') return TESTS.some((test) => test === term.rest.at(-1)?.[0]);
  return term.kind === 'at' || (term.kind === 'quantified' && term.quantifier !== 'sum');
}

/** Reads expressions in the language of queries, with the model's own names. */
export class ExpressionReader {
  private file: SourceFile | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly subject: Subject,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {}

  /** Throws a `UserError` that says what is wrong with it. */
  async read(text: string): Promise<Expression> {
    const evaluate = await this.evaluator(text);
    return {
      column: { name: text, role: 'expression' },
      valueIn: (state) => unless(EvaluationFault, () => evaluate(state)) ?? 'undefined',
    };
  }

  /** The reader takes only whole queries, so the expression is tried in one for each type that it may have. */
  private async evaluator(text: string): Promise<Expression['valueIn']> {
    const { source, result } = this.subject;
    if (!source) throw new UserError('The text of this model is not at hand.');
    const { readSource, readQuery } = await import('../language/read');
    const file = (this.file ??= readSource(source.language, source.text, source.path, source.constants));
    const bracketed = `(${withCommentClosed(text)})`;
    const condition = readQuery(file, `E<> ${text}`, result.name);
    const [asCondition, asNumber, asDifference] = [
      condition,
      readQuery(file, `sup: ${bracketed}`, result.name),
      readQuery(file, `E<> ${bracketed} <= 0`, result.name),
    ].map(({ queries }) => queries.at(0)?.query);

    if (asNumber?.property.kind === 'sup') {
      const [measure] = asNumber.property.measures;
      if (measure.kind === 'clock')
        return ({ values, unit }) => formatRational(rational(values[measure.clock] + measure.offset * unit, unit));
      const value = this.compilerFor(asNumber.library).value(measure.term);
      const isBoolean = isTruth(measure.term, this.machine);
      return (state) => `${isBoolean ? value(this.discreteOf(state)) !== 0 : value(this.discreteOf(state))}`;
    }
    if (asCondition?.property.kind === 'possibly') {
      if (mentionsDeadlock(asCondition.property.condition)) throw new UserError('A column cannot show `deadlock`.');
      const holdsAt = compilePredicate(asCondition.property.condition, this.compilerFor(asCondition.library));
      return (state) => `${isWithin(state, holdsAt(this.discreteOf(state)))}`;
    }
    if (asDifference?.property.kind === 'possibly' && asDifference.property.condition.kind === 'clock') {
      const test = asDifference.property.condition;
      const compiler = this.compilerFor(asDifference.library);
      const clock = compiler.address(test.clock);
      const minus = test.minus && compiler.address(test.minus);
      const bound = compiler.value(test.bound);
      const sign = test.comparison === '<=' ? 1n : -1n;
      return ({ discrete, values, unit }) => {
        const difference = values[clock(discrete)] - (minus ? values[minus(discrete)] : 0n);
        return formatRational(rational(sign * (difference - BigInt(bound(discrete)) * unit), unit));
      };
    }
    const problem = condition.problems.find(isError);
    throw new UserError(
      problem?.message ?? 'A column shows an integer, a condition, a clock or a difference of clocks.',
    );
  }

  private compilerFor(library: Library): ProgramCompiler {
    const { machine } = this;
    if (machine.kind === 'network') return new ProgramCompiler({ ...memoryOf(machine), library }, this.budget);
    const names = registerNames(machine);
    const [integers, clocks] =
      machine.kind === 'timed' ? [[], names] : [names.map((name) => ({ name, low: 0n, high: 0n })), []];
    return new ProgramCompiler({ processCount: 1, integers, clocks, library, stepLimit: Infinity }, this.budget);
  }

  /** To a query, an automaton's counters are integers. */
  private discreteOf({ discrete, values }: State): DiscreteState {
    return this.machine.kind === 'stack' || this.machine.kind === 'counter'
      ? [...discrete, ...values.map(toInt)]
      : discrete;
  }
}
