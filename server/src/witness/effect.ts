import {
  allowedValues,
  isOffered,
  sameControl,
  type Control,
  type Requirement,
  type Semantics,
  type State,
  type Step,
} from '../semantics/semantics';
import { max, min } from '../util/arithmetic';
import type { Budget } from '../util/budget';
import { memoized } from '../util/data';
import { ModelFault } from '../util/errors';
import { isRepeat, perRun, type Run } from './run';

/** What a run asks of one register at its start, and what it does to it. */
interface RegisterEffect {
  readonly low?: bigint;
  readonly high?: bigint;
  readonly sets: boolean;
  readonly value: bigint;
}

/**
 * The exact summary of a run from a given control. Guards are intervals and updates add or set constants, so
 * summaries compose, and a block is summarised without unrolling it.
 */
export interface Effect {
  readonly to: Control;
  readonly registers: readonly RegisterEffect[];
  readonly elapsed: bigint;
}

const UNTOUCHED: RegisterEffect = { sets: false, value: 0n };

function followedBy(first: RegisterEffect, second: RegisterEffect): RegisterEffect | undefined {
  let { low, high } = first;
  const neededLow = second.low === undefined ? undefined : second.low - first.value;
  const neededHigh = second.high === undefined ? undefined : second.high - first.value;
  if (first.sets) {
    if ((neededLow ?? 0n) > 0n || (neededHigh ?? 0n) < 0n) return undefined;
  } else {
    if (neededLow !== undefined) low = max(low ?? neededLow, neededLow);
    if (neededHigh !== undefined) high = min(high ?? neededHigh, neededHigh);
  }
  return { low, high, sets: first.sets || second.sets, value: second.value + (second.sets ? 0n : first.value) };
}

/** A register that is set repeats from the second turn on; one that is not moves in a line, so the last turn decides. */
function registerPower(effect: RegisterEffect, turns: bigint): RegisterEffect | undefined {
  return followedBy(effect.sets ? effect : { ...effect, value: effect.value * (turns - 1n) }, effect);
}

function assemble(to: Control, registers: (RegisterEffect | undefined)[], elapsed: bigint): Effect | undefined {
  return registers.every((register) => register !== undefined) ? { to, registers, elapsed } : undefined;
}

/** The effect of `turns >= 1` turns from `control`. Undefined if they are impossible, or `effect` is not a cycle. */
export function power(effect: Effect, control: Control, turns: bigint): Effect | undefined {
  if (turns === 1n) return effect;
  if (turns < 1n || !sameControl(effect.to, control)) return undefined;
  const registers = effect.registers.map((register) => registerPower(register, turns));
  return assemble(control, registers, effect.elapsed * turns);
}

export function applyEffect(effect: Effect, state: State): State | undefined {
  const enabled = state.values.every((value, register) => {
    const { low = value, high = value } = effect.registers[register];
    return low <= value && value <= high;
  });
  if (!enabled) return undefined;
  const values = effect.registers.map(({ sets, value }, register) => (sets ? value : state.values[register] + value));
  return { control: effect.to, values, time: state.time + effect.elapsed, unit: state.unit };
}

/** Summarises runs whose delays are all multiples of `1 / unit`. Undefined means that no summary is enabled. */
export function summariser(
  semantics: Semantics,
  unit: bigint,
  budget: Pick<Budget, 'tick'>,
): (run: Run, control: Control) => Effect | undefined {
  function ofStep({ delay, edges }: Step, control: Control): Effect | undefined {
    const elapsed = delay ? delay.numerator * (unit / delay.denominator) : 0n;
    const registers: (RegisterEffect | undefined)[] = semantics.registers.map(() => ({ sets: false, value: elapsed }));
    const append = (register: number, next: RegisterEffect): void => {
      registers[register] &&= followedBy(registers[register], next);
    };
    const demand = (required: Requirement): boolean => {
      if (typeof required === 'string') return false;
      for (const test of required) append(test.register, { ...allowedValues(test, unit), ...UNTOUCHED });
      return true;
    };
    if (elapsed > 0n && !(semantics.mayWait(control) && demand(semantics.invariant(control)))) return undefined;
    if (edges.length === 0) return assemble(control, registers, elapsed);
    if (!isOffered(semantics, control, edges) || !demand(semantics.guard(control, edges))) return undefined;
    const { to, updates } = semantics.outcome(control, edges);
    for (const { register, sets, value } of updates) append(register, { sets, value: value * unit });
    return demand(semantics.invariant(to)) ? assemble(to, registers, elapsed) : undefined;
  }

  function compute(run: Run, control: Control): Effect | undefined {
    let total: Effect | undefined = { to: control, registers: semantics.registers.map(() => UNTOUCHED), elapsed: 0n };
    for (const item of run) {
      budget.tick();
      if (isRepeat(item) && item.repeat === 0n) continue;
      const once: Effect | undefined = isRepeat(item) ? ofRun(item.run, total.to) : ofStep(item, total.to);
      const next: Effect | undefined = once && power(once, total.to, isRepeat(item) ? item.repeat : 1n);
      if (!next) return undefined;
      const registers = total.registers.map((register, index) => followedBy(register, next.registers[index]));
      total = assemble(next.to, registers, total.elapsed + next.elapsed);
      if (!total) return undefined;
    }
    return total;
  }

  const slots = perRun(() => memoized<string, { effect?: Effect; known?: true }>(() => ({})));

  function ofRun(run: Run, control: Control): Effect | undefined {
    const slot = slots(run)(control.join());
    try {
      if (!slot.known) slot.effect = compute(run, control);
    } catch (error) {
      // The faulty statement may sit behind a clock guard that fails; stepping through the run will tell.
      if (!(error instanceof ModelFault)) throw error;
    }
    slot.known = true;
    return slot.effect;
  }

  return ofRun;
}
