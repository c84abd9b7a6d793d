import { rangeClaimOf, type DigitsProof, type RangeClaim, type RangeProof } from '../../check/counter/range-proof';
import type { CounterAutomaton } from '../../model/automata';
import { rangeProblemOf, type RangeProblem } from '../../reduce/range';
import type { Budget } from '../../util/budget';
import { absorbed } from '../../witness/fold';
import { reachedBy, type Engine, type Plan } from '../engine';
import { Accelerator } from './accelerate';
import { fitsBitSets, searchBitSets } from './bit-sets';
import { breadthFirst, hasFixedSteps } from './breadth-first';
import { withRanges } from './choices';
import { expanded, stopsOf } from './expand';
import { forwards, type RangeFinding } from './proofs';
import { residueCover } from './residues';
import { solveRotation } from './rotation';
import { simplestProof } from './simplest';
import { reversed, reversedRun, simplified } from './simplify';
import { digitsProof, solveUnpacked, unpackings } from './unpack';

const QUICK_STATE_LIMIT = 20_000;
const THOROUGH_STATE_LIMIT = 3_000_000;

function accelerated(problem: RangeProblem, backwards: boolean, budget: Budget): RangeFinding | undefined {
  const accelerator = new Accelerator(backwards ? reversed(problem) : problem, budget);
  const outcome = accelerator.search();
  if (outcome?.kind === 'reached') return reachedBy(absorbed(backwards ? reversedRun(outcome.run) : outcome.run));
  return outcome && { holds: false, prove: () => ({ kind: 'progressions', backwards, sets: accelerator.reached() }) };
}

function byResidues(problem: RangeProblem, budget: Budget): RangeFinding | undefined {
  const { mayReachGoal, sets } = residueCover(problem, budget);
  return mayReachGoal ? undefined : { holds: false, prove: () => forwards(sets()) };
}

interface RangeEngine extends Engine {
  run(budget: Budget): RangeFinding | undefined;
}

/** The same engine, whose proof is made from the one that it has. */
const restating = (
  engine: RangeEngine,
  restate: (engineProof: () => RangeProof, budget: Budget) => RangeProof,
): RangeEngine => ({
  ...engine,
  run(budget) {
    const finding = engine.run(budget);
    const prove = finding?.prove;
    return prove ? { ...finding, prove: (later) => restate(() => prove(later), later) } : finding;
  },
});

/** Every engine that applies to the problem, the likeliest first, each with the set that it found for a proof. */
export function plainEngines(original: RangeProblem, claim = rangeClaimOf(original)): RangeEngine[] {
  const problem = simplified(original);
  const ranged = withRanges(problem);
  const guesses = unpackings(problem);
  const engine = (name: string, asked: RangeProblem, run: RangeEngine['run']): RangeEngine =>
    restating({ name, run }, (engineProof, budget) =>
      expanded(engineProof(), { ...problem, ...asked }, original, budget),
    );
  const byDigits = (weights: readonly bigint[], budget: Budget): DigitsProof =>
    digitsProof(claim, { weights, ...stopsOf(problem, original, claim.locationCount) }, budget);
  const refining = engine('digit refinement', problem, (budget) => solveUnpacked(problem, guesses, byDigits, budget));
  const bitSets = engine('bit sets', problem, (budget) => searchBitSets(problem, budget));
  const search = engine('breadth-first search', problem, (budget) =>
    breadthFirst(problem, THOROUGH_STATE_LIMIT, budget),
  );
  return [
    // Where digits can be guessed, the other engines rarely get anywhere.
    ...(guesses.length > 0 ? [{ ...refining, weight: 64 }] : []),
    ...(fitsBitSets(problem) ? [bitSets] : []),
    engine('progressions', ranged, (budget) => accelerated(ranged, false, budget)),
    engine('rotation', problem, () => solveRotation(problem)),
    engine('residues', ranged, (budget) => byResidues(ranged, budget)),
    engine('backward progressions', ranged, (budget) => accelerated(ranged, true, budget)),
    ...(hasFixedSteps(problem) && !fitsBitSets(problem) ? [search] : []),
  ];
}

const simplifying = (engine: RangeEngine, problem: RangeProblem, claim: RangeClaim): Engine =>
  restating(engine, (engineProof, budget) => simplestProof(problem, claim, engineProof, budget));

/**
 * The engines, whose proofs are `RangeProof`s of `claim`. That is the problem itself, or what it asks of its first
 * locations if the others only lead from there to the goal.
 */
export function counterEngines(problem: RangeProblem, claim = rangeClaimOf(problem)): Engine[] {
  return plainEngines(problem, claim).map((engine) => simplifying(engine, problem, claim));
}

export function counterPlan(automaton: CounterAutomaton, target: number, asked?: RangeClaim): Plan {
  const problem = rangeProblemOf(automaton, target);
  const claim = asked ?? rangeClaimOf(problem);
  const shortest: RangeEngine = {
    name: 'breadth-first search',
    run(budget) {
      const finding = breadthFirst(problem, QUICK_STATE_LIMIT, budget);
      return finding?.holds ? { ...finding, shortest: true } : finding;
    },
  };
  return { quick: [simplifying(shortest, problem, claim)], thorough: counterEngines(problem, claim) };
}
