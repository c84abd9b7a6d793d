import type { Access, BoundedInteger, Library, Predicate, Statement } from './program';
import type { UppaalSource } from './uppaal-source';

export interface Condition {
  readonly predicate: Predicate;
  readonly text: string;
}

export interface NetworkLocation {
  readonly name: string;
  readonly initial: boolean;
  readonly committed: boolean;
  readonly urgent: boolean;
  readonly labels: readonly string[];
  readonly invariant: Condition;
  readonly line: number;
}

export interface ChannelUse {
  readonly channel: Access;
  readonly sends: boolean;
  readonly broadcast: boolean;
  readonly urgent: boolean;
}

export interface NetworkEdge {
  readonly process: number;
  readonly from: number;
  readonly to: number;
  /** A TChecker event, or UPPAAL's label such as `go[2]!`. */
  readonly event: string;
  readonly sync?: ChannelUse;
  /** The values that its `select` chose, as in `e = 2`. */
  readonly selection?: string;
  /** The edges of its template that it stands for: one, or several through a branchpoint. */
  readonly origins?: readonly number[];
  readonly guard: Condition;
  readonly statements: readonly Statement[];
  readonly statementText: string;
  readonly line: number;
}

export interface Participant {
  readonly process: number;
  readonly event: string;
  readonly weak: boolean;
}

export interface Channel {
  readonly name: string;
  /** Edges with no channel have 0. */
  readonly priority: number;
}

export interface Process {
  readonly name: string;
  readonly locations: readonly NetworkLocation[];
  readonly priority?: number;
  /** Its template, by its number in the `source`. */
  readonly template?: number;
}

/**
 * Timed processes over shared clocks and bounded integers, with arrays spelled out cell by cell. They move together by
 * `syncs` in a TChecker model, and by `channels` in a UPPAAL model.
 */
export interface Network {
  readonly kind: 'network';
  readonly dialect: 'TChecker' | 'UPPAAL';
  readonly clocks: readonly string[];
  readonly integers: readonly BoundedInteger[];
  readonly processes: readonly Process[];
  readonly edges: readonly NetworkEdge[];
  readonly syncs: readonly (readonly Participant[])[];
  readonly channels: readonly Channel[];
  readonly library: Library;
  /** A UPPAAL model as its author wrote and drew it. It has no bearing on any verdict. */
  readonly source?: UppaalSource;
  /** Names a construct that the model above leaves out. If present, no question may be answered. */
  readonly unsupported?: string;
}

export function hasPriorities({ channels, processes }: Network): boolean {
  return channels.some(({ priority }) => priority !== 0) || processes.some(({ priority = 0 }) => priority !== 0);
}

/** For each edge, whether a synchronisation goes ahead without it where its guard is false. */
export function optionalEdges({ edges, syncs }: Network): boolean[] {
  const weak = new Set(syncs.flat().flatMap(({ process, event, weak }) => (weak ? `${process}@${event}` : [])));
  return edges.map(({ process, event, sync }) =>
    sync ? !sync.sends && sync.broadcast : weak.has(`${process}@${event}`),
  );
}

export function labelsOf(network: Network): string[] {
  return [...new Set(network.processes.flatMap(({ locations }) => locations.flatMap(({ labels }) => labels)))];
}

export function placesLabelled({ processes }: Network, label: string): { process: number; location: number }[] {
  return processes.flatMap(({ locations }, process) =>
    locations.flatMap(({ labels }, location) => (labels.includes(label) ? { process, location } : [])),
  );
}

export function edgeName(network: Network, { process, from, to }: NetworkEdge): string {
  const { name, locations } = network.processes[process];
  return `${name}: ${locations[from].name} → ${locations[to].name}`;
}

/** With locations numbered through the processes: the first number of each process, and then their count. */
export function firstLocations({ processes }: Network): number[] {
  const firsts = [0];
  for (const { locations } of processes) firsts.push(firsts[firsts.length - 1] + locations.length);
  return firsts;
}
