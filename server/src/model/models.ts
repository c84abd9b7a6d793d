import type { Network } from './network/network';

export type Quantifier = 'forall' | 'exists';

/** A prenex CNF formula. Literal `i + 1` is variable `i`, and `-(i + 1)` is its negation. */
export interface Formula {
  readonly kind: 'formula';
  /** Outermost first. */
  readonly variables: readonly { readonly name: string; readonly quantifier: Quantifier }[];
  readonly clauses: readonly (readonly number[])[];
}

export interface GameMove {
  readonly player: Quantifier;
  readonly options: readonly [bigint, bigint];
}

export interface Game {
  readonly kind: 'game';
  readonly moves: readonly GameMove[];
  readonly target: bigint;
}

export type Comparison = '<' | '<=' | '==' | '>=' | '>';

/** The comparison that means the same with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '<': '>',
  '<=': '>=',
  '==': '==',
  '>=': '<=',
  '>': '<',
};

/** A test of one register, which is a counter or a clock. */
export interface Constraint {
  readonly register: number;
  readonly comparison: Comparison;
  readonly value: bigint;
}

export interface Arc {
  readonly from: number;
  readonly to: number;
}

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

/** Both ends belong to it. It is empty when `low > high`. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export interface CounterEdge extends Arc, Interval {
  readonly step: bigint;
}

export interface CounterAutomaton extends ControlGraph<CounterEdge, Interval> {
  readonly kind: 'counter';
  readonly counter: string;
  readonly bound: bigint;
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
/** A model whose witness is a run. */
export type Machine = Automaton | Network;
/** A model whose witness is a strategy. */
export type Contest = Formula | Game;
export type Model = Contest | Machine;

export interface Declaration {
  readonly name: string;
  readonly model: Model;
  /** The declaration that this one claims to be a reduction of. */
  readonly from?: string;
}

/** What is asked of a model: a target by its number or, of a network, a set of labels. */
export interface Question {
  readonly target: number;
  readonly labels?: readonly string[];
}

export const KIND_NAMES: Readonly<Record<Model['kind'], string>> = {
  formula: 'formula',
  game: 'game',
  stack: 'stack automaton',
  counter: 'counter automaton',
  timed: 'timed automaton',
  network: 'TChecker model',
};

export function isContest(model: Model): model is Contest {
  return model.kind === 'formula' || model.kind === 'game';
}

export function isAutomaton(model: Model): model is Automaton {
  return !isContest(model) && model.kind !== 'network';
}

export function questionCount(model: Model): number {
  return isAutomaton(model) ? model.targets.length : 1;
}

/** Who makes each choice of a play, in order. */
export function turnsOf(contest: Contest): Quantifier[] {
  return contest.kind === 'game'
    ? contest.moves.map((move) => move.player)
    : contest.variables.map((variable) => variable.quantifier);
}

export function registerNames(machine: Machine): readonly string[] {
  if (machine.kind === 'stack') return machine.counters.map((counter) => counter.name);
  return machine.kind === 'counter' ? [machine.counter] : machine.clocks;
}

/** Structural equality of plain data. */
export function sameData(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => sameData(item, right[index]));
  }
  const entries = Object.entries(left);
  return (
    entries.length === Object.keys(right).length &&
    entries.every(([key, value]) => sameData(value, (right as Record<string, unknown>)[key]))
  );
}
