import type { Question } from '../model/question';
import {
  allowedValues,
  type Control,
  type Move,
  type Requirement,
  type Semantics,
  type Step,
} from '../semantics/semantics';
import { ascending } from '../util/arithmetic';
import type { Budget } from '../util/budget';
import { BadWitness } from '../util/errors';
import { rational } from '../util/rational';

/** Event `later` comes at least `gap` after event `earlier`. The gap may be negative. */
interface Precedence {
  readonly earlier: number;
  readonly later: number;
  readonly gap: bigint;
}

/** Event 0 is the start, event `i` is move `i`, and the last event is the arrival at the target. */
function precedences(
  semantics: Semantics,
  start: Control,
  moves: readonly Move[],
  question: Question,
  grid: bigint,
): Precedence[] {
  const found: Precedence[] = [];
  const lastSet = semantics.registers.map(() => ({ event: 0, value: 0n }));
  const demand = (event: number, required: Requirement): void => {
    if (typeof required === 'string') throw new BadWitness(`step ${event} is impossible: ${required}`);
    for (const constraint of required) {
      const { low, high } = allowedValues(constraint, grid);
      const { event: set, value } = lastSet[constraint.register];
      if (low !== undefined) found.push({ earlier: set, later: event, gap: low - value * grid });
      if (high !== undefined) found.push({ earlier: event, later: set, gap: value * grid - high });
    }
  };
  let control = start;
  for (let event = 1; event <= moves.length + 1; event++) {
    found.push({ earlier: event - 1, later: event, gap: 0n });
    if (!semantics.mayWait(control)) found.push({ earlier: event, later: event - 1, gap: 0n });
    demand(event - 1, semantics.invariant(control));
    demand(event, semantics.invariant(control));
    const move = moves.at(event - 1);
    demand(event, move ? semantics.guard(control, move) : semantics.goal(control, question));
    if (!move) break;
    const { to, updates } = semantics.outcome(control, move);
    for (const { register, value } of updates) lastSet[register] = { event, value };
    control = to;
  }
  return found;
}

/** The least solution, by sweeps that push events later: forwards for lower bounds, backwards for upper ones. */
function earliestTimes(events: number, all: readonly Precedence[], budget: Budget): bigint[] {
  const forwards = all.filter(({ earlier, later }) => earlier < later).sort((a, b) => a.later - b.later);
  const backwards = all.filter(({ earlier, later }) => earlier >= later).sort((a, b) => b.earlier - a.earlier);
  const sweep = [...forwards, ...backwards];
  const times = new Array<bigint>(events).fill(0n);
  for (let round = 0; round <= events && times[0] === 0n; round++) {
    budget.tick(sweep.length);
    let moved = false;
    for (const { earlier, later, gap } of sweep) {
      if (times[earlier] + gap <= times[later]) continue;
      times[later] = times[earlier] + gap;
      moved = true;
    }
    if (!moved) return times;
  }
  throw new BadWitness('no delays make this path a run');
}

/**
 * Finds delays that turn a path into a run to the target. `n` events fit on a grid of `1 / n`, and only the order of
 * their fractional parts matters, so the denominators are then cut down to the number of distinct fractions.
 */
export function schedule(
  semantics: Semantics,
  start: Control,
  moves: readonly Move[],
  question: Question,
  budget: Budget,
): Step[] {
  const grid = BigInt(moves.length + 2);
  const times = earliestTimes(moves.length + 2, precedences(semantics, start, moves, question, grid), budget);
  const fractions = [...new Set(times.map((time) => time % grid))].sort(ascending);
  const rank = new Map(fractions.map((fraction, index) => [fraction, BigInt(index)]));
  const unit = BigInt(fractions.length);
  const scaled = times.map((time) => (time / grid) * unit + (rank.get(time % grid) ?? 0n));
  const steps = [...moves, []].map((edges, index) => ({
    edges,
    delay: rational(scaled[index + 1] - scaled[index], unit),
  }));
  return steps.filter(({ edges, delay }) => edges.length > 0 || delay.numerator > 0n);
}
