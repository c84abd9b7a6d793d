import { constraintKey, type Comparison, type Constraint } from '../../model/constraint';
import type { TimedMachine } from '../../model/models';
import type { Scalarset } from '../../model/symmetry';
import type { DiscreteState, Update } from '../../semantics/semantics';
import { complement, constraintsOf, cutsOf, isConstraint, type Valuations } from '../../semantics/valuations';
import { abs, max } from '../../util/arithmetic';
import { Unsupported } from '../../util/errors';
import { lazily } from '../../util/data';
import { TEST_LENGTH } from '../compiled/workspace';
import type { IntList } from '../int-list';
import { ActivityTable } from './active-clocks';
import type { BoundArithmetic } from './bound';
import { BoundTable } from './bound-table';
import { clockUsesOf, copiedClocks, liveDemands, type ClockUse, type Demand, type StaticTest } from './clock-uses';
import type { ClockBounds } from './zone';

/** What a search needs told apart, beyond the tests of the model itself. */
export interface Precision {
  /** Tests that count in every location, as those of a query do. */
  readonly everywhere?: readonly StaticTest[];
  /** Clocks whose values the zones keep everywhere, though no test of theirs counts. */
  readonly tracked?: readonly number[];
  /** With `L = U`, a zone covers only points that are region-equivalent to its own, which also keeps deadlocks. */
  readonly regions?: boolean;
  /** What stands for a test of the model, in a search that counts some clocks in its own way. */
  readonly adjusted?: (test: StaticTest) => StaticTest[];
}

/** One abstraction, fixed for the length of a search. */
export interface Abstraction {
  /** The same object is refilled by every call. */
  boundsAt(discrete: DiscreteState): ClockBounds;
  /** The same bounds, for zones that hold only the active clocks. */
  activity(): ActivityTable;
  /** The diagonals that a stored zone must lie on one side of. Absent if the model has none. */
  readonly cutsAt?: (discrete: DiscreteState) => Constraint[];
}

/** The search has met a constant that its abstraction did not allow for, and must start again. */
export class AbstractionOutdated extends Error {}

/**
 * Chooses the clock bounds of a model. Constants that depend on variables are learned from the search itself: if a
 * search ends without having met a greater one than it assumed, then its bounds were right for every state that it
 * stored, and by induction for every run.
 */
export class AbstractionLearner {
  /** A constant has been met that the last abstraction did not allow for. */
  isOutdated = false;
  /** Whether `observe` need be called at all. */
  readonly learns: boolean;
  /** Those of the scalarsets that were offered which the abstraction treats alike. */
  readonly scalarsets: readonly Scalarset[];
  /** For each clock of a member, all the clocks that permutations can turn it into. */
  private readonly orbits = new Map<number, number[]>();
  /** One for each process, and last one for the whole model, which has a single location. */
  private readonly uses: ClockUse[];
  /** The clocks that share their bounds and diagonals, because of copies. */
  private readonly related: readonly number[];
  /** For each clock whose bounds are learned, the greatest constant that it has been compared with. */
  readonly learned = new Map<number, bigint>();
  /** For each pair of clocks, its diagonals so far, by their text. */
  private readonly cuts = new Map<number, Map<string, Constraint>>();
  private readonly lastObserved: Constraint[] = [];
  /** For each clock, counted from 1, the greatest constant that `observeEncoded` has seen. */
  private readonly greatestEncoded: Int32Array;
  private greatestSet = 0n;
  readonly hasDiagonals: boolean;

