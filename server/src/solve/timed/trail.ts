import type { Arrangement } from '../../check/symmetry/representative';
import type { Conjunction } from '../../model/constraint';
import type { DiscreteState } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { OutOfBudget } from '../../util/errors';
import { LIMITS } from '../../util/limits';
import type { Leg, Path } from '../../witness/schedule';
import { Unpermuting } from '../symmetry/unpermuting';
import { readNthStep } from './retrace';
import { StateSteps, type StateVisitor, type StepRules, type SymbolicState } from './state-steps';

/** A step as a search took it, and the state that was then stored. */
interface Footstep extends SymbolicState {
  readonly legs: readonly Leg[];
  /** The permutation that was applied to its result. */
  readonly arrangement: Arrangement | undefined;
}

/**
 * Retraces the way of a search from the ordinals of its steps, and gives it as a path of the machine itself. It leaves the
 * workspace as it was, so it can be used during a visit.
 */
export class Trail {
  readonly start: DiscreteState;
  /** What the steps have put before the first move. */
  readonly opening: readonly Leg[];
  private readonly steps: StateSteps;
  private readonly unpermuting: Unpermuting | undefined;
  private last: Footstep;
  /** While a loop is followed: each of its steps, with the state before it. */
  private turn: { before: Int32Array; step: Omit<Footstep, 'zone'> }[] | undefined;

  /** Begins at the initial state of that ordinal. */
  constructor(
    private readonly rules: StepRules,
    ordinal: number,
    budget: Budget,
  ) {
    const { representatives, plain, compiled } = rules;
    this.steps = new StateSteps(rules, budget);
    this.unpermuting = representatives && new Unpermuting(plain, compiled.layout.processCount, budget);
    this.last = this.nth(ordinal, (visit) => this.steps.starts(visit));
    this.opening = this.last.legs;
    this.unpermuting?.add(this.last.arrangement);
    const stored = compiled.layout.read(this.last.state);
    const locations = (this.unpermuting?.discrete(stored) ?? stored).slice(0, compiled.layout.processCount);
    // The stored state may have forgotten some of its values.
    const [first] = plain.semantics.starts();
    this.start = [...locations, ...first.slice(locations.length)];
  }

  /** The legs of the steps with these ordinals. `steps` may be others than the trail began with, on the same states. */
  follow(ordinals: readonly number[], steps = this.steps): Leg[] {
    return ordinals.flatMap((ordinal) => this.advance(ordinal, steps, (visit) => steps.successorsOf(this.last, visit)));
  }

  /** The legs of the step that `enumerate` shows `steps` after `ordinal` others. */
  advance(ordinal: number, steps: StateSteps, enumerate: (visit: StateVisitor) => boolean): readonly Leg[] {
    const before = this.last.state;
    const { legs, arrangement, state } = (this.last = this.nth(ordinal, enumerate, steps));
    this.turn?.push({ before, step: { legs, arrangement, state } });
    return this.realLegs(before, this.last);
  }

  /**
   * As `follow`, for steps that end in the stored state in which they begin. With symmetry, they are repeated until the
   * members are back in their places.
   */
  followLoop(ordinals: readonly number[], steps = this.steps): Leg[] {
    const key = this.unpermuting?.key;
    const turn: NonNullable<Trail['turn']> = (this.turn = []);
    const legs = this.follow(ordinals, steps);
    while (this.unpermuting?.key !== key) {
      if (legs.length > LIMITS.witnessItems)
        throw new OutOfBudget('a loop was found, but it is too long to write down');
      for (const { before, step } of turn) legs.push(...this.realLegs(before, step));
    }
    return legs;
  }

  /** A moment in the state that the trail has come to, at which the stored state's clocks meet `guard`. */
  moment(guard: Conjunction): Leg {
    return { edges: [], guard: this.unpermuting?.tests(guard) ?? guard };
  }

  private realLegs(before: Int32Array, { legs, arrangement }: Omit<Footstep, 'zone'>): readonly Leg[] {
    const real = this.unpermuting?.legs(this.rules.compiled.layout.read(before), legs);
    this.unpermuting?.add(arrangement);
    return real ?? legs;
  }

  private nth(ordinal: number, enumerate: (visit: StateVisitor) => boolean, steps = this.steps): Footstep {
    const { state } = steps.workspace;
    const saved = state.slice();
    const read = (): Footstep => ({ legs: steps.legs, arrangement: steps.arrangement, ...steps.copyReached() });
    try {
      return readNthStep(ordinal, enumerate, read);
    } finally {
      state.set(saved);
    }
  }
}

/** The path whose steps have these ordinals, the first among the starts, and then a moment at which `last` holds. */
export function pathAlong(
  rules: StepRules,
  [first, ...later]: readonly number[],
  last: Conjunction,
  budget: Budget,
): Path {
  const trail = new Trail(rules, first, budget);
  return { start: trail.start, legs: [...trail.follow(later), trail.moment(last)] };
}
