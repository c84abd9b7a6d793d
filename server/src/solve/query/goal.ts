import type { Conjunction } from '../../model/constraint';
import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import { placesLabelled } from '../../model/network';
import { ALWAYS, NO_LIBRARY, mentionsDeadlock, type Predicate } from '../../model/program';
import { goalOf, type LabelsQuestion, type Question, type TargetQuestion } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { semanticsOf } from '../../semantics/machines';
import { forEachPart } from '../../semantics/parts';
import type { DiscreteState, Requirement } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { staticTestsOf, type StaticTest } from '../timed/clock-uses';
import type { Visit } from '../timed/visit';
import type { Zone } from '../timed/zone';
import { GoalFilter } from './goal-filter';

/** A coarse search that is in doubt can only find a run, and never rule one out. After this many nodes it is given up. */
export const NODES_IN_DOUBT = 20_000;

/** The states of a timed machine that a search looks for. */
export interface Goal {
  at(discrete: DiscreteState): Requirement;
  /** Rules out most of the states that `at` does, at less cost. */
  readonly filter: GoalFilter;
  /** Its tests that are not the model's own. */
  readonly tests: readonly StaticTest[];
  readonly needsDeadlock: boolean;
  /** What a search for it may forget, where that has been worked out. */
  readonly forgetting?: Forgetting;
}

export const goalFrom = (machine: TimedMachine, conditions: Conditions, predicate: Predicate): Goal => ({
  filter: new GoalFilter(machine, conditions.library, predicate),
  at: conditions.extensionOf(predicate),
  tests: staticTestsOf(predicate, false),
  needsDeadlock: mentionsDeadlock(predicate),
});

/** The locations that a target or labels ask for. A target's guard is left out. */
function locationsAskedFor(machine: TimedMachine, question: TargetQuestion | LabelsQuestion): Predicate {
  const at = (place: { process: number; location: number }): Predicate => ({
    kind: 'data',
    term: { kind: 'at', ...place },
  });
  if (machine.kind === 'timed')
    return question.kind === 'target'
      ? at({ process: 0, location: machine.targets[question.target].location })
      : ALWAYS;
  const labels = question.kind === 'labels' ? question.labels : [];
  return {
    kind: 'all',
    parts: labels.map((label) => ({ kind: 'any', parts: placesLabelled(machine, label).map(at) })),
  };
}

/** For a target, labels, or a query about single states. */
export function goalFor(
  machine: TimedMachine,
  question: Question,
  budget: Budget,
  semantics = semanticsOf(machine, budget),
): Goal {
  if (question.kind === 'query')
    return goalFrom(machine, new Conditions(machine, question, budget, semantics), goalOf(question.property) ?? ALWAYS);
  const filter = new GoalFilter(machine, NO_LIBRARY, locationsAskedFor(machine, question));
  return { at: (discrete) => semantics.goal(discrete, question), filter, tests: [], needsDeadlock: false };
}

/** Is shown a convex part of a zone, with the tests that cut it out. True ends the visits. */
type PartVisitor = (part: Zone, tests: Conjunction) => boolean;

/** Shows `see` each convex part of a visited zone in which the goal holds. */
export function forEachPartInGoal(goal: Goal, visit: Visit, budget: Budget, see: PartVisitor): boolean {
  return !goal.filter.rulesOut(visit.stateSteps) && forEachPartMeeting(goal.at(visit.discrete), visit, budget, see);
}

/** The same for what a goal requires of the visited state, if the caller has tried the goal's filter itself. */
export function forEachPartMeeting(
  required: Requirement,
  { zone, steps }: Visit,
  budget: Budget,
  see: PartVisitor,
): boolean {
  if (typeof required === 'string' || !steps.meets(zone, required)) return false;
  return forEachPart(zone.clone(), required, budget, see);
}
