import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import { mentionsDeadlock, type Predicate } from '../../model/program';
import type { Query } from '../../model/question';
import type { Scalarset } from '../../model/symmetry';
import { Conditions } from '../../semantics/conditions';
import type { Budget } from '../../util/budget';
import { lastResult } from '../../util/data';
import { ModelFault, unless } from '../../util/errors';
import type { Leg, Path } from '../../witness/schedule';
import { isAboutData } from '../compiled/conditions';
import { searchSemanticsOf } from '../compiled/semantics';
import { UNREACHABLE, type Finding } from '../engine';
import { forgettingFor } from '../forgetting/dead-variables';
import { withSymmetryIfLarge } from '../symmetry/when-large';
import { AbstractionLearner, type Precision } from '../timed/abstraction';
import { staticTestsOf } from '../timed/clock-uses';
import { copyVector, type StateSteps, type StateVisitor, type StepRules } from '../timed/state-steps';
import { rulesFor } from '../timed/step-rules';
import { Trail } from '../timed/trail';
import type { Visit } from '../timed/visit';
import { searchZones } from '../timed/zone-search';
import { ZoneSteps, withRestarts } from '../timed/zone-steps';
import { CellSteps } from './cell-steps';
import { NODES_IN_DOUBT, forEachPartMeeting, goalFrom } from './goal';
import { GoalFilter, HOLDS } from './goal-filter';
import { maximalRun, type MaximalPath } from './lasso';
import { MaximalSearch, type MaximalWay } from './maximal-search';

interface Outcome {
  readonly found?: { readonly lead: Path; readonly path: MaximalPath };
  readonly isInDoubt: boolean;
}

/** What a search may leave out. */
interface Reductions {
  readonly forgetting: Forgetting | undefined;
  readonly scalarsets: readonly Scalarset[];
}

/** The rest of a trail that has come to the root of a maximal way. */
function pathOf(
  { kind, stem, loop, last }: MaximalWay,
  opening: readonly Leg[],
  trail: Trail,
  steps: StateSteps,
): MaximalPath {
  const legs = [...opening, ...trail.follow(stem, steps), ...(last ? [trail.moment(last)] : [])];
  return { kind, stem: legs, loop: trail.followLoop(loop, steps) };
}

/** The search for a maximal run that keeps to a condition: from the start, or for `-->` after a trigger. */
class LivenessSearch {
  private readonly filter: GoalFilter;
  private readonly trigger: Predicate | undefined;
  /** What is finished holds for as long as the abstraction does. */
  private readonly searchOn = lastResult((rules: StepRules) => {
    const cells = new CellSteps(rules.plain, this.conditions.extensionOf(this.kept), this.budget);
    const needsCells = rules.isPlainOnly || !isAboutData(this.kept);
    return new MaximalSearch(
      needsCells ? { ...rules, plain: cells, isPlainOnly: true } : rules,
      cells,
      this.filter,
      this.budget,
    );
  });

  constructor(
    private readonly machine: TimedMachine,
    { property }: Query,
    private readonly conditions: Conditions,
    private readonly kept: Predicate,
    private readonly reductions: Reductions,
    private readonly budget: Budget,
  ) {
    this.filter = new GoalFilter(machine, conditions.library, kept);
    this.trigger = property.kind === 'leads to' ? property.condition : undefined;
  }

  /** Simulation keeps loops and endless waits. It does not keep dead ends, so regions are kept if one may have been missed. */
  find(): Outcome['found'] {
    const { kept, trigger } = this;
    const everywhere = [...staticTestsOf(kept, true), ...(trigger ? staticTestsOf(trigger, false) : [])];
    const run = (regions: boolean): Outcome =>
      trigger ? this.after(trigger, { everywhere, regions }) : this.fromStart({ everywhere, regions });
    const first = run(mentionsDeadlock(kept) || (trigger !== undefined && mentionsDeadlock(trigger)));
    return (!first.found && first.isInDoubt ? run(true) : first).found;
  }

