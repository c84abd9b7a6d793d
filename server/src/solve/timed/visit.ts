import type { Conjunction } from '../../model/constraint';
import type { DiscreteState } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import type { Path } from '../../witness/schedule';
import type { StateSteps } from './state-steps';
import { pathAlong } from './trail';
import type { Zone } from './zone';
import type { ZoneSteps } from './zone-steps';

/**
 * A node that has just been stored. It is valid only during the visit. Compiled code finds it in the workspace and in
 * `stateSteps.reached`; its other forms are made only if they are asked for.
 */
export class Visit {
  /** How many discrete states the search has met. */
  stateCount = 0;
  private node = 0;
  private knownDiscrete: DiscreteState | undefined;
  private knownZone: Zone | undefined;

  constructor(
    readonly stateSteps: StateSteps,
    private readonly ordinalsTo: (node: number) => number[],
    private readonly budget: Budget,
  ) {}

  of(node: number, stateCount: number): this {
    this.stateCount = stateCount;
    this.node = node;
    this.knownDiscrete = this.knownZone = undefined;
    return this;
  }

  get steps(): ZoneSteps {
    return this.stateSteps.rules.plain;
  }

  get discrete(): DiscreteState {
    const { rules, workspace } = this.stateSteps;
    return (this.knownDiscrete ??= rules.compiled.layout.read(workspace.state));
  }

  /** With a row for every clock. One that is not active here may have any value in it. */
  get zone(): Zone {
    return (this.knownZone ??= this.stateSteps.reached.expandInto(this.steps.newZone()));
  }

  /** The ordinals of the steps that lead here, the first among the starts. */
  get ordinals(): number[] {
    return this.ordinalsTo(this.node);
  }

  /** Gives the way here, and then a moment at which `last` holds. It may be called after the visit. */
  get pathTo(): (last: Conjunction) => Path {
    const { node, stateSteps, ordinalsTo, budget } = this;
    return (last) => pathAlong(stateSteps.rules, ordinalsTo(node), last, budget);
  }
}
