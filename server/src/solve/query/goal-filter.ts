import type { TimedMachine } from '../../model/models';
import type { Library, Predicate, Term } from '../../model/program';
import { compiledMachineOf } from '../compiled/machine';
import type { CompiledCondition } from '../compiled/program';
import { BailOut, DEADLOCK, NOT_CONVEX, TEST_LENGTH } from '../compiled/workspace';
import { NONE_PASS } from '../timed/active-zone';
import type { StateSteps } from '../timed/state-steps';
import { stateTestsFor } from '../timed/state-tests';

/** What the discrete state alone says of a condition. */
export const [FAILS, HOLDS, OPEN] = [0, 1, 2];

export interface FilterUse {
  /** The condition must fail for all the valuations within the invariant, and not only on the zone. */
  readonly isForWholeInvariant: boolean;
  /** The search is another question's, so its abstraction does not learn the constants that the condition tests. */
  readonly isPassive: boolean;
}

const FOR_OWN_SEARCH: FilterUse = { isForWholeInvariant: false, isPassive: false };

/** A compiled condition, by which a search passes over most states at little cost. The interpreter looks at the others. */
export class GoalFilter {
  private condition: CompiledCondition | undefined;
  private readonly compiled;

  constructor(
    machine: TimedMachine,
    private readonly library: Library,
    readonly predicate: Predicate,
  ) {
    this.compiled = compiledMachineOf(machine);
  }

  /** For the state in the workspace. If the answer is `OPEN`, the workspace has the tests that are left. */
  onData(): number {
    const { layout, workspace } = this.compiled;
    const condition = (this.condition ??= this.compiled.programOf(this.library).condition(this.predicate));
    workspace.tests.length = 0;
    try {
      if (layout.isPlain(workspace.state)) return !condition() ? FAILS : workspace.tests.length === 0 ? HOLDS : OPEN;
    } catch (error) {
      if (!(error instanceof BailOut)) throw error;
    }
    workspace.tests.length = 0;
    workspace.addTest(NOT_CONVEX, 0, 0);
    return OPEN;
  }

  /** True only if the condition fails on all of the zone that `steps` have reached. */
  rulesOut(steps: StateSteps, use = FOR_OWN_SEARCH): boolean {
    const outcome = this.onData();
    return outcome === FAILS || (outcome === OPEN && this.clocksRuleOut(steps, use));
  }

  /** A compiled term of the same library. It gives undefined where it cannot tell. */
  measure(term: Term): () => number | undefined {
    const { layout, workspace } = this.compiled;
    const evaluate = this.compiled.programOf(this.library).value(term);
    return () => {
      try {
        return layout.isPlain(workspace.state) ? evaluate() : undefined;
      } catch (error) {
        if (error instanceof BailOut) return undefined;
        throw error;
      }
    };
  }

  private clocksRuleOut(
    { rules, reached, workspace }: StateSteps,
    { isForWholeInvariant, isPassive }: FilterUse,
  ): boolean {
    const { tests } = workspace;
    const { learner } = rules.plain;
    let needsDeadlock = false;
    for (let at = 0; at < tests.length; at += TEST_LENGTH) {
      if (tests.data[at] === NOT_CONVEX || (tests.data[at] !== DEADLOCK && learner.hasDiagonals)) return false;
      needsDeadlock ||= tests.data[at] === DEADLOCK;
    }
    if (!isPassive && learner.learns) learner.observeEncoded(tests);
    const quick = stateTestsFor(rules);
    if (needsDeadlock) return quick.hasNoDeadlock(isForWholeInvariant ? undefined : reached);
    try {
      const zone = isForWholeInvariant ? quick.withinInvariant() : reached;
      return zone?.compare(tests.data, 0, tests.length) === NONE_PASS;
    } catch (error) {
      if (error instanceof BailOut) return false;
      throw error;
    }
  }
}
