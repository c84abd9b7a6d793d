import type { Scalarset } from '../../model/symmetry';
import type { DiscreteState, Int } from '../../semantics/semantics';

/** A permutation for each scalarset, as the member that moves to each place. */
export type Arrangement = readonly (readonly number[])[];

interface Bounded {
  readonly size: number;
  readonly bounds: ArrayLike<Int>;
}

/** Where the members of a scalarset lie in a discrete state and in a DBM. */
interface Layout {
  readonly slots: readonly (readonly number[])[];
  readonly clocks: readonly (readonly number[])[];
  readonly names: readonly Int[];
  readonly memberNamed: ReadonlyMap<Int, number>;
  readonly holders: readonly number[];
  /** The holders that are no member's own. */
  readonly sharedHolders: readonly number[];
  /** Which of a member's slots hold names. */
  readonly isHolder: readonly boolean[];
}

function layoutOf({ members, holders: { integers } }: Scalarset, processCount: number): Layout {
  const slots = members.map((member) => [...member.processes, ...member.integers.map((cell) => processCount + cell)]);
  const names = members.flatMap(({ name }) => name ?? []);
  const holders = [...new Set(integers)].map((cell) => processCount + cell);
  const owned = new Set(slots.flat());
  return {
    slots,
    clocks: members.map(({ clocks }) => clocks.map((clock) => clock + 1)),
    names,
    memberNamed: new Map(names.map((name, member) => [name, member])),
    holders,
    sharedHolders: holders.filter((slot) => !owned.has(slot)),
    isHolder: slots[0].map((slot) => holders.includes(slot)),
  };
}

/**
 * Picks a representative among symmetric states by sorting the members of each scalarset [HBLNV03]. The scalarsets must
 * have passed `Automorphisms.allows`. Any permutation is then sound, so the order affects only how many symmetric
 * states get the same representative.
 */
export class Representatives {
  private readonly layouts: Layout[];
  /** For each member of the scalarset in hand, the first shared holder that names it. */
  private readonly mentions: number[] = [];
  private readonly moving: Int[] = [];

  constructor(scalarsets: readonly Scalarset[], processCount: number) {
    this.layouts = scalarsets.map((scalarset) => layoutOf(scalarset, processCount));
  }

  /**
   * The permutations that sort the members of a state, or undefined if they are already in order. `rowOf` gives a
   * clock's row in the zone, or 0 if the clock is not to affect the order.
   */
  sorting(discrete: ArrayLike<Int>, zone: Bounded, rowOf: (clock: number) => number): Arrangement | undefined {
    const { mentions } = this;
    let isSorted = true;
    const arrangement = this.layouts.map((layout) => {
      const { slots, sharedHolders, memberNamed } = layout;
      for (let member = 0; member < slots.length; member++) mentions[member] = sharedHolders.length;
      for (let at = sharedHolders.length - 1; at >= 0; at--) {
        const member = memberNamed.get(discrete[sharedHolders[at]]);
        if (member !== undefined) mentions[member] = at;
      }
      const order: number[] = [];
      // A step changes few members, so they are nearly in order.
      for (let member = 0; member < slots.length; member++) {
        let place = member;
        for (; place > 0 && this.precedes(layout, member, order[place - 1], discrete, zone, rowOf); place--)
          order[place] = order[place - 1];
        order[place] = member;
        isSorted &&= place === member;
      }
      return order;
    });
    return isSorted ? undefined : arrangement;
  }

  /** The permuted discrete state, with the names in its holders renamed. The argument is not changed. */
  discrete(discrete: DiscreteState, arrangement: Arrangement): DiscreteState {
    const permuted = discrete.slice();
    this.permute(permuted, arrangement);
    return permuted;
  }

  /** The same, in place. */
  permute(cells: Record<number, Int>, arrangement: Arrangement): void {
    const { moving } = this;
    for (let scalarset = 0; scalarset < arrangement.length; scalarset++) {
      const { slots, holders, names, memberNamed } = this.layouts[scalarset];
      const order = arrangement[scalarset];
      for (let at = 0; at < slots[0].length; at++) {
        for (let place = 0; place < order.length; place++) moving[place] = cells[slots[order[place]][at]];
        for (let place = 0; place < order.length; place++) cells[slots[place][at]] = moving[place];
      }
      for (const slot of holders) {
        const member = memberNamed.get(cells[slot]);
        if (member !== undefined) cells[slot] = names[order.indexOf(member)];
      }
    }
  }

  /** For each clock of a DBM of this size, the clock whose value it takes under the permutations. */
  clockSources(size: number, arrangement: Arrangement): number[] {
    let sources: number[] = [];
    for (let clock = 0; clock < size; clock++) sources.push(clock);
    this.layouts.forEach(({ clocks }, scalarset) => {
      const [before, order] = [sources, arrangement[scalarset]];
      sources = before.slice();
      for (let place = 0; place < order.length; place++)
        for (let at = 0; at < clocks[place].length; at++) sources[clocks[place][at]] = before[clocks[order[place]][at]];
    });
    return sources;
  }

  private precedes(
    layout: Layout,
    a: number,
    b: number,
    discrete: ArrayLike<Int>,
    { size, bounds }: Bounded,
    rowOf: (clock: number) => number,
  ): boolean {
    const { slots, clocks, isHolder, memberNamed } = layout;
    const { mentions } = this;
    for (let at = 0; at < isHolder.length; at++) {
      let left = discrete[slots[a][at]];
      let right = discrete[slots[b][at]];
      if (isHolder[at] && memberNamed.has(left)) left = memberNamed.get(left) === a ? -Infinity : Infinity;
      if (isHolder[at] && memberNamed.has(right)) right = memberNamed.get(right) === b ? -Infinity : Infinity;
      if (left !== right) return left < right;
    }
    if (mentions[a] !== mentions[b]) return mentions[a] < mentions[b];
    for (let at = 0; at < clocks[a].length; at++) {
      const x = rowOf(clocks[a][at]);
      const y = rowOf(clocks[b][at]);
      if (x === 0 || y === 0) continue;
      if (bounds[x * size + y] !== bounds[y * size + x]) return bounds[x * size + y] < bounds[y * size + x];
      if (bounds[x] !== bounds[y]) return bounds[x] > bounds[y];
    }
    return false;
  }
}
