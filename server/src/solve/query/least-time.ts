import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import type { Trace } from '../../semantics/runs/walker';
import { ceilDiv } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import type { Extreme } from '../../witness/witness';
import { forgettingFor } from '../forgetting/dead-variables';
import { withSymmetryIfLarge } from '../symmetry/when-large';
import type { ActiveZone } from '../timed/active-zone';
import { EarliestFirst } from '../timed/earliest-first';
import type { Visit } from '../timed/visit';
import { searchZones } from '../timed/zone-search';
import type { ZoneTask } from '../timed/zone-task';
import { leastAt, someCeiling, type Candidate } from './clock-extremes';
import { estimateFor } from './distance';
import { forEachPartInGoal } from './goal';
import { earliestArrival } from './remaining-time';
import { stateQuestion } from './watch';

/** Each time has a list for each rank, so there are few. */
const LAST_RANK = 255;

/**
 * The run that gets to the goal in the least time, which is the least value of a clock that is never set. If no run to the goal is `known`, one is
 * sought first. Up to the time of that run, a zone covers another only if it is no later.
 */
export function leastTime(
  given: TimedMachine,
  question: Question,
  known: Trace | undefined,
  budget: Budget,
): Extreme | undefined {
  const machine = { ...given, clocks: [...given.clocks, 'time'] };
  const [asked, clock] = [stateQuestion(machine, question, budget), given.clocks.length];
  const { goal, semantics } = asked;
  const last = known?.stateAt(known.length);
  const constant = last ? ceilDiv(last.time, last.unit) : someCeiling(machine, goal, clock, budget);
  if (constant === undefined) return undefined;
  const estimate = machine.kind === 'network' ? estimateFor(machine, asked, true, budget) : () => 0;
  const order = { rank: (state: Int32Array) => Math.min(estimate(state), LAST_RANK) };
  const everywhere = [...goal.tests, { clock, constant, isLower: false, isUpper: true }];
  const arrival =
    machine.kind === 'network'
      ? earliestArrival(machine, goal.filter.predicate, clock + 1, budget)
      : (_: Int32Array, { zone, active }: ActiveZone) => zone.bounds[active.rows[clock + 1]];
  let waiting: EarliestFirst;
  let best: Candidate | undefined;
  const visit = (seen: Visit): boolean =>
    forEachPartInGoal(goal, seen, budget, ({ bounds }, chosen) => {
      const { pathTo } = seen;
      const bound = bounds[clock + 1];
      if (bound <= waiting.best) return false;
      waiting.best = bound;
      best = { bound: BigInt(bound), pathWith: (last) => pathTo([...chosen, last]) };
      return false;
    });
  const task: ZoneTask = {
    semantics,
    precision: { everywhere, regions: goal.needsDeadlock },
    forgetting: forgettingFor(machine, [question], budget),
    newWaiting: () => ((best = undefined), (waiting = new EarliestFirst(arrival, order))),
    visit,
  };
  withSymmetryIfLarge(given, question, (scalarsets) => searchZones(machine, { ...task, scalarsets }, budget), budget);
  return best && leastAt(machine, clock, best, budget);
}
