import type { Comparison } from '../models';

/** A cell of a declared array. A scalar is an array of one. */
export interface Access {
  readonly name: string;
  readonly store: 'integers' | 'locals' | 'clocks';
  /** Where the array begins in its store. */
  readonly offset: number;
  readonly size: number;
  readonly index: Term;
}

export type Operator = '+' | '-' | '*' | '/' | '%' | '&&' | '!=' | Comparison;

/** An integer expression. As a condition, any value but zero is true. */
export type Term =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'cell'; readonly access: Access }
  /** Evaluated from left to right, so that a long sum is not a deep tree. */
  | { readonly kind: 'chain'; readonly first: Term; readonly rest: readonly (readonly [Operator, Term])[] }
  | { readonly kind: 'if'; readonly condition: Term; readonly then: Term; readonly otherwise: Term };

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

export type Statement =
  | { readonly kind: 'assign'; readonly target: Access; readonly value: Term }
  /** Fills a local array with one value. */
  | { readonly kind: 'local'; readonly offset: number; readonly size: number; readonly value: Term }
  | {
      readonly kind: 'if';
      readonly condition: Term;
      readonly then: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | { readonly kind: 'while'; readonly condition: Term; readonly body: readonly Statement[] };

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

export interface BoundedInteger {
  readonly name: string;
  readonly low: bigint;
  readonly high: bigint;
  readonly initial: bigint;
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
