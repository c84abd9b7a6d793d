import { claimAbout, goalParts } from '../../check/counter/claim';
import type { RangeClaim, RangeProof } from '../../check/counter/range-proof';
import { replayRun } from '../../check/runs/replay';
import type { CounterAutomaton, CounterEdge } from '../../model/automata';
import { goalOf, type Measure, type Query } from '../../model/question';
import { rangeProblemOf } from '../../reduce/range';
import { Conditions } from '../../semantics/conditions';
import { shapeOf } from '../../semantics/pieces';
import { substitute } from '../../semantics/runs/run';
import { NO_VALUES, hull, isEmpty, mod, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { clip, spanning } from '../../util/progression';
import type { Extreme, RunWitness } from '../../witness/witness';
import { breadthFirst } from '../counter/breadth-first';
import { counterPlan } from '../counter/plan';
import { forwards, rangeProofOf } from '../counter/proofs';
import { UNREACHABLE, findingOfExtremes, type Finding } from '../engine';
import { runPlan } from '../scheduler';

/** Added edges lead from the parts to one new target. A remainder is tested by counting down. */
export function withGoal(automaton: CounterAutomaton, parts: RangeClaim['goals'], period: bigint): CounterAutomaton {
  const [target, all] = [automaton.locations.length, { low: 0n, high: automaton.bound }];
  const remainders = period > 1n ? [...new Set(parts.map(({ low }) => mod(low, period)))] : [];
  const added: CounterEdge[] = [
    ...parts.map(({ location, low, high }) => ({
      from: location,
      to: target + 1 + remainders.indexOf(mod(low, period)),
      low,
      high,
      step: 0n,
    })),
    ...remainders.flatMap((remainder, index) => [
      { from: target + 1 + index, to: target + 1 + index, ...all, step: -period },
      { from: target + 1 + index, to: target, low: remainder, high: remainder, step: 0n },
    ]),
  ];
  // A goal that is one interval needs no edge, which leaves the automaton in the shape that its engines may recognise.
  return added.length === 1
    ? { ...automaton, targets: parts }
    : {
        ...automaton,
        locations: [...automaton.locations, '', ...remainders.map(() => '')],
        edges: [...automaton.edges, ...added],
        targets: [{ location: target, ...all }],
      };
}

/** A condition as intervals and remainders, which the counter engines can be asked for. */
class CounterGoal {
  constructor(
    private readonly automaton: CounterAutomaton,
    private readonly conditions: Conditions,
    private readonly parts: RangeClaim['goals'],
    private readonly period: bigint,
    private readonly budget: Budget,
  ) {}

  reach(within: Interval): Finding & { readonly witness?: RunWitness } {
    const { automaton, period } = this;
    const parts = this.parts.flatMap((whole) => {
      const part = clip(whole, within);
      return part ? { ...part, location: whole.location } : [];
    });
    const all = { low: 0n, high: automaton.bound };
    if (parts.length === 0)
      return { holds: false, prove: () => forwards(automaton.locations.map(() => [spanning(all, 1n)])) };
    const asked = withGoal(automaton, parts, period);
    const { witness, ...found } = runPlan(counterPlan(asked, 0, claimAbout(automaton, parts)), this.budget);
    if (witness?.kind !== 'run') return found;
    const run = substitute(witness.run, (step) => (step.edges[0] < automaton.edges.length ? [step] : []));
    return { ...found, shortest: found.shortest && period === 1n, witness: { ...witness, run } };
  }

  /** Halves the range of the counter until its greatest or least value in the goal is left. */
  extreme(wantsGreatest: boolean, measure: Measure & { kind: 'integer' }): Extreme[] {
    let open = this.parts.reduce<Interval>(hull, this.parts.at(0) ?? NO_VALUES);
    let best: Extreme[] = [];
    for (let round = 0; !isEmpty(open); round++) {
      // The very end is tried early, as it is often the answer.
      const half = round === 0 ? open.high - open.low : round === 1 ? 0n : (open.high - open.low) / 2n;
      const asked = wantsGreatest ? { ...open, low: open.high - half } : { ...open, high: open.low + half };
      const { witness } = this.reach(asked);
      if (!witness) {
        open = wantsGreatest ? { ...open, high: asked.low - 1n } : { ...open, low: asked.high + 1n };
        continue;
      }
      const trace = replayRun(this.conditions.semantics, witness.run, this.budget);
      const last = trace.stateAt(trace.length);
      best = [{ value: this.conditions.valueOf(measure.term, last), attained: true, witness }];
      open = wantsGreatest ? { ...open, low: last.values[0] + 1n } : { ...open, high: last.values[0] - 1n };
    }
    return best;
  }
}

/** `E<>`, `A[]`, `sup` and `inf` by the counter engines. Undefined if the query is of another kind, or not linear enough. */
export function solveCounterQuery(automaton: CounterAutomaton, query: Query, budget: Budget): Finding | undefined {
  const { property } = query;
  const found = property.kind !== 'bounds' && goalOf(property) && goalParts(automaton, query, budget);
  if (!found) return undefined;
  const goal = new CounterGoal(automaton, new Conditions(automaton, query, budget), found.parts, found.period, budget);
  if (!('measures' in property)) return goal.reach({ low: 0n, high: automaton.bound });
  const extremes: Extreme[] = [];
  for (const measure of property.measures) {
    if (measure.kind !== 'integer') return undefined;
    const shape = shapeOf(measure.term);
    if (!shape || !('slope' in shape)) return undefined;
    extremes.push(...goal.extreme(shape.slope > 0n === (property.kind === 'sup'), measure));
  }
  return { ...findingOfExtremes(extremes), engine: 'bisection by the counter engines' };
}

/** The proof for a query that was answered state by state, and so has few enough of them. */
export function allStates(automaton: CounterAutomaton, budget: Budget): RangeProof {
  const problem = rangeProblemOf({ ...automaton, targets: [{ location: automaton.initial, ...NO_VALUES }] }, 0);
  return rangeProofOf(breadthFirst(problem, Infinity, budget) ?? UNREACHABLE, budget);
}
