import { placesLabelled, type Network } from '../../model/network';
import { constant, type Operator, type Predicate, type Term } from '../../model/program';
import { goalOf } from '../../model/question';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { neighbours } from '../timed/orders';
import type { StateQuestion } from './watch';

/** A small natural number, for a state that is in the workspace. */
export type Estimate = (state: Int32Array) => number;
const FARTHEST = 10_000;
const WORK_PER_TERM = 1 / 32;
const NO_IDEA: Estimate = () => 0;

function combined(needsAll: boolean, given: readonly Estimate[]): Estimate {
  const parts = given.filter((part) => part !== NO_IDEA);
  if (parts.length <= 1) return parts.at(0) ?? NO_IDEA;
  return (discrete) => {
    let total = needsAll ? 0 : FARTHEST;
    for (const part of parts) total = needsAll ? total + part(discrete) : Math.min(total, part(discrete));
    return Math.min(total, FARTHEST);
  };
}

/** How far `left - right` must move for the comparison to hold, and for it to fail. */
const GAPS: Partial<Record<Operator, readonly [(difference: number) => number, (difference: number) => number]>> = {
  '==': [Math.abs, (difference) => Number(difference === 0)],
  '!=': [(difference) => Number(difference === 0), Math.abs],
  '<': [(difference) => difference + 1, (difference) => -difference],
  '<=': [(difference) => difference, (difference) => 1 - difference],
  '>': [(difference) => 1 - difference, (difference) => difference],
  '>=': [(difference) => -difference, (difference) => difference + 1],
};

/**
 * Guesses how far a goal is away, from the distances in each process's own graph and, if it `readsData`, from how far each
 * comparison is from holding. Clocks are ignored. It steers searches, and decides nothing.
 */
export function estimateFor(network: Network, asked: StateQuestion, readsData: boolean, budget: Budget): Estimate {
  const [estimate, work] = [distanceToGoal(network, asked, readsData), WORK_PER_TERM * asked.termCount];
  return estimate === NO_IDEA ? estimate : (state) => (budget.tick(work), estimate(state));
}

function distanceToGoal(network: Network, { question, goal: { filter } }: StateQuestion, readsData: boolean): Estimate {
  const predecessors = neighbours(network, 'to');
  const distanceTo = memoized((process: number) =>
    memoized((goal: number): Estimate => {
      const distances = predecessors[process].map((_, location): number => (location === goal ? 0 : FARTHEST));
      const waiting = [goal];
      for (const location of waiting)
        for (const before of predecessors[process][location])
          if (distances[before] === FARTHEST)
            distances[waiting[waiting.push(before) - 1]] = Math.min(distances[location] + 1, FARTHEST - 1);
      return (discrete) => distances[discrete[process]];
    }),
  );
  const ofComparison = (left: Term, operator: Operator, right: Term, wanted: boolean): Estimate => {
    const gap = GAPS[operator]?.[wanted ? 0 : 1];
    if (!readsData || !gap) return NO_IDEA;
    const difference = filter.measure({ kind: 'chain', first: left, rest: [['-', right]] });
    return () => Math.max(0, Math.min(gap(difference() ?? 0), FARTHEST));
  };
  const ofTerm = (term: Term, wanted: boolean): Estimate => {
    if (term.kind === 'at')
      return wanted
        ? distanceTo(term.process)(term.location)
        : (discrete) => Number(discrete[term.process] === term.location);
    if (term.kind !== 'chain') return ofComparison(term, '!=', constant(0), wanted);
    const [operator, last] = term.rest[term.rest.length - 1];
    const before: Term = term.rest.length > 1 ? { ...term, rest: term.rest.slice(0, -1) } : term.first;
    if (operator === '&&' || operator === '||')
      return combined((operator === '&&') === wanted, [ofTerm(before, wanted), ofTerm(last, wanted)]);
    const isAgainstZero = last.kind === 'constant' && last.value === 0n && (operator === '==' || operator === '!=');
    if (isAgainstZero && before.kind !== 'cell') return ofTerm(before, wanted === (operator === '!='));
    return GAPS[operator]
      ? ofComparison(before, operator, last, wanted)
      : ofComparison(term, '!=', constant(0), wanted);
  };
  const ofPredicate = (predicate: Predicate, wanted: boolean): Estimate => {
    if (predicate.kind === 'data') return ofTerm(predicate.term, wanted);
    if (predicate.kind === 'not') return ofPredicate(predicate.part, !wanted);
    return 'parts' in predicate
      ? combined(
          (predicate.kind === 'all') === wanted,
          predicate.parts.map((part) => ofPredicate(part, wanted)),
        )
      : NO_IDEA;
  };
  const ofLabel = (label: string): Estimate =>
    combined(
      false,
      placesLabelled(network, label).map(({ process, location }) => distanceTo(process)(location)),
    );
  if (question.kind === 'labels') return combined(true, question.labels.map(ofLabel));
  const goal = question.kind === 'query' ? goalOf(question.property) : undefined;
  return goal ? ofPredicate(goal, true) : NO_IDEA;
}
