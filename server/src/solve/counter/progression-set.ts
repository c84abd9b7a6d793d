import { gcd, keyOf, min, mod, type Interval } from '../../util/arithmetic';
import { clip, isPoint, point, progression, sizeOf, type Progression } from '../../util/progression';
import { ProgressionUnion, firstReaching } from '../../util/progression-union';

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

/** A union that tells quickly, if roughly, what a progression would add to it. */
export class ProgressionSet extends ProgressionUnion {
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
