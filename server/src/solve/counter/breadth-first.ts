import type { RangeProblem } from '../../reduce/range';
import { contains, keyOf } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import { arcsBy } from '../../util/graph';
import { isPoint, progressionsOf, type Progression } from '../../util/progression';
import { foldWord } from '../../witness/fold';
import { reachedBy } from '../engine';
import { forwards, type RangeFinding } from './proofs';

export const hasFixedSteps = ({ edges, start }: RangeProblem): boolean =>
  isPoint(start) && edges.every(({ steps }) => isPoint(steps));

/** The run of a path, given as edges of a problem with fixed steps. */
export function reachedAlong({ edges }: RangeProblem, path: ArrayLike<number>): RangeFinding {
  return reachedBy(foldWord(path, (edge) => edges[edge].spell(edges[edge].steps.low)));
}

/** Plain search of a problem with fixed steps, which finds a path of the fewest edges. */
export function breadthFirst(problem: RangeProblem, stateLimit: number, budget: Budget): RangeFinding | undefined {
  const { locationCount, edges, start, goal } = problem;
  const leaving = arcsBy('from', locationCount, edges);
  const seen = leaving.map(() => new Set<ReturnType<typeof keyOf>>());
  const states = [{ location: start.location, value: start.low, parent: -1, edge: -1 }];
  seen[start.location].add(keyOf(start.low));
  for (const [index, { location, value }] of states.entries()) {
    if (location === goal.location && contains(goal, value)) {
      const path: number[] = [];
      for (let at = index; at > 0; at = states[at].parent) path.push(states[at].edge);
      return reachedAlong(problem, path.reverse());
    }
    if (states.length > stateLimit) return undefined;
    budget.countStates();
    budget.tick(leaving[location].length);
    for (const edge of leaving[location]) {
      const { guard, steps, to } = edges[edge];
      if (!contains(guard, value) || seen[to].has(keyOf(value + steps.low))) continue;
      seen[to].add(keyOf(value + steps.low));
      states.push({ location: to, value: value + steps.low, parent: index, edge });
    }
  }
  const reached = (): Progression[][] => {
    const byLocation = groupedBy(states, ({ location }) => location);
    return leaving.map((_, location) => progressionsOf((byLocation.get(location) ?? []).map(({ value }) => value)));
  };
  return { holds: false, prove: () => forwards(reached()) };
}
