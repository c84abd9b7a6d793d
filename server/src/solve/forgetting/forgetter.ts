import type { Forgetting } from '../../model/forgetting';
import { groupedBy } from '../../util/data';
import type { CompiledMachine } from '../compiled/machine';
import { inTurn } from '../compiled/workspace';

/** Node optimises only functions up to a certain length. */
const CELLS_PER_FUNCTION = 400;

const forgetters = new WeakMap<Forgetting, () => void>();

/** Generated code that sets the forgotten integers of the workspace's state to their first values. */
export function forgetterOf({ machine, layout, workspace }: CompiledMachine, forgetting: Forgetting): () => void {
  const known = forgetters.get(forgetting);
  if (known) return known;
  const { ignored, transient, needed } = forgetting;
  const first = new Int32Array(layout.length);
  const initials = machine.kind === 'network' ? machine.integers.map(({ initial }) => initial) : [];
  layout.write([...needed.map(() => 0), ...initials], first);
  const needs = new Map([...ignored, ...transient].map((cell) => [cell, [] as string[]]));
  needed.forEach((locations, process) =>
    locations.forEach((cells, location) => {
      for (const cell of cells) needs.get(cell)?.push(`state[${process}] !== ${location}`);
    }),
  );
  const reset = (cell: number): string =>
    `state[${layout.processCount + cell}] = ${first[layout.processCount + cell]};`;
  const bodies = [''];
  let count = 0;
  for (const [isDead, cells] of groupedBy(needs.keys(), (cell) => needs.get(cell)?.join(' && ') || 'true'))
    for (let start = 0; start < cells.length; start += CELLS_PER_FUNCTION) {
      const some = cells.slice(start, start + CELLS_PER_FUNCTION);
      if ((count += some.length) > CELLS_PER_FUNCTION) [count] = [some.length, bodies.push('')];
      bodies[bodies.length - 1] += `if (${isDead}) { ${some.map(reset).join(' ')} }`;
    }
  const forget = inTurn(bodies.map((body) => workspace.compile<() => void>(`function () { ${body} }`)));
  forgetters.set(forgetting, forget);
  return forget;
}
