import type { TimedMachine } from '../../model/models';
import { ALWAYS, termCount } from '../../model/program';
import { goalOf, type Question } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { meetingCase } from '../../semantics/parts';
import type { DiscreteState, Int, Semantics } from '../../semantics/semantics';
import { EVERYWHERE, NOWHERE } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { QueryFault } from '../../util/errors';
import type { RunWitness } from '../../witness/witness';
import type { Path } from '../../witness/schedule';
import { searchSemanticsOf } from '../compiled/semantics';
import { findingOfExtremes, type Finding } from '../engine';
import { runAlong } from '../timed/run';
import type { Visit } from '../timed/zone-task';
import { goalFor, type Goal } from './goal';
import { HOLDS, type FilterUse } from './goal-filter';

/** What looking at one state costs: for each query, and for each term of its condition. Calls and loops count themselves. */
const [WORK_PER_LOOK, WORK_PER_TERM] = [1 / 32, 1 / 512];
const WORK_PER_EXAMINATION = 1 / 2;
/** Errors are costly to make. */
const WORK_PER_FAULT = 30;
const WORK_AFTER_FAULT = 2_000_000;

interface Extremum {
  readonly evaluate: (discrete: DiscreteState) => Int;
  /** The same by compiled code, for the state in the workspace. */
  readonly estimate: () => number | undefined;
  best?: { readonly value: Int; readonly path: () => Path };
}

/** A question about states, compiled: a target, labels, `E<>`, `A[]`, or the extremes of integers. */
export interface StateQuestion {
  readonly machine: TimedMachine;
  readonly semantics: Semantics;
  readonly question: Question;
  readonly goal: Goal;
  readonly measures: readonly Omit<Extremum, 'best'>[];
  /** The size of its condition. */
  readonly termCount: number;
}

export function stateQuestion(
  machine: TimedMachine,
  question: Question,
  budget: Budget,
  semantics = searchSemanticsOf(machine, budget),
): StateQuestion {
  const asked = { machine, semantics, question, goal: goalFor(machine, question, budget, semantics) };
  if (question.kind !== 'query') return { ...asked, measures: [], termCount: 0 };
  const { property } = question;
  const measures = ('measures' in property ? property.measures : []).flatMap((measure) =>
    measure.kind === 'integer'
      ? {
          evaluate: new Conditions(machine, question, budget, semantics).evaluatorOf(measure.term),
          estimate: asked.goal.filter.measure(measure.term),
        }
      : [],
  );
  return { ...asked, measures, termCount: termCount(goalOf(property) ?? ALWAYS) };
}

/** A query faults in the last state of this run. */
export class FaultAtRunEnd extends QueryFault {
  constructor(
    { message }: QueryFault,
    readonly witness: RunWitness,
  ) {
    super(message);
  }
}

/** What one question makes of the zones that one search stores. */
export class Watch implements FilterUse {
  /** Some stored zone misses the goal, though a state that it simulates might meet it. */
  isInDoubt = false;
  /** The first state in which the query has faulted. A run to the goal may still be found elsewhere. */
  fault: { readonly error: FaultAtRunEnd; readonly work: number } | undefined;
  private readonly extrema: Extremum[];
  private readonly wantsGreatest: boolean;

  /**
   * Stored zones are exact, so a goal that one meets is reached. That all of them miss it shows something only if the
   * search's abstraction `keepsGoal`. A watch that `isPassive` never makes that abstraction finer.
   */
  constructor(
    readonly asked: StateQuestion,
    private readonly keepsGoal: boolean,
    private readonly budget: Budget,
    readonly isPassive = false,
  ) {
    this.extrema = asked.measures.map((measure) => ({ ...measure }));
    this.wantsGreatest = asked.question.kind === 'query' && asked.question.property.kind === 'sup';
  }

  /**
   * If the abstraction ignores the goal's clock tests, a dropped zone may meet the goal though the zone that covers it does
   * not. So until some zone has shown this risk (`isInDoubt`), the goal is tested on every valuation that the invariant allows.
   */
  get isForWholeInvariant(): boolean {
    return !this.keepsGoal && !this.isInDoubt;
  }

  /** The path to the goal, if this zone settles the question. */
  see(visit: Visit): Path | undefined {
    const isDismissed = this.dismisses(visit);
    this.budget.tick(this.workOfLook(visit));
    if (isDismissed) return undefined;
    try {
      return this.examine(visit);
    } catch (error) {
      if (!(error instanceof QueryFault)) throw error;
      const { asked, budget } = this;
      this.fault ??= {
        error: new FaultAtRunEnd(error, runAlong(asked.machine, visit.pathTo(EVERYWHERE), budget)),
        work: budget.work,
      };
      budget.meter.obstacle ??= this.fault.error;
      budget.tick(WORK_PER_FAULT);
      return undefined;
    }
  }

  /** Whether the search should end for a fault. No run can settle an extreme, and for the rest a run is sought for a while. */
  get isHopeless(): boolean {
    const { fault, extrema, budget } = this;
    return fault !== undefined && (extrema.length > 0 || budget.work > 2 * fault.work + WORK_AFTER_FAULT);
  }

  /** Throws `FaultAtRunEnd` if the query has faulted. */
  throwAnyFault(): void {
    if (this.fault) throw this.fault.error;
  }

  /** Whether compiled code can tell that the zone is of no interest. If not, `examine` must see it. */
  dismisses({ stateSteps }: Visit): boolean {
    const { extrema } = this;
    if (this.asked.goal.filter.rulesOut(stateSteps, this)) return true;
    for (let at = 0; at < extrema.length; at++) {
      const value = extrema[at].estimate();
      if (value === undefined || this.improves(extrema[at], value)) return false;
    }
    return extrema.length > 0 && this.asked.goal.filter.onData() === HOLDS;
  }

  /** What the last call of `dismisses` has cost. */
  workOfLook({ stateSteps }: Visit): number {
    return WORK_PER_LOOK + WORK_PER_TERM * this.asked.termCount + stateSteps.workspace.refuel();
  }

  /** As `see`, by the interpreter. May throw `QueryFault`. */
  examine(visit: Visit): Path | undefined {
    const { discrete, steps, pathTo } = visit;
    const required = this.asked.goal.at(discrete);
    this.budget.tick(WORK_PER_EXAMINATION);
    if (typeof required === 'string' || required === NOWHERE) return undefined;
    const { zone } = visit;
    const met = this.isPassive ? meetingCase(zone, required, this.budget) : steps.meets(zone, required);
    this.isInDoubt ||= !met && !this.keepsGoal && steps.couldMeet(discrete, required);
    if (!met || this.extrema.length === 0) return met && pathTo(met);
    for (const extremum of this.extrema) {
      const value = extremum.evaluate(discrete);
      if (this.improves(extremum, value)) extremum.best = { value, path: () => pathTo(met) };
    }
    return undefined;
  }

  private improves({ best }: Extremum, value: Int): boolean {
    return !best || (this.wantsGreatest ? value > best.value : value < best.value);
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
