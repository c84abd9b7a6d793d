import type { Conjunction, Constraint } from '../../model/constraint';
import type { Bound, BoundArithmetic } from './bound';
import type { Zone } from './zone';

/** Lets time pass within invariants. */
export class Delays {
  /** The same tests are met again and again, so each clock remembers its last, and the bound that it puts on waiting. */
  private readonly lastTests: (Constraint | undefined)[];
  private readonly lastCeilings: Bound[];
  /** The clocks that the present invariant bounds, and their bounds. */
  private readonly clocks: number[] = [];
  private readonly ceilings: Bound[] = [];

  constructor(
    private readonly arithmetic: BoundArithmetic,
    clockCount: number,
  ) {
    this.lastTests = Array.from({ length: clockCount }, () => undefined);
    this.lastCeilings = this.lastTests.map(() => arithmetic.infinity);
  }

  /**
   * Keeps the part of the zone that meets the invariant and, if it `waits`, adds the delays. False if nothing is left.
   * They add to a zone that is within the invariant already, so they change no difference, and only the first column.
   */
  within(zone: Zone, invariant: Conjunction, waits: boolean): boolean {
    const { arithmetic, clocks, ceilings } = this;
    const { bounds, size } = zone;
    const { infinity } = arithmetic;
    let count = 0;
    for (let index = 0; index < invariant.length; index++) {
      const test = invariant[index];
      const ceiling = this.ceilingOf(test);
      const isCeilingOnly = ceiling !== infinity && test.comparison !== '==';
      if (!(isCeilingOnly ? zone.tighten(test.register + 1, 0, ceiling) : zone.intersect([test]))) return false;
      if (ceiling === infinity) continue;
      clocks[count] = test.register + 1;
      ceilings[count++] = ceiling;
    }
    for (let row = size; waits && row < bounds.length; row += size) {
      let least = infinity;
      for (let index = 0; index < count; index++) {
        const entry = bounds[row + clocks[index]];
        const total = entry === infinity ? entry : arithmetic.add(entry, ceilings[index]);
        if (total < least) least = total;
      }
      bounds[row] = least;
    }
    return true;
  }

  private ceilingOf(test: Constraint): Bound {
    const { register } = test;
    if (this.lastTests[register] === test) return this.lastCeilings[register];
    const { minus, comparison, value } = test;
    const { arithmetic } = this;
    const isCeiling = minus === undefined && comparison[0] !== '>';
    this.lastCeilings[register] = isCeiling ? arithmetic.encode(value, 1, comparison === '<') : arithmetic.infinity;
    this.lastTests[register] = test;
    return this.lastCeilings[register];
  }
}
