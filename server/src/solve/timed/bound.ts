/** A bound on a difference of clocks: `2c + 1` for `<= c`, and `2c` for `< c`. A smaller one is tighter. */
export type Bound = number | bigint;

export interface Bounds {
  [index: number]: Bound;
  readonly length: number;
}

/** How bounds are computed and stored. */
export interface BoundArithmetic {
  readonly infinity: Bound;
  /** The bound `<= 0`. */
  readonly zero: Bound;
  /** The bound `sign * constant`. */
  encode(constant: bigint, sign: 1 | -1, strict: boolean): Bound;
  /** Both bounds must be finite. */
  add(a: Bound, b: Bound): Bound;
  allocate(length: number): Bounds;
}

/** A bound has left the range of its arithmetic, and the search must start again with a wider one. */
export class BoundOverflow extends Error {}

/** Every result is checked to lie strictly within `limit`, so it fits its store, and a sum of two fits 32 bits. */
function machineArithmetic(limit: number, allocate: BoundArithmetic['allocate']): BoundArithmetic {
  const checked = (bound: number): number => {
    if (bound >= limit || bound <= -limit) throw new BoundOverflow();
    return bound | 0;
  };
  return {
    infinity: limit,
    zero: 1,
    encode: (constant, sign, strict) => checked(2 * sign * Number(constant) + (strict ? 0 : 1)),
    add: (a, b) => checked((a as number) + (b as number) - (((a as number) | (b as number)) & 1)),
    allocate,
  };
}

const EXACT: BoundArithmetic = {
  infinity: Infinity,
  zero: 1n,
  encode: (constant, sign, strict) => 2n * BigInt(sign) * constant + (strict ? 0n : 1n),
  add: (a, b) => (a as bigint) + (b as bigint) - (((a as bigint) | (b as bigint)) & 1n),
  allocate: (length) => new Array<Bound>(length).fill(1n),
};

/** From the most compact to the one that cannot overflow. */
export const ARITHMETICS: readonly BoundArithmetic[] = [
  machineArithmetic(2 ** 15 - 1, (length) => new Int16Array(length)),
  machineArithmetic(2 ** 29, (length) => new Int32Array(length)),
  EXACT,
];
