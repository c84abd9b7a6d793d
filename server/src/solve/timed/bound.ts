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

/** A bound has left the range of the fast arithmetic, and the search must start again with the exact one. */
export class BoundOverflow extends Error {}

const FAST_LIMIT = 2 ** 29;

function checked(bound: number): number {
  if (bound >= FAST_LIMIT || bound <= -FAST_LIMIT) throw new BoundOverflow();
  return bound;
}

/** Every result is checked to lie within 2^29, so the sum of two always fits a machine integer. */
export const FAST: BoundArithmetic = {
  infinity: FAST_LIMIT,
  zero: 1,
  encode: (constant, sign, strict) => checked(2 * sign * Number(constant) + (strict ? 0 : 1)) | 0,
  add: (a, b) => checked((a as number) + (b as number) - (((a as number) | (b as number)) & 1)),
  allocate: (length) => new Int32Array(length),
};

export const EXACT: BoundArithmetic = {
  infinity: Infinity,
  zero: 1n,
  encode: (constant, sign, strict) => 2n * BigInt(sign) * constant + (strict ? 0n : 1n),
  add: (a, b) => (a as bigint) + (b as bigint) - (((a as bigint) | (b as bigint)) & 1n),
  allocate: (length) => new Array<Bound>(length).fill(1n),
};
