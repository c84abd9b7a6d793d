import { closure } from '../../util/graph';
import type { StateSteps, StateVisitor, SymbolicState } from './state-steps';
import { NONE } from './zone-store';

/** How a search came to each of its nodes. A parent has a lower number, and is `NONE` for a start. */
export interface SearchTree {
  readonly steps: StateSteps;
  parentOf(node: number): number;
  /** Among the successors of the parent, or among the starts. */
  ordinalOf(node: number): number;
}

/** What `read` gives during the visit that `enumerate` makes after `ordinal` others. */
export function readNthStep<T>(ordinal: number, enumerate: (visit: StateVisitor) => boolean, read: () => T): T {
  const found: T[] = [];
  let skipped = 0;
  enumerate(() => {
    if (skipped++ < ordinal) return false;
    found.push(read());
    return true;
  });
  if (found.length === 0) throw new Error('a stored step cannot be taken again');
  return found[0];
}

/**
 * Computes some nodes of a search again, since it forgets the zones that it has expanded. Undefined if they have more than `limit`
 * ancestors. The search must be over, as this uses its steps and changes the workspace.
 */
export function retrace(tree: SearchTree, nodes: readonly number[], limit: number): SymbolicState[] | undefined {
  const { steps } = tree;
  const ancestors = closure(nodes, (node) => (tree.parentOf(node) === NONE ? [] : [tree.parentOf(node)]));
  if (ancestors.size > limit) return undefined;
  const known = new Map<number, SymbolicState>();
  for (const node of Int32Array.from(ancestors).sort()) {
    const parent = known.get(tree.parentOf(node));
    const enumerate = (visit: StateVisitor): boolean =>
      parent ? steps.successorsOf(parent, visit) : steps.starts(visit);
    known.set(
      node,
      readNthStep(tree.ordinalOf(node), enumerate, () => steps.copyReached()),
    );
  }
  return nodes.map((node) => known.get(node) as SymbolicState);
}
