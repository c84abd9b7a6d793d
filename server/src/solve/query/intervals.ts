import { valuesAlong } from '../../check/intervals';
import { RetimedRun } from '../../check/runs/retimed';
import type { Conjunction } from '../../model/constraint';
import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import type { Predicate, Term } from '../../model/program';
import type { Measure, Query } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import { unitOf } from '../../semantics/runs/walker';
import { initialState, type DiscreteState, type State, type Step } from '../../semantics/semantics';
import { max } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { BadWitness, OutOfBudget } from '../../util/errors';
import { LIMITS, grouped } from '../../util/limits';
import { RegionSet, regionsWithin, type RegionRange } from '../../witness/intervals';
import { schedule, type Path } from '../../witness/schedule';
import type { RunWitness } from '../../witness/witness';
import type { Finding } from '../engine';
import { forgettingFor } from '../forgetting/dead-variables';
import type { StaticTest } from '../timed/clock-uses';
import { witnessOf } from '../timed/run';
import { searchZones } from '../timed/zone-search';
import type { Visit } from '../timed/zone-task';
import { forEachPartInGoal, goalFrom, type Goal } from './goal';

const FIRST_CEILING = 64n;
const CEILING_GROWTH = 8n;
/** A clock that has this many intervals, and values beyond, probably has infinitely many. */
const MOST_INTERVALS = 1_000;
const MOST_RUNS = 10_000;
/** A stretch that can be repeated is sought among the last visits to each discrete state, where zones are widest. */
const LAST_VISITS = 8;

/** A convex part of a stored zone in which the goal holds. */
interface Part {
  readonly discrete: DiscreteState;
  /** It may be asked only during the visit. */
  regionsOf(clock: number): RegionRange;
  pathWith(last: Conjunction): Path;
}

/**
 * Visits each part of a search that also keeps the `tests`, until `see` says that it has seen enough. Returns false if it
 * was cut off at the limit on nodes.
 */
function searchGoal(
  machine: TimedMachine,
  goal: Goal,
  { tests, nodeLimit }: { tests: readonly StaticTest[]; nodeLimit: number | undefined },
  see: (part: Part) => boolean,
  budget: Budget,
): boolean {
  const visit = (seen: Visit): boolean =>
    forEachPartInGoal(goal, seen, budget, ({ bounds, size, arithmetic }, chosen) => {
      const { discrete, pathTo } = seen;
      return see({
        discrete,
        regionsOf(clock) {
          const above = bounds[(clock + 1) * size];
          return regionsWithin(BigInt(bounds[clock + 1]), above === arithmetic.infinity ? undefined : BigInt(above));
        },
        pathWith: (last) => pathTo([...chosen, ...last]),
      });
    });
  const precision = { everywhere: [...goal.tests, ...tests], regions: goal.needsDeadlock };
  return (
    searchZones(machine, { precision, forgetting: goal.forgetting, visit, nodeLimit, isShared: true }, budget) !==
    'cut off'
  );
}

const inRegion = (register: number, region: bigint): Conjunction =>
  region % 2n === 0n
    ? [{ register, comparison: '==', value: region >> 1n }]
    : [
        { register, comparison: '>', value: region >> 1n },
        { register, comparison: '<', value: (region >> 1n) + 1n },
      ];

/** Finds the values of one expression, and runs that show them all. */
class ValueSearch {
  readonly found = new RegionSet();
  readonly runs: RunWitness[] = [];
  /** What the `runs` show. */
  private readonly shown = new RegionSet();
  /** The parts that had something new, in the order in which they were seen. */
  private readonly sightings: { range: RegionRange; pathWith: Part['pathWith'] }[] = [];
  private readonly goal: Goal;

  constructor(
    private readonly machine: TimedMachine,
    private readonly conditions: Conditions,
    private readonly condition: Predicate,
    forgetting: Forgetting | undefined,
    private readonly nodeLimit: number | undefined,
    private readonly budget: Budget,
  ) {
    this.goal = { ...goalFrom(machine, conditions, condition), forgetting };
  }

  /** False if a search was cut off. */
  findAll(measure: Measure): boolean {
    if (!(measure.kind === 'clock' ? this.findClock(measure.clock) : this.findInteger(measure.term))) return false;
    // A later part lies deeper, so its run often passes the values of earlier ones.
    for (const { range, pathWith } of this.sightings.toReversed())
      for (let region; (region = this.shown.firstMissing(range)) !== undefined;) {
        if (this.runs.length === MOST_RUNS)
          throw new OutOfBudget(`showing each value would take more than ${grouped(MOST_RUNS)} runs`);
        const path = pathWith(measure.kind === 'clock' ? inRegion(measure.clock, region) : []);
        const { start, steps } = this.timed(path);
        const ranges =
          measure.kind === 'clock'
            ? new RetimedRun(this.conditions, this.condition, start, steps, this.budget).regionsOf(measure.clock)
            : valuesAlong(this.conditions, this.condition, measure.term, start, steps);
        for (const shown of ranges) this.shown.add(shown);
        if (this.shown.firstMissing(range) === region)
          throw new BadWitness('a run misses the value that it was found for');
        this.runs.push(witnessOf(this.machine, path.start, [steps]));
      }
    return true;
  }

