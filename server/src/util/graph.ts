export interface Arc {
  readonly from: number;
  readonly to: number;
}

/** For each node, the indices of the arcs that leave it (`from`) or enter it (`to`). */
export function arcsBy(end: keyof Arc, nodeCount: number, arcs: readonly Arc[]): number[][] {
  const lists = Array.from({ length: nodeCount }, (): number[] => []);
  arcs.forEach((arc, index) => lists[arc[end]].push(index));
  return lists;
}

/** As `arcsBy`, with the arcs themselves in place of their indices. */
export const arcsAt = <T extends Arc>(end: keyof Arc, nodeCount: number, arcs: readonly T[]): T[][] =>
  arcsBy(end, nodeCount, arcs).map((indices) => indices.map((index) => arcs[index]));

/** The nodes that `roots` lead to, nearest first. */
export function closure(roots: Iterable<number>, neighbours: (node: number) => Iterable<number>): Set<number> {
  const found = new Set(roots);
  for (const node of found) for (const next of neighbours(node)) found.add(next);
  return found;
}

/** The nodes on the paths that lead `from` a node, or `to` it. */
export function onPaths(end: keyof Arc, root: number, nodeCount: number, arcs: readonly Arc[]): Set<number> {
  const [adjacent, other] = [arcsBy(end, nodeCount, arcs), end === 'from' ? 'to' : 'from'] as const;
  return closure([root], (node) => adjacent[node].map((arc) => arcs[arc][other]));
}

/** Numbers things in order of first sight. `items` may be iterated while it grows, which makes it a work queue. */
export class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly keyOf: (item: T) => string) {}

  numberOf(item: T): number {
    const key = this.keyOf(item);
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.items.push(item) - 1));
    return number;
  }
}

/** Numbers the strongly connected components so that no arc leads to a higher number. A node that no root leads to has -1. */
export function components(
  nodeCount: number,
  successors: (node: number) => readonly number[],
  roots?: Iterable<number>,
): Int32Array {
  const component = new Int32Array(nodeCount).fill(-1);
  const order = new Int32Array(nodeCount);
  const lowest = new Int32Array(nodeCount);
  const open: number[] = [];
  let [visited, finished] = [0, 0];
  const enter = (node: number): { node: number; next: readonly number[]; position: number } => {
    order[node] = lowest[node] = ++visited;
    open.push(node);
    return { node, next: successors(node), position: 0 };
  };
  for (const root of roots ?? component.keys()) {
    const path = order[root] === 0 ? [enter(root)] : [];
    while (path.length > 0) {
      const frame = path[path.length - 1];
      const { node } = frame;
      if (frame.position < frame.next.length) {
        const next = frame.next[frame.position++];
        if (order[next] === 0) path.push(enter(next));
        else if (component[next] < 0) lowest[node] = Math.min(lowest[node], order[next]);
        continue;
      }
      path.pop();
      if (lowest[node] === order[node]) {
        for (const member of open.splice(open.lastIndexOf(node))) component[member] = finished;
        finished++;
      }
      const parent = path.at(-1)?.node;
      if (parent !== undefined) lowest[parent] = Math.min(lowest[parent], lowest[node]);
    }
  }
  return component;
}

/** The nodes, with those of component 0 first. */
export function inComponentOrder(component: Int32Array): Int32Array {
  const starts = new Int32Array(component.length + 1);
  for (const number of component) starts[number + 1]++;
  for (let number = 1; number < starts.length; number++) starts[number] += starts[number - 1];
  const nodes = new Int32Array(component.length);
  component.forEach((number, node) => (nodes[starts[number]++] = node));
  return nodes;
}
