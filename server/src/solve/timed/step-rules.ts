import { withoutForgottenHolders } from '../../check/forgetting/symmetric';
import { Representatives } from '../../check/symmetry/representative';
import type { Forgetting } from '../../model/forgetting';
import { compiledMachineOf } from '../compiled/machine';
import { forgetterOf } from '../forgetting/forgetter';
import type { StepRules } from './state-steps';
import type { ZoneSteps } from './zone-steps';

/** The rules of a search that takes these steps, with the symmetry that their learner allows for. */
export function rulesFor(plain: ZoneSteps, forgetting?: Forgetting): StepRules {
  const { machine, scalarsets, hasDiagonals } = plain.learner;
  const compiled = compiledMachineOf(machine);
  const representatives =
    scalarsets.length > 0
      ? new Representatives(withoutForgottenHolders(scalarsets, forgetting), compiled.layout.processCount)
      : undefined;
  const forget = forgetting && forgetterOf(compiled, forgetting);
  return {
    compiled,
    plain,
    activity: plain.abstraction.activity(),
    isPlainOnly: hasDiagonals,
    forget,
    representatives,
  };
}
