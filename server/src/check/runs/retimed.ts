import type { Conjunction, Constraint } from '../../model/constraint';
import type { Predicate } from '../../model/program';
import type { Conditions } from '../../semantics/conditions';
import { forEachPart } from '../../semantics/parts';
import { sameDiscrete, type DiscreteState, type State, type Step, type Update } from '../../semantics/semantics';
import { max } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { BadWitness } from '../../util/errors';
import { RegionSet, regionsWithin, type RegionRange } from '../../witness/intervals';
import { Dbm, originsOf } from '../zones/dbm';
import { passagesOf } from './repetition';

/** Where a run is after some steps, with all the clock values that it can have there, at once or after a delay. */
interface Stage {
  readonly discrete: DiscreteState;
  readonly zone: Dbm;
  /** What the step to it tested and set. */
  readonly tests: Conjunction;
  readonly updates: readonly Update[];
  readonly invariant: Conjunction;
}

function regionsOf({ bounds, size }: Dbm, clock: number): RegionRange {
  const above = bounds[(clock + 1) * size];
  return regionsWithin(BigInt(bounds[clock + 1]), above === Infinity ? undefined : BigInt(above));
}

/** Whether the test stays true when the same amount is added to each of the clocks. */
function survivesGrowth({ register, minus, comparison }: Constraint, clocks: ReadonlySet<number>): boolean {
  const [rises, falls] = [clocks.has(register), minus !== undefined && clocks.has(minus)];
  return rises === falls || comparison.startsWith(rises ? '>' : '<');
}

/** The clocks whose values, after the updates, come from one of these. */
function carried(clocks: ReadonlySet<number>, updates: readonly Update[]): Set<number> {
  const copies = updates.flatMap(({ register, source }) =>
    source !== undefined && clocks.has(source) ? register : [],
  );
  return new Set([...[...clocks].filter((clock) => updates.every(({ register }) => register !== clock)), ...copies]);
}

/**
 * The moves of a run with any delays that allow them, each in the convex case of its guard in which the run makes it. The
 * zones are exact, so some run reaches each of their points.
 */
export class RetimedRun {
  /** One for the start, and one after each step. */
  readonly stages: Stage[] = [];

  /** Throws `BadWitness` if a step is impossible. */
  constructor(
    private readonly conditions: Conditions,
    private readonly condition: Predicate,
    start: State,
    steps: readonly Step[],
    private readonly budget: Budget,
  ) {
    const { semantics } = conditions;
    let zone = Dbm.origin(semantics.registers.length + 1);
    for (const { after, tests, updates } of [
      { after: start, tests: [], updates: [] },
      ...passagesOf(semantics, start, steps),
    ]) {
      budget.tick(1 + ((zone.size * zone.size) >> 3));
      const [{ discrete }, before] = [after, zone.clone()];
      const invariant = semantics.invariant(discrete);
      const isPossible = before.intersect(tests);
      zone = before.image(originsOf(zone.size, updates));
      if (!isPossible || typeof invariant === 'string' || !zone.intersect(invariant))
        throw new BadWitness('a step is impossible');
      if (semantics.mayWait(discrete)) zone.delayWithin(invariant);
      this.stages.push({ discrete, zone, tests, updates, invariant });
    }
  }

  /** The regions of the clock in which the condition holds, at any stage. */
  regionsOf(clock: number): RegionRange[] {
    return this.stages.flatMap((stage) => this.partsAt(stage, clock).map(({ regions }) => regions));
  }

  /**
   * The regions of the clock without end that come of repeating the steps after `from`, up to `to`. Undefined if this
   * argument shows none:
   *
   * Let G be the clocks whose values those steps never reset, and say that they lead from a zone Z to one that holds Z with d
   * added to each clock of G. If no test minds that, the same moves add d once more, and so on. So whatever values come of G
   * from there on, they also come with any multiple of d added. Where they fill a whole period, no gap is left above.
   */
  endlessRegionsOf(clock: number, from: number, to: number): RegionRange | undefined {
    const { stages } = this;
    const [first, last] = [stages[from], stages[to]];
    let growing = this.keptThrough(stages.slice(from + 1, to + 1));
    if (growing.size === 0 || !sameDiscrete(first.discrete, last.discrete)) return undefined;
    const leastIn = ({ zone }: Stage): bigint => regionsOf(zone, [...growing][0]).low >> 1n;
    const period = max(1n, leastIn(last) - leastIn(first));
    const shift = [...growing].map((register): Update => ({ register, sets: true, source: register, value: period }));
    const { bounds } = first.zone.image(originsOf(first.zone.size, shift));
    if (bounds.some((bound, entry) => bound > last.zone.bounds[entry])) return undefined;

    const survive = (tests: Conjunction): boolean => tests.every((test) => survivesGrowth(test, growing));
    const repeated = new RegionSet();
    for (let at = from; at < stages.length; at++) {
      const { tests, updates, invariant } = at === from ? { ...first, tests: [], updates: [] } : stages[at];
      const isEnabled = survive(tests);
      growing = carried(growing, updates);
      if (!isEnabled || !survive(invariant)) {
        if (at <= to) return undefined;
        break;
      }
      for (const { regions, chosen } of growing.has(clock) ? this.partsAt(stages[at], clock) : [])
        if (survive(chosen)) repeated.add(regions);
    }
    const whole = repeated.ranges.find(({ low, high }) => high === undefined || high - low + 1n >= 2n * period);
    return whole && { low: whole.low, high: undefined };
  }

  /** The greatest set of clocks such that, after these steps, just those have values that come from it. */
  private keptThrough(stages: readonly Stage[]): Set<number> {
    // What comes from all clocks is a subset of them, so each round gives a subset of the last.
    for (let clocks = new Set(this.conditions.semantics.registers.keys()); ;) {
      this.budget.tick(stages.length * (1 + clocks.size));
      const after = stages.reduce((before, { updates }) => carried(before, updates), clocks);
      if (after.size === clocks.size) return clocks;
      clocks = after;
    }
  }

  /** The convex parts of a stage in which the condition holds, each with the tests that cut it out. */
  private partsAt({ discrete, zone }: Stage, clock: number): { regions: RegionRange; chosen: Conjunction }[] {
    const parts: { regions: RegionRange; chosen: Conjunction }[] = [];
    this.budget.tick(1 + ((zone.size * zone.size) >> 4));
    forEachPart(zone.clone(), this.conditions.extensionOf(this.condition)(discrete), this.budget, (part, chosen) => {
      parts.push({ regions: regionsOf(part, clock), chosen });
      return false;
    });
    return parts;
  }
}
