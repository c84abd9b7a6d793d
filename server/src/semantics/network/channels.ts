import type { Network, NetworkEdge } from '../../model/network';
import { clockTestsOf } from '../../model/program';
import type { Budget } from '../../util/budget';
import { lastResult } from '../../util/data';
import type { Control, Move } from '../semantics';
import { EVERYWHERE, NOWHERE, complement, union } from '../valuations';
import { joinedBy, type GuardOf, type Synchronisation } from './synchronisation';

/** The edges whose guards the data allow, by the channel that they name, in the order of the processes. */
type Offers = Map<number, { readonly senders: number[]; readonly receivers: number[] }>;

const NO_OFFERS: Offers = new Map();

/** UPPAAL's rule: a sender moves with one receiver or, on a broadcast channel, with one from each process that can. */
export function byChannels(
  network: Network,
  guardOf: GuardOf,
  channelOf: (control: Control, edge: number) => number,
  budget: Pick<Budget, 'tick'>,
): Synchronisation {
  const { edges, processes } = network;
  const edgesAt = (
    wanted: (edge: NetworkEdge) => boolean,
  ): ((control: Control, isNeeded?: (process: number) => boolean) => number[]) => {
    const table = processes.map(({ locations }) => locations.map((): number[] => []));
    edges.forEach((edge, index) => wanted(edge) && table[edge.process][edge.from].push(index));
    return (control, isNeeded) => {
      const found: number[] = [];
      for (let process = 0; process < table.length; process++) {
        const own = table[process][control[process] as number];
        if (own.length > 0 && (!isNeeded || isNeeded(process))) for (const edge of own) found.push(edge);
      }
      return found;
    };
  };
  const sending = edges.map(({ sync }) => sync?.sends === true);
  const single = edges.map((_, edge): Move => [edge]);
  const hasTimedReceivers = edges.some(
    ({ sync, guard }) => sync?.broadcast && !sync.sends && clockTestsOf(guard.predicate).length > 0,
  );
  const aloneAt = edgesAt(({ sync }) => !sync);
  const syncingAt = edgesAt(({ sync }) => sync !== undefined);
  const urgentAt = edgesAt(({ sync }) => sync?.urgent === true);
  const hasUrgentChannels = edges.some(({ sync }) => sync?.urgent);

  function offersAmong(candidates: readonly number[], control: Control): Offers {
    // Where nobody sends, no receiver's guard need be read.
    if (!candidates.some((edge) => sending[edge] && guardOf(control, edge) !== NOWHERE)) return NO_OFFERS;
    const offers: Offers = new Map();
    for (const edge of candidates) {
      // The guard comes first, as it may be there to keep the channel's index in range.
      if (guardOf(control, edge) === NOWHERE) continue;
      const channel = channelOf(control, edge);
      let own = offers.get(channel);
      if (!own) offers.set(channel, (own = { senders: [], receivers: [] }));
      (sending[edge] ? own.senders : own.receivers).push(edge);
    }
    return offers;
  }
  const offersAt = lastResult((control: Control) => offersAmong(syncingAt(control), control));
  const apartFrom = (sender: number, receivers: readonly number[]): number[] =>
    receivers.filter((edge) => edges[edge].process !== edges[sender].process);

  function broadcasts(control: Control, sender: number, receivers: readonly number[]): Move[] {
    let joint = [[sender]];
    for (let first = 0, end = 0; first < receivers.length; first = end) {
      while (end < receivers.length && edges[receivers[end]].process === edges[receivers[first]].process) end++;
      // Most receivers have one edge and no choice.
      if (end === first + 1 && joint.length === 1 && guardOf(control, receivers[first]).length === 0) {
        joint[0].push(receivers[first]);
        continue;
      }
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
    moves(control, isNeeded) {
      const moves = aloneAt(control, isNeeded).map((edge) => single[edge]);
      if (isNeeded && syncingAt(control, isNeeded).length === 0) return moves;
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
      if (!hasTimedReceivers || !sync?.broadcast) return EVERYWHERE;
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
