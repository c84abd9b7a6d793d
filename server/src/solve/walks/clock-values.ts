import type { Valuation } from '../../semantics/valuations';
import { TEST_LENGTH, type Workspace } from '../compiled/workspace';

/** Every time and value is a whole number far below this, so a double holds it exactly. */
export const LATEST = 2 ** 48;

/** The values of the clocks in one concrete state, in multiples of `1 / unit`. */
export class ClockValues {
  unit = 1;
  now = 0;
  /** The delays that pass all the tests since `allowDelays`. There are none if `earliest` is above `latest`. */
  earliest = 0;
  latest = 0;
  /** For each clock, counted from 1, the time at which it would have been 0. */
  private readonly zeroTimes: Float64Array;
  private readonly updated: number[] = [];

  constructor(clockCount: number) {
    this.zeroTimes = new Float64Array(clockCount + 1);
  }

  restart(unit: number): void {
    this.unit = unit;
    this.now = 0;
    this.zeroTimes.fill(0);
  }

  /** Gives what sets the values back to the present ones. */
  saved(): () => void {
    const [{ unit, now }, zeroTimes] = [this, this.zeroTimes.slice()];
    return () => {
      Object.assign(this, { unit, now });
      this.zeroTimes.set(zeroTimes);
    };
  }

  allowDelays(latest: number): void {
    this.earliest = 0;
    this.latest = latest;
  }

  /** Keeps the delays after which the tests pass. False if none is left, or if a test is no plain one. */
  narrow(tests: Int32Array, start: number, end: number): boolean {
    for (let at = start; at < end; at += TEST_LENGTH) {
      const left = tests[at];
      const right = tests[at + 1];
      if (left < 0) return false;
      const slack = this.limitOf(tests[at + 2]) - this.valueOf(left) + this.valueOf(right);
      if (left === right || (left !== 0 && right !== 0)) {
        if (slack < 0) return false;
      } else if (right === 0) this.latest = Math.min(this.latest, slack);
      else this.earliest = Math.max(this.earliest, -slack);
    }
    return this.earliest <= this.latest;
  }

  /** Whether the values would pass the workspace's tests after its updates. */
  passAfterUpdates(workspace: Workspace): boolean {
    const { data: tests, length } = workspace.tests;
    for (let at = 0; at < length; at += TEST_LENGTH) {
      if (tests[at] < 0) return false;
      const difference = this.valueAfter(tests[at], workspace) - this.valueAfter(tests[at + 1], workspace);
      if (difference > this.limitOf(tests[at + 2])) return false;
    }
    return true;
  }

  /** Applies the workspace's updates, all at once. */
  update(workspace: Workspace): void {
    const { updated, zeroTimes } = this;
    const { data: clocks, length } = workspace.updatedClocks;
    for (let at = 0; at < length; at++) updated[at] = this.valueAfter(clocks[at], workspace);
    for (let at = 0; at < length; at++) zeroTimes[clocks[at]] = this.now - updated[at];
  }

  /** The values after a delay, for the interpreter. */
  after(delay: number): Valuation {
    const values = Array.from(this.zeroTimes.subarray(1), (zeroTime) => BigInt(this.now + delay - zeroTime));
    return { values, unit: BigInt(this.unit) };
  }

  private valueOf(clock: number): number {
    return clock === 0 ? 0 : this.now - this.zeroTimes[clock];
  }

  private valueAfter(clock: number, { origins, offsets }: Workspace): number {
    return this.valueOf(origins[clock]) + offsets[clock] * this.unit;
  }

  /** The greatest difference that a bound allows. */
  private limitOf(bound: number): number {
    return (bound >> 1) * this.unit - 1 + (bound & 1);
  }
}
