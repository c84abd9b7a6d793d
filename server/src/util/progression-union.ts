import { firstIndex, gcd, keyOf, max, min, mod, type Interval } from './arithmetic';
import type { Budget } from './budget';
import { clip, isPoint, point, progression, type Progression } from './progression';

type Key = ReturnType<typeof keyOf>;
/** For each residue, the stretches of that class that are present: disjoint, not adjacent, and ascending. */
type Classes = Map<Key, Interval[]>;

export const firstReaching = (stretches: readonly Interval[], value: bigint): number =>
  firstIndex(stretches.length, (index) => stretches[index].high >= value);

/** A growing union of progressions. */
export class ProgressionUnion {
  protected readonly points = new Map<Key, bigint>();
  protected readonly byStride = new Map<bigint, Classes>();

  constructor(sets: Iterable<Progression> = []) {
    for (const set of sets) this.add(set);
  }

  add(set: Progression): void {
    if (isPoint(set)) return void this.points.set(keyOf(set.low), set.low);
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

  /** What was added, with the neighbours in each class joined. */
  *parts(): Generator<Progression> {
    for (const [stride, classes] of this.byStride)
      for (const stretches of classes.values()) for (const { low, high } of stretches) yield { low, high, stride };
    for (const value of this.points.values()) yield point(value);
  }

  /** A member of `set` that is not in the union, if there is one. */
  missing(set: Progression, budget: Pick<Budget, 'tick'>): bigint | undefined {
    for (const open = [set]; open.length > 0;) {
      const { low, high, stride } = open.pop() as Progression;
      for (let value = low, walked = 0n; value <= high; value += stride, walked++) {
        budget.tick(1 + this.byStride.size);
        const holder = this.holderOf(value, stride);
        if (!holder && !this.points.has(keyOf(value))) return value;
        if (!holder || holder.period > walked + 1n) continue;
        // The holder has every `period`th member up to its end, and those in between are left for later. The walk so far
        // has cost as much as that will.
        const stretch = { low: value, high: min(high, holder.high) };
        for (let turn = 1n; turn < holder.period; turn++) {
          const others = progression(value + turn * stride, holder.period * stride, stretch);
          if (others) open.push(others);
        }
        [value, walked] = [clip({ low, high, stride }, stretch)?.high ?? value, -1n];
      }
    }
    return undefined;
  }

  /** Of the stretches that hold `value`, the one that a walk in steps of `pace` meets most often. */
  private holderOf(value: bigint, pace: bigint): { high: bigint; period: bigint } | undefined {
    let best: { high: bigint; period: bigint } | undefined;
    for (const [stride, classes] of this.byStride) {
      const stretches = classes.get(keyOf(mod(value, stride)));
      const stretch = stretches?.at(firstReaching(stretches, value));
      if (!stretch || stretch.low > value) continue;
      const period = stride / gcd(stride, pace);
      if (!best || period < best.period) best = { high: stretch.high, period };
    }
    return best;
  }
}
