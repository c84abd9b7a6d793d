import type { Interval } from '../util/arithmetic';
import type { Arc } from '../util/graph';
import type { Constraint } from './constraint';

export interface ControlGraph<Edge extends Arc, Condition> {
  readonly locations: readonly string[];
  readonly initial: number;
  readonly edges: readonly Edge[];
  readonly targets: readonly (Condition & { readonly location: number })[];
}

export interface Guarded {
  readonly guard: readonly Constraint[];
}

export interface Increment {
  readonly register: number;
  readonly amount: bigint;
}

/** Guards hold equalities only. All three lists are sorted by counter, and no counter is incremented twice. */
export interface StackEdge extends Arc, Guarded {
  readonly increments: readonly Increment[];
  readonly resets: readonly number[];
}

export interface StackAutomaton extends ControlGraph<StackEdge, Guarded> {
  readonly kind: 'stack';
  /** Bottom of the stack first. A bound is a claim, and blocks nothing. */
  readonly counters: readonly { readonly name: string; readonly bound: bigint | undefined }[];
}

export interface CounterEdge extends Arc, Interval {
  readonly step: bigint;
}

export interface CounterAutomaton extends ControlGraph<CounterEdge, Interval> {
  readonly kind: 'counter';
  readonly counter: string;
  readonly bound: bigint;
  /** The words of the guards that no value meets, by their numbers, since an empty interval has none of its own. */
  readonly emptyGuards?: Readonly<Record<'edges' | 'targets', Readonly<Record<number, string>>>>;
}

export interface TimedEdge extends Arc, Guarded {
  readonly resets: readonly number[];
}

export interface TimedAutomaton extends ControlGraph<TimedEdge, Guarded> {
  readonly kind: 'timed';
  readonly clocks: readonly string[];
  /** One conjunction for each location. */
  readonly invariants: readonly (readonly Constraint[])[];
}

export type Automaton = StackAutomaton | CounterAutomaton | TimedAutomaton;

/** The automaton alone, without the words that it was written in. */
export function withoutWording({
  kind,
  counter,
  bound,
  locations,
  initial,
  edges,
  targets,
}: CounterAutomaton): CounterAutomaton {
  return { kind, counter, bound, locations, initial, edges, targets };
}
