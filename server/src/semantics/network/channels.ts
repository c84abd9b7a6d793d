import type { Network, NetworkEdge } from '../../model/network';
import { clockTestsOf } from '../../model/program';
import type { Budget } from '../../util/budget';
import { lastResult } from '../../util/data';
import type { DiscreteState, Fit, Move } from '../semantics';
import { EVERYWHERE, NOWHERE, complement, intersection, union } from '../valuations';
import { fixedCell } from './operators';
import type { GuardOf, Synchronisation } from './synchronisation';

const NO_EDGES: readonly number[] = [];

/** Some edges, by the locations that they leave. Only processes that have one are listed, in order. */
class EdgeTable {
  private readonly processes: number[] = [];
  private readonly rows: (readonly number[])[][] = [];

  constructor({ edges, processes }: Network, numbers: readonly number[]) {
    for (const edge of numbers.toSorted((a, b) => edges[a].process - edges[b].process)) {
      const { process, from } = edges[edge];
      if (this.processes.at(-1) !== process) {
        this.processes.push(process);
        this.rows.push(processes[process].locations.map(() => NO_EDGES));
      }
      const row = this.rows[this.rows.length - 1];
      if (row[from] === NO_EDGES) row[from] = [];
      (row[from] as number[]).push(edge);
    }
  }

  at(discrete: DiscreteState, isNeeded?: (process: number) => boolean): readonly number[] {
    const { processes, rows } = this;
    let found = NO_EDGES;
    let isOwn = false;
    for (let index = 0; index < processes.length; index++) {
      const candidates = rows[index][discrete[processes[index]] as number];
      if (candidates.length === 0 || (isNeeded && !isNeeded(processes[index]))) continue;
      if (found.length === 0) {
        found = candidates;
        continue;
      }
      if (!isOwn) [found, isOwn] = [found.slice(), true];
      for (let at = 0; at < candidates.length; at++) (found as number[]).push(candidates[at]);
    }
    return found;
  }
}

/**
 * UPPAAL's rule: a sender moves with one receiver or, on a broadcast channel, with one from each process that can
 * receive. In a move the sender comes first, and then the receivers in the order of their processes.
 */
