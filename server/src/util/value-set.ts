import { firstIndex } from './arithmetic';

/** Disjoint, non-adjacent intervals in ascending order, as `[low, high, low, high, …]`. */
export type ValueSet = readonly bigint[];

export const NONE: ValueSet = [];

export function includes(set: ValueSet, value: bigint): boolean {
  let [low, high] = [0, set.length >> 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (set[2 * middle + 1] < value) low = middle + 1;
    else high = middle;
  }
  return 2 * low < set.length && set[2 * low] <= value;
}

export function sameValues(left: ValueSet, right: ValueSet): boolean {
  return left === right || (left.length === right.length && left.every((end, index) => end === right[index]));
}

export function union(left: ValueSet, right: ValueSet): ValueSet {
  if (left.length === 0 || left === right) return right;
  if (right.length === 0) return left;
  const merged: bigint[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    const takeLeft = j === right.length || (i < left.length && left[i] <= right[j]);
    const low = takeLeft ? left[i++] : right[j++];
    const high = takeLeft ? left[i++] : right[j++];
    const last = merged.length - 1;
    if (last < 0 || low > merged[last] + 1n) merged.push(low, high);
    else if (high > merged[last]) merged[last] = high;
  }
  return merged;
}

/** The values that land in `set` when `amount >= 0` is added and the sum is capped at `saturation`. */
export function before(set: ValueSet, amount: bigint, saturation: bigint): ValueSet {
  if (amount === 0n) return set;
  const earlier: bigint[] = [];
  for (let index = 0; index < set.length; index += 2) {
    const high = set[index + 1] === saturation ? saturation : set[index + 1] - amount;
    if (high >= 0n) earlier.push(set[index] > amount ? set[index] - amount : 0n, high);
  }
  return earlier;
}

export const isValueSet = (set: readonly bigint[], most: bigint): boolean =>
  set.length % 2 === 0 &&
  set.every((end, at) => end <= most && end >= (at === 0 ? 0n : set[at - 1] + (at % 2 ? 0n : 2n)));

export function isSubset(inner: ValueSet, outer: ValueSet): boolean {
  for (let i = 0; i < inner.length; i += 2) {
    const at = 2 * firstIndex(outer.length >> 1, (index) => outer[2 * index + 1] >= inner[i + 1]);
    if (at === outer.length || outer[at] > inner[i]) return false;
  }
  return true;
}
