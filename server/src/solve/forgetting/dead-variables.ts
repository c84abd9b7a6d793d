import { flowsOf, readByQuestion, type NetworkFlows } from '../../check/forgetting/edge-flows';
import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import { closure } from '../../util/graph';

/** A model whose analysis needs more work than this is searched with all its variables. */
const MOST_WORK = 1_500_000;

/** The integers on which a move, a fault or one of the `asked` ones may depend. */
function relevantIntegers(network: Network, asked: ReadonlySet<number>, budget: Budget): Set<number> {
  const sources = new Map<number, Set<number>>();
  const { read } = flowsOf(
    network,
    () => true,
    budget,
    (targets, cells) => {
      budget.tick((targets.length * cells.size) / 8);
      for (const target of targets) sources.set(target, new Set([...(sources.get(target) ?? []), ...cells]));
    },
  );
  return closure([...read, ...asked], (cell) => sources.get(cell) ?? []);
}

/** For each process and location, the `candidates` that the process may read before it surely writes them. */
function liveIntegers(
  network: Network,
  flows: NetworkFlows,
  candidates: ReadonlySet<number>,
  budget: Budget,
): Set<number>[][] {
  const edgesOf = groupedBy(network.edges.keys(), (edge) => network.edges[edge].process);
  return flows.invariants.map((invariants, process) => {
    const edges = edgesOf.get(process) ?? [];
    const entering = groupedBy(edges, (edge) => network.edges[edge].to);
    const live = invariants.map(() => new Set<number>());
    const waiting: [location: number, cell: number][] = [];
    const need = (location: number, cell: number): void => {
      if (candidates.has(cell) && !live[location].has(cell) && live[location].add(cell)) waiting.push([location, cell]);
    };
    invariants.forEach((read, location) => read.forEach((cell) => need(location, cell)));
    for (const edge of edges) for (const cell of flows.edges[edge].used) need(network.edges[edge].from, cell);
    for (const [location, cell] of waiting) {
      const before = entering.get(location) ?? [];
      budget.tick(before.length / 16);
      for (const edge of before) if (!flows.edges[edge].written.has(cell)) need(network.edges[edge].from, cell);
    }
    return live;
  });
}

function forgettingOf(network: Network, asked: ReadonlySet<number>, budget: Budget): Forgetting | undefined {
  const relevant = relevantIntegers(network, asked, budget);
  const flows = flowsOf(network, (cell) => !relevant.has(cell), budget);
  const candidates = new Set([...flows.changed].filter((cell) => relevant.has(cell) && !asked.has(cell)));
  const live = liveIntegers(network, flows, candidates, budget);
  for (const [first, ...others] of live)
    for (const cell of first) if (others.every((cells) => cells.has(cell))) candidates.delete(cell);
  const ignored = [...network.integers.keys()].filter((cell) => !relevant.has(cell) && flows.changed.has(cell));
  if (ignored.length + candidates.size === 0) return undefined;
  const needed = live.map((locations) => locations.map((cells) => [...cells].filter((cell) => candidates.has(cell))));
  return { ignored, transient: [...candidates], needed };
}

const found = new WeakMap<Network, Map<string, Forgetting | undefined>>();

/**
 * What a search for these questions may forget: the variables that are sliced away, and those that are dead in some
 * locations [BFG03]. Undefined if there are none. Questions that read the same integers get the same object.
 */
export function forgettingFor(
  machine: TimedMachine,
  questions: readonly Question[],
  budget: Budget,
): Forgetting | undefined {
  if (machine.kind !== 'network' || machine.integers.length === 0) return undefined;
  const asked = budget.attempt(MOST_WORK, () =>
    questions.flatMap((question) => [...readByQuestion(machine, question, budget)]),
  );
  if (!asked) return undefined;
  const known = found.get(machine) ?? new Map<string, Forgetting | undefined>();
  const key = `${Int32Array.from(new Set(asked)).sort()}`;
  found.set(machine, known);
  if (!known.has(key)) {
    const forgetting = budget.attempt(MOST_WORK, () => forgettingOf(machine, new Set(asked), budget));
    // An analysis that the time limit has cut short must not count for later questions.
    if (!forgetting) budget.check();
    known.set(key, forgetting);
  }
  return known.get(key);
}

/** For a search that asks about every variable: the `meta` ones that no move depends on, which are no part of the state. */
export function idleMetaVariables(machine: TimedMachine, budget: Budget): Forgetting | undefined {
  if (machine.kind !== 'network' || !machine.integers.some(({ isMeta }) => isMeta)) return undefined;
  const others = new Set([...machine.integers.keys()].filter((cell) => !machine.integers[cell].isMeta));
  const { ignored = [], needed = [] } = budget.attempt(MOST_WORK, () => forgettingOf(machine, others, budget)) ?? {};
  return ignored.length > 0
    ? { ignored, transient: [], needed: needed.map((lists) => lists.map(() => [])) }
    : undefined;
}

/** Whether a search that forgets so can answer the question. */
export function isSparedBy(
  forgetting: Forgetting | undefined,
  machine: TimedMachine,
  question: Question,
  budget: Budget,
): boolean {
  if (!forgetting || machine.kind !== 'network') return true;
  const read = readByQuestion(machine, question, budget);
  return ![...forgetting.ignored, ...forgetting.transient].some((cell) => read.has(cell));
}
