import type { Forgetting } from '../../model/forgetting';
import type { Query } from '../../model/question';
import type { Budget } from '../../util/budget';
import { sameData } from '../../util/data';
import { forgettingFor } from '../forgetting/dead-variables';
import { forgetterOf } from '../forgetting/forgetter';
import { copyVector } from '../timed/state-steps';
import { StateTable } from '../timed/state-table';
import type { Visit } from '../timed/visit';
import type { StateQuestion } from './watch';

/** The two ways to forget are compared from the first of these numbers of discrete states on, and up to the second. */
const [FEWEST_STATES, MOST_STATES] = [5_000, 250_000];

/**
 * Chooses what one question's search forgets. At first it keeps the variables that later queries read, so that those can
 * watch it. If that proves to double the discrete states, it changes to keeping only what its own question needs.
 */
export class Slicing {
  forgetting: Forgetting | undefined;
  /** The states that the search has seen, as the question alone would store them. */
  private narrower:
    { forgetting: Forgetting; forget?: () => void; states?: StateTable; saved?: Int32Array } | undefined;

  /** A search that `isBrief` is not worth the analysis, unless that may spare it the overflow of a `meta` variable. */
  constructor({ machine, question }: StateQuestion, later: readonly Query[], isBrief: boolean, budget: Budget) {
    if (machine.kind !== 'network' || (isBrief && !machine.integers.some(({ isMeta }) => isMeta))) return;
    const own = forgettingFor(machine, [question], budget);
    const shared = own && !isBrief ? forgettingFor(machine, [question, ...later], budget) : own;
    // A `meta` variable that is kept for another query could overflow, and so cost this one its answer.
    const ignoredByAll = new Set(shared?.ignored);
    const keepsMeta = own?.ignored.some((cell) => machine.integers[cell].isMeta && !ignoredByAll.has(cell));
    this.forgetting = keepsMeta ? own : shared;
    if (own && !sameData(own, this.forgetting)) this.narrower = { forgetting: own };
  }

  /** It may change `forgetting`, and the search should then start again. */
  see({ stateSteps, stateCount }: Visit): void {
    const { narrower } = this;
    if (narrower === undefined) return;
    const { compiled } = stateSteps.rules;
    const { state } = compiled.workspace;
    const states = (narrower.states ??= new StateTable(compiled.packingOf(true)));
    const saved = (narrower.saved ??= state.slice());
    copyVector(state, saved);
    (narrower.forget ??= forgetterOf(compiled, narrower.forgetting))();
    states.numberOfState();
    copyVector(saved, state);
    const isDoubled = stateCount >= FEWEST_STATES && stateCount >= 2 * states.count;
    if (isDoubled) this.forgetting = narrower.forgetting;
    if (isDoubled || stateCount > MOST_STATES) this.narrower = undefined;
  }
}