  private search(tests: readonly StaticTest[], rangeIn: (part: Part) => RegionRange): boolean {
    const { found, sightings, nodeLimit } = this;
    const see = (part: Part): boolean => {
      const range = rangeIn(part);
      if (found.add(range)) sightings.push({ range, pathWith: part.pathWith });
      return found.ranges[0].low === 0n && found.ranges[0].high === undefined;
    };
    return searchGoal(this.machine, this.goal, { tests, nodeLimit }, see, this.budget);
  }

  private findInteger(term: Term): boolean {
    const evaluate = this.conditions.evaluatorOf(term);
    return this.search([], ({ discrete }) => {
      const value = BigInt(evaluate(discrete));
      return { low: value, high: value };
    });
  }

  /**
   * Stored zones are exact, so each value in one is reached. A search that keeps the clock's tests up to a ceiling, from both
   * sides, sees every value up to there, and sees one above if there is any. So it has found all, if above the ceiling it has
   * found none or every one.
   */
  private findClock(clock: number): boolean {
    for (let ceiling = FIRST_CEILING; ;) {
      const test = { clock, constant: ceiling, isLower: true, isUpper: true };
      if (!this.search([test], (part) => part.regionsOf(clock))) return false;
      const greatest = this.found.ranges.at(-1)?.high;
      if (greatest !== undefined && greatest > 2n * ceiling) this.seekGrowth(clock, greatest);
      const last = this.found.ranges.at(-1);
      if (!last || (last.high ?? last.low - 1n) <= 2n * ceiling) return true;
      if (last.high !== undefined && this.found.ranges.length > MOST_INTERVALS)
        throw new OutOfBudget(
          `the clock's values fall into more than ${grouped(MOST_INTERVALS)} intervals, and perhaps infinitely many; \`sup\` and \`inf\` give their ends`,
        );
      ceiling = last.high === undefined ? last.low >> 1n : max(ceiling, last.high >> 1n) * CEILING_GROWTH;
    }
  }

  /** Looks along the way to the greatest region for a stretch that gives the clock all values from some point on. */
  private seekGrowth(clock: number, greatest: bigint): void {
    const path = this.sightings.findLast(({ range }) => range.high === greatest)?.pathWith(inRegion(clock, greatest));
    if (!path) return;
    const { start, steps } = this.timed(path);
    const run = new RetimedRun(this.conditions, this.condition, start, steps, this.budget);
    const laterVisits = new Map<string, number[]>();
    for (let from = steps.length; from >= 0; from--) {
      const key = `${run.stages[from].discrete}`;
      const later = laterVisits.get(key) ?? [];
      if (later.length === LAST_VISITS) continue;
      for (const to of later) {
        const endless = run.endlessRegionsOf(clock, from, to);
        if (!endless) continue;
        for (const range of [...run.regionsOf(clock), endless])
          for (const set of [this.found, this.shown]) set.add(range);
        const parts = [steps.slice(0, from), steps.slice(from, to), steps.slice(to)];
        const ending = { kind: 'growth', from: BigInt(from), to: BigInt(to) } as const;
        this.runs.push({ ...witnessOf(this.machine, path.start, parts), ending });
        return;
      }
      laterVisits.set(key, [from, ...later]);
    }
  }

  private timed(path: Path): { start: State; steps: readonly Step[] } {
    const { semantics } = this.conditions;
    if (path.legs.length > LIMITS.witnessItems)
      throw new OutOfBudget(`a run that shows a value has more than ${grouped(LIMITS.witnessItems)} steps`);
    this.budget.tick(10 * path.legs.length);
    const steps = schedule(semantics, path, this.budget);
    return { start: initialState(semantics, path.start, unitOf(steps)), steps };
  }
}

/** Answers a `bounds` query. Undefined if it is of another kind, or a search needs more than `nodeLimit` nodes. */
export function findIntervals(
  machine: TimedMachine,
  query: Query,
  budget: Budget,
  nodeLimit?: number,
): Finding | undefined {
  const { property } = query;
  if (property.kind !== 'bounds') return undefined;
  const conditions = new Conditions(machine, query, budget);
  const searches = property.measures.map(
    () =>
      new ValueSearch(
        machine,
        conditions,
        property.condition,
        forgettingFor(machine, [query], budget),
        nodeLimit,
        budget,
      ),
  );
  if (!searches.every((search, at) => search.findAll(property.measures[at]))) return undefined;
  const runs = searches.flatMap((search) => search.runs);
  return {
    holds: runs.length > 0,
    intervals: searches.map(({ found }, at) => found.intervalsOf(property.measures[at])),
    witness: runs.at(0),
    furtherRuns: runs.length > 1 ? runs.slice(1) : undefined,
  };
}
