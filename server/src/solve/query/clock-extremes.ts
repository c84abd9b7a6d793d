import { flawInGrowth, originOf, passagesToGoal } from '../../check/runs/maximal';
import { regionKeyFor } from '../../check/runs/repetition';
import type { Constraint } from '../../model/constraint';
import type { TimedMachine } from '../../model/models';
import type { Predicate } from '../../model/program';
import type { Conditions } from '../../semantics/conditions';
import { unitOf } from '../../semantics/runs/walker';
import { initialState, type Step } from '../../semantics/semantics';
import { digitEstimate, firstIndex } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { Unsupported } from '../../util/errors';
import { LIMITS } from '../../util/limits';
import { compareRationals, rational, type Rational } from '../../util/rational';
import { schedule, type Path } from '../../witness/schedule';
import type { Extreme, RunWitness } from '../../witness/witness';
import { runAlong, witnessOf } from '../timed/run';
import { searchZones } from '../timed/zone-search';
import type { Visit } from '../timed/zone-task';
import { forEachPartInGoal, type Goal } from './goal';

/**
 * Stored zones are exact, so each value seen in one is reached. A search that keeps a clock's tests up to `K` apart
 * misses no better value within `K`; so the best value that it sees is the extreme, if it is within `K`.
 */

/** A zone's bound on the clock, or on minus the clock, so that greater is better. It is `2c + 1` if `c` is attained. */
export interface Candidate {
  readonly bound: bigint | 'infinity';
  pathWith(last: Constraint): Path;
}

const FIRST_CEILING = 64n;
const CEILING_GROWTH = 8n;

/** The best candidate of a search, which ends as soon as that `isEnough`. */
function bestBound(
  machine: TimedMachine,
  goal: Goal,
  { kind, clock, constant }: { kind: 'sup' | 'inf'; clock: number; constant: bigint },
  isEnough: (bound: Candidate['bound']) => boolean,
  budget: Budget,
): Candidate | undefined {
  let best: Candidate | undefined;
  const visit = (seen: Visit): boolean =>
    forEachPartInGoal(goal, seen, budget, ({ bounds, size, arithmetic }, chosen) => {
      const entry = bounds[kind === 'sup' ? (clock + 1) * size : clock + 1];
      const { pathTo } = seen;
      const bound = entry === arithmetic.infinity ? 'infinity' : BigInt(entry);
      if (!best || bound === 'infinity' || (best.bound !== 'infinity' && bound > best.bound))
        best = { bound, pathWith: (last) => pathTo([...chosen, last]) };
      return isEnough(best.bound);
    });
  const measured = { clock, constant, isLower: kind === 'sup', isUpper: kind === 'inf' };
  const precision = { everywhere: [...goal.tests, measured], regions: goal.needsDeadlock };
  searchZones(machine, { precision, forgetting: goal.forgetting, visit, isShared: true }, budget);
  return best;
}

/** A value that the clock is within when some run gets to the goal. Undefined if none does. */
export function someCeiling(machine: TimedMachine, goal: Goal, clock: number, budget: Budget): bigint | undefined {
  const first = bestBound(machine, goal, { kind: 'inf', clock, constant: 0n }, () => true, budget);
  // After `x > c` that is `c + 1`: under `c`, all values above it are alike.
  return first && first.bound !== 'infinity' ? -(first.bound >> 1n) + (first.bound & 1n ? 0n : 1n) : undefined;
}

/** The least value of a clock where the goal holds. Undefined if it never does. */
export function leastValue(machine: TimedMachine, goal: Goal, clock: number, budget: Budget): Extreme | undefined {
  const constant = someCeiling(machine, goal, clock, budget);
  const best =
    constant === undefined
      ? undefined
      : bestBound(machine, goal, { kind: 'inf', clock, constant }, (bound) => bound === 1n, budget);
  return best && leastAt(machine, clock, best, budget);
}

/** The least value of a clock in the best zone, with a run that attains or approaches it. */
export function leastAt(machine: TimedMachine, clock: number, best: Candidate, budget: Budget): Extreme {
  const bound = BigInt(best.bound);
  const [value, attained] = [-(bound >> 1n), (bound & 1n) === 1n];
  const last: Constraint = attained
    ? { register: clock, comparison: '<=', value }
    : { register: clock, comparison: '<', value: value + 1n };
  return { value, attained, witness: runAlong(machine, best.pathWith(last), budget) };
}