  constructor(
    readonly machine: TimedMachine,
    readonly precision: Precision = {},
    scalarsets: readonly Scalarset[] = [],
  ) {
    this.greatestEncoded = new Int32Array(machine.clocks.length + 1);
    const copied = copiedClocks(machine);
    const { adjusted } = precision;
    const uses = clockUsesOf(machine).map((use) =>
      adjusted ? { ...use, testsAt: use.testsAt.map((tests) => tests.flatMap(adjusted)) } : use,
    );
    const tests = [...uses.flatMap(({ testsAt }) => testsAt.flat()), ...(precision.everywhere ?? [])];
    const inDiagonals = tests.flatMap(({ clock, minus }) => (minus === undefined ? [] : [clock, minus]));
    this.hasDiagonals = inDiagonals.length > 0;
    // Sorting members would carry a zone across the diagonals that it has been cut along.
    this.scalarsets = this.hasDiagonals ? [] : scalarsets;
    for (const { members } of this.scalarsets)
      for (const [at] of members[0].clocks.entries()) {
        // A clock may have an owner in each of several scalarsets, as a cell has a row and a column.
        const orbit = [...new Set(members.flatMap(({ clocks }) => this.orbitOf(clocks[at])))];
        for (const clock of orbit) this.orbits.set(clock, orbit);
      }
    const everywhere = (precision.everywhere ?? []).flatMap((test) =>
      this.orbitOf(test.clock).map((clock) => ({ ...test, clock })),
    );
    // A copy may hand any test of one such clock on to another, in any process.
    const related =
      copied.size > 0 ? [...new Set([...copied, ...inDiagonals].flatMap((member) => this.orbitOf(member)))] : [];
    const inherited = related.flatMap((clock) =>
      [undefined, ...(this.hasDiagonals ? related.filter((other) => other < clock) : [])].map((minus): StaticTest => ({
        clock,
        minus,
        isLower: true,
        isUpper: true,
        constant: undefined,
      })),
    );
    this.related = related;
    this.uses = [...uses, { testsAt: [[...everywhere, ...inherited]], edges: [] }];
    for (const { clock, minus, constant } of [...tests, ...everywhere, ...inherited]) {
      if (constant === undefined || minus !== undefined) this.learned.set(clock, 0n).set(minus ?? clock, 0n);
    }
    // A location's bounds come from the text, so they may hold a constant that the search never meets, and so never learns.
    for (const { clock, constant = 0n } of [...tests, ...everywhere])
      if (related.includes(clock)) this.raiseBound(clock, constant);
    this.learns = this.learned.size > 0;
  }

  /** Takes over what another learner of the same model has learned. */
  adopt(learned: ReadonlyMap<number, bigint>): void {
    for (const [clock, value] of learned) this.learned.set(clock, value);
  }

  /**
   * Learns from a guard or invariant that the search has met. Sets `isOutdated` if it needs a greater bound or a new
   * diagonal.
   */
  observe(set: Valuations): void {
    for (const test of set) {
      if (!isConstraint(test)) {
        for (const option of test.anyOf) this.observe(option);
        continue;
      }
      const { register, minus, value } = test;
      if (minus === undefined) {
        if (test !== this.lastObserved[register]) this.raiseBound(register, value);
        this.lastObserved[register] = test;
        continue;
      }
      for (const clock of [register, minus]) this.raiseBound(clock, abs(value));
      const pairs =
        this.related.length > 0
          ? this.related.flatMap((left) => this.related.map((right) => [left, right]))
          : [[register, minus]];
      for (const [left, right] of pairs) if (left !== right) this.addCut({ ...test, register: left, minus: right });
    }
  }

  /** As `observe`, for the tests that compiled code has made. They are no diagonals. */
  observeEncoded({ data: tests, length }: IntList): void {
    const { greatestEncoded } = this;
    for (let at = 0; at < length; at += TEST_LENGTH) {
      const clock = tests[at] === 0 ? tests[at + 1] : tests[at];
      const value = tests[at] === 0 ? -(tests[at + 2] >> 1) : tests[at + 2] >> 1;
      if (clock <= 0 || value <= greatestEncoded[clock]) continue;
      greatestEncoded[clock] = value;
      this.raiseBound(clock - 1, BigInt(value));
    }
  }

  /**
   * Learns the values that clocks are set to, which diagonals depend on. Throws `Unsupported` for `x = y + c` beside
   * diagonals.
   */
  observeUpdates(updates: readonly Update[]): void {
    for (const { value, source } of this.hasDiagonals ? updates : []) {
      if (source !== undefined && value !== 0n)
        throw new Unsupported('a clock copy that adds a constant is not supported together with diagonal tests');
      if (value > this.greatestSet) [this.greatestSet, this.isOutdated] = [value, true];
    }
  }

  /** Throws `AbstractionOutdated` if the last abstraction is. */
  restartIfOutdated(): void {
    if (this.isOutdated) throw new AbstractionOutdated();
  }

