import { BailOut } from '../compiled/workspace';
import { ActiveZone } from './active-zone';
import { DeadlockTest } from './deadlock-test';
import type { StepRules } from './state-steps';

/** Quick tests of the state that a search has in its workspace. Each gives false where it cannot tell. */
export class StateTests {
  private readonly anyValuation: ActiveZone;
  private readonly deadlocks: DeadlockTest | undefined;

  constructor(readonly rules: StepRules) {
    const { compiled, activity } = rules;
    this.anyValuation = new ActiveZone(activity);
    const isMachineSized = typeof activity.arithmetic.zero === 'number';
    this.deadlocks = compiled.network && isMachineSized ? new DeadlockTest(rules, compiled.network) : undefined;
  }

  /** All the valuations within the invariant, if that is compiled. May throw `BailOut`. */
  withinInvariant(): ActiveZone | undefined {
    const { anyValuation } = this;
    const { network, workspace } = this.rules.compiled;
    const { tests, state } = workspace;
    const start = tests.length;
    if (!network?.testInvariants()) return undefined;
    anyValuation.setToAll(state);
    const isInhabited = anyValuation.constrain(anyValuation.zone, tests.data, start, tests.length);
    tests.length = start;
    return isInhabited ? anyValuation : undefined;
  }

  /** As `DeadlockTest.isFree`. With no zone, it is about all the valuations within the invariant. */
  hasNoDeadlock(given: ActiveZone | undefined, needsEnd = false): boolean {
    const { layout, workspace } = this.rules.compiled;
    try {
      const zone = layout.isPlain(workspace.state) && (given ?? this.withinInvariant());
      return !!zone && this.deadlocks?.isFree(zone, needsEnd) === true;
    } catch (error) {
      if (error instanceof BailOut) return false;
      throw error;
    }
  }
}

const stateTests = new WeakMap<StepRules, StateTests>();

export function stateTestsFor(rules: StepRules): StateTests {
  if (!stateTests.has(rules)) stateTests.set(rules, new StateTests(rules));
  return stateTests.get(rules) as StateTests;
}
