import { forgottenAt, type Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import { toInt } from '../../semantics/network/operators';
import type { DiscreteState } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { BadProof } from '../../util/errors';
import { isIndex } from '../indices';
import { flowsOf, readByQuestion } from './edge-flows';

/**
 * Checks that two states which differ only in forgotten integers have the same moves, into states that again differ only so,
 * and that the question cannot tell them apart. Throws `BadProof` otherwise.
 */
function checkForgetting(network: Network, question: Question, forgetting: Forgetting, budget: Budget): void {
  const { integers, processes, edges } = network;
  const [ignored, transient] = [new Set(forgetting.ignored), new Set(forgetting.transient)];
  const shapeOf = (lists: readonly { readonly length: number }[]): string => `${lists.map(({ length }) => length)}`;
  if (
    shapeOf(forgetting.needed) !== shapeOf(processes.map(({ locations }) => locations)) ||
    ![...ignored, ...transient].every((cell) => isIndex(cell, integers.length))
  )
    throw new BadProof('the variables that it forgets do not fit the model');
  const refuse = (cells: Iterable<number>, isForgotten: (cell: number) => boolean, reader: string): void => {
    for (const cell of cells)
      if (isForgotten(cell)) throw new BadProof(`it forgets ${integers[cell].name}, which ${reader} may read`);
  };
  refuse(readByQuestion(network, question, budget), (cell) => ignored.has(cell) || transient.has(cell), 'the question');
  const flows = flowsOf(network, (cell) => ignored.has(cell), budget);
  refuse(flows.read, (cell) => ignored.has(cell), 'the model');
  const needed = forgetting.needed.map((locations) => locations.map((cells) => new Set(cells)));
  const refuseAt = (process: number, location: number, cells: Iterable<number>): void =>
    refuse(
      cells,
      (cell) => transient.has(cell) && !needed[process][location].has(cell),
      `${processes[process].name}, from ${processes[process].locations[location].name} on,`,
    );
  flows.invariants.forEach((locations, process) =>
    locations.forEach((read, location) => refuseAt(process, location, read)),
  );
  edges.forEach(({ process, from, to }, edge) => {
    const { used, written } = flows.edges[edge];
    budget.tick(1 + needed[process][to].size / 8);
    refuseAt(process, from, [...used, ...[...needed[process][to]].filter((cell) => !written.has(cell))]);
  });
}

/**
 * Checks a proof's forgetting, if it has any. Gives the function that sets each integer which is forgotten in a state back to
 * its first value.
 */
export function checkedForgetting(
  machine: TimedMachine,
  question: Question,
  forgetting: Forgetting | undefined,
  budget: Budget,
): (discrete: DiscreteState) => DiscreteState {
  if (!forgetting) return (discrete) => discrete;
  if (machine.kind !== 'network') throw new BadProof('it forgets variables, and the model has none');
  checkForgetting(machine, question, forgetting, budget);
  const initials = machine.integers.map(({ initial }) => toInt(initial));
  return (discrete) => {
    const result = discrete.slice();
    for (const cell of forgottenAt(forgetting, discrete)) result[machine.processes.length + cell] = initials[cell];
    return result;
  };
}
