import type { Conjunction } from '../../model/constraint';
import { forEachPart, meetingCase } from '../../semantics/parts';
import type { DiscreteState, Move, Requirement, Semantics } from '../../semantics/semantics';
import { EVERYWHERE, NOWHERE, complement, isConvex, valuationsKey, type Valuations } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { Numbering } from '../../util/graph';
import type { Leg, Path } from '../../witness/schedule';
import { AbstractionOutdated, type Abstraction, type AbstractionLearner } from './abstraction';
import { ARITHMETICS, BoundOverflow, type BoundArithmetic } from './bound';
import { Delays } from './delays';
import { Zone } from './zone';

/** A zone that a step leads to. The zone is valid only during the visit. */
export interface Successor {
  readonly discrete: DiscreteState;
  readonly zone: Zone;
  /** The discrete state, and where there are diagonals the side of each that the zone is on. Only equal keys are compared. */
  readonly key: DiscreteState;
  readonly edges: Move;
  readonly guard: Conjunction;
  /** Present if the step is more than its move. */
  readonly legs?: readonly Leg[];
}

/** True ends the visits. */
export type SuccessorVisitor = (successor: Successor) => boolean;

const EMPTY_SETS_KEPT = 10_000;
const LEARNING_NODES = 200;

/**
 * The steps of a timed machine by the interpreter, on exact zones of all the clocks that are closed under delay.
 * Successors always come in the same order.
 */
export class ZoneSteps {
  /** The move that is being made, which is the one to blame for a fault. */
  attempt: Leg | undefined;
  private ownWork: Zone | undefined;
  private readonly delays: Delays;
  private readonly sides = new Numbering<string>(String);
  /** Showing a set empty takes all of its cases, and many discrete states share one set. */
  private readonly emptySets = new Set<string>();
  private restartAt = Infinity;

  constructor(
    readonly semantics: Semantics,
    readonly learner: AbstractionLearner,
    readonly arithmetic: BoundArithmetic,
    protected readonly budget: Budget,
    readonly abstraction: Abstraction = learner.abstraction(arithmetic),
  ) {
    this.delays = new Delays(arithmetic, semantics.registers.length);
  }

  protected get work(): Zone {
    return (this.ownWork ??= this.newZone());
  }

  newZone(): Zone {
    return new Zone(this.arithmetic, this.semantics.registers.length);
  }

  /**
   * The tests of a case of `required` that the zone meets, if there is one. A constant that the abstraction does not yet
   * allow for makes it outdated, so that the answer holds for all that the zone simulates.
   */
  meets(zone: Zone, required: Requirement): Conjunction | undefined {
    if (this.learner.learns && typeof required !== 'string') this.learner.observe(required);
    return meetingCase(zone, required, this.budget);
  }

  /** Whether any clock values within the invariant meet the requirement, be they reachable or not. */
  couldMeet(discrete: DiscreteState, required: Requirement): boolean {
    if (typeof required === 'string' || required === NOWHERE) return false;
    const invariant = this.semantics.invariant(discrete);
    if (typeof invariant === 'string') return false;
    const set = [...invariant, ...required];
    const key = valuationsKey(set);
    if (this.emptySets.has(key)) return false;
    const zone = this.newZone();
    zone.setToAll();
    if (meetingCase(zone, set, this.budget)) return true;
    if (this.emptySets.size < EMPTY_SETS_KEPT) this.emptySets.add(key);
    return false;
  }

  /**
   * A search whose abstraction is outdated goes on for a while, to learn more constants. This throws
   * `AbstractionOutdated` once it has `expanded` enough nodes for that, or at once if it `isConcluding`.
   */
  restartIfDue(expanded: number, isConcluding: boolean): void {
    if (!this.learner.isOutdated) return;
    this.restartAt = Math.min(this.restartAt, 2 * expanded + LEARNING_NODES);
    if (isConcluding || expanded > this.restartAt) throw new AbstractionOutdated();
  }

  /** Visits the initial states. True if a visit ended that. */
  starts(visit: SuccessorVisitor, work = this.work): boolean {
    for (const start of this.semantics.starts()) {
      this.budget.tick();
      work.setToOrigin();
      if (this.arrive(start, work, [], EVERYWHERE, visit)) return true;
    }
    return false;
  }

