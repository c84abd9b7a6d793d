import type { Network, NetworkEdge } from '../../model/network';
import type { Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import type { Code } from './code';
import { WRITE, commute, type Footprints } from './footprint';
import { cellsNamedBy } from './indexing';
import type { Facts } from './specialise';
import { touchedIn } from './touches';

/** The processes that use one place in one joint move, each with its way, where not all of those commute. */
export type Clash = readonly (readonly [process: number, way: string])[];

type Update = Pick<NetworkEdge, 'process' | 'statements'>;

/** Where the order of the processes may matter, if each makes one of these updates. An update has locals of its own. */
export function clashesAmong(updates: readonly Update[], footprints: Footprints): Clash[] {
  const users = new Map<string, Map<number, string>>();
  for (const { process, statements } of updates)
    for (const [place, way] of footprints.ofBlock(statements).uses) {
      const ways = users.get(place) ?? new Map<number, string>();
      if (!place.startsWith('locals'))
        users.set(place, ways.set(process, (ways.get(process) ?? way) === way ? way : WRITE));
    }
  return [...users.values()]
    .map((ways) => [...ways])
    .filter(([[, first], ...others]) => others.some(([, way]) => !commute(first, way)));
}

/**
 * Where the order of the receivers of a broadcast may matter. They run after the sender, so they see the constants that it
 * has stored. After `asker = id`, the `votes[asker]++` of one receiver cannot clash with the `votes[id] = 0` of another.
 */
export function broadcastClashes({ edges, library }: Network, code: Code, budget: Pick<Budget, 'tick'>): Clash[] {
  const { specialiser, footprints } = code;
  const uses = edges.flatMap((edge) => {
    const sync = edge.sync?.broadcast ? code.edge(edge).sync : undefined;
    return sync ? cellsNamedBy(sync.channel).map((channel) => ({ channel, edge })) : [];
  });
  const touchedBy = touchedIn(library, budget);
  const clashes = [...groupedBy(uses, ({ channel }) => channel).values()].flatMap((onChannel) => {
    const [senders, receivers] = [true, false].map((sends) =>
      onChannel.flatMap(({ edge }) => (edge.sync?.sends === sends ? edge : [])),
    );
    const plain = clashesAmong(receivers.map(code.edge), footprints);
    if (plain.length === 0 || !specialiser) return plain;
    const { read, written } = touchedBy(receivers.flatMap(({ statements }) => statements));
    const cases = senders.map(({ process, statements }) => {
      const facts: Facts = new Map();
      specialiser.statements(statements, facts);
      const kept = [...facts].filter(
        ([place]) => place.startsWith('integers') && read.has(place) && !written.has(place),
      );
      return { sender: process, kept };
    });
    return [...groupedBy(cases, ({ sender, kept }) => `${sender} ${kept}`).values()].flatMap(([{ sender, kept }]) => {
      const updates = receivers
        .filter(({ process }) => process !== sender)
        .map(({ process, statements }) => ({ process, statements: specialiser.statements(statements, new Map(kept)) }));
      return clashesAmong(updates, footprints);
    });
  });
  return [...groupedBy(clashes, String).values()].map(([clash]) => clash);
}

/** Whether each two processes whose updates do not commute still come in the same order, once they are renamed. */
export function keepsOrder(clash: Clash, imageOf: (process: number) => number): boolean {
  return clash.every(
    ([moved, way]) =>
      imageOf(moved) === moved ||
      clash.every(([other, its]) => commute(way, its) || moved < other === imageOf(moved) < imageOf(other)),
  );
}
