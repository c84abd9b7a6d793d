import { forgottenAt } from '../../model/forgetting';
import type { DiscreteState, Int, Semantics } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { closure } from '../../util/graph';
import type { DbmBound } from '../../check/zones/dbm';
import type { ZoneProof } from '../../check/zones/zone-proof';
import { ClockRanges } from './clock-ranges';
import { swapsOf, type Permutation, type Layout } from './permutations';

/** All that a column can hold: the values of an integer, or the bounds of a clock. */
export interface Extent {
  readonly column: number;
  readonly values: Set<Int>;
  /** The proof forgets the integer in some of these states, so it may have other values too. */
  isForgotten: boolean;
  above: DbmBound;
  below: DbmBound;
}

/** A process at a location. */
export type Site = readonly [process: number, location: number];

export interface Watched {
  /** For each process, and last for the model as a whole: the columns whose extents are wanted. */
  readonly columns: readonly (readonly number[])[];
  /** The sites of which it is asked whether two can be current at once. */
  readonly sites: readonly Site[];
}

/** What occurs in the set of a zone proof, with all its images. What does not occur there occurs in no run. */
export class Census {
  /** By process and location, with a last process that is always at location 0. Absent where it never is. */
  readonly extents: (Extent[] | undefined)[][];
  readonly swaps: readonly Permutation[];
  private readonly columns: number[][];
  /** By process and location: the number of a watched site. */
  private readonly numbers: (number | undefined)[][];
  private readonly sites: Site[];
  /** A square of flags over the watched sites. */
  private readonly together: Uint8Array;

  constructor(
    private readonly proof: ZoneProof,
    private readonly layout: Layout,
    watched: Watched,
    semantics: Semantics,
    private readonly budget: Budget,
  ) {
    this.swaps = swapsOf(layout, proof.scalarsets);
    this.extents = watched.columns.map(() => []);
    this.columns = watched.columns.map(() => []);
    // What is watched must be closed under permutations, or the images of what is not would be missed.
    const pairs = watched.columns.flatMap((columns, process) => columns.map((column): Site => [process, column]));
    for (const [process, column] of this.orbits(pairs, (swap, original) => swap.column(original)))
      this.columns[process].push(column);
    for (const columns of this.columns) columns.sort((a, b) => a - b);
    this.sites = this.orbits(watched.sites, (_, location) => location);
    this.numbers = watched.columns.map(() => []);
    this.sites.forEach(([process, location], number) => (this.numbers[process][location] = number));
    this.together = new Uint8Array(this.sites.length ** 2);
    this.count(semantics);
    while (this.swaps.map((swap) => this.addImage(swap)).includes(true));
  }

  occurs([process, location]: Site): boolean {
    return this.extents[process][location] !== undefined;
  }

  watches([process, location]: Site): boolean {
    return this.numbers[process][location] !== undefined;
  }

  /** Both must be watched. */
  occurTogether(first: Site, second: Site): boolean {
    return this.together[this.numberOf(first) * this.sites.length + this.numberOf(second)] === 1;
  }

  private numberOf([process, location]: Site): number {
    return this.numbers[process][location] as number;
  }

  private imageOf(swap: Permutation, process: number): number {
    return process < this.layout.processes ? swap.column(process) : process;
  }

  /** Closes pairs of a process and a number under the permutations. */
  private orbits(pairs: readonly Site[], image: (swap: Permutation, number: number) => number): Site[] {
    const count = this.layout.processes + 1;
    const decode = (key: number): Site => [key % count, Math.floor(key / count)];
    const images = (key: number): number[] => {
      const [process, number] = decode(key);
      this.budget.tick(1 + (this.swaps.length >> 3));
      return this.swaps.map((swap) => this.imageOf(swap, process) + count * image(swap, number));
    };
    const keys = pairs.map(([process, number]) => process + count * number);
    return [...closure(keys, images)].map(decode);
  }

  private enter(process: number, location: number): Extent[] {
    return (this.extents[process][location] ??= this.columns[process].map((column) => ({
      column,
      values: new Set(),
      isForgotten: false,
      above: -Infinity,
      below: -Infinity,
    })));
  }

  private count(semantics: Semantics): void {
    const { processes, width, clocks } = this.layout;
    const { states, forgetting } = this.proof;
    const ranges = new ClockRanges(this.proof, clocks);
    const { above, below } = ranges;
    for (let at = 0; at < states.length; at += width + clocks + 1) {
      this.budget.tick(1 + (processes >> 2));
      const discrete: DiscreteState = states.slice(at, at + width);
      const invariant = semantics.invariant(discrete);
      if (typeof invariant === 'string') continue;
      ranges.read(discrete, at + width, invariant);
      const current: number[] = [];
      const forgotten = new Set(forgetting && forgottenAt(forgetting, discrete));
      for (let process = 0; process <= processes; process++) {
        const location = process < processes ? (discrete[process] as number) : 0;
        const number = this.numbers[process][location];
        if (number !== undefined) current.push(number);
        for (const extent of this.enter(process, location)) {
          const clock = extent.column - width;
          extent.isForgotten ||= forgotten.has(extent.column - processes);
          if (clock < 0) extent.values.add(discrete[extent.column]);
          else widen(extent, below[clock], above[clock]);
        }
      }
      for (const first of current) for (const second of current) this.together[first * this.sites.length + second] = 1;
    }
  }

  /** True if that adds something. */
  private addImage(swap: Permutation): boolean {
    let grows = false;
    this.extents.forEach((byLocation, process) =>
      byLocation.forEach((extents = [], location) => {
        const site = [this.imageOf(swap, process), location] as const;
        grows ||= !this.occurs(site);
        const images = this.enter(...site);
        for (const { column, values, isForgotten, below, above } of extents) {
          const wanted = swap.column(column);
          const image = images.find((other) => other.column === wanted) as Extent;
          const { size } = image.values;
          this.budget.tick(1 + (size >> 3));
          for (const value of [...values]) image.values.add(swap.value(column, value));
          if (widen(image, below, above) || image.values.size > size || isForgotten > image.isForgotten) grows = true;
          image.isForgotten ||= isForgotten;
        }
      }),
    );
    const images = this.sites.map(([process, location]) => this.numberOf([this.imageOf(swap, process), location]));
    this.budget.tick(this.together.length >> 6);
    this.together.forEach((flag, at) => {
      const image = images[Math.floor(at / images.length)] * images.length + images[at % images.length];
      if (flag > this.together[image]) [this.together[image], grows] = [1, true];
    });
    return grows;
  }
}

/** True if the extent grows. */
function widen(extent: Extent, below: DbmBound, above: DbmBound): boolean {
  const grows = below > extent.below || above > extent.above;
  if (below > extent.below) extent.below = below;
  if (above > extent.above) extent.above = above;
  return grows;
}
