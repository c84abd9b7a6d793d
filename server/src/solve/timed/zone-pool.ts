import { IntList } from '../int-list';
import type { BoundArithmetic } from './bound';
import { BoundPages } from './bound-pages';
import type { Zone } from './zone';

/** Numbered copies of zones of any size, packed into pages. */
export class ZonePool {
  private readonly copies: BoundPages;
  private readonly sizes = new IntList();
  /** For each size, the copies that are free. */
  private readonly free: IntList[] = [];

  constructor(arithmetic: BoundArithmetic) {
    this.copies = new BoundPages(arithmetic);
  }

  /** Copies the zone, and returns the number of the copy. */
  keep(zone: Zone): number {
    const { copies } = this;
    const { size } = zone;
    while (this.free.length <= size) this.free.push(new IntList());
    const free = this.free[size];
    const copy = free.length > 0 ? free.data[--free.length] : this.newCopy(size);
    zone.save(copies.pageOf(copy), copies.offsetOf(copy));
    return copy;
  }

  copyTo(zone: Zone, copy: number): void {
    zone.resize(this.sizes.data[copy]);
    zone.load(this.copies.pageOf(copy), this.copies.offsetOf(copy));
  }

  /** The number may be given to another copy from now on. */
  release(copy: number): void {
    this.free[this.sizes.data[copy]].push(copy);
  }

  private newCopy(size: number): number {
    this.sizes.push(size);
    return this.copies.allocate(size * size);
  }
}
