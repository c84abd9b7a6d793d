import type { Measure } from '../model/question';
import { firstIndex, max, min } from '../util/arithmetic';

/** Values that a `bounds` query has found: all the integers between its ends or, for a clock, all the reals. */
export interface ValueInterval {
  readonly low: bigint;
  readonly high: bigint | 'infinity';
  readonly lowStrict: boolean;
  readonly highStrict: boolean;
}

/**
 * Consecutive regions, without end if there is no `high`. For an integer, each value is a region. For a clock, region
 * `2c` is the value `c`, and region `2c + 1` holds all between `c` and `c + 1`.
 */
export interface RegionRange {
  readonly low: bigint;
  readonly high: bigint | undefined;
}

/** The regions of a clock in a zone, from the DBM's bounds on minus the clock and on the clock. */
export const regionsWithin = (below: bigint, above: bigint | undefined): RegionRange => ({
  low: 1n - below,
  high: above === undefined ? undefined : above - 1n,
});

/** A growing set of regions. */
export class RegionSet {
  /** In ascending order, with a gap between any two. */
  readonly ranges: RegionRange[] = [];

  /** Returns whether any of it is new. */
  add(range: RegionRange): boolean {
    if (this.firstMissing(range) === undefined) return false;
    const { ranges } = this;
    const first = this.firstReaching(range.low - 1n);
    let [{ low, high }, end] = [range, first];
    for (; end < ranges.length && (high === undefined || ranges[end].low <= high + 1n); end++) {
      const joined = ranges[end];
      [low, high] = [
        min(low, joined.low),
        high === undefined || joined.high === undefined ? undefined : max(high, joined.high),
      ];
    }
    ranges.splice(first, end - first, { low, high });
    return true;
  }

  /** The least region of the range that is not in the set. */
  firstMissing({ low, high }: RegionRange): bigint | undefined {
    const holder = this.ranges.at(this.firstReaching(low));
    if (!holder || holder.low > low) return low;
    return holder.high === undefined || (high !== undefined && high <= holder.high) ? undefined : holder.high + 1n;
  }

  /** The values that the measure has in these regions. */
  intervalsOf(measure: Measure): ValueInterval[] {
    return this.ranges.map(({ low, high }) =>
      measure.kind === 'integer'
        ? { low, high: high ?? 'infinity', lowStrict: false, highStrict: high === undefined }
        : {
            low: (low >> 1n) + measure.offset,
            high: high === undefined ? 'infinity' : ((high + 1n) >> 1n) + measure.offset,
            lowStrict: low % 2n === 1n,
            highStrict: high === undefined || high % 2n === 1n,
          },
    );
  }

  private firstReaching(region: bigint): number {
    return firstIndex(this.ranges.length, (at) => (this.ranges[at].high ?? region) >= region);
  }
}

/** As in `[1, 3), [7, infinity)`. */
export const intervalsText = (intervals: readonly ValueInterval[]): string =>
  intervals
    .map(({ low, high, lowStrict, highStrict }) => `${lowStrict ? '(' : '['}${low}, ${high}${highStrict ? ')' : ']'}`)
    .join(', ');
