import { clip, isPoint, point, progression, sizeOf, type Progression } from '../../reduce/range';
import { firstIndex, gcd, keyOf, max, min, mod, solveCongruence, type Interval } from '../../util/arithmetic';

export const translated = ({ low, high, stride }: Progression, by: bigint): Progression => ({
  low: low + by,
  high: high + by,
  stride,
});
export const negated = ({ low, high, stride }: Progression): Progression => ({ low: -high, high: -low, stride });

export function* members({ low, high, stride }: Progression): Generator<bigint> {
  for (let value = low; value <= high; value += stride) yield value;
}

/** The common members of two progressions. */
export function meet(a: Progression, b: Progression): Progression | undefined {
  const turns = solveCongruence(a.stride, b.low - a.low, b.stride);
  if (turns === undefined) return undefined;
  const stride = (a.stride / gcd(a.stride, b.stride)) * b.stride;
  return progression(a.low + turns * a.stride, stride, { low: max(a.low, b.low), high: min(a.high, b.high) });
}

type Key = ReturnType<typeof keyOf>;
/** For each residue, the stretches of that class that are present: disjoint, not adjacent, and ascending. */
type Classes = Map<Key, Interval[]>;

const firstReaching = (stretches: readonly Interval[], value: bigint): number =>
  firstIndex(stretches.length, (index) => stretches[index].high >= value);

function outside(set: Progression, stretches: readonly Interval[]): Progression[] {
  const parts: (Progression | undefined)[] = [];
  let low = set.low;
  for (let at = firstReaching(stretches, low); at < stretches.length && stretches[at].low <= set.high; at++) {
    parts.push(clip(set, { low, high: stretches[at].low - 1n }));
    low = stretches[at].high + 1n;
  }
  return [...parts, clip(set, { low, high: set.high })].filter((part) => part !== undefined);
}

const LONGEST_TRIM = 64;

/** A growing union of progressions. */
export class ProgressionSet {
  private readonly points = new Set<Key>();
  private readonly byStride = new Map<bigint, Classes>();

  get strideCount(): number {
    return this.byStride.size;
  }

  /** Parts of `set` that hold all of its members not yet present, and perhaps some that are. */
  missingParts(set: Progression): Progression[] {
    let parts = [set];
    for (const [stride, classes] of this.byStride) {
      parts = parts.flatMap((part) =>
        isPoint(part) || part.stride % stride === 0n
          ? outside(part, classes.get(keyOf(mod(part.low, stride))) ?? [])
          : [part],
      );
      if (parts.length === 0) break;
    }
    return parts.flatMap((part) => (isPoint(part) || !this.coversByClasses(part) ? (this.trimmed(part) ?? []) : []));
  }

  add(set: Progression): void {
    if (isPoint(set)) return void this.points.add(keyOf(set.low));
    const { stride } = set;
    const classes = this.byStride.get(stride) ?? new Map<Key, Interval[]>();
    const residue = keyOf(mod(set.low, stride));
    const stretches = classes.get(residue) ?? [];
    this.byStride.set(stride, classes.set(residue, stretches));
    const first = firstReaching(stretches, set.low - stride);
    const end = firstIndex(stretches.length, (index) => stretches[index].low > set.high + stride);
    const merged =
      end > first ? { low: min(set.low, stretches[first].low), high: max(set.high, stretches[end - 1].high) } : set;
    stretches.splice(first, end - first, merged);
  }

  private has(value: bigint): boolean {
    for (const [stride, classes] of this.byStride) {
      const stretches = classes.get(keyOf(mod(value, stride)));
      if (stretches && (stretches.at(firstReaching(stretches, value))?.low ?? value + 1n) <= value) return true;
    }
    return this.points.has(keyOf(value));
  }

  /** Without the members at its ends that are present, whichever sets they belong to. */
  private trimmed(set: Progression): Progression | undefined {
    let { low, high } = set;
    for (let left = LONGEST_TRIM; left > 0 && low <= high && this.has(low); left--) low += set.stride;
    for (let left = LONGEST_TRIM; left > 0 && low < high && this.has(high); left--) high -= set.stride;
    return clip(set, { low, high });
  }

  /** Whether `set` falls into residue classes of one stored stride, each of which is present. */
  private coversByClasses(set: Progression): boolean {
    for (const [stride, classes] of this.byStride) {
      const period = stride / gcd(stride, set.stride);
      if (period === 1n || min(period, sizeOf(set)) > classes.size) continue;
      let covered = true;
      for (let turn = 0n, low = set.low; covered && turn < period && low <= set.high; turn++, low += set.stride) {
        const part = progression(low, period * set.stride, { low, high: set.high }) ?? point(low);
        covered = outside(part, classes.get(keyOf(mod(low, stride))) ?? []).length === 0;
      }
      if (covered) return true;
    }
    return false;
  }
}