  /** A fault that is met with forgotten values would name the wrong ones, so it is then sought again with all of them. */
  private fromStart(precision: Precision): Outcome {
    const { reductions } = this;
    const outcome = reductions.forgetting && unless(ModelFault, () => this.searchFromStart(precision, reductions));
    return outcome ?? this.searchFromStart(precision, { ...reductions, forgetting: undefined });
  }

  private searchFromStart(precision: Precision, reductions: Reductions): Outcome {
    const { budget } = this;
    const learner = new AbstractionLearner(this.machine, precision, reductions.scalarsets);
    return withRestarts((arithmetic) => {
      const plain = new ZoneSteps(this.conditions.semantics, learner, arithmetic, budget);
      const search = this.searchOn(rulesFor(plain, reductions.forgetting));
      const { steps } = search;
      const found = search.fromAny((visit) => steps.starts(visit));
      if (!found) return (learner.restartIfOutdated(), search);
      const trail = new Trail(steps.rules, found.root, budget);
      const path = pathOf(found.way, trail.opening, trail, steps);
      return { found: { lead: { start: trail.start, legs: [] }, path }, isInDoubt: false };
    });
  }

  private after(trigger: Predicate, precision: Precision): Outcome {
    const { machine, conditions, budget } = this;
    const goal = goalFrom(machine, conditions, trigger);
    let found: Outcome['found'];
    let search: MaximalSearch | undefined;
    let saved: Int32Array | undefined;
    let visits = 0;
    const visit = (seen: Visit): boolean => {
      const { rules, workspace, reached } = seen.stateSteps;
      if (++visits > NODES_IN_DOUBT && search?.isInDoubt) return true;
      if (goal.filter.rulesOut(seen.stateSteps)) return false;
      const maximal = (search = this.searchOn(rules));
      const { steps, cells } = maximal;
      const isFoundFrom = (chosen: Leg['guard'], roots: (visit: StateVisitor) => boolean): boolean => {
        const { root = 0, way } = maximal.fromAny(roots) ?? {};
        if (!way) return false;
        const [first, ...later] = seen.ordinals;
        const trail = new Trail(rules, first, budget);
        const lead = { start: trail.start, legs: [...trail.follow(later), trail.moment(chosen)] };
        found = { lead, path: pathOf(way, trail.advance(root, steps, roots), trail, steps) };
        return true;
      };
      if (steps.rules === rules && goal.filter.onData() === HOLDS) {
        const state = (saved ??= workspace.state.slice());
        copyVector(workspace.state, state);
        return isFoundFrom([], (visitRoot) => steps.stay(state, reached.zone, visitRoot));
      }
      const { discrete } = seen;
      return forEachPartMeeting(goal.at(discrete), seen, budget, (part, chosen) =>
        isFoundFrom(chosen, (visitRoot) =>
          cells.enter(discrete, part.clone(), [], (root) => steps.adopt(root, visitRoot)),
        ),
      );
    };
    searchZones(machine, { ...this.reductions, precision, visit, semantics: conditions.semantics }, budget);
    return { found, isInDoubt: search?.isInDoubt ?? false };
  }
}

/** Answers `E[]`, `A<>` or `-->`, whose witness would keep to `kept`. Without `known` scalarsets, it seeks them if need be. */
export function findMaximalRun(
  machine: TimedMachine,
  query: Query,
  kept: Predicate,
  budget: Budget,
  known?: readonly Scalarset[],
): Finding {
  const conditions = new Conditions(machine, query, budget, searchSemanticsOf(machine, budget));
  const forgetting = forgettingFor(machine, [query], budget);
  const find = (scalarsets: readonly Scalarset[]): Outcome['found'] =>
    new LivenessSearch(machine, query, conditions, kept, { forgetting, scalarsets }, budget).find();
  // A cell is numbered by the order of the condition's clock tests, which a permutation would change.
  const found = !isAboutData(kept) ? find([]) : known ? find(known) : withSymmetryIfLarge(machine, query, find, budget);
  if (!found) return UNREACHABLE;
  return { holds: true, witness: maximalRun(machine, conditions, kept, found.lead, found.path, budget) };
}
