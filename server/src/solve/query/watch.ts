import type { TimedMachine } from '../../model/models';
import { ALWAYS, forEachTerm, type Predicate } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { semanticsOf } from '../../semantics/machines';
import { meetingCase } from '../../semantics/parts';
import type { DiscreteState, Int, Semantics } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import type { Path } from '../../witness/schedule';
import { findingOfExtremes, type Finding } from '../engine';
import { runAlong } from '../timed/run';
import type { Visit } from '../timed/zone-task';
import { goalFor, type Goal } from './goal';

/** What looking at one state costs: for each query, and for each term of its condition. Calls and loops count themselves. */
const [WORK_PER_LOOK, WORK_PER_TERM] = [1 / 16, 1 / 64];

function termCount(predicate: Predicate): number {
  if (predicate.kind === 'not') return termCount(predicate.part);
  if ('parts' in predicate) return predicate.parts.reduce((count, part) => count + termCount(part), 0);
  let count = 1;
  if (predicate.kind === 'data') forEachTerm(predicate.term, () => count++);
  return count;
}

interface Extremum {
  readonly evaluate: (discrete: DiscreteState) => Int;
  best?: { readonly value: Int; readonly path: () => Path };
}

/** A question about states, compiled: a target, labels, `E<>`, `A[]`, or the extremes of integers. */
export interface StateQuestion {
  readonly machine: TimedMachine;
  readonly semantics: Semantics;
  readonly question: Question;
  readonly goal: Goal;
  readonly measures: readonly Extremum['evaluate'][];
  readonly workPerLook: number;
}

export function stateQuestion(
  machine: TimedMachine,
  question: Question,
  budget: Budget,
  semantics = semanticsOf(machine, budget),
): StateQuestion {
  const asked = { machine, semantics, question, goal: goalFor(machine, question, budget, semantics) };
  if (question.kind !== 'query') return { ...asked, measures: [], workPerLook: WORK_PER_LOOK };
  const { property } = question;
  const measures = ('measures' in property ? property.measures : []).flatMap((measure) =>
    measure.kind === 'integer' ? new Conditions(machine, question, budget, semantics).evaluatorOf(measure.term) : [],
  );
  return { ...asked, measures, workPerLook: WORK_PER_LOOK + WORK_PER_TERM * termCount(goalOf(property) ?? ALWAYS) };
}

/** What one question makes of the zones that one search stores. */
export class Watch {
  /** Some stored zone misses the goal, though a state that it simulates might meet it. */
  isInDoubt = false;
  private readonly extrema: Extremum[];

  /**
   * Stored zones are exact, so a goal that one meets is reached. That all of them miss it shows something only if the
   * search's abstraction `keepsGoal`. A watch that `isPassive` never makes that abstraction finer.
   */
  constructor(
    readonly asked: StateQuestion,
    private readonly keepsGoal: boolean,
    private readonly budget: Budget,
    private readonly isPassive = false,
  ) {
    this.extrema = asked.measures.map((evaluate) => ({ evaluate }));
  }

  /** The path to the goal, if this zone settles the question. May throw `QueryFault`. */
  see({ discrete, zone, steps, pathTo }: Visit): Path | undefined {
    const { goal, question, workPerLook } = this.asked;
    this.budget.tick(workPerLook);
    const required = goal.at(discrete);
    const met = this.isPassive ? meetingCase(zone, required, this.budget) : steps.meets(zone, required);
    this.isInDoubt ||= !met && !this.keepsGoal && steps.couldMeet(discrete, required);
    if (!met || this.extrema.length === 0) return met && pathTo(met);
    const wantsGreatest = question.kind === 'query' && question.property.kind === 'sup';
    for (const extremum of this.extrema) {
      const [value, { best }] = [extremum.evaluate(discrete), extremum];
      if (!best || (wantsGreatest ? value > best.value : value < best.value))
        extremum.best = { value, path: () => pathTo(met) };
    }
    return undefined;
  }

  reachedAlong(path: Path, shortest?: boolean): Finding {
    return { holds: true, witness: runAlong(this.asked.machine, path, this.budget), shortest };
  }

  /** For a search that has seen every state, and has left no doubt. */
  conclude(prove: Finding['prove']): Finding {
    if (this.extrema.length === 0) return { holds: false, prove };
    const extremes = this.extrema.flatMap(({ best }) =>
      best
        ? { value: BigInt(best.value), attained: true, witness: runAlong(this.asked.machine, best.path(), this.budget) }
        : [],
    );
    return { ...findingOfExtremes(extremes), prove };
  }
}
