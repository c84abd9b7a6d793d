import { Representatives, type Arrangement } from '../../check/symmetry/representative';
import type { Conjunction } from '../../model/constraint';
import { meetingCase } from '../../semantics/parts';
import { sameDiscrete, type DiscreteState, type Move, type Update } from '../../semantics/semantics';
import { NOWHERE, complement, valuationsKey, mapConstraints, type Valuations } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { BadWitness, ModelFault, unless } from '../../util/errors';
import type { Leg } from '../../witness/schedule';
import type { ZoneSteps } from '../timed/zone-steps';

const updatesText = (updates: readonly Update[], rename: (register: number) => number): string =>
  `${updates.map(({ register, source, value }) => `${rename(register)} ${source === undefined ? '' : rename(source)} ${value}`).sort()}`;

/** Undoes the permutations along the way of a search with symmetry, so that the way becomes one of the network's own. */
export class Unpermuting {
  /** Applied to the present stored state, this gives the state that the run is in. */
  private undoing: Arrangement | undefined;
  /** Unlike the search's own, they rename forgotten variables too, since a move's outcome still has their values. */
  private readonly representatives: Representatives;

  constructor(
    private readonly steps: ZoneSteps,
    processCount: number,
    private readonly budget: Budget,
  ) {
    this.representatives = new Representatives(steps.learner.scalarsets, processCount);
  }

  /** Equal for equal permutations. */
  get key(): string {
    const isIdentity = this.undoing?.every((order) => order.every((member, place) => member === place)) ?? true;
    return isIdentity ? '' : `${this.undoing}`;
  }

  /** Takes in the permutation that the search applied after a step. */
  add(arrangement: Arrangement | undefined): void {
    const { undoing } = this;
    this.undoing =
      arrangement?.map((order, scalarset) =>
        order.map((_, place) => order.indexOf(undoing?.[scalarset][place] ?? place)),
      ) ?? undoing;
  }

  discrete(stored: DiscreteState): DiscreteState {
    return this.undoing ? this.representatives.discrete(stored, this.undoing) : stored;
  }

  tests(tests: Conjunction): Conjunction {
    return this.valuations(tests) as Conjunction;
  }

  /** The real legs for those that leave the present stored state. At most one of them is a move. */
  legs(stored: DiscreteState, legs: readonly Leg[]): Leg[] {
    return legs.map((leg) => ({
      ...leg,
      edges: leg.edges.length > 0 ? this.moveLike(stored, leg.edges) : leg.edges,
      guard: this.tests(leg.guard),
    }));
  }

  private renaming(): (register: number) => number {
    const { undoing, representatives, steps } = this;
    const sources = undoing && representatives.clockSources(steps.semantics.registers.length + 1, undoing);
    return (register) => (sources ? sources.indexOf(register + 1) - 1 : register);
  }

  private valuations(set: Valuations): Valuations {
    const rename = this.renaming();
    return mapConstraints(set, (test) => [
      { ...test, register: rename(test.register), minus: test.minus === undefined ? undefined : rename(test.minus) },
    ]);
  }

  /** A move of the real state that can be made wherever the image of this one can, and has the image of its outcome. */
  private moveLike(stored: DiscreteState, move: Move): Move {
    const { steps, budget } = this;
    const { semantics } = steps;
    const setOf = (discrete: DiscreteState, edges: Move): Valuations => {
      const guard = semantics.guard(discrete, edges);
      return typeof guard === 'string' ? NOWHERE : guard;
    };
    const [discrete, guard, outcome] = [
      this.discrete(stored),
      this.valuations(setOf(stored, move)),
      semantics.outcome(stored, move),
    ];
    const [to, updates] = [this.discrete(outcome.to), updatesText(outcome.updates, this.renaming())];
    const isAllowed = (set: Valuations): boolean => {
      if (valuationsKey(set) === valuationsKey(guard)) return true;
      const everything = steps.newZone();
      everything.setToAll();
      return !meetingCase(everything, [...guard, ...complement(set)], budget);
    };
    const found = semantics.moves(discrete).find((other) => {
      const set = setOf(discrete, other);
      // A move that the clocks rule out may well fault.
      const result = set === NOWHERE ? undefined : unless(ModelFault, () => semantics.outcome(discrete, other));
      return (
        result &&
        sameDiscrete(result.to, to) &&
        updatesText(result.updates, (register) => register) === updates &&
        isAllowed(set)
      );
    });
    if (!found) throw new BadWitness('a step has no image under the symmetry');
    return found;
  }
}
