import type { TimedMachine } from '../../model/models';
import type { Family, Member } from '../../model/symmetry';
import type { Int } from '../../semantics/semantics';

/** The columns of a state are its processes, its integers and its clocks, as in the table of a run. */
export interface Layout {
  readonly processes: number;
  /** The processes and the integers. */
  readonly width: number;
  readonly clocks: number;
}

export function layoutOf(machine: TimedMachine): Layout {
  const [processes, integers] = machine.kind === 'timed' ? [1, 0] : [machine.processes.length, machine.integers.length];
  return { processes, width: processes + integers, clocks: machine.clocks.length };
}

export const columnsOfMember = ({ processes, integers, clocks }: Member, layout: Layout): number[] => [
  ...processes,
  ...integers.map((cell) => layout.processes + cell),
  ...clocks.map((clock) => layout.width + clock),
];

/** Where an exchange of members takes a column, and what becomes of a value that was in it. */
export interface Exchange {
  column(column: number): number;
  value(column: number, value: Int): Int;
}

/** Member `from` of a family takes the place of its member `to`. */
export interface MemberMove {
  readonly family: Family;
  readonly from: number;
  readonly to: number;
}

/** Together, the moves must be a permutation. */
export function exchangeOf(layout: Layout, moves: readonly MemberMove[]): Exchange {
  const columns = new Map<number, number>();
  const names = new Map<Family, Map<Int | undefined, number | undefined>>();
  const holders = new Map<number, Family>();
  for (const { family, from, to } of moves) {
    const [source, target] = [family.members[from], family.members[to]];
    const images = columnsOfMember(target, layout);
    columnsOfMember(source, layout).forEach((column, at) => columns.set(column, images[at]));
    if (!names.has(family)) for (const cell of family.holders.integers) holders.set(layout.processes + cell, family);
    names.set(family, (names.get(family) ?? new Map()).set(source.name, target.name));
  }
  return {
    column: (column) => columns.get(column) ?? column,
    value(column, value) {
      const family = holders.get(column);
      return (family && names.get(family)?.get(value)) ?? value;
    },
  };
}

/** Each family's first member, exchanged with each of the others. Every exchange is made of these. */
export const swapsOf = (layout: Layout, families: readonly Family[]): Exchange[] =>
  families.flatMap((family) =>
    family.members.slice(1).map((_, before) =>
      exchangeOf(layout, [
        { family, from: 0, to: before + 1 },
        { family, from: before + 1, to: 0 },
      ]),
    ),
  );
