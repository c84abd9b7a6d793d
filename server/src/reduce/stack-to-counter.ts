import type { CounterAutomaton, CounterEdge, StackAutomaton, StackEdge } from '../model/automata';
import type { Constraint } from '../model/constraint';
import type { Packing } from '../protocol';
import { NO_VALUES, bitLength, isEmpty, max, sum, type Interval } from '../util/arithmetic';
import { limitOutput } from '../util/limits';
import { wholeRun, type RunReduction } from './reduction';

export interface PackingReduction extends RunReduction {
  readonly model: CounterAutomaton;
  /** The radix of each stack counter, bottom first. */
  readonly radices: readonly bigint[];
}

/** The value of each stack counter within a packed value, bottom first. */
export function unpack(value: bigint, radices: readonly bigint[]): bigint[] {
  return radices.map((radix) => {
    const digit = value % radix;
    value /= radix;
    return digit;
  });
}

function radicesFor(bounds: readonly bigint[], packing: Packing): bigint[] {
  const width = BigInt(Math.max(1, bitLength(bounds.reduce(max, 0n))));
  return bounds.map((bound) => (packing === 'paper' ? 1n << width : bound + 1n));
}

/** Packs the stack into the digits of one counter. Sound only if no run takes a counter past its entry in `bounds`. */
export function stackToCounter(stack: StackAutomaton, bounds: readonly bigint[], packing: Packing): PackingReduction {
  const radices = radicesFor(bounds, packing);
  const digits = Math.ceil(radices.reduce((bits, radix) => bits + bitLength(radix - 1n), 0) * 0.30103);
  limitOutput({ digits, characters: digits * stack.edges.length });
  const weights = [1n];
  for (const radix of radices) weights.push(weights[weights.length - 1] * radix);
  const bound = weights[radices.length] - 1n;
  /** The packed value of these counters, with the others at 0. */
  const pack = (values: Iterable<readonly [register: number, value: bigint]>): bigint =>
    sum(Array.from(values, ([register, value]) => value * weights[register]));

  const packGuard = (guard: readonly Constraint[]): Interval => {
    if (guard.length === 0) return { low: 0n, high: bound };
    const wanted = new Map(guard.map(({ register, value }) => [register, value]));
    // A constant outside its digit would alias into the next one.
    const neverHolds = guard.some(
      ({ register, value }) => value < 0n || value > bounds[register] || wanted.get(register) !== value,
    );
    if (neverHolds) return NO_VALUES;
    const low = pack(wanted);
    return { low, high: low + weights[guard[0].register] - 1n };
  };

  const packEdge = ({ from, to, guard, increments, resets }: StackEdge): CounterEdge => {
    const isReset = new Set(resets);
    const kept = increments.filter(({ register }) => !isReset.has(register));
    const packed = packGuard(guard);
    // An increment beyond a bound that holds can only belong to an edge that never fires.
    if (isEmpty(packed) || kept.some(({ register, amount }) => amount > bounds[register])) {
      return { from, to, ...NO_VALUES, step: 0n };
    }
    const cleared = new Map(
      guard.filter(({ register }) => isReset.has(register)).map((test) => [test.register, test.value]),
    );
    const added = pack(kept.map(({ register, amount }) => [register, amount]));
    return { from, to, ...packed, step: added - pack(cleared) };
  };

  const model: CounterAutomaton = {
    kind: 'counter',
    counter: 'c',
    bound,
    locations: stack.locations,
    initial: stack.initial,
    edges: stack.edges.map(packEdge),
    targets: stack.targets.map(({ location, guard }) => ({ location, ...packGuard(guard) })),
  };

  return {
    maps: 'runs',
    model,
    radices,
    down: wholeRun,
    up: wholeRun,
    downTrace: (trace) => ({
      ...trace,
      stateAt(index) {
        const state = trace.stateAt(index);
        // Not by `pack`, whose pairs would slow the mapping of a long run.
        const packed = state.values.reduce((total, value, register) => total + value * weights[register], 0n);
        return { ...state, values: [packed] };
      },
    }),
    sourceEdge: (edge) => edge,
    sourceState: (state) => ({ ...state, values: unpack(state.values[0], radices) }),
  };
}
