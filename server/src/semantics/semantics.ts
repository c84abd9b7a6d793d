import type { Constraint } from '../model/constraint';
import type { Question } from '../model/question';
import { lcm } from '../util/arithmetic';
import { formatRational, rational, type Rational } from '../util/rational';

/** The edges that fire together: one, or several in a synchronisation. */
export type Move = readonly number[];

/** Wait, then fire. A step with no edges only waits. */
export interface Step {
  readonly edges: Move;
  readonly delay?: Rational;
}

/** An exact integer. It is a `number` whenever that is safe, so equal values are `===`. */
export type Int = number | bigint;

/** The discrete part of a state: a location or, in a network, one for each process and then the integers. */
export type Control = readonly Int[];

/** Sets a register to `value`, or adds `value` to it. */
export interface Update {
  readonly register: number;
  readonly sets: boolean;
  readonly value: bigint;
}

export interface Outcome {
  readonly to: Control;
  readonly updates: readonly Update[];
}

/** Constraints that the registers must meet, or the reason why no values can help. */
export type Requirement = readonly Constraint[] | string;

/** What a machine can do. Replay, the simulator and the run view know machines only through this. */
export interface Semantics {
  readonly registers: readonly string[];
  readonly timed: boolean;
  starts(): Iterable<Control>;
  /** The moves that leave `control`, enabled or not. */
  moves(control: Control): readonly Move[];
  guard(control: Control, move: Move): Requirement;
  /** Call only once the guard has been met: it may throw `ModelFault`. */
  outcome(control: Control, move: Move): Outcome;
  invariant(control: Control): Requirement;
  mayWait(control: Control): boolean;
  goal(control: Control, question: Question): Requirement;
}

export interface State {
  readonly control: Control;
  /** The registers, in multiples of `1 / unit`. */
  readonly values: readonly bigint[];
  /** The time since the start, in the same measure. */
  readonly time: bigint;
  readonly unit: bigint;
}

export const sameControl = (a: Control, b: Control): boolean =>
  a.length === b.length && a.every((value, index) => value === b[index]);

export function initialState(semantics: Semantics, control: Control, unit = 1n): State {
  return { control, values: semantics.registers.map(() => 0n), time: 0n, unit };
}

export function discreteState(location: number, values: readonly bigint[]): State {
  return { control: [location], values, time: 0n, unit: 1n };
}

export const locationOf = (state: State): number => Number(state.control[0]);

export function registerText(state: State, register: number): string {
  return formatRational(rational(state.values[register], state.unit));
}

/** The values, in multiples of `1 / unit`, that meet a constraint. An end that is undefined is open. */
export function allowedValues({ comparison, value }: Constraint, unit: bigint): { low?: bigint; high?: bigint } {
  const scaled = value * unit;
  switch (comparison) {
    case '<':
      return { high: scaled - 1n };
    case '<=':
      return { high: scaled };
    case '==':
      return { low: scaled, high: scaled };
    case '>=':
      return { low: scaled };
    case '>':
      return { low: scaled + 1n };
  }
}

export function meets(value: bigint, constraint: Constraint, unit: bigint): boolean {
  const { low = value, high = value } = allowedValues(constraint, unit);
  return low <= value && value <= high;
}

/** Why `state` fails the requirement, or undefined if it meets it. */
export function obstacle(semantics: Semantics, state: State, required: Requirement, what: string): string | undefined {
  if (typeof required === 'string') return required;
  const failed = required.find((constraint) => !meets(state.values[constraint.register], constraint, state.unit));
  if (!failed) return undefined;
  const name = semantics.registers[failed.register];
  return `${what} needs ${name} ${failed.comparison} ${failed.value}, but ${name} is ${registerText(state, failed.register)}`;
}

function checkInvariant(semantics: Semantics, state: State): State | string {
  return obstacle(semantics, state, semantics.invariant(state.control), 'the invariant') ?? state;
}

/** Invariants are convex, so one that holds before and after a delay holds throughout. */
export function wait(semantics: Semantics, state: State, delay: Rational): State | string {
  if (delay.numerator === 0n) return state;
  if (!semantics.mayWait(state.control)) return 'time cannot pass here';
  const unit = lcm(state.unit, delay.denominator);
  const later = (value: bigint): bigint => value * (unit / state.unit) + delay.numerator * (unit / delay.denominator);
  return checkInvariant(semantics, { ...state, values: state.values.map(later), time: later(state.time), unit });
}

export function isOffered(semantics: Semantics, control: Control, move: Move): boolean {
  return semantics.moves(control).some((offered) => sameControl(offered, move));
}

export function fire(semantics: Semantics, state: State, move: Move): State | string {
  if (!isOffered(semantics, state.control, move)) return 'it is not a move from the current location';
  const blocked = obstacle(semantics, state, semantics.guard(state.control, move), 'it');
  if (blocked !== undefined) return blocked;
  const { to, updates } = semantics.outcome(state.control, move);
  const values = [...state.values];
  for (const { register, sets, value } of updates)
    values[register] = (sets ? 0n : values[register]) + value * state.unit;
  return checkInvariant(semantics, { control: to, values, time: state.time, unit: state.unit });
}

/** The state after one step, or the reason why the step is impossible. */
export function takeStep(semantics: Semantics, state: State, step: Step): State | string {
  const waited = step.delay ? wait(semantics, state, step.delay) : state;
  return typeof waited === 'string' || step.edges.length === 0 ? waited : fire(semantics, waited, step.edges);
}
