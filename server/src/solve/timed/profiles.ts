import { IntList } from '../int-list';
import type { Bound, BoundArithmetic, Bounds } from './bound';

const LEAST_PAGE = 1 << 15;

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

/** Numbered vectors of bounds, packed into pages. */
export class Profiles {
  private readonly pages: Bounds[] = [];
  /** For each vector, its page and its offset there. */
  private readonly places = new IntList();
  private readonly signatures = new IntList();
  private used = 0;

  constructor(private readonly arithmetic: BoundArithmetic) {}

  /** Makes room for one more vector, and gives its number. */
  allocate(length: number): number {
    const { pages, places } = this;
    if (pages.length === 0 || this.used + length > pages[pages.length - 1].length) {
      // Most searches are tiny, so the first page is too.
      pages.push(this.arithmetic.allocate(Math.max(pages.length === 0 ? 512 : LEAST_PAGE, 8 * length)));
      this.used = 0;
    }
    places.push(pages.length - 1);
    places.push(this.used);
    this.used += length;
    return this.signatures.push(0);
  }

  pageOf(vector: number): Bounds {
    return this.pages[this.places.data[2 * vector]];
  }

  offsetOf(vector: number): number {
    return this.places.data[2 * vector + 1];
  }

  entry(vector: number, index: number): Bound {
    return this.pageOf(vector)[this.offsetOf(vector) + index];
  }

  write(vector: number, { values, length, signature }: Profile): void {
    const page = this.pageOf(vector);
    for (let index = 0, at = this.offsetOf(vector); index < length; index++) page[at++] = values[index];
    this.signatures.data[vector] = signature;
  }

  /** Makes `target` a copy of `source`. */
  copy(target: number, source: number, length: number): void {
    this.arithmetic.copy(
      this.pageOf(source),
      this.offsetOf(source),
      this.pageOf(target),
      this.offsetOf(target),
      length,
    );
    this.signatures.data[target] = this.signatures.data[source];
  }

  /** Raises each entry of `target` that is below its counterpart in `source`. */
  raise(target: number, source: number, length: number): void {
    const [page, sourcePage] = [this.pageOf(target), this.pageOf(source)];
    for (let at = this.offsetOf(target), from = this.offsetOf(source), end = at + length; at < end; at++, from++)
      if (sourcePage[from] > page[at]) page[at] = sourcePage[from];
    this.signatures.data[target] |= this.signatures.data[source];
  }

  /**
   * Lowers each entry of `target` that is above its counterpart in `source`. Its signature keeps the bits that both had, which may
   * be more than its entries call for. So `isAtMost` may then be false for it, but only where it is for both.
   */
  lower(target: number, source: number, length: number): void {
    const [page, sourcePage] = [this.pageOf(target), this.pageOf(source)];
    for (let at = this.offsetOf(target), from = this.offsetOf(source), end = at + length; at < end; at++, from++)
      if (sourcePage[from] < page[at]) page[at] = sourcePage[from];
    this.signatures.data[target] &= this.signatures.data[source];
  }

  /** Whether no entry is below its counterpart in the profile. */
  isAtLeast(vector: number, { values, length, signature }: Profile): boolean {
    if ((signature & ~this.signatures.data[vector]) !== 0) return false;
    const page = this.pageOf(vector);
    for (let index = 0, at = this.offsetOf(vector); index < length; index++)
      if (page[at++] < values[index]) return false;
    return true;
  }

  /** Whether no entry is above its counterpart in the profile. */
  isAtMost(vector: number, { values, length, signature }: Profile): boolean {
    if ((this.signatures.data[vector] & ~signature) !== 0) return false;
    const page = this.pageOf(vector);
    for (let index = 0, at = this.offsetOf(vector); index < length; index++)
      if (page[at++] > values[index]) return false;
    return true;
  }
}
