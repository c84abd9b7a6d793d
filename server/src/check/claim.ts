import type { Comparison } from '../model/constraint';
import { isQbfOrGame, isTimed, questionCount, type Declaration, type Model } from '../model/models';
import { labelsOf, type Network } from '../model/network';
import { constant, type Predicate } from '../model/program';
import { goalOf, isShownWhenTrue, type Measure, type Query, type Question } from '../model/question';
import { BadWitness, UserError } from '../util/errors';
import type { ValueInterval } from '../witness/intervals';
import type { Verdict } from '../witness/witness';
import type { StatedVerdict } from './evidence';
import { isIndex } from './indices';

/** What a verdict says, given its question. The table in `forms.ts` has a row for each. */
export type Claim =
  | 'won'
  | 'lost'
  | 'target reached'
  | 'target not reached'
  | 'state reached'
  | 'state not reached'
  | 'maximal run'
  | 'maximal run after a trigger'
  | 'no maximal run'
  | 'extremes'
  | 'intervals'
  | 'nothing';

/** Throws a `UserError` unless some location has each of the labels. */
export function checkLabels(network: Network, labels: readonly string[]): void {
  const known = labelsOf(network);
  const unknown = labels.find((label) => !known.includes(label));
  if (unknown === undefined) return;
  const listed = known.slice(0, 20).join(', ') + (known.length > 20 ? ', …' : '');
  throw new UserError(
    `No location has the label \`${unknown}\`. ${listed ? `The labels are ${listed}.` : 'The model has no labels.'}`,
  );
}

/** Throws a `UserError` unless the question can be asked of the model. */
export function checkQuestion({ name, model }: Declaration, question: Question): void {
  switch (question.kind) {
    case 'query':
      if (isQbfOrGame(model)) throw new BadWitness('only an automaton or a network can be asked a query');
      return;
    case 'labels':
      if (model.kind !== 'network') throw new BadWitness('only a TChecker model has labels');
      if (question.labels.length === 0) throw new BadWitness('a question about a TChecker model needs labels');
      return checkLabels(model, question.labels);
    case 'target':
      if (model.kind === 'network') throw new BadWitness('a question about a TChecker model needs labels');
      if (!isIndex(question.target, questionCount(model)))
        throw new BadWitness(`\`${name}\` has no target ${question.target}`);
  }
}

/** The verdicts that a question can have, each with what it says. */
function claimsOf(model: Model, question: Question): Partial<Record<Verdict, Claim>> {
  if (isQbfOrGame(model)) return { true: 'won', false: 'lost' };
  if (question.kind === 'target') return { reachable: 'target reached', unreachable: 'target not reached' };
  if (question.kind === 'labels') return { reachable: 'state reached', unreachable: 'state not reached' };
  switch (question.property.kind) {
    case 'possibly':
      return { true: 'state reached', false: 'state not reached' };
    case 'invariantly':
      return { true: 'state not reached', false: 'state reached' };
    case 'potentially always':
      return { true: 'maximal run', false: 'no maximal run' };
    case 'eventually':
      return { true: 'no maximal run', false: 'maximal run' };
    case 'leads to':
      return { true: 'no maximal run', false: 'maximal run after a trigger' };
    case 'sup':
    case 'inf':
      return { value: 'extremes' };
    case 'bounds':
      return { value: 'intervals' };
    case 'unanswered':
      throw new BadWitness(question.property.reason);
  }
}

/**
 * Returns what the verdict claims. Throws as `checkQuestion` does, or `BadWitness` if the question cannot have this
 * verdict, or the verdict these `values`, these `intervals` or this `fastest`.
 */
export function claimOf(declaration: Declaration, question: Question, stated: StatedVerdict): Claim {
  const { model } = declaration;
  const { verdict, values, intervals, fastest } = stated;
  if (verdict !== 'unknown') {
    checkQuestion(declaration, question);
    if (model.kind === 'network' && model.unsupported) throw new BadWitness(model.unsupported);
  }
  const claim = verdict === 'unknown' ? 'nothing' : claimsOf(model, question)[verdict];
  if (!claim)
    throw new BadWitness(
      `\`${verdict}\` is no verdict for this ${question.kind === 'query' ? 'query' : 'kind of model'}`,
    );
  if (values && claim !== 'extremes') throw new BadWitness(`the verdict \`${verdict}\` has no values`);
  if (intervals && claim !== 'intervals') throw new BadWitness(`the verdict \`${verdict}\` has no intervals`);
  if (fastest && !(isTimed(model) && (claim === 'target reached' || claim === 'state reached')))
    throw new BadWitness(`the verdict \`${verdict}\` has no least time`);
  return claim;
}

/** The states in which the measure compares so with the value. */
function comparing(measure: Measure, comparison: Comparison, value: bigint): Predicate {
  if (measure.kind === 'integer')
    return { kind: 'data', term: { kind: 'chain', first: measure.term, rest: [[comparison, constant(value)]] } };
  const clock = { name: measure.text, store: 'clocks', offset: measure.clock, size: 1, index: constant(0) } as const;
  return { kind: 'clock', clock, comparison, bound: constant(value - measure.offset) };
}

/** The states in which the measure lies beyond a `sup` or `inf`, and so refutes it. */
const beyond = (kind: 'sup' | 'inf', measure: Measure, value: bigint, attained: boolean): Predicate =>
  comparing(measure, `${kind === 'sup' ? '>' : '<'}${attained ? '' : '='}`, value);

/** The states in which the measure lies before, between or after the intervals, with a predicate for each gap. */
function gapsBetween(measure: Measure, intervals: readonly ValueInterval[]): Predicate[] {
  return [...intervals, undefined].flatMap((next, at): Predicate[] => {
    const previous = at > 0 ? intervals[at - 1] : undefined;
    const isFromZero = measure.kind === 'clock' && !previous && next?.low === measure.offset && !next.lowStrict;
    if (previous?.high === 'infinity' || isFromZero) return [];
    const above = previous ? [beyond('sup', measure, previous.high, !previous.highStrict)] : [];
    return [{ kind: 'all', parts: [...above, ...(next ? [beyond('inf', measure, next.low, !next.lowStrict)] : [])] }];
  });
}

const askingFor = (query: Query, condition: Predicate): Query => ({
  ...query,
  property: { kind: 'possibly', condition },
});

/**
 * What the verdict says that no run reaches: a target, labels, or the goal of an `E<>`. A certificate must show this.
 * Undefined if runs show all that the verdict says, or if it is about maximal runs. The verdict must be one that
 * `claimOf` accepts, with a value or a list of intervals for each expression.
 */
export function excludedBy(
  question: Question,
  { verdict, values = [], intervals = [] }: StatedVerdict,
): Question | undefined {
  if (question.kind !== 'query') return verdict === 'unreachable' ? question : undefined;
  const { property } = question;
  const goal = goalOf(property);
  if (!goal || verdict === 'unknown') return undefined;
  if (!('measures' in property))
    return (verdict === 'true') === isShownWhenTrue(property) ? undefined : askingFor(question, goal);
  if (values.length === 0 && intervals.every(({ length }) => length === 0)) return askingFor(question, goal);
  const { kind, measures } = property;
  const parts =
    kind === 'bounds'
      ? measures.flatMap((measure, index) => gapsBetween(measure, intervals[index]))
      : values.flatMap(({ value, attained }, index) =>
          value === 'infinity' ? [] : beyond(kind, measures[index], value, attained),
        );
  return parts.length > 0 ? askingFor(question, { kind: 'all', parts: [goal, { kind: 'any', parts }] }) : undefined;
}
