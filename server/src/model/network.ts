import type { Comparison } from './constraint';
import type { Access, BoundedInteger, Statement, Term } from './program';

export interface ClockTest {
  readonly clock: Access;
  readonly comparison: Comparison;
  readonly bound: Term;
}

/** A conjunction. The integer tests come first, and the first false one ends it. */
export interface Condition {
  readonly tests: readonly Term[];
  readonly clockTests: readonly ClockTest[];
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

export interface NetworkEdge {
  readonly process: number;
  readonly from: number;
  readonly to: number;
  readonly event: string;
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

/** A TChecker model: timed processes over shared clocks and bounded integers. Arrays are spelled out cell by cell. */
export interface Network {
  readonly kind: 'network';
  readonly clocks: readonly string[];
  readonly integers: readonly BoundedInteger[];
  readonly processes: readonly { readonly name: string; readonly locations: readonly NetworkLocation[] }[];
  readonly edges: readonly NetworkEdge[];
  readonly syncs: readonly (readonly Participant[])[];
  /** Names a construct that the model above leaves out. If present, no question may be answered. */
  readonly unsupported?: string;
}

export function labelsOf(network: Network): string[] {
  return [...new Set(network.processes.flatMap(({ locations }) => locations.flatMap(({ labels }) => labels)))];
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
