import { optionalEdges, type Network } from '../../model/network';
import type { Budget } from '../../util/budget';
import type { Control, Move } from '../semantics';
import { EVERYWHERE, NOWHERE, complement, union, type Valuations } from '../valuations';

/** Which edges move together. Commitment and priorities are not its concern. */
export interface Synchronisation {
  /** It may leave out moves in which no process that `isNeeded` takes part. */
  moves(control: Control, isNeeded?: (process: number) => boolean): Move[];
  /** Where the processes that `move` leaves out may stay out, because they have no edge with which they must join. */
  absence(control: Control, move: Move): Valuations;
  /** Whether an urgent synchronisation is possible, which stops time. */
  isUrgent(control: Control): boolean;
}

export type GuardOf = (control: Control, edge: number) => Valuations;

/** Extends each move by each of `edges`. With `mayStayOut`, the move is also kept as it is. */
export function joinedBy(moves: readonly number[][], edges: readonly number[], mayStayOut: boolean): number[][] {
  const longer: number[][] = [];
  for (const move of moves) {
    for (const edge of edges) longer.push([...move, edge]);
    if (mayStayOut) longer.push(move);
  }
  return longer;
}

/** TChecker's rule: a `sync` line names an event for each participant, and a weak one joins exactly if it can. */
export function byEvents(network: Network, guardOf: GuardOf, budget: Pick<Budget, 'tick'>): Synchronisation {
  const perLocation = <T>(process: number): T[][] => network.processes[process].locations.map(() => []);
  const synchronised = new Map<string, number[][]>();
  const syncs = network.syncs.map((participants) =>
    participants.map(({ process, event, weak }) => {
      const edgesAt = synchronised.get(`${process}@${event}`) ?? perLocation<number>(process);
      synchronised.set(`${process}@${event}`, edgesAt);
      return { process, weak, edgesAt };
    }),
  );
  const alone = network.processes.map((_, process) => perLocation<Move>(process));
  network.edges.forEach(({ process, from, event }, edge) => {
    const edgesAt = synchronised.get(`${process}@${event}`);
    if (edgesAt) edgesAt[from].push(edge);
    else alone[process][from].push([edge]);
  });
  const hasWeakGuards = optionalEdges(network).some(
    (optional, edge) => optional && network.edges[edge].guard.text !== '',
  );

  function moves(control: Control): Move[] {
    const found: Move[] = [];
    for (let process = 0; process < alone.length; process++) {
      for (const move of alone[process][control[process] as number]) found.push(move);
    }
    nextSync: for (const participants of syncs) {
      for (const { process, weak, edgesAt } of participants) {
        if (!weak && edgesAt[control[process] as number].length === 0) continue nextSync;
      }
      let joint: number[][] = [[]];
      for (const { process, weak, edgesAt } of participants) {
        const all = edgesAt[control[process] as number];
        const edges = weak ? all.filter((edge) => guardOf(control, edge) !== NOWHERE) : all;
        if (edges.length === 0) continue;
        joint = joinedBy(joint, edges, weak && edges.every((edge) => guardOf(control, edge).length > 0));
        budget.tick(joint.length);
      }
      for (const move of joint) if (move.length > 0) found.push(move);
    }
    return found;
  }

  /** A move may come of several `sync` lines, and any of them may allow it. */
  function absence(control: Control, move: Move): Valuations {
    const { process, event } = network.edges[move[0]];
    if (!hasWeakGuards || !synchronised.has(`${process}@${event}`)) return EVERYWHERE;
    const underLine = (participants: (typeof syncs)[number]): Valuations => {
      let joined = 0;
      const absent: (readonly number[])[] = [];
      for (const { process, weak, edgesAt } of participants) {
        const edges = edgesAt[control[process] as number];
        if (edges.includes(move[joined])) joined++;
        else if (weak) absent.push(edges);
        else return NOWHERE;
      }
      return joined < move.length ? NOWHERE : complement(union(absent.flat().map((edge) => guardOf(control, edge))));
    };
    return union(syncs.map(underLine));
  }

  return { moves, absence, isUrgent: () => false };
}
