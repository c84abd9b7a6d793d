import type { RangeProblem } from '../../reduce/range';
import { ascending, contains, max, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import type { DigitEdge, DigitGoal, DigitMachine, DigitTests } from '../stack/digits';
import { estimate } from '../stack/estimate';
import { refine } from '../stack/refine';
import { hasFixedSteps, reachedAlong } from './breadth-first';
import type { RangeFinding } from './proofs';

/** A guess that the counter is a stack in mixed radix. Guards that are not tests of its top digits are ignored. */
export interface Unpacking {
  readonly weights: readonly bigint[];
  readonly machine: DigitMachine;
  readonly goal: DigitGoal;
}

const widthOf = ({ low, high }: Interval): bigint => high - low + 1n;
/** The values whose digits from some weight up are fixed form such an interval, with that weight for its width. */
const isAligned = (guard: Interval): boolean =>
  guard.low >= 0n && guard.low <= guard.high && guard.low % widthOf(guard) === 0n;

/** The longest chain from 1 that the candidates give, taken in order, in which each weight divides the next. */
function divisorChain(candidates: readonly bigint[]): bigint[] {
  const chain = [1n];
  for (const weight of [...new Set(candidates)].sort(ascending)) {
    const last = chain[chain.length - 1];
    if (weight > last && weight % last === 0n) chain.push(weight);
  }
  return chain;
}

function digitsOf(value: bigint, weights: readonly bigint[]): bigint[] {
  return weights.map((weight, digit) => (digit + 1 < weights.length ? value % weights[digit + 1] : value) / weight);
}

function unpackWith(
  problem: RangeProblem,
  guards: readonly (Interval | undefined)[],
  weights: readonly bigint[],
): Unpacking | undefined {
  const testsOf = (guard: Interval | undefined): DigitTests & { known: bigint } => {
    const lowest = guard ? weights.indexOf(widthOf(guard)) : -1;
    if (!guard || lowest < 0) return { lowest: weights.length, values: [], known: 0n };
    return { lowest, values: digitsOf(guard.low, weights).slice(lowest), known: guard.low };
  };
  const edges: DigitEdge[] = [];
  for (const [origin, { from, to, steps }] of problem.edges.entries()) {
    const tests = testsOf(guards[origin]);
    // The tested digits are known, so the step may lower them. What it adds to the others is never negative, so nothing borrows.
    if (tests.known + steps.low < 0n) return undefined;
    const added = digitsOf(tests.known + steps.low, weights).map(
      (value, digit) => value - (tests.values[digit - tests.lowest] ?? 0n),
    );
    edges.push({ from, to, tests, adds: new Map([...added.entries()].filter(([, amount]) => amount !== 0n)), origin });
  }
  const machine = {
    locationCount: problem.locationCount,
    digitCount: weights.length,
    initial: problem.start.location,
    edges,
  };
  return { weights, machine, goal: { location: problem.goal.location, tests: testsOf(guards[problem.edges.length]) } };
}

/**
 * Ways to read the counter as digits. A test of the top digits is a guard whose width is a weight, and a step that
 * adds one to a digit that is never tested alone shows a further weight.
 */
export function unpackings(problem: RangeProblem): Unpacking[] {
  const { edges, start, goal } = problem;
  if (!hasFixedSteps(problem) || start.low !== 0n) return [];
  const bound = edges.reduce((most, { landing }) => max(most, landing.high), 0n);
  const asTest = (guard: Interval, highestResult: bigint): Interval | undefined =>
    isAligned(guard) && (guard.low > 0n || highestResult < bound) ? guard : undefined;
  const guards = [...edges.map(({ guard, landing }) => asTest(guard, landing.high)), asTest(goal, goal.high)];
  const tested = divisorChain(guards.flatMap((guard) => (guard ? [widthOf(guard)] : [])));
  const coarse = tested.length > 1 ? unpackWith(problem, guards, tested) : undefined;
  if (!coarse) return [];
  const inner = coarse.machine.edges.flatMap(({ adds }) =>
    [...adds].flatMap(([digit, amount]) =>
      amount > 1n && digit + 1 < tested.length && tested[digit + 1] % (amount * tested[digit]) === 0n
        ? [amount * tested[digit]]
        : [],
    ),
  );
  const weights = divisorChain([...tested, ...inner]);
  const fine = weights.length > tested.length ? unpackWith(problem, guards, weights) : undefined;
  return fine ? [fine, coarse] : [coarse];
}

/**
 * Solves by stack-order refinement on the digits. A path counts only if it is a run of the counter, and the lack of
 * one only if no digit can ever carry into the next.
 */
export function solveUnpacked(
  problem: RangeProblem,
  guesses: readonly Unpacking[],
  budget: Budget,
): RangeFinding | undefined {
  for (const { weights, machine, goal } of guesses) {
    const path = refine(machine, goal, budget)?.map(({ origin }) => origin);
    if (path) {
      let value = 0n;
      const isRun = path.every((edge) => {
        const enabled = contains(problem.edges[edge].guard, value);
        value += problem.edges[edge].steps.low;
        return enabled;
      });
      if (isRun && contains(problem.goal, value)) return reachedAlong(problem, path);
    } else {
      // While no digit carries, the digits of a run of the counter are a run of the machine, whose guards are no tighter.
      const fits = (digit: number, bound: bigint | undefined): boolean =>
        digit + 1 === weights.length || (bound !== undefined && bound * weights[digit] < weights[digit + 1]);
      if (estimate(machine, fits, budget).bounds.every((bound, digit) => fits(digit, bound))) return { holds: false };
    }
  }
  return undefined;
}
