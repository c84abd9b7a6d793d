import { closure } from '../../util/graph';
import type { StateSteps } from './state-steps';
import type { Zone } from './zone';
import { NONE } from './zone-store';

/** How a search came to each of its nodes. A parent has a lower number, and is `NONE` for a start. */
export interface SearchTree {
  readonly steps: StateSteps;
  parentOf(node: number): number;
  /** Among the successors of the parent, or among the starts. */
  ordinalOf(node: number): number;
}

export interface SymbolicState {
  readonly state: Int32Array;
  readonly zone: Zone;
}

/**
 * Computes some nodes of a search again, since it forgets the zones that it has expanded. Undefined if they have more than `limit`
 * ancestors. The search must be over, as this uses its steps and changes the workspace.
 */
export function retrace(tree: SearchTree, nodes: readonly number[], limit: number): SymbolicState[] | undefined {
  const { steps } = tree;
  const { workspace, source } = steps;
  const ancestors = closure(nodes, (node) => (tree.parentOf(node) === NONE ? [] : [tree.parentOf(node)]));
  if (ancestors.size > limit) return undefined;
  const known = new Map<number, SymbolicState>();
  for (const node of Int32Array.from(ancestors).sort()) {
    let skipped = 0;
    const keep = (): boolean => {
      if (skipped++ < tree.ordinalOf(node)) return false;
      known.set(node, { state: workspace.state.slice(), zone: steps.reached.zone.clone() });
      return true;
    };
    const parent = known.get(tree.parentOf(node));
    if (parent) {
      workspace.state.set(parent.state);
      source.zone.copyFrom(parent.zone);
    }
    if (!(parent ? steps.successors(keep) : steps.starts(keep))) throw new Error('a stored step cannot be taken again');
  }
  return nodes.map((node) => known.get(node) as SymbolicState);
}
