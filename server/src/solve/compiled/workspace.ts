import { LIMITS } from '../../util/limits';
import { IntList } from '../int-list';
import { LEAST, MOST } from './integer-code';

/**
 * Compiled code has met what it leaves to the interpreter: a fault, a value beyond 32 bits, or too many steps. The
 * interpreter then does the same work again, and gives the exact result or the fault with its message.
 */
export class BailOut extends Error {}
const BAIL_OUT = new BailOut('compiled code gave up');

export function bail(): never {
  throw BAIL_OUT;
}

function power(base: number, exponent: number): number {
  if (exponent < 0 || exponent > 31) bail();
  let result = 1;
  for (let factors = 0; factors < exponent; factors++) if ((result *= base) < LEAST || result > MOST) bail();
  return result | 0;
}

/** For an array that generated code names. Node keeps a short array among its objects unless it has a buffer, and is then slower to reach it. */
export const fixedWords = (length: number): Int32Array => new Int32Array(new ArrayBuffer(4 * length));

/** One function that calls them all. */
export function inTurn(functions: readonly (() => void)[]): () => void {
  if (functions.length === 1) return functions[0];
  return () => {
    for (let at = 0; at < functions.length; at++) functions[at]();
  };
}

/** A clock test is three entries of a list: the clocks `left` and `right`, counted from 1, and a bound on their difference. */
export const TEST_LENGTH = 3;
/** In place of a test's left clock: the condition is not convex, or it asks for a deadlock. */
export const [NOT_CONVEX, DEADLOCK] = [-1, -2];
/** Clocks are compared with, and set to, values of at most this size. */
export const MOST_CLOCK_VALUE = 2 ** 28;

/** A call, a turn of a loop or a look at an edge is about this much work. */
const WORK_PER_STEP = 1 / 128;

/** Node shares what it learns about one text among all the functions made from it, which makes them slower. */
let functionCount = 0;

/** The memory that compiled code works on, for one machine. */
export class Workspace {
  /** The discrete state that code reads and updates. */
  readonly state: Int32Array;
  /** The clock tests that conditions have made. */
  readonly tests = new IntList();
  /** For each clock, counted from 1: the updates so far have made it the old value of `origins`, plus `offsets`. */
  readonly origins: Int32Array;
  readonly offsets: Int32Array;
  private readonly setClocks = new IntList();
  /** How many more calls and turns of loops are allowed. */
  private readonly fuel = fixedWords(1).fill(LIMITS.functionSteps);

  constructor(stateLength: number, clockCount: number) {
    this.state = fixedWords(stateLength);
    this.origins = Int32Array.from({ length: clockCount + 1 }, (_, clock) => clock);
    this.offsets = new Int32Array(clockCount + 1);
  }

  /** Makes a function of generated text. That may name the workspace, its `state` and `fuel`, and the `bindings`. */
  compile<Made>(text: string, bindings: Readonly<Record<string, unknown>> = {}): Made {
    const all = { workspace: this, state: this.state, fuel: this.fuel, bail, power, ...bindings };
    const make = new Function(...Object.keys(all), `'use strict'; return (${text}); // ${functionCount++}`);
    return make(...Object.values(all)) as Made;
  }

  /** Allows the full number of steps again, and gives the work of those that were made. */
  refuel(): number {
    const steps = LIMITS.functionSteps - this.fuel[0];
    this.fuel[0] = LIMITS.functionSteps;
    return steps * WORK_PER_STEP;
  }

  countSteps(steps: number): void {
    if ((this.fuel[0] -= steps) < 0) bail();
  }

  /** Runs code, and gives the steps that it made. */
  stepsOf<Input>(code: (input: Input) => void, input: Input): number {
    const before = this.fuel[0];
    code(input);
    return before - this.fuel[0];
  }

  addTest(left: number, right: number, bound: number): true {
    const { tests } = this;
    tests.push(left);
    tests.push(right);
    tests.push(bound);
    return true;
  }

  /** Sets a clock to `source` plus `value`. Clock 0 is always zero. */
  setClock(clock: number, source: number, value: number): number {
    const { origins, offsets } = this;
    const offset = offsets[source] + value;
    if (offset > MOST_CLOCK_VALUE) bail();
    origins[clock] = origins[source];
    offsets[clock] = offset;
    this.setClocks.push(clock);
    return value;
  }

  /** The clocks that have been set, some of them perhaps more than once. */
  get updatedClocks(): Readonly<IntList> {
    return this.setClocks;
  }

  clearClockUpdates(): void {
    const { origins, offsets, setClocks } = this;
    while (setClocks.length > 0) {
      const clock = setClocks.data[--setClocks.length];
      origins[clock] = clock;
      offsets[clock] = 0;
    }
  }
}
