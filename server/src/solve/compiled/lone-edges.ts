import { DataFlow } from '../../check/forgetting/data-flow';
import { GuardCache } from './guard-cache';
import { Lists, compiledOnDemand, type CompiledNetwork } from './network';
import { Packing } from './packing';
import type { Lister } from './program';

/** Node optimises only functions up to a certain length. */
const EDGES_PER_FUNCTION = 32;

/** Tries the guards of some edges. If they call functions, their results may be remembered. */
function listerOf({ network, program, workspace, layout }: CompiledNetwork, edges: readonly number[]): Lister {
  const guards = edges.map((edge) => ({ edge, guard: network.edges[edge].guard.predicate }));
  const evaluate = program.guards(guards);
  if (network.library.routines.length === 0) return evaluate;
  const keyOf = (): Packing => {
    const flow = new DataFlow(network.integers, network.library, () => false, { tick: () => undefined });
    const cells = [...flow.readBy(guards.map(({ guard }) => guard))].map((cell) => layout.processCount + cell);
    return new Packing(layout.ranges, workspace, cells);
  };
  return new GuardCache(evaluate, keyOf, workspace).list;
}

/** The edges that move by themselves. One function tries all those that leave a place, so that their guards share calls. */
export class LoneEdges {
  /** Those that have such an edge. */
  readonly processes: Int32Array;
  /** For each place. */
  readonly listers: (Lister | undefined)[];

  constructor(compiled: CompiledNetwork, isAlone: (edge: number) => boolean) {
    const { network, firstPlaces } = compiled;
    const edges = [...network.edges.keys()].filter(isAlone);
    const placeCount = firstPlaces[network.processes.length];
    const { starts, items } = new Lists(placeCount, edges, (edge) => compiled.placeOf(edge));
    this.processes = Int32Array.from(new Set(edges.map((edge) => compiled.processes[edge]))).sort();
    this.listers = compiledOnDemand(
      Array.from({ length: placeCount }, (_, place) => (starts[place] < starts[place + 1] ? place : undefined)),
      (place): Lister => {
        const parts: Lister[] = [];
        for (let at = starts[place]; at < starts[place + 1]; at += EDGES_PER_FUNCTION) {
          const some = [...items.subarray(at, Math.min(at + EDGES_PER_FUNCTION, starts[place + 1]))];
          parts.push(listerOf(compiled, some));
        }
        return parts.length === 1 ? parts[0] : (listener) => parts.forEach((part) => part(listener));
      },
    );
  }
}
