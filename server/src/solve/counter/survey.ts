import type { CounterAutomaton } from '../../model/automata';
import { rangeEdgesOf, type RangeEdge } from '../../reduce/range';
import { stepAt } from '../../semantics/runs/run';
import { NO_VALUES } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { join, point, type Progression } from '../../util/progression';
import { missingFrom, rangeText, type Survey } from '../survey';
import { Accelerator } from './accelerate';
import { residueCover } from './residues';

export function surveyCounter(automaton: CounterAutomaton, taskLimit: number, work: number, budget: Budget): Survey {
  const { locations, initial, edges, counter } = automaton;
  const start = { location: initial, ...point(0n) };
  const goal = { location: initial, ...NO_VALUES };
  const problem = { locationCount: locations.length, edges: rangeEdgesOf(automaton), start, goal };
  const fired = new Set<RangeEdge>();
  const ranges = new Map<number, Progression>();
  const reached = (location: number, set: Progression): void => {
    ranges.set(location, join(ranges.get(location) ?? set, set));
  };
  const cover = budget.attempt(work, () => residueCover(problem, budget).mayFire) ?? problem.edges;
  const accelerator = new Accelerator(problem, budget, { reached, fired: (edge) => fired.add(edge) });
  // The accelerator counts each step three times, as suits long numbers. On short numbers that overstates its time.
  const complete = budget.attempt(3 * work, () => accelerator.search(taskLimit))?.kind === 'unreachable';

  const mayFire = [...(complete ? fired : cover)];
  const describe = ({ low, high, stride }: Progression): string =>
    rangeText(counter, low, high) + (stride > 1n ? `, always ${low % stride} modulo ${stride}` : '');
  return {
    deadEdges: missingFrom(
      new Set(mayFire.map((edge) => stepAt(edge.spell(edge.steps.low), 0n).edges[0])),
      edges.length,
    ),
    unreachable: missingFrom(new Set([initial, ...mayFire.map(({ to }) => to)]), locations.length),
    seen: new Map([...ranges].map(([location, range]) => [location, describe(range)])),
    complete,
  };
}
