import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import type { Slicing } from '../../semantics/slice';
import { max } from '../../util/arithmetic';
import { withinBudget, type Budget } from '../../util/budget';
import { SlicedSearch, type Pass, type Settle } from './pass';

/** Each takes the goals that those before it have left. Grids are for paths whose strict tests force delays to drift. */
const PASSES: readonly Pass[] = [
  { unit: 1n, merges: 'all', mostZones: 12_000 },
  { unit: 1n, mostWide: 1_000 },
  { unit: 1n, isNarrow: true, isShort: true, mostZones: 12_000 },
  { unit: 1n, merges: 'all', isShort: true },
  { unit: 1n, merges: 'overlapping' },
  { unit: 1n },
  { unit: 4n },
  { unit: 32n },
];

/**
 * Answers targets, labels, `E<>` and `A[]` by one search, and tells `settle` of each as soon as it is known. The sliced
 * clock must be in no diagonal. A goal that is reached, but by no run that can be folded, is left open.
 */
export function solveBySlices<Asked extends Question>(
  machine: TimedMachine,
  slicing: Slicing,
  questions: readonly Asked[],
  budget: Budget,
  settle: Settle<Asked>,
  passes = PASSES,
): void {
  let open = questions;
  const settleOpen: Settle<Asked> = (question, outcome) => {
    open = open.filter((own) => own !== question);
    settle(question, outcome);
  };
  const finished = new Set<string>();
  for (const pass of passes) {
    const method = [pass.unit, pass.merges, pass.isNarrow].join();
    if (open.length === 0 || finished.has(method)) continue;
    budget.check();
    const own = pass.isShort ? { ...slicing, length: max(1n, slicing.length / 8n) } : slicing;
    const search = new SlicedSearch(machine, own, pass, open, budget, settleOpen);
    // The slow clock may be set to a value beyond a short slice.
    if (pass.isShort) withinBudget(() => search.run());
    else search.run();
    if (!search.isCutOff) finished.add(method);
  }
}