  /** Visits what each move leads to from `source`, which is left as it is. True if a visit ended that. May throw `ModelFault`. */
  successors(discrete: DiscreteState, source: Zone, visit: SuccessorVisitor, work = this.work): boolean {
    const { semantics, learner, budget } = this;
    const { learns } = learner;
    this.attempt = undefined;
    const moves =
      semantics.movesFitting?.(discrete, (set) => this.meets(source, set) !== undefined) ?? semantics.moves(discrete);
    budget.tick((1 + (work.bounds.length >> 7)) * moves.length * this.arithmetic.cost);
    for (const move of moves) {
      const guard = semantics.guard(discrete, move);
      if (typeof guard === 'string') continue;
      if (learns) learner.observe(guard);
      work.load(source.bounds, 0);
      if (
        isConvex(guard)
          ? work.intersect(guard) && this.fire(discrete, move, work, guard, visit)
          : this.fireParts(discrete, move, work, guard, visit)
      )
        return true;
      this.attempt = undefined;
    }
    return false;
  }

  /** Follows a path, and tries every move at its end. Throws the `ModelFault` that it meets, if any. */
  throwFaultAlong({ start, legs }: Path): void {
    let [discrete, zone] = [start, this.newZone()];
    const keep: SuccessorVisitor = (successor) => (({ discrete, zone } = successor), true);
    zone.setToOrigin();
    this.arrive(start, zone, [], EVERYWHERE, keep);
    for (const { edges, guard } of legs)
      if (edges.length > 0 && !(zone.intersect(guard) && this.fire(discrete, edges, zone, guard, keep))) return;
    this.successors(discrete, zone, () => false, this.newZone());
  }

  private fireParts(
    discrete: DiscreteState,
    move: Move,
    zone: Zone,
    guard: Valuations,
    visit: SuccessorVisitor,
  ): boolean {
    return forEachPart(zone, guard, this.budget, (part, chosen) => this.fire(discrete, move, part, chosen, visit));
  }

  private fire(discrete: DiscreteState, move: Move, zone: Zone, guard: Conjunction, visit: SuccessorVisitor): boolean {
    this.attempt = { edges: move, guard };
    const { to, updates } = this.semantics.outcome(discrete, move);
    if (this.learner.learns) this.learner.observeUpdates(updates);
    zone.update(updates);
    return this.arrive(to, zone, move, guard, visit);
  }

  /** Enters a discrete state with the zone that the updates left, and lets time pass within the invariant. */
  protected arrive(
    discrete: DiscreteState,
    zone: Zone,
    edges: Move,
    guard: Conjunction,
    visit: SuccessorVisitor,
  ): boolean {
    const invariant = this.semantics.invariant(discrete);
    if (typeof invariant === 'string') return false;
    if (this.learner.learns) this.learner.observe(invariant);
    if (!this.delays.within(zone, invariant, this.semantics.mayWait(discrete))) return false;
    return this.cut({ discrete, zone, key: discrete, edges, guard }, visit);
  }

  /** Splits a zone along the diagonals. Bounds alone cannot keep them: four clocks show it [Bou04]. */
  protected cut(successor: Successor, visit: SuccessorVisitor): boolean {
    const cuts = this.abstraction.cutsAt?.(successor.discrete);
    if (!cuts) return visit(successor);
    const eitherSide = cuts.map((cut) => ({ anyOf: [[cut], complement([cut])] }));
    return forEachPart(successor.zone, eitherSide, this.budget, (zone) => {
      const side = this.sides.numberOf(cuts.map((cut) => Number(zone.implies(cut))).join(''));
      return visit({ ...successor, zone, key: [...successor.key, side] });
    });
  }
}

/** The index in `ARITHMETICS` with which a search starts again after `error`. Any other error is thrown on. */
export function arithmeticAfter(error: unknown, index: number): number {
  if (error instanceof BoundOverflow) return index + 1;
  if (error instanceof AbstractionOutdated) return index;
  throw error;
}

/** Repeats a search until its bounds fit its arithmetic, and its abstraction the constants that it meets. */
export function withRestarts<T>(search: (arithmetic: BoundArithmetic) => T): T {
  for (let index = 0; ;) {
    try {
      return search(ARITHMETICS[index]);
    } catch (error) {
      index = arithmeticAfter(error, index);
    }
  }
}
