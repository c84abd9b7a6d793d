import type { SliceProof } from '../../check/zones/scale-proofs';
import type { Conjunction } from '../../model/constraint';
import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import { semanticsOf } from '../../semantics/machines';
import { meetingCase } from '../../semantics/parts';
import type { DiscreteState, Semantics } from '../../semantics/semantics';
import { Slice, aheadOf, fastTests, type Slicing } from '../../semantics/slice';
import { NOWHERE, valuationsKey, type Valuations } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { ModelFault, QueryFault } from '../../util/errors';
import type { RunWitness } from '../../witness/witness';
import type { Finding } from '../engine';
import { goalFor, type Goal } from '../query/goal';
import { AbstractionLearner } from '../timed/abstraction';
import type { StaticTest } from '../timed/clock-uses';
import { DiscreteTable } from '../timed/discrete-table';
import { witnessOf } from '../timed/run';
import type { Zone } from '../timed/zone';
import { withRestarts } from '../timed/zone-steps';
import { GridSlice } from './grid';
import { MergingSearch } from './merging';
import { sliceProofOf } from './proof';
import type { Shared, SliceNode, SliceSearch } from './slice-search';
import { Sweeper } from './sweep';
import { timedRun } from './timing';
import { BackwardWalk } from './walk-back';
import { wayTo } from './way-back';
import { isWide } from './zone-algebra';

/** One way to search the slices. One that merges `all` can only rule runs out, and a narrow one can only find them. */
export interface Pass extends Pick<Shared, 'merges' | 'isNarrow'> {
  /** Above 1, time counts in `1 / unit` (see `GridSlice`), and the pass can only find runs. */
  readonly unit: bigint;
  /** It gives up after storing this many zones. */
  readonly mostZones?: number;
  /** It gives up after storing this many zones that are wide (see `isWide`), since merging may then do better. */
  readonly mostWide?: number;
  /** Slices have an eighth of their usual length, which gives a zone less time to spread. */
  readonly isShort?: boolean;
}

/** Ends a pass that has met the goal, or gives up. */
class PassOver extends Error {
  constructor(readonly finding?: Finding) {
    super();
  }
}

/** One pass through the slices, for one goal. */
export class SlicedSearch {
  /** It gave up at `mostZones` or `mostWide`, so the same method may yet answer without that limit. */
  isCutOff = false;
  private readonly whole: Semantics;
  private readonly goal: Goal;
  private readonly learner: AbstractionLearner;
  /** The slice that the goal is being asked about. */
  private current: Slice;
  private wide = 0;
  private readonly statesBefore: number;
  private readonly possible = new Map<string, boolean>();
  private readonly wanted = new WeakMap<SliceSearch, Map<number, Valuations>>();

  constructor(
    private readonly machine: TimedMachine,
    private readonly slicing: Slicing,
    private readonly pass: Pass,
    question: Question,
    private readonly budget: Budget,
  ) {
    this.whole = semanticsOf(machine, budget);
    this.statesBefore = budget.meter.states;
    this.current = this.sliceAt(0n);
    const ahead = aheadOf(this.whole, () => this.current);
    const goal = (this.goal = goalFor(machine, question, budget, ahead));
    const [{ clock, length }, { unit, merges }] = [slicing, pass];
    const adjusted = (test: StaticTest): StaticTest[] =>
      test.clock === clock
        ? []
        : [{ ...test, constant: test.constant && test.constant * unit + (unit > 1n ? 1n : 0n) }];
    // The cases of a goal rule each other out, so each of its tests may be met negated.
    const everywhere = [...goal.tests.flatMap(adjusted), { clock, constant: length * unit }].map((test) => ({
      ...test,
      isLower: true,
      isUpper: true,
    }));
    const regions = unit > 1n || merges === 'overlapping' || goal.needsDeadlock;
    this.learner = new AbstractionLearner(machine, { everywhere, regions, adjusted });
  }

