import type { CounterAutomaton, CounterEdge } from '../../model/automata';
import { mentionsDeadlock, type Predicate } from '../../model/program';
import { goalOf, type Measure, type Query } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { enabledValues } from '../../semantics/machines';
import { discreteState } from '../../semantics/semantics';
import { ascending, hull, intersect, isEmpty, mod, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { QueryFault } from '../../util/errors';
import { arcsBy } from '../../util/graph';
import { replayRun } from '../../witness/replay';
import { substitute } from '../../witness/run';
import type { Extreme, RunWitness } from '../../witness/witness';
import { counterPlan } from '../counter/plan';
import { UNREACHABLE, findingOfExtremes, runPlan, type Finding } from '../portfolio';
import { piecesOf, shapeOf } from './pieces';

/** The values at a location that lie in the interval and have this remainder. */
interface GoalPart extends Interval {
  readonly location: number;
  readonly remainder: bigint;
}

const LONGEST_PERIOD = 1_000n;

/** A condition as intervals and remainders, which the counter engines can be asked for. */
class CounterGoal {
  readonly parts: GoalPart[] = [];

  constructor(
    private readonly automaton: CounterAutomaton,
    private readonly conditions: Conditions,
    goal: Predicate,
    breaks: readonly bigint[],
    private readonly period: bigint,
    private readonly budget: Budget,
  ) {
    const { locations, edges, bound } = automaton;
    arcsBy('from', locations.length, edges).forEach((leaving, location) => {
      const enabled = mentionsDeadlock(goal) ? leaving.map((edge) => enabledValues(automaton, edges[edge])) : [];
      const inner = [...breaks, ...enabled.flatMap(({ low, high }) => [low, high + 1n])].filter(
        (value) => value > 0n && value <= bound,
      );
      const lows = [...new Set([0n, ...inner])].sort(ascending);
      lows.forEach((low, piece) => {
        const high = (lows[piece + 1] ?? bound + 1n) - 1n;
        for (let value = low; value <= high && value < low + period; value++) {
          budget.tick(10);
          if (conditions.holds(goal, discreteState(location, [value])))
            this.parts.push({ location, low: value, high, remainder: mod(value, period) });
        }
      });
    });
  }

  /** Added edges lead from the goal to one new target. A remainder is tested by counting down. */
  reach(within: Interval): Finding & { readonly witness?: RunWitness } {
    const { automaton, period } = this;
    const parts = this.parts.map((part) => ({ ...part, ...intersect(part, within) })).filter((part) => !isEmpty(part));
    if (parts.length === 0) return { holds: false };
    const [target, all] = [automaton.locations.length, { low: 0n, high: automaton.bound }];
    const remainders = period > 1n ? [...new Set(parts.map(({ remainder }) => remainder))] : [];
    const added: CounterEdge[] = [
      ...parts.map(({ location, low, high, remainder }) => ({
        from: location,
        to: target + 1 + remainders.indexOf(remainder),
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
    const asked: CounterAutomaton =
      added.length === 1
        ? { ...automaton, targets: parts }
        : {
            ...automaton,
            locations: [...automaton.locations, '', ...remainders.map(() => '')],
            edges: [...automaton.edges, ...added],
            targets: [{ location: target, ...all }],
          };
    const { witness, ...found } = runPlan(counterPlan(asked, 0), this.budget, 'only');
    if (witness?.kind !== 'run') return found;
    const run = substitute(witness.run, (step) => (step.edges[0] < automaton.edges.length ? [step] : []));
    return { ...found, shortest: found.shortest && period === 1n, witness: { ...witness, run } };
  }

  /** Halves the range of the counter until its greatest or least value in the goal is left. */
  extreme(wantsGreatest: boolean, measure: Measure & { kind: 'integer' }): Extreme[] {
    let open = this.parts.reduce<Interval>(hull, this.parts.at(0) ?? { low: 0n, high: -1n });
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
  const predicate = goalOf(property);
  const pieces = predicate && piecesOf(predicate);
  if (!pieces || pieces.period > LONGEST_PERIOD) return undefined;
  let goal: CounterGoal;
  try {
    goal = new CounterGoal(
      automaton,
      new Conditions(automaton, query, budget),
      predicate,
      pieces.breaks,
      pieces.period,
      budget,
    );
  } catch (error) {
    // Only a search can tell whether such a state is reached.
    if (error instanceof QueryFault) return undefined;
    throw error;
  }
  if (!('measures' in property))
    return goal.parts.length > 0 ? goal.reach({ low: 0n, high: automaton.bound }) : UNREACHABLE;
  const extremes: Extreme[] = [];
  for (const measure of property.measures) {
    const shape = measure.kind === 'integer' ? shapeOf(measure.term) : undefined;
    if (measure.kind !== 'integer' || !shape || !('slope' in shape)) return undefined;
    extremes.push(...goal.extreme(shape.slope > 0n === (property.kind === 'sup'), measure));
  }
  return { ...findingOfExtremes(extremes), engine: 'bisection by the counter engines' };
}
