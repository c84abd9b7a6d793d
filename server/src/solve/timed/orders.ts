import type { Network } from '../../model/network';
import { groupedBy } from '../../util/data';
import { arcsBy } from '../../util/graph';
import type { Order } from './waiting';

/** For each process and location, the locations that its edges lead to (`from`) or come from (`to`). */
export function neighbours(network: Network, direction: 'from' | 'to'): number[][][] {
  const edgesOf = groupedBy(network.edges, ({ process }) => process);
  return network.processes.map(({ locations }, process) => {
    const edges = edgesOf.get(process) ?? [];
    return arcsBy(direction, locations.length, edges).map((edgeNumbers) =>
      edgeNumbers.map((edge) => edges[edge][direction === 'from' ? 'to' : 'from']),
    );
  });
}

function reversePostorder(successors: readonly (readonly number[])[], starts: readonly number[]): number[] {
  const [finished, seen] = [[] as number[], new Set(starts)];
  const stack = starts.map((location) => ({ location, next: 0 }));
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const next = successors[top.location].at(top.next++);
    if (next === undefined) finished.push(stack.splice(-1)[0].location);
    else if (!seen.has(next) && seen.add(next)) stack.push({ location: next, next: 0 });
  }
  const ranks = successors.map(() => 0);
  finished.forEach((location, index) => (ranks[location] = finished.length - 1 - index));
  return ranks;
}

/**
 * Breadth-first search finds small zones first, and throws them away when a longer way brings a larger one. This order
 * waits at a join until the ways into it have been taken [HT15].
 */
export function topologicalOrder(network: Network): Order {
  const ranks = neighbours(network, 'from').map((successors, process) =>
    reversePostorder(
      successors,
      network.processes[process].locations.flatMap(({ initial }, location) => (initial ? location : [])),
    ),
  );
  return {
    rank(discrete) {
      let total = 0;
      for (let process = 0; process < ranks.length; process++) total += ranks[process][discrete[process]];
      return total;
    },
  };
}