/** The last unit of the longest delay becomes a step of its own, since it may be the stretch that can be repeated. */
function withLongestDelaySplit(steps: readonly Step[]): readonly Step[] {
  const delayOf = (index: number): Rational => steps[index].delay ?? rational(0n);
  const longest = [...steps.keys()].reduce(
    (best, index) => (compareRationals(delayOf(index), delayOf(best)) > 0 ? index : best),
    0,
  );
  const { numerator, denominator } = delayOf(longest);
  if (numerator <= denominator) return steps;
  const waits = [rational(numerator - denominator, denominator), rational(1n)].map((delay) => ({ edges: [], delay }));
  const { edges } = steps[longest];
  return steps.toSpliced(longest, 1, ...waits, ...(edges.length > 0 ? [{ edges, delay: rational(0n) }] : []));
}

/** A run along the path with a stretch that makes the clock grow beyond any bound, if it has one. */
function growthAlong(
  machine: TimedMachine,
  conditions: Conditions,
  condition: Predicate,
  clock: number,
  path: Path,
  budget: Budget,
): RunWitness | undefined {
  const { semantics } = conditions;
  const scheduled = schedule(semantics, path, budget);
  if (scheduled.length === 0) return undefined;
  const steps = withLongestDelaySplit(scheduled);
  const passages = passagesToGoal(conditions, condition, initialState(semantics, path.start, unitOf(steps)), steps);
  const first = firstIndex(passages.length, (index) => originOf(clock, passages.slice(index)) !== undefined);
  const tail = passages.slice(first);
  // This key only proposes stretches. Whether one can be repeated depends on which clocks are live at its own start.
  const roughKey = regionKeyFor(semantics, tail, tail.length);
  const earliest = new Map<string, number>();
  for (let to = 0; to < tail.length; to++) {
    const state = tail[to].before;
    const key = roughKey(state);
    const proposed = [earliest.get(key), to > 0 && steps[first + to - 1]?.edges.length === 0 ? to - 1 : undefined];
    if (!earliest.has(key)) earliest.set(key, to);
    for (const from of proposed) {
      if (from === undefined) continue;
      if (state.values.every((value, register) => value - tail[from].before.values[register] < state.unit)) continue;
      budget.tick(tail.length);
      if (flawInGrowth(semantics, clock, tail.slice(from), to - from)) continue;
      const parts = [steps.slice(0, first + from), steps.slice(first + from, first + to), steps.slice(first + to)];
      return {
        ...witnessOf(machine, path.start, parts),
        ending: { kind: 'growth', from: BigInt(first + from), to: BigInt(first + to) },
      };
    }
  }
  return undefined;
}

/** The greatest value of a clock where the condition holds. Undefined if it never does. */
export function greatestValue(
  machine: TimedMachine,
  conditions: Conditions,
  goal: Goal,
  clock: number,
  budget: Budget,
): Extreme | undefined {
  const condition = goal.filter.predicate;
  const above = (value: bigint): Constraint => ({ register: clock, comparison: '>', value });
  for (let ceiling = FIRST_CEILING; ;) {
    const isPastCeiling = (bound: Candidate['bound']): boolean => bound === 'infinity' || bound >> 1n > ceiling;
    const best = bestBound(machine, goal, { kind: 'sup', clock, constant: ceiling }, isPastCeiling, budget);
    if (!best) return undefined;
    if (best.bound === 'infinity') {
      // A long enough run along this path has one delay that takes every clock past its constants.
      for (let value = 1n; digitEstimate(value) <= 2 * LIMITS.digits; value = 2n * value * value) {
        budget.check();
        const witness = growthAlong(machine, conditions, condition, clock, best.pathWith(above(value)), budget);
        if (witness) return { value: 'infinity', attained: false, witness };
      }
      throw new Unsupported('the clock has no bound, but no run was found that shows it');
    }
    const [value, attained] = [best.bound >> 1n, (best.bound & 1n) === 1n];
    const path = best.pathWith(attained ? { register: clock, comparison: '>=', value } : above(value - 1n));
    if (value <= ceiling) return { value, attained, witness: runAlong(machine, path, budget) };
    const witness = growthAlong(machine, conditions, condition, clock, path, budget);
    if (witness) return { value: 'infinity', attained: false, witness };
    ceiling = value * CEILING_GROWTH;
  }
}
