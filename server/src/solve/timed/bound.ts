/** A bound on a difference of clocks: `2c + 1` for `<= c`, and `2c` for `< c`. A smaller one is tighter. */
export type Bound = number | bigint;

export interface Bounds {
  [index: number]: Bound;
  readonly length: number;
}

/** How bounds are computed and stored. */
export interface BoundArithmetic {
  /** How many times longer work on these bounds takes than on machine integers. */
  readonly cost: number;
  readonly infinity: Bound;
  /** Below every bound. */
  readonly nothing: Bound;
  /** The bound `<= 0`. */
  readonly zero: Bound;
  /** The bound `sign * constant`. */
  encode(constant: bigint, sign: 1 | -1, strict: boolean): Bound;
  /** The bound that compiled code has written as a 32-bit integer. */
  ofEncoded(bound: number): Bound;
  /** Both bounds must be finite. */
  add(a: Bound, b: Bound): Bound;
  /** The least bound that, added to the `strict` one, gives at least `total`. It may be beyond the range. */
  leastAddend(total: Bound, strict: Bound): Bound;
  allocate(length: number): Bounds;
  /** Bounds that other threads can see. Exact ones cannot be shared. */
  allocateShared?(length: number): Bounds;
  copy(source: Bounds, sourceAt: number, target: Bounds, targetAt: number, length: number): void;
}

/** A bound has left the range of its arithmetic, and the search must start again with a wider one. */
export class BoundOverflow extends Error {}

function copyEach(source: Bounds, sourceAt: number, target: Bounds, targetAt: number, length: number): void {
  for (let entry = 0; entry < length; entry++) target[targetAt + entry] = source[sourceAt + entry];
}

/** A view of part of an array costs about as much as copying this many entries one by one. */
const VIEW_COST = 100;

function copyTyped(source: Bounds, sourceAt: number, target: Bounds, targetAt: number, length: number): void {
  const [from, to] = [source as Int32Array, target as Int32Array];
  if (length === from.length && length > 16) to.set(from, targetAt);
  else if (length > VIEW_COST) to.set(from.subarray(sourceAt, sourceAt + length), targetAt);
  else copyEach(source, sourceAt, target, targetAt, length);
}

/** Every result is checked to lie strictly within `limit`, so it fits its store, and a sum of two fits 32 bits. */
function machineArithmetic(limit: number, Words: Int16ArrayConstructor | Int32ArrayConstructor): BoundArithmetic {
  const checked = (bound: number): number => {
    if (bound >= limit || bound <= -limit) throw new BoundOverflow();
    return bound | 0;
  };
  return {
    cost: 1,
    infinity: limit,
    nothing: -limit,
    zero: 1,
    encode: (constant, sign, strict) => checked(2 * sign * Number(constant) + (strict ? 0 : 1)),
    ofEncoded: checked,
    add: (a, b) => checked((a as number) + (b as number) - (((a as number) | (b as number)) & 1)),
    leastAddend: (total, strict) => ((total as number) - (strict as number) + 1) & ~1,
    allocate: (length) => new Words(length),
    allocateShared: (length) =>
      new (Words as Int32ArrayConstructor)(new SharedArrayBuffer(length * Words.BYTES_PER_ELEMENT)),
    copy: copyTyped,
  };
}

const EXACT: BoundArithmetic = {
  cost: 6,
  infinity: Infinity,
  nothing: -Infinity,
  zero: 1n,
  encode: (constant, sign, strict) => 2n * BigInt(sign) * constant + (strict ? 0n : 1n),
  ofEncoded: BigInt,
  add: (a, b) => (a as bigint) + (b as bigint) - (((a as bigint) | (b as bigint)) & 1n),
  allocate: (length) => new Array<Bound>(length).fill(1n),
  leastAddend: (total, strict) => ((total as bigint) - (strict as bigint) + 1n) & ~1n,
  copy: copyEach,
};

/** From the most compact to the one that cannot overflow. */
export const ARITHMETICS: readonly BoundArithmetic[] = [
  machineArithmetic(2 ** 15 - 1, Int16Array),
  machineArithmetic(2 ** 29, Int32Array),
  EXACT,
];
