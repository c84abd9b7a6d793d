import type { Constraint } from '../../model/constraint';
import type { Update } from '../../semantics/semantics';
import type { Valuations } from '../../semantics/valuations';
import type { Bound, BoundArithmetic, Bounds } from './bound';

/**
 * For each clock, counted from 1, the bounds `< -L` and `<= -U`, where `L` and `U` are the greatest constants that it
 * may yet be compared with from below and from above. `lowers` and `uppers` begin with the clocks that have one, and clock 0.
 */
export interface ClockBounds {
  readonly lowers: ArrayLike<number>;
  readonly uppers: ArrayLike<number>;
  readonly lowerCount: number;
  readonly upperCount: number;
  readonly belowLower: Bounds;
  readonly belowUpper: Bounds;
}

/** From this size on, a DBM is worth copying as a block. */
const LEAST_SIZE_FOR_BLOCK_COPY = 6;

/** Whether at most a quarter of the clocks take the value of another. */
function leavesMostInPlace(sources: Int32Array, size: number): boolean {
  let moved = 0;
  for (let row = 1; row < size; row++) if (sources[row] !== row) moved++;
  return 4 * moved <= size;
}

/** One zone to work on: a canonical DBM [BY04]. Entry `i * size + j` bounds clock `i` minus clock `j`. */
export class Zone {
  size: number;
  /** After `resize`, it may be longer than the DBM. */
  bounds: Bounds;

  constructor(
    readonly arithmetic: BoundArithmetic,
    clockCount: number,
  ) {
    this.size = clockCount + 1;
    this.bounds = arithmetic.allocate(this.size * this.size);
  }

  /** The entries are garbage after it. */
  resize(size: number): void {
    this.size = size;
    if (this.bounds.length < size * size) this.bounds = this.arithmetic.allocate(size * size);
  }

  /** Becomes the single point at which every clock is 0. */
  setToOrigin(): void {
    for (let entry = 0; entry < this.bounds.length; entry++) this.bounds[entry] = this.arithmetic.zero;
  }

  /** Becomes the zone of all valuations. */
  setToAll(): void {
    const { bounds, size, arithmetic } = this;
    for (let row = 0, at = 0; row < size; row++)
      for (let column = 0; column < size; column++)
        bounds[at++] = row === 0 || row === column ? arithmetic.zero : arithmetic.infinity;
  }

  /** Becomes the DBM that `save` wrote at `offset`, from a zone of the same size and arithmetic. */
  load(source: Bounds, offset: number): void {
    this.arithmetic.copy(source, offset, this.bounds, 0, this.size * this.size);
  }

  save(target: Bounds, offset: number): void {
    this.arithmetic.copy(this.bounds, 0, target, offset, this.size * this.size);
  }

  copyFrom(other: Zone): void {
    this.resize(other.size);
    this.load(other.bounds, 0);
  }

  /** Becomes the zone of that size in which each clock has the value of its source in `other`. Clock 0 is its own source. */
  rearrange(other: Zone, sources: Int32Array, size: number): void {
    this.resize(size);
    const { bounds } = this;
    const old = other.bounds;
    if (size === other.size && size >= LEAST_SIZE_FOR_BLOCK_COPY && leavesMostInPlace(sources, size))
      return this.copyAndMove(other, sources);
    for (let row = 0, at = 0; row < size; row++)
      for (let column = 0, from = sources[row] * other.size; column < size; column++)
        bounds[at++] = old[from + sources[column]];
  }

  /** As `rearrange`. A block copy is much faster than picking each entry. */
  private copyAndMove(other: Zone, sources: Int32Array): void {
    const { bounds, size } = this;
    const old = other.bounds;
    this.load(old, 0);
    for (let moved = 1; moved < size; moved++) {
      const source = sources[moved];
      for (let clock = 0; source !== moved && clock < size; clock++) {
        bounds[moved * size + clock] = old[source * size + sources[clock]];
        bounds[clock * size + moved] = old[sources[clock] * size + source];
      }
    }
  }

  /** Adds a constant to a clock, counted from 1. The DBM stays canonical. */
  shift(clock: number, constant: number): void {
    const { bounds, size, arithmetic } = this;
    const [up, down] = [arithmetic.ofEncoded(1 + 2 * constant), arithmetic.ofEncoded(1 - 2 * constant)];
    for (let other = 0; other < size; other++) {
      const [inRow, inColumn] = [clock * size + other, other * size + clock];
      if (other !== clock && bounds[inRow] !== arithmetic.infinity) bounds[inRow] = arithmetic.add(bounds[inRow], up);
      if (other !== clock && bounds[inColumn] !== arithmetic.infinity)
        bounds[inColumn] = arithmetic.add(bounds[inColumn], down);
    }
  }

  clone(): Zone {
    const copy = new Zone(this.arithmetic, this.size - 1);
    copy.load(this.bounds, 0);
    return copy;
  }

  /** Applies the constraints of a set, and none of its disjunctions. False if the zone becomes empty, and so garbage. */
  intersect(set: Valuations): boolean {
    for (const part of set) {
      if (!('register' in part)) continue;
      const { register, minus = -1, comparison, value } = part;
      const { arithmetic } = this;
      if (
        comparison[0] !== '>' &&
        !this.tighten(register + 1, minus + 1, arithmetic.encode(value, 1, comparison === '<'))
      )
        return false;
      if (
        comparison[0] !== '<' &&
        !this.tighten(minus + 1, register + 1, arithmetic.encode(value, -1, comparison === '>'))
      )
        return false;
    }
    return true;
  }

