import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Scalarset } from '../../model/symmetry';
import { SHARE_SPENT, type Budget } from '../../util/budget';
import { detectScalarsets } from './scalarsets';

/** A search that needs less work than this is over before symmetry could be found. */
const TRIAL = 30_000;
/** Until it has found a permutation, the detection may take this much work, and so much more for each edge. */
const [MOST_WORK, WORK_PER_EDGE] = [100_000, 400];

function scalarsetsWithin(network: Network, question: Question, budget: Budget): Scalarset[] {
  const end = budget.work + MOST_WORK + WORK_PER_EDGE * network.edges.length;
  for (const detection = detectScalarsets(network, [question], budget); ;) {
    const step = detection.next();
    if (step.done) return step.value;
    if (!step.value && budget.work > end) return [];
  }
}

/** For a search that cannot pause: tries it briefly as it is, and then with the symmetry that the model and the question have. */
export function withSymmetryIfLarge<T>(
  machine: TimedMachine,
  question: Question,
  search: (scalarsets: readonly Scalarset[]) => T,
  budget: Budget,
): T {
  if (machine.kind !== 'network' || machine.processes.length < 2 || budget.means.symmetry === false) return search([]);
  const brief = budget.within(TRIAL, () => search([]));
  return brief === SHARE_SPENT ? search(scalarsetsWithin(machine, question, budget)) : brief;
}
