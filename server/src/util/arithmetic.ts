/** Both ends belong to it. It is empty when `low > high`. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const abs = (a: bigint): bigint => (a < 0n ? -a : a);
export const ascending = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);
export const sum = (values: readonly bigint[]): bigint => values.reduce((total, value) => total + value, 0n);

/** The remainder in `[0, modulus)`. */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** `divisor` must be positive, here and in `ceilDiv`. */
export const floorDiv = (value: bigint, divisor: bigint): bigint => (value - mod(value, divisor)) / divisor;
export const ceilDiv = (value: bigint, divisor: bigint): bigint => -floorDiv(-value, divisor);

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export const lcm = (a: bigint, b: bigint): bigint => (a / gcd(a, b)) * b;

/** The least `k >= 0` with `k * factor = residue` modulo the positive `modulus`, if there is one. */
export function solveCongruence(factor: bigint, residue: bigint, modulus: bigint): bigint | undefined {
  let [remainder, nextRemainder, multiple, nextMultiple] = [modulus, mod(factor, modulus), 0n, 1n];
  while (nextRemainder !== 0n) {
    const quotient = remainder / nextRemainder;
    [remainder, nextRemainder] = [nextRemainder, remainder - quotient * nextRemainder];
    [multiple, nextMultiple] = [nextMultiple, multiple - quotient * nextMultiple];
  }
  return residue % remainder === 0n ? mod(multiple * (residue / remainder), modulus / remainder) : undefined;
}

export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const hex = abs(value).toString(16);
  return 4 * hex.length - (Math.clz32(parseInt(hex[0], 16)) - 28);
}

/** Never less than the number of decimal digits, and far cheaper to find. */
export const digitEstimate = (value: bigint): number => Math.floor(bitLength(value) * 0.30103) + 1;

export const NO_VALUES: Interval = { low: 0n, high: -1n };
export const isEmpty = (interval: Interval): boolean => interval.low > interval.high;
export const contains = (interval: Interval, value: bigint): boolean => interval.low <= value && value <= interval.high;
export const shifted = ({ low, high }: Interval, by: bigint): Interval => ({ low: low + by, high: high + by });
export const hull = (a: Interval, b: Interval): Interval => ({ low: min(a.low, b.low), high: max(a.high, b.high) });

/** An empty result is always `NO_VALUES`, so that equal models are equal data. */
export function intersect(a: Interval, b: Interval): Interval {
  const common = { low: max(a.low, b.low), high: min(a.high, b.high) };
  return isEmpty(common) ? NO_VALUES : common;
}

/** The first index below `length` at which a monotone `predicate` holds, or `length`. */
export function firstIndex(length: number, predicate: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (predicate(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function sortedIncludes(values: readonly bigint[], value: bigint): boolean {
  return values[firstIndex(values.length, (index) => values[index] >= value)] === value;
}

/** The union of two ascending lists without repeats. */
export function mergeSorted(left: readonly bigint[], right: readonly bigint[]): bigint[] {
  const merged: bigint[] = [];
  let j = 0;
  for (const value of left) {
    while (j < right.length && right[j] < value) merged.push(right[j++]);
    if (j < right.length && right[j] === value) j++;
    merged.push(value);
  }
  while (j < right.length) merged.push(right[j++]);
  return merged;
}

/** The members of the ascending list `left` that are (or, with `present` false, are not) in the ascending `right`. */
export function filterSorted(left: readonly bigint[], right: readonly bigint[], present: boolean): bigint[] {
  let j = 0;
  return left.filter((value) => {
    while (j < right.length && right[j] < value) j++;
    return (j < right.length && right[j] === value) === present;
  });
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
export const isSafe = (value: bigint): boolean => -SAFE <= value && value <= SAFE;

/** A key for maps. Engines hash only the lowest word of a `bigint`, so multiples of 2^64 would all collide. */
export const keyOf = (value: bigint): number | string => (isSafe(value) ? Number(value) : value.toString(32));
