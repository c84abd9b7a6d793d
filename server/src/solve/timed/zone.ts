import type { Constraint } from '../../model/constraint';
import type { Bound, BoundArithmetic, Bounds } from './bound';

/**
 * For each clock, counted from 1, the bounds `< -L` and `<= -U`, where `L` and `U` are the greatest constants that it
 * may yet be compared with from below and from above. `lowers` and `uppers` list the clocks that have one, and clock 0.
 */
export interface ClockLimits {
  readonly lowers: readonly number[];
  readonly uppers: readonly number[];
  readonly belowLower: Bounds;
  readonly belowUpper: Bounds;
}

export const [ALLOWS, DEMANDS, SIGNATURE_WORDS] = [0, 2, 4];

/** One zone to work on: a canonical difference bound matrix. Entry `i * size + j` bounds clock `i` minus clock `j`. */
export class Zone {
  readonly size: number;
  readonly bounds: Bounds;

  constructor(
    readonly arithmetic: BoundArithmetic,
    clockCount: number,
  ) {
    this.size = clockCount + 1;
    this.bounds = arithmetic.allocate(this.size * this.size);
  }

  setToOrigin(): void {
    for (let entry = 0; entry < this.bounds.length; entry++) this.bounds[entry] = this.arithmetic.zero;
  }

  load(source: Bounds, offset: number): void {
    const { bounds } = this;
    for (let entry = 0; entry < bounds.length; entry++) bounds[entry] = source[offset + entry];
  }

  /** Applies the lower bounds among `constraints`. False if the zone becomes empty, and then it is garbage. */
  raise(constraints: readonly Constraint[]): boolean {
    for (const { register, comparison, value } of constraints) {
      if (comparison === '<' || comparison === '<=') continue;
      if (!this.tighten(0, register + 1, this.arithmetic.encode(value, -1, comparison === '>'))) return false;
    }
    return true;
  }

  /** As `raise`, for the upper bounds. */
  cap(constraints: readonly Constraint[]): boolean {
    for (const { register, comparison, value } of constraints) {
      if (comparison === '>' || comparison === '>=') continue;
      if (!this.tighten(register + 1, 0, this.arithmetic.encode(value, 1, comparison === '<'))) return false;
    }
    return true;
  }

  elapse(): void {
    for (let clock = 1; clock < this.size; clock++) this.bounds[clock * this.size] = this.arithmetic.infinity;
  }

  assign(register: number, value: bigint): void {
    const { bounds, size, arithmetic } = this;
    const clock = register + 1;
    const [above, below] = [arithmetic.encode(value, 1, false), arithmetic.encode(value, -1, false)];
    for (let other = 0; other < size; other++) {
      if (other === clock) continue;
      const upper = bounds[other * size];
      bounds[clock * size + other] = arithmetic.add(above, bounds[other]);
      bounds[other * size + clock] = upper === arithmetic.infinity ? upper : arithmetic.add(upper, below);
    }
  }

  private tighten(left: number, right: number, bound: Bound): boolean {
    const { bounds, size, arithmetic } = this;
    const { infinity } = arithmetic;
    if (bounds[left * size + right] <= bound) return true;
    const opposite = bounds[right * size + left];
    if (opposite !== infinity && arithmetic.add(opposite, bound) < arithmetic.zero) return false;
    for (let row = 0; row < bounds.length; row += size) {
      if (bounds[row + left] === infinity) continue;
      const through = arithmetic.add(bounds[row + left], bound);
      if (through >= bounds[row + right]) continue;
      for (let column = 0; column < size; column++) {
        const onward = bounds[right * size + column];
        if (onward === infinity) continue;
        const total = arithmetic.add(through, onward);
        if (total < bounds[row + column]) bounds[row + column] = total;
      }
    }
    return true;
  }

  /**
   * Two hashed sets of pairs of clocks, in two words each: where this zone allows one to be no less than the other, and
   * where any zone that simulates it must. Comparing these rules out most pairs of zones without reading them.
   */
  sign(limits: ClockLimits, signature: Int32Array): void {
    const { bounds, size, arithmetic } = this;
    const { lowers, uppers, belowLower, belowUpper } = limits;
    signature.fill(0);
    for (let u = 0, pair = 0; u < uppers.length; u++) {
      const x = uppers[u];
      const least = bounds[x];
      for (let l = 0; l < lowers.length; l++) {
        const y = lowers[l];
        if (x === y) continue;
        const [word, bit] = [pair & 1, 1 << (pair++ >> 1)];
        if (bounds[y * size + x] < arithmetic.zero) continue;
        signature[ALLOWS + word] |= bit;
        if (least >= belowUpper[x] && belowLower[y] < least) signature[DEMANDS + word] |= bit;
      }
    }
  }

  /**
   * Whether each point of the zone at `small` is simulated by one of the zone at `large`, given the limits. This is
   * the aLU test of Herbreteau, Srivathsan and Walukiewicz.
   */
  isSimulated(small: Bounds, smallAt: number, large: Bounds, largeAt: number, limits: ClockLimits): boolean {
    const { size, arithmetic } = this;
    const { lowers, uppers, belowLower, belowUpper } = limits;
    for (let u = 0; u < uppers.length; u++) {
      const x = uppers[u];
      const least = small[smallAt + x];
      if (least < belowUpper[x]) continue;
      for (let l = 0; l < lowers.length; l++) {
        const y = lowers[l];
        const other = large[largeAt + y * size + x];
        if (other < small[smallAt + y * size + x] && arithmetic.add(other, belowLower[y]) < least) return false;
      }
    }
    return true;
  }
}