  /** Undefined if this pass cannot tell. */
  run(): Finding | undefined {
    const { learner, budget } = this;
    const { unit, merges, isNarrow } = this.pass;
    return withRestarts((arithmetic) => {
      const abstraction = learner.abstraction(arithmetic);
      const shared = { learner, arithmetic, abstraction, keys: new DiscreteTable(), budget, merges, isNarrow };
      if ((merges || isNarrow) && abstraction.cutsAt) return undefined;
      const sweeper: Sweeper = new Sweeper(
        (number) => this.sliceAt(number),
        shared,
        (node, zone, search) => this.see(node, zone, search, sweeper),
      );
      try {
        sweeper.search();
      } catch (error) {
        if (error instanceof PassOver) return error.finding;
        if (!(error instanceof ModelFault || error instanceof QueryFault)) throw error;
        // A fault in a merged zone may be out of reach.
        if (merges) return undefined;
        // So may one in a zone that was extrapolated by too low a bound.
        learner.restartIfOutdated();
        throw error;
      }
      const prove = (later: Budget): SliceProof => sliceProofOf(sweeper, later);
      return unit === 1n && !isNarrow ? { holds: false, prove } : undefined;
    });
  }

  private sliceAt(number: bigint): Slice {
    const [{ whole, slicing }, { unit }] = [this, this.pass];
    return unit === 1n ? new Slice(whole, slicing, number) : new GridSlice(whole, slicing, number, unit);
  }

  /**
   * `search.couldMeet`, remembered across slices: showing that no state is deadlocked is costly, and most ask the same.
   */
  private couldMeet(discrete: DiscreteState, required: Valuations, search: SliceSearch): boolean {
    const key = valuationsKey([...(search.slice.invariant(discrete) as Conjunction), ...required]);
    if (!this.possible.has(key)) this.possible.set(key, search.couldMeet(discrete, required));
    return this.possible.get(key) as boolean;
  }

  /** Where the goal holds in a node's discrete state. */
  private goalAt({ discrete, slice }: SliceNode, search: SliceSearch): Valuations {
    const { goal, learner } = this;
    this.current = slice;
    const required = slice.local(goal.at(discrete));
    if (typeof required === 'string' || required === NOWHERE) return NOWHERE;
    if (goal.needsDeadlock && !this.couldMeet(discrete, required, search)) return NOWHERE;
    if (learner.learns) learner.observe(required);
    if (learner.learns && goal.needsDeadlock) learner.observe(fastTests(this.whole, this.slicing.clock, discrete));
    return required;
  }

  /** Looks at a zone that has just been stored. Throws `PassOver` if it meets the goal, or is one too many. */
  private see(node: SliceNode, zone: Zone, search: SliceSearch, sweeper: Sweeper): void {
    const { mostWide = Infinity, mostZones = Infinity } = this.pass;
    if (mostWide < Infinity && isWide(zone, this.slicing.clock + 1)) this.wide++;
    this.isCutOff = this.wide > mostWide || this.budget.meter.states - this.statesBefore > mostZones;
    if (this.isCutOff) throw new PassOver();
    let known = this.wanted.get(search);
    if (!known) this.wanted.set(search, (known = new Map()));
    const required = known.get(node.key) ?? this.goalAt(node, search);
    known.set(node.key, required);
    const met = meetingCase(zone, required, this.budget);
    if (!met) return;
    // A zone that was extrapolated by too low a bound may hold what no run reaches.
    this.learner.restartIfOutdated();
    const witness = this.pass.merges === 'all' ? undefined : this.witnessTo(node, met, search, sweeper);
    throw new PassOver(witness && { holds: true, witness });
  }

  private witnessTo(
    node: SliceNode,
    guard: Conjunction,
    search: SliceSearch,
    sweeper: Sweeper,
  ): RunWitness | undefined {
    const [{ machine, budget }, { unit }] = [this, this.pass];
    const way =
      search instanceof MergingSearch ? new BackwardWalk(sweeper).wayTo(node, search, guard) : wayTo(node, sweeper);
    if (!way) return undefined;
    const { start, segments } = way;
    const arrival = { edges: [], guard, updates: [], invariant: [], mayWait: false };
    const measures = { clockCount: machine.clocks.length, length: this.slicing.length * unit, unit };
    const run = timedRun([...segments, { events: [arrival] }], measures, budget);
    return run && { ...witnessOf(machine, start, []), run };
  }
}
