import type { CounterAutomaton } from '../../model/automata';
import { rangeProblemOf, type RangeProblem } from '../../reduce/range';
import type { Budget } from '../../util/budget';
import { absorbed } from '../../witness/fold';
import type { Run } from '../../witness/run';
import { UNREACHABLE, reachedBy, type Engine, type Finding, type Plan } from '../portfolio';
import { Accelerator } from './accelerate';
import { fitsBitSets, searchBitSets } from './bit-sets';
import { breadthFirst, hasFixedSteps } from './breadth-first';
import { withRanges } from './choices';
import { residueCover } from './residues';
import { solveRotation } from './rotation';
import { reversed, reversedRun, simplified } from './simplify';
import { solveUnpacked, unpackings } from './unpack';

const QUICK_STATE_LIMIT = 20_000;
const THOROUGH_STATE_LIMIT = 3_000_000;

function accelerated(problem: RangeProblem, budget: Budget, finish: (run: Run) => Run): Finding | undefined {
  const outcome = new Accelerator(problem, budget).search();
  return outcome && (outcome.kind === 'reached' ? reachedBy(absorbed(finish(outcome.run))) : UNREACHABLE);
}

/** Every engine that applies to the problem, the likeliest first. */
export function counterEngines(original: RangeProblem): Engine[] {
  const problem = simplified(original);
  const ranged = withRanges(problem);
  const guesses = unpackings(problem);
  const digits: Engine = { name: 'digit refinement', run: (budget) => solveUnpacked(problem, guesses, budget) };
  const bitSets: Engine = { name: 'bit sets', run: (budget) => searchBitSets(problem, budget) };
  const search: Engine = {
    name: 'breadth-first search',
    run: (budget) => breadthFirst(problem, THOROUGH_STATE_LIMIT, budget),
  };
  return [
    ...(guesses.length > 0 ? [digits] : []),
    ...(fitsBitSets(problem) ? [bitSets] : []),
    { name: 'progressions', run: (budget) => accelerated(ranged, budget, (run) => run) },
    { name: 'rotation', run: () => solveRotation(problem) },
    { name: 'residues', run: (budget) => (residueCover(ranged, budget).mayReachGoal ? undefined : UNREACHABLE) },
    { name: 'backward progressions', run: (budget) => accelerated(reversed(ranged), budget, reversedRun) },
    ...(hasFixedSteps(problem) && !fitsBitSets(problem) ? [search] : []),
  ];
}

export function counterPlan(automaton: CounterAutomaton, target: number): Plan {
  const problem = rangeProblemOf(automaton, target);
  const shortest: Engine = {
    name: 'breadth-first search',
    run(budget) {
      const finding = breadthFirst(problem, QUICK_STATE_LIMIT, budget);
      return finding?.holds ? { ...finding, shortest: true } : finding;
    },
  };
  return { quick: [shortest], thorough: counterEngines(problem) };
}
