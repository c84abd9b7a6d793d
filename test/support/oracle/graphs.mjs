/** All that `successors` leads to from `seeds`, with the seeds. */
export function closure(seeds, successors) {
  const found = new Set(seeds);
  for (const item of found) for (const next of successors(item)) found.add(next);
  return found;
}

export const targetsOf = (node, isTaken = () => true) => node.edges.filter(isTaken).map(({ to }) => to);

/** The nodes from which edges that are `isTaken` lead to a seed. */
export function leadingTo(seeds, nodes, isTaken) {
  const sources = new Map(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const to of targetsOf(node, isTaken)) sources.get(to).push(node);
  return closure(seeds, (node) => sources.get(node));
}

/** Whether the edges that are `isTaken` form a cycle among `nodes`, with an edge on it that `counts`. */
export function hasCycle(nodes, isTaken, counts = isTaken) {
  for (let left = nodes; left.size > 0;) {
    const entered = [...left].flatMap((node) => targetsOf(node, (edge) => isTaken(edge) && counts(edge)));
    const next = closure(entered, (node) => targetsOf(node, isTaken));
    if (next.size === left.size) return true;
    left = next;
  }
  return false;
}
