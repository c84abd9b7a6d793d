import type { NetworkEdge } from '../../model/network';
import { IntList } from '../int-list';
import { LoneEdges } from './lone-edges';
import { MoveList, type Decider } from './move-list';
import { COMMITTED, Lists, type CompiledNetwork } from './network';

/** Some edges by the places that they leave, and the processes that have any of them. */
interface EdgeTable extends Lists {
  readonly processes: Int32Array;
}

/** The edges of a network by their part in a synchronisation. */
export class ChannelTables {
  readonly alone: LoneEdges;
  readonly receiving: EdgeTable;
  readonly senders: EdgeTable;
  readonly urgentSenders: EdgeTable;
  /** The receivers whose channels depend on the data. */
  readonly roaming: EdgeTable;
  /** For each channel, the receivers that always use it, in the order of their processes. */
  readonly tuned: Lists;
  readonly isBroadcast: Uint8Array;

  constructor(compiled: CompiledNetwork) {
    const { network, fixedChannels, firstPlaces, processes } = compiled;
    const { edges } = network;
    const tableOf = (wanted: (edge: NetworkEdge, number: number) => unknown): EdgeTable => {
      const chosen = [...edges.keys()].filter((edge) => wanted(edges[edge], edge));
      const { starts, items } = new Lists(firstPlaces.at(-1) ?? 0, chosen, (edge) => compiled.placeOf(edge));
      return { starts, items, processes: Int32Array.from(new Set(chosen.map((edge) => processes[edge]))).sort() };
    };
    this.alone = new LoneEdges(compiled, (edge) => !edges[edge].sync);
    this.receiving = tableOf(({ sync }) => sync && !sync.sends);
    this.senders = tableOf(({ sync }) => sync?.sends);
    this.urgentSenders = tableOf(({ sync }) => sync?.sends && sync.urgent);
    this.roaming = tableOf(({ sync }, edge) => sync && !sync.sends && fixedChannels[edge] < 0);
    const byProcess = [...edges.keys()].sort((a, b) => processes[a] - processes[b]);
    this.tuned = new Lists(network.channels.length, byProcess, (edge) =>
      edges[edge].sync?.sends ? -1 : fixedChannels[edge],
    );
    this.isBroadcast = Uint8Array.from(edges, ({ sync }) => Number(sync?.broadcast ?? false));
  }
}

/** UPPAAL's rule, as in `byChannels`. */
export class ChannelMoves extends MoveList {
  private readonly roaming = new IntList();
  private readonly receivers = new IntList();
  private readonly senders = new IntList();
  private readonly isListed = (edge: number): boolean => this.allows(edge);
  /** Evaluates a guard without a trace in the list. */
  private readonly isPossible = (edge: number): boolean => this.network.guards[edge]?.() ?? true;

  constructor(
    network: CompiledNetwork,
    private readonly tables: ChannelTables,
    decide: Decider,
  ) {
    super(network, tables.alone, decide);
  }

  isUrgent(): boolean {
    const { tables, senders } = this;
    if (tables.urgentSenders.processes.length === 0) return false;
    this.collect(tables.urgentSenders, senders, false);
    this.collect(tables.roaming, this.roaming, false);
    for (let at = 0; at < senders.length; at++) {
      const sender = senders.data[at];
      if (this.findReceivers(sender, this.isPossible) && (tables.isBroadcast[sender] || this.receivers.length > 0))
        return true;
    }
    return false;
  }

  protected addJointMoves(): void {
    const { tables, senders, receivers, isCommitted } = this;
    if (tables.senders.processes.length === 0) return;
    this.collect(tables.senders, senders, isCommitted && !this.hasCommittedReceiver());
    this.collect(tables.roaming, this.roaming, false);
    for (let at = 0; at < senders.length; at++) {
      const sender = senders.data[at];
      if (!this.findReceivers(sender, this.isListed)) continue;
      if (!tables.isBroadcast[sender]) {
        for (let index = 0; index < receivers.length; index++) this.addPair(sender, receivers.data[index]);
        continue;
      }
      this.offer(sender);
      for (let index = 0; index < receivers.length; index++)
        if (this.joins(receivers.data[index])) this.offer(receivers.data[index]);
      this.addOffered();
    }
  }

  private hasCommittedReceiver(): boolean {
    const { processes, starts } = this.tables.receiving;
    const { firstPlaces, haste, workspace } = this.network;
    for (let index = 0; index < processes.length; index++) {
      const place = firstPlaces[processes[index]] + workspace.state[processes[index]];
      if (haste[place] === COMMITTED && starts[place] < starts[place + 1]) return true;
    }
    return false;
  }

  /** Puts the table's edges that leave the present locations into `found`. */
  private collect({ processes, starts, items }: EdgeTable, found: IntList, onlyCommitted: boolean): void {
    const { firstPlaces, haste, workspace } = this.network;
    found.length = 0;
    for (let index = 0; index < processes.length; index++) {
      const place = firstPlaces[processes[index]] + workspace.state[processes[index]];
      if (onlyCommitted && haste[place] !== COMMITTED) continue;
      for (let at = starts[place]; at < starts[place + 1]; at++) found.push(items[at]);
    }
    workspace.countSteps(processes.length + found.length);
  }

  /** Finds the edges of other processes that the data allow to receive from a sender. False if it cannot send. */
  private findReceivers(sender: number, isAllowed: (edge: number) => boolean): boolean {
    const { receivers, roaming } = this;
    const { processes, fixedChannels, channels } = this.network;
    const fixed = fixedChannels[sender];
    receivers.length = 0;
    if (fixed >= 0 && !this.findTuned(fixed) && roaming.length === 0 && !this.tables.isBroadcast[sender]) return false;
    // A guard comes first, as it may be there to keep the channel's index in range.
    if (!isAllowed(sender)) return false;
    const channel = channels[sender]?.() ?? fixed;
    if (fixed < 0) this.findTuned(channel);
    let kept = 0;
    for (let at = 0; at < receivers.length; at++) {
      const edge = receivers.data[at];
      if (processes[edge] !== processes[sender] && isAllowed(edge)) receivers.data[kept++] = edge;
    }
    receivers.length = kept;
    for (let at = 0; at < roaming.length; at++) {
      const edge = roaming.data[at];
      if (processes[edge] === processes[sender] || !isAllowed(edge) || channels[edge]?.() !== channel) continue;
      let place = receivers.push(edge);
      for (; place > 0 && processes[receivers.data[place - 1]] > processes[edge]; place--)
        receivers.data[place] = receivers.data[place - 1];
      receivers.data[place] = edge;
    }
    return true;
  }

  private findTuned(channel: number): boolean {
    const { starts, items } = this.tables.tuned;
    const { processes, sources, workspace } = this.network;
    for (let at = starts[channel]; at < starts[channel + 1]; at++)
      if (workspace.state[processes[items[at]]] === sources[items[at]]) this.receivers.push(items[at]);
    workspace.countSteps(2 + starts[channel + 1] - starts[channel]);
    return this.receivers.length > 0;
  }
}