export function byChannels(
  network: Network,
  guardOf: GuardOf,
  channelOf: (discrete: DiscreteState, edge: number) => number,
  budget: Pick<Budget, 'tick'>,
): Synchronisation {
  const { edges } = network;
  const processOf = edges.map(({ process }) => process);
  /** Its channel, or -1 if that depends on the data. */
  const fixedChannels = edges.map(({ sync }) => (sync && fixedCell(sync.channel)) ?? -1);
  const isBroadcast = edges.map(({ sync }) => sync?.broadcast === true);
  const single = edges.map((_, edge): Move => [edge]);
  const tableOf = (wanted: (edge: NetworkEdge) => unknown): EdgeTable => {
    const numbers = [...edges.keys()].filter((edge) => wanted(edges[edge]));
    return new EdgeTable(network, numbers);
  };
  const alone = tableOf(({ sync }) => !sync);
  const receiving = tableOf(({ sync }) => sync && !sync.sends);
  const senders = tableOf(({ sync }) => sync?.sends);
  const urgentSenders = tableOf(({ sync }) => sync?.sends && sync.urgent);
  /** The receivers on each fixed channel, after those whose channels are not. */
  const listeners = Array.from({ length: network.channels.length + 1 }, (): number[] => []);
  edges.forEach(({ sync }, edge) => sync && !sync.sends && listeners[fixedChannels[edge] + 1].push(edge));
  const [roaming, ...tuned] = listeners.map((listening) => new EdgeTable(network, listening));
  const roamingAt = lastResult((discrete: DiscreteState) => roaming.at(discrete));
  const hasRoaming = listeners[0].length > 0;
  const hasTimedReceivers = edges.some(
    ({ sync, guard }) => sync?.broadcast && !sync.sends && clockTestsOf(guard.predicate).length > 0,
  );

  /** The edges of other processes that the data allow to receive from a sender. Undefined if it cannot send. */
  function receiversOf(discrete: DiscreteState, sender: number): readonly number[] | undefined {
    const fixed = fixedChannels[sender];
    let candidates = fixed < 0 ? NO_EDGES : tuned[fixed].at(discrete);
    const others = hasRoaming ? roamingAt(discrete) : NO_EDGES;
    if (fixed >= 0 && candidates.length + others.length === 0 && !isBroadcast[sender]) return undefined;
    // A guard comes first, as it may be there to keep the channel's index in range.
    if (guardOf(discrete, sender) === NOWHERE) return undefined;
    const channel = fixed < 0 ? channelOf(discrete, sender) : fixed;
    if (fixed < 0) candidates = tuned[channel].at(discrete);
    const found: number[] = [];
    for (const edge of candidates)
      if (processOf[edge] !== processOf[sender] && guardOf(discrete, edge) !== NOWHERE) found.push(edge);
    const { length } = found;
    for (const edge of others)
      if (
        processOf[edge] !== processOf[sender] &&
        guardOf(discrete, edge) !== NOWHERE &&
        channelOf(discrete, edge) === channel
      )
        found.push(edge);
    return length > 0 && found.length > length ? found.sort((a, b) => processOf[a] - processOf[b]) : found;
  }

  function broadcasts(discrete: DiscreteState, sender: number, receivers: readonly number[], fit?: Fit): Move[] {
    /** Each move so far, and with a `fit` what it needs of the clocks. */
    let joint = [{ move: [sender], needs: guardOf(discrete, sender) }];
    for (let first = 0, end = 0; first < receivers.length; first = end) {
      while (end < receivers.length && processOf[receivers[end]] === processOf[receivers[first]]) end++;
      // Most receivers have one edge and no choice.
      if (end === first + 1 && joint.length === 1 && guardOf(discrete, receivers[first]).length === 0) {
        joint[0].move.push(receivers[first]);
        continue;
      }
      const options = receivers.slice(first, end).map((edge) => ({ added: [edge], guard: guardOf(discrete, edge) }));
      if (options.every(({ guard }) => guard.length > 0))
        options.push({ added: [], guard: fit ? complement(union(options.map(({ guard }) => guard))) : EVERYWHERE });
      joint = joint.flatMap(({ move, needs }) =>
        options.flatMap(({ added, guard }) => {
          const all = fit ? intersection(needs, guard) : needs;
          return fit && guard.length > 0 && !fit(all) ? [] : { move: [...move, ...added], needs: all };
        }),
      );
      budget.tick(joint.length);
    }
    return joint.map(({ move }) => move);
  }

  return {
    hasChoices: hasTimedReceivers,
    moves(discrete, isNeeded, fit) {
      const moves: Move[] = [];
      for (const edge of alone.at(discrete, isNeeded)) moves.push(single[edge]);
      const needsSender = isNeeded && receiving.at(discrete, isNeeded).length === 0;
      for (const sender of senders.at(discrete, needsSender ? isNeeded : undefined)) {
        const receivers = receiversOf(discrete, sender);
        if (!receivers) continue;
        if (!isBroadcast[sender]) for (const receiver of receivers) moves.push([sender, receiver]);
        else for (const move of broadcasts(discrete, sender, receivers, fit)) moves.push(move);
      }
      return moves;
    },
    absence(discrete, move) {
      if (!hasTimedReceivers || !isBroadcast[move[0]]) return EVERYWHERE;
      const absent = receiversOf(discrete, move[0])?.filter(
        (edge) => !move.some((taken) => processOf[taken] === processOf[edge]),
      );
      return complement(union(absent?.map((edge) => guardOf(discrete, edge)) ?? []));
    },
    isUrgent(discrete) {
      for (const sender of urgentSenders.at(discrete)) {
        const receivers = receiversOf(discrete, sender);
        if (receivers && (isBroadcast[sender] || receivers.length > 0)) return true;
      }
      return false;
    },
  };
}
