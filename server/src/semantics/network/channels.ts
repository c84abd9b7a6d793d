import type { Network, NetworkEdge } from '../../model/network';
import type { Budget } from '../../util/budget';
import { lastResult } from '../../util/data';
import type { Control, Move } from '../semantics';
import { EVERYWHERE, NOWHERE, complement, union } from '../valuations';
import { joinedBy, type GuardOf, type Synchronisation } from './synchronisation';

/** The edges whose guards the data allow, by the channel that they name, in the order of the processes. */
type Offers = Map<number, { readonly senders: number[]; readonly receivers: number[] }>;

/** UPPAAL's rule: a sender moves with one receiver or, on a broadcast channel, with one from each process that can. */
export function byChannels(
  network: Network,
  guardOf: GuardOf,
  channelOf: (control: Control, edge: number) => number,
  budget: Pick<Budget, 'tick'>,
): Synchronisation {
  const { edges, processes } = network;
  const edgesAt = (wanted: (edge: NetworkEdge) => boolean): ((control: Control) => number[]) => {
    const table = processes.map(({ locations }) => locations.map((): number[] => []));
    edges.forEach((edge, index) => wanted(edge) && table[edge.process][edge.from].push(index));
    return (control) => {
      const found: number[] = [];
      for (let process = 0; process < table.length; process++)
        for (const edge of table[process][control[process] as number]) found.push(edge);
      return found;
    };
  };
  const aloneAt = edgesAt(({ sync }) => !sync);
  const syncingAt = edgesAt(({ sync }) => sync !== undefined);
  const urgentAt = edgesAt(({ sync }) => sync?.urgent === true);
  const hasUrgentChannels = edges.some(({ sync }) => sync?.urgent);

  function offersAmong(candidates: readonly number[], control: Control): Offers {
    const offers: Offers = new Map();
    for (const edge of candidates) {
      // The guard comes first, as it may be there to keep the channel's index in range.
      if (guardOf(control, edge) === NOWHERE) continue;
      const channel = channelOf(control, edge);
      const own = offers.get(channel) ?? { senders: [], receivers: [] };
      offers.set(channel, own);
      (edges[edge].sync?.sends ? own.senders : own.receivers).push(edge);
    }
    return offers;
  }
  const offersAt = lastResult((control: Control) => offersAmong(syncingAt(control), control));
  const apartFrom = (sender: number, receivers: readonly number[]): number[] =>
    receivers.filter((edge) => edges[edge].process !== edges[sender].process);

  function broadcasts(control: Control, sender: number, receivers: readonly number[]): Move[] {
    let joint: Move[] = [[sender]];
    for (let first = 0, end = 0; first < receivers.length; first = end) {
      while (end < receivers.length && edges[receivers[end]].process === edges[receivers[first]].process) end++;
      const own = receivers.slice(first, end);
      joint = joinedBy(
        joint,
        own,
        own.every((edge) => guardOf(control, edge).length > 0),
      );
      budget.tick(joint.length);
    }
    return joint;
  }

  return {
    moves(control) {
      const moves: Move[] = aloneAt(control).map((edge) => [edge]);
      for (const { senders, receivers } of offersAt(control).values()) {
        for (const sender of senders) {
          const others = apartFrom(sender, receivers);
          const joint = edges[sender].sync?.broadcast
            ? broadcasts(control, sender, others)
            : joinedBy([[sender]], others, false);
          for (const move of joint) moves.push(move);
        }
      }
      return moves;
    },
    absence(control, move) {
      const { sync } = edges[move[0]];
      if (!sync?.broadcast) return EVERYWHERE;
      const { receivers = [] } = offersAt(control).get(channelOf(control, move[0])) ?? {};
      const absent = receivers.filter((edge) => !move.some((own) => edges[own].process === edges[edge].process));
      return complement(union(absent.map((edge) => guardOf(control, edge))));
    },
    isUrgent(control) {
      if (!hasUrgentChannels) return false;
      return [...offersAmong(urgentAt(control), control).values()].some(({ senders, receivers }) =>
        senders.some((sender) => edges[sender].sync?.broadcast || apartFrom(sender, receivers).length > 0),
      );
    },
  };
}
