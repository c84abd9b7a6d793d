import { placesLabelled, type Network } from '../../model/network';
import type { Predicate, Term } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import { groupedBy, memoized } from '../../util/data';
import { arcsBy } from '../../util/graph';
import type { Order } from './waiting';

/** Orders of search for a network. They change how soon a search ends, and never what it finds. */

function neighbours(network: Network, direction: 'from' | 'to'): number[][][] {
  const edgesOf = groupedBy(network.edges, ({ process }) => process);
  return network.processes.map(({ locations }, process) => {
    const edges = edgesOf.get(process) ?? [];
    return arcsBy(direction, locations.length, edges).map((edgeNumbers) =>
      edgeNumbers.map((edge) => edges[edge][direction === 'from' ? 'to' : 'from']),
    );
  });
}

function reversePostorder(successors: readonly (readonly number[])[], starts: readonly number[]): number[] {
  const [finished, seen] = [[] as number[], new Set(starts)];
  const stack = starts.map((location) => ({ location, next: 0 }));
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const next = successors[top.location].at(top.next++);
    if (next === undefined) finished.push(stack.splice(-1)[0].location);
    else if (!seen.has(next) && seen.add(next)) stack.push({ location: next, next: 0 });
  }
  const ranks = successors.map(() => 0);
  finished.forEach((location, index) => (ranks[location] = finished.length - 1 - index));
  return ranks;
}

/**
 * Breadth-first search finds small zones first, and throws them away when a longer way brings a larger one. This order
 * waits at a join until the ways into it have been taken [HT15].
 */
export function topologicalOrder(network: Network): Order {
  const ranks = neighbours(network, 'from').map((successors, process) =>
    reversePostorder(
      successors,
      network.processes[process].locations.flatMap(({ initial }, location) => (initial ? location : [])),
    ),
  );
  return {
    rank(discrete) {
      let total = 0;
      for (let process = 0; process < ranks.length; process++) total += ranks[process][discrete[process]];
      return total;
    },
  };
}

type Estimate = Order['rank'];
const FARTHEST = 10_000;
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

/** Guesses how many moves a goal is away, from the distances in each process's own graph. Data and clocks are ignored. */
export function estimateFor(network: Network, question: Question): Estimate {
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
  const ofTerm = (term: Term, wanted: boolean): Estimate => {
    if (term.kind === 'at')
      return wanted
        ? distanceTo(term.process)(term.location)
        : (discrete) => Number(discrete[term.process] === term.location);
    if (term.kind !== 'chain') return NO_IDEA;
    const [operator, last] = term.rest[term.rest.length - 1];
    const before: Term = term.rest.length > 1 ? { ...term, rest: term.rest.slice(0, -1) } : term.first;
    if (operator === '&&' || operator === '||')
      return combined((operator === '&&') === wanted, [ofTerm(before, wanted), ofTerm(last, wanted)]);
    const isAgainstZero = last.kind === 'constant' && last.value === 0n;
    return isAgainstZero && (operator === '==' || operator === '!=')
      ? ofTerm(before, wanted === (operator === '!='))
      : NO_IDEA;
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