  /** The abstraction for all that has been observed so far. */
  abstraction(arithmetic: BoundArithmetic): Abstraction {
    this.isOutdated = false;
    const [lowers, uppers] = [this.constantsOnSide('isLower'), this.constantsOnSide('isUpper')];
    const clockCount = this.machine.clocks.length;
    const table = lazily(() => new BoundTable(lowers, uppers, clockCount, arithmetic));
    const tracked = (this.precision.tracked ?? []).flatMap((clock) => this.orbitOf(clock));
    return {
      boundsAt: (discrete) => table().at(discrete),
      activity: lazily(() => new ActivityTable(lowers, uppers, tracked, clockCount, arithmetic)),
      cutsAt: this.hasDiagonals ? this.liveCuts() : undefined,
    };
  }

  /** The tests that the abstraction keeps in each location of each process, and last those that it keeps everywhere. */
  keptTests(): Constraint[][][] {
    const [lower, upper, pairs] = [this.constantsOnSide('isLower'), this.constantsOnSide('isUpper'), this.livePairs()];
    const testsOf = (constants: Map<number, bigint>, comparison: Comparison): Constraint[] =>
      [...constants].map(([register, value]) => ({ register, comparison, value }));
    const cutsOfPair = (pair: number): Constraint[] => [...(this.cuts.get(pair)?.values() ?? [])];
    return pairs.map((byLocation, use) =>
      byLocation.map((live, location) => [
        ...testsOf(lower[use][location], '>='),
        ...testsOf(upper[use][location], '<='),
        ...[...live.keys()].flatMap(cutsOfPair).flatMap((cut) => [cut, ...constraintsOf(complement([cut]))]),
      ]),
    );
  }

  private orbitOf(clock: number): readonly number[] {
    return this.orbits.get(clock) ?? [clock];
  }

  private raiseBound(clock: number, value: bigint): void {
    if (value <= (this.learned.get(clock) ?? value)) return;
    for (const other of this.related.includes(clock) ? this.related : this.orbitOf(clock))
      this.learned.set(other, value);
    this.isOutdated = true;
  }

  private pairKey(clock: number, minus: number): number {
    return Math.min(clock, minus) * this.machine.clocks.length + Math.max(clock, minus);
  }

  private addCut(test: Constraint & { minus: number }): void {
    const key = this.pairKey(test.register, test.minus);
    const known = this.cuts.get(key) ?? new Map<string, Constraint>();
    const before = known.size;
    for (const cut of cutsOf([test])) known.set(constraintKey(cut), cut);
    this.cuts.set(key, known);
    this.isOutdated ||= known.size > before;
  }

  private livePairs(): Map<number, bigint>[][] {
    return this.uses.map((use) =>
      liveDemands(use, ({ clock, minus }) =>
        minus === undefined ? [] : [{ key: this.pairKey(clock, minus), clocks: [clock, minus], value: 0n }],
      ),
    );
  }

  private liveCuts(): (discrete: DiscreteState) => Constraint[] {
    const cuts = new Map([...this.cuts].map(([pair, byText]) => [pair, [...byText.values()]]));
    const table = this.livePairs();
    const wholeModel = table.length - 1;
    return (discrete) => {
      const live = table.map((byLocation, use) => byLocation[use === wholeModel ? 0 : (discrete[use] as number)]);
      return [...new Set(live.flatMap((pairs) => [...pairs.keys()]))].flatMap((pair) => cuts.get(pair) ?? []);
    };
  }

  private constantsOnSide(side: 'isLower' | 'isUpper'): Map<number, bigint>[][] {
    const demand = (clock: number, value: bigint): Demand => ({ key: clock, clocks: [clock], value: max(0n, value) });
    const demandsOf = (test: StaticTest): Demand[] => {
      const { clock, minus, constant } = test;
      // Once `y` is set to `d`, the diagonal `x - y < c` is the test `x < c + d`.
      if (minus !== undefined)
        return [clock, minus].map((side) => demand(side, (this.learned.get(side) ?? 0n) + this.greatestSet));
      return test[side] || this.precision.regions ? [demand(clock, constant ?? this.learned.get(clock) ?? 0n)] : [];
    };
    return this.uses.map((use) => liveDemands(use, demandsOf));
  }
}