  /** Whether every point meets the constraint. The DBM is canonical, so one entry tells for each side. */
  implies({ register, minus = -1, comparison, value }: Constraint): boolean {
    const { bounds, size, arithmetic } = this;
    const [left, right] = [register + 1, minus + 1];
    return (
      (comparison[0] === '>' || bounds[left * size + right] <= arithmetic.encode(value, 1, comparison === '<')) &&
      (comparison[0] === '<' || bounds[right * size + left] <= arithmetic.encode(value, -1, comparison === '>'))
    );
  }

  /** Lets any time pass. Only the upper bounds of single clocks go, which leaves the DBM canonical. */
  delay(): void {
    for (let clock = 1; clock < this.size; clock++) this.bounds[clock * this.size] = this.arithmetic.infinity;
  }

  /** Lets a clock, counted from 1, have any value. The DBM stays canonical. */
  free(clock: number): void {
    const { bounds, size, arithmetic } = this;
    for (let other = 0; other < size; other++) {
      bounds[clock * size + other] = arithmetic.infinity;
      bounds[other * size + clock] = bounds[other * size];
    }
    bounds[clock * size + clock] = arithmetic.zero;
  }

  /** Frees each clock that no test can read before it is set. */
  freeDeadClocks({ belowLower, belowUpper }: ClockBounds): void {
    const { infinity } = this.arithmetic;
    for (let clock = 1; clock < this.size; clock++)
      if (belowLower[clock] === infinity && belowUpper[clock] === infinity) this.free(clock);
  }

  /** Sets and copies clocks all at once, so each source is read before any clock changes. The DBM stays canonical. */
  update(updates: readonly Update[]): void {
    for (const { source } of updates) if (source !== undefined) return this.copyClocks(updates);
    for (const { register, value } of updates)
      if (value === 0n) this.reset(register + 1);
      else this.assign(register, value);
  }

  /** Each clock becomes an old one plus a constant, so each entry is an old entry plus a constant. */
  private copyClocks(updates: readonly Update[]): void {
    const { bounds, size, arithmetic } = this;
    const old = this.clone().bounds;
    const origins = Array.from({ length: size }, (_, clock) => ({ clock, offset: 0n }));
    for (const { register, source = -1, value } of updates)
      origins[register + 1] = { clock: source + 1, offset: value };
    for (const [row, left] of origins.entries()) {
      for (const [column, right] of origins.entries()) {
        const entry = old[left.clock * size + right.clock];
        bounds[row * size + column] =
          entry === arithmetic.infinity
            ? entry
            : arithmetic.add(entry, arithmetic.encode(left.offset - right.offset, 1, false));
      }
    }
  }

  private reset(clock: number): void {
    const { bounds, size } = this;
    for (let other = 0, row = 0; other < size; other++, row += size) {
      bounds[clock * size + other] = bounds[other];
      bounds[row + clock] = bounds[row];
    }
    bounds[clock * size + clock] = bounds[clock * size] = bounds[clock] = bounds[0];
  }

  private assign(register: number, value: bigint): void {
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

  /**
   * Adds `left - right <= bound`. A path that gets shorter uses the new entry once, so each entry need only be compared
   * with the way through it; and a row whose entry for `right` does not improve has no other entry that does.
   */
  tighten(left: number, right: number, bound: Bound): boolean {
    const { bounds, size, arithmetic } = this;
    const { infinity } = arithmetic;
    if (bounds[left * size + right] <= bound) return true;
    const opposite = bounds[right * size + left];
    if (opposite !== infinity && arithmetic.add(opposite, bound) < arithmetic.zero) return false;
    for (let row = 0; row < size * size; row += size) {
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
   * Writes, for each pair that `isSimulated` looks at, the least entry that a zone needs there to simulate this one, and
   * gives their number. That need grows with the zone. So one zone simulates another exactly if its profile is nowhere
   * smaller, and a store can forget the zones themselves.
   */
  writeProfile(
    { lowers, uppers, lowerCount, upperCount, belowLower, belowUpper }: ClockBounds,
    profile: Bounds,
  ): number {
    const { bounds, size, arithmetic } = this;
    let length = 0;
    for (let u = 0; u < upperCount; u++) {
      const x = uppers[u];
      const least = bounds[x];
      const isAbove = least < belowUpper[x];
      for (let l = 0; l < lowerCount; l++) {
        const y = lowers[l];
        if (x === y) continue;
        const entry = bounds[y * size + x];
        const enough = isAbove ? arithmetic.nothing : arithmetic.leastAddend(least, belowLower[y]);
        profile[length++] = entry < enough ? entry : enough;
      }
    }
    return length;
  }

  /**
   * Whether each point `v` of the zone at `small` is simulated by a point `v'` of the zone at `large`: a clock may be
   * less in `v'` only if it is still above `L`, and greater only if it was already above `U`. Two clocks always suffice to
   * refute this [HSW12]. It fails exactly if some `x` can be within `U(x)`, so that it may not grow, and `large` bounds
   * some `y - x` more tightly than `small` does, so tightly that at the least such `x`, `y` cannot shrink to a value
   * above `L(y)`.
   */
  isSimulated(small: Bounds, smallAt: number, large: Bounds, largeAt: number, clockBounds: ClockBounds): boolean {
    const { size, arithmetic } = this;
    const { lowers, uppers, lowerCount, upperCount, belowLower, belowUpper } = clockBounds;
    for (let u = 0; u < upperCount; u++) {
      const x = uppers[u];
      const least = small[smallAt + x];
      if (least < belowUpper[x]) continue;
      for (let l = 0; l < lowerCount; l++) {
        const y = lowers[l];
        const other = large[largeAt + y * size + x];
        if (other < small[smallAt + y * size + x] && arithmetic.add(other, belowLower[y]) < least) return false;
      }
    }
    return true;
  }
}
