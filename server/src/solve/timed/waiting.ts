import { IntList } from '../int-list';
import type { ActiveZone } from './active-zone';
import { NONE } from './zone-store';

/** Which node a search takes next: one of the least rank. */
export interface Order {
  /** A small natural number. */
  rank(state: Int32Array): number;
  /** With it, a late node of that rank is taken, and it picks which. Without, the earliest is. */
  readonly seed?: number;
}

/** How many of the latest nodes a seed picks among. */
const LATEST = 8;

/** The nodes that have not been expanded. They are numbered in the order in which they are added. */
export interface Waiting {
  readonly count: number;
  add(state: Int32Array, zone: ActiveZone): void;
  /** Removes and returns the next node, or `NONE` if none is waiting. */
  take(): number;
}

/** Breadth-first. The nodes are taken in the order of their numbers, so none need be listed. */
export class OldestFirst implements Waiting {
  count = 0;
  private next = 0;

  add(): void {
    this.count++;
  }

  take(): number {
    return this.count === 0 ? NONE : (this.count--, this.next++);
  }
}

/** One list for each rank of an `Order`. */
export class RankedWaiting implements Waiting {
  count = 0;
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  private readonly next = new IntList();
  private least = 0;
  private random: number;

  constructor(private readonly order: Order) {
    this.random = order.seed ?? 0;
  }

  add(state: Int32Array): void {
    const { firsts, lasts, next } = this;
    const node = next.push(NONE);
    const rank = this.order.rank(state);
    this.count++;
    while (firsts.length <= rank) lasts[firsts.push(NONE) - 1] = NONE;
    if (rank < this.least) this.least = rank;
    if (firsts[rank] === NONE) firsts[rank] = lasts[rank] = node;
    else if (this.order.seed === undefined) lasts[rank] = next.data[lasts[rank]] = node;
    else this.insertEarly(node, rank);
  }

  take(): number {
    const { firsts } = this;
    while (firsts[this.least] === NONE) this.least++;
    const node = firsts[this.least] ?? NONE;
    if (node === NONE) return node;
    firsts[this.least] = this.next.data[node];
    this.count--;
    return node;
  }

  private insertEarly(node: number, rank: number): void {
    const { data } = this.next;
    this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
    let [before, after] = [NONE, this.firsts[rank]];
    for (let skipped = Math.clz32(this.random) % LATEST; skipped > 0 && after !== NONE; skipped--)
      [before, after] = [after, data[after]];
    data[node] = after;
    if (before === NONE) this.firsts[rank] = node;
    else data[before] = node;
  }
}
