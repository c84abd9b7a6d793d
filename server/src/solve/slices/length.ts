import { initialState, takeStep, type Semantics, type State } from '../../semantics/semantics';
import { isUpperBound } from '../../semantics/deadlock';
import { max, min } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { ModelFault } from '../../util/errors';
import { rational } from '../../util/rational';

const TRIAL_STEPS = 400;

/** For each move of one short run, the times at which it is made. The run waits while it can, and is fair to its moves. */
function trialRun(semantics: Semantics, budget: Budget): bigint[][] {
  const made = new Map<string, { times: bigint[]; step: number }>();
  const [start] = semantics.starts();
  let state: State | undefined = start && initialState(semantics, start);
  for (let step = 0; state && step < TRIAL_STEPS; step++) {
    const { control, values } = state;
    const [from, invariant, moves] = [state, semantics.invariant(control), semantics.moves(control)];
    budget.tick(moves.length);
    const waits = (typeof invariant === 'string' ? [] : invariant)
      .filter(isUpperBound)
      .map(({ register, comparison, value }) => value - values[register] - (comparison === '<' ? 1n : 0n));
    const delay = rational(semantics.mayWait(control) && waits.length > 0 ? max(0n, waits.reduce(min)) : 0n);
    const lastMade = (move: readonly number[]): number => made.get(`${move}`)?.step ?? -1;
    state = undefined;
    for (const edges of moves.toSorted((a, b) => lastMade(a) - lastMade(b))) {
      const next: State | string = takeStep(semantics, from, { edges, delay });
      if (typeof next === 'string') continue;
      made.set(`${edges}`, { times: [...(made.get(`${edges}`)?.times.slice(-2) ?? []), next.time], step });
      state = next;
      break;
    }
  }
  return [...made.values()].map(({ times }) => times);
}

/**
 * Any length is right, but the zones repeat only after a common multiple of the length and the model's own periods. So
 * it is the longest period that a trial run shows, or else the greatest constant of the fast clocks.
 */
export function sliceLength(semantics: Semantics, fast: bigint, budget: Budget): bigint {
  try {
    const periods = trialRun(semantics, budget).flatMap(([a, b, c]) => (c > b && c - b === b - a ? c - b : []));
    return periods.filter((period) => period <= 16n * fast).reduce(max, 0n) || fast;
  } catch (error) {
    if (error instanceof ModelFault) return fast;
    throw error;
  }
}
