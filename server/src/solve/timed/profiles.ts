import { IntList } from '../int-list';
import type { Bound, BoundArithmetic, Bounds } from './bound';
import { BoundPages } from './bound-pages';

/** A profile that stored ones are compared with. See `Zone.writeProfile`. */
export interface Profile {
  values: Bounds;
  length: number;
  signature: number;
}

/**
 * Has bit `i mod 32` if some entry `i` is above `zero`. A profile that is nowhere smaller than another has all of its bits, so
 * most comparisons end without a look at the entries.
 */
export function signatureOf({ values, length }: Profile, zero: Bound): number {
  let signature = 0;
  for (let index = 0; index < length; index++) signature |= Number(values[index] > zero) << index;
  return signature;
}

/** Numbered profiles, each with its signature. */
export class Profiles {
  readonly vectors: BoundPages;
  private readonly signatures = new IntList();

  constructor(private readonly arithmetic: BoundArithmetic) {
    this.vectors = new BoundPages(arithmetic);
  }

  /** Makes room for one more profile, and gives its number. */
  allocate(length: number): number {
    this.signatures.push(0);
    return this.vectors.allocate(length);
  }

  entry(vector: number, index: number): Bound {
    return this.vectors.pageOf(vector)[this.vectors.offsetOf(vector) + index];
  }

  write(vector: number, { values, length, signature }: Profile): void {
    const page = this.vectors.pageOf(vector);
    for (let index = 0, at = this.vectors.offsetOf(vector); index < length; index++) page[at++] = values[index];
    this.signatures.data[vector] = signature;
  }

  /** Makes `target` a copy of `source`. */
  copy(target: number, source: number, length: number): void {
    const { vectors } = this;
    this.arithmetic.copy(
      vectors.pageOf(source),
      vectors.offsetOf(source),
      vectors.pageOf(target),
      vectors.offsetOf(target),
      length,
    );
    this.signatures.data[target] = this.signatures.data[source];
  }

  /** Raises each entry of `target` that is below its counterpart in `source`. */
  raise(target: number, source: number, length: number): void {
    const { vectors } = this;
    const [page, sourcePage] = [vectors.pageOf(target), vectors.pageOf(source)];
    for (let at = vectors.offsetOf(target), from = vectors.offsetOf(source), end = at + length; at < end; at++, from++)
      if (sourcePage[from] > page[at]) page[at] = sourcePage[from];
    this.signatures.data[target] |= this.signatures.data[source];
  }

  /**
   * Lowers each entry of `target` that is above its counterpart in `source`. Its signature keeps the bits that both had, which may
   * be more than its entries call for. So `isAtMost` may then be false for it, but only where it is for both.
   */
  lower(target: number, source: number, length: number): void {
    const { vectors } = this;
    const [page, sourcePage] = [vectors.pageOf(target), vectors.pageOf(source)];
    for (let at = vectors.offsetOf(target), from = vectors.offsetOf(source), end = at + length; at < end; at++, from++)
      if (sourcePage[from] < page[at]) page[at] = sourcePage[from];
    this.signatures.data[target] &= this.signatures.data[source];
  }

  /** Whether no entry is below its counterpart in the profile. */
  isAtLeast(vector: number, { values, length, signature }: Profile): boolean {
    if ((signature & ~this.signatures.data[vector]) !== 0) return false;
    const page = this.vectors.pageOf(vector);
    for (let index = 0, at = this.vectors.offsetOf(vector); index < length; index++)
      if (page[at++] < values[index]) return false;
    return true;
  }

  /** Whether no entry is above its counterpart in the profile. */
  isAtMost(vector: number, { values, length, signature }: Profile): boolean {
    if ((this.signatures.data[vector] & ~signature) !== 0) return false;
    const page = this.vectors.pageOf(vector);
    for (let index = 0, at = this.vectors.offsetOf(vector); index < length; index++)
      if (page[at++] > values[index]) return false;
    return true;
  }
}
