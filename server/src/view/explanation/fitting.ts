import type { Scalarset } from '../../model/symmetry';
import type { DiscreteState, Int } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { UserError } from '../../util/errors';
import { Renaming } from '../../check/symmetry/renaming';
import { permutationOf, type Permutation, type Layout } from './permutations';

/** The place of one member of a scalarset. */
interface Seat {
  readonly scalarset: Scalarset;
  readonly index: number;
  /** The columns of each member of the scalarset, without clocks. */
  readonly columns: readonly (readonly number[])[];
  /** The member of the listed state that is being tried here. */
  from?: number;
}

/** A wanted value, with the seat that owns its column and the seat that it names. */
interface Wish {
  readonly column: number;
  readonly value: Int;
  readonly owner?: Seat;
  readonly named?: Seat;
}

/** Finds a permutation of members that gives a listed state the wanted values. */
export class Fitter {
  private readonly seats: Seat[];
  private readonly wishes: Wish[];
  /** The seats that some wish is about. */
  private readonly asked: Seat[];
  private forgotten: ReadonlySet<number> = new Set();

  constructor(
    private readonly layout: Layout,
    private readonly scalarsets: readonly Scalarset[],
    wanted: ReadonlyMap<number, Int>,
    private readonly budget: Budget,
  ) {
    this.seats = scalarsets.flatMap((scalarset) => {
      const columns = scalarset.members.map((member) => [
        ...member.processes,
        ...member.integers.map((cell) => layout.processes + cell),
      ]);
      return scalarset.members.map((_, index) => ({ scalarset, index, columns }));
    });
    const ownerOf = (column: number): Seat | undefined => {
      const owners = this.seats.filter(({ columns, index }) => columns[index].includes(column));
      if (owners.length > 1)
        throw new UserError('Zones cannot be looked up by a cell that two kinds of process permute.');
      return owners.at(0);
    };
    this.wishes = [...wanted].map(([column, value]) => ({
      column,
      value,
      owner: ownerOf(column),
      named: this.seats.find(
        ({ scalarset, index }) =>
          scalarset.holders.integers.includes(column - layout.processes) && scalarset.members[index].name === value,
      ),
    }));
    this.asked = [...new Set(this.wishes.flatMap(({ owner, named }) => [named ?? [], owner ?? []].flat()))];
  }

  /** The `forgotten` columns of the state may have any value. */
  fits(discrete: DiscreteState, forgotten: ReadonlySet<number>): boolean {
    this.forgotten = forgotten;
    for (const seat of this.asked) seat.from = undefined;
    return this.fill(discrete, 0);
  }

  /** A permutation that makes the last state fit, if it could. */
  permutation(): Permutation {
    const renamings = this.scalarsets.map((scalarset) => {
      const seats = this.asked.filter((seat) => seat.scalarset === scalarset);
      const places = new Map(seats.map(({ from, index }) => [from, index]));
      const vacant = [...scalarset.members.keys()].filter((place) => !seats.some(({ index }) => index === place));
      const images = scalarset.members.map((_, member) => places.get(member) ?? (vacant.shift() as number));
      return new Renaming(scalarset, (member) => images[member]);
    });
    return permutationOf(this.layout, renamings);
  }

  private freeMembers({ scalarset }: Seat): number[] {
    const taken = new Set(this.asked.map((seat) => seat.scalarset === scalarset && seat.from));
    return [...scalarset.members.keys()].filter((member) => !taken.has(member));
  }

  /** Whether it holds, or waits for a seat to be filled. */
  private mayHold({ column, value, owner, named }: Wish, discrete: DiscreteState): boolean {
    if ((owner && owner.from === undefined) || (named && named.from === undefined)) return true;
    const source = owner ? owner.columns[owner.from ?? 0][owner.columns[owner.index].indexOf(column)] : column;
    if (this.forgotten.has(source)) return true;
    return discrete[source] === (named ? named.scalarset.members[named.from ?? 0].name : value);
  }

  private fill(discrete: DiscreteState, filled: number): boolean {
    this.budget.tick();
    if (!this.wishes.every((wish) => this.mayHold(wish, discrete))) return false;
    const seat = this.asked.at(filled);
    if (!seat) return true;
    const { members, holders } = seat.scalarset;
    const held = new Set<Int | undefined>(holders.integers.map((cell) => discrete[this.layout.processes + cell]));
    const tried = new Set<string>();
    for (const member of this.freeMembers(seat)) {
      // Members with the same values, whom nothing names, would fare alike.
      const { name } = members[member];
      const likeness = `${seat.columns[member].map((column) => (this.forgotten.has(column) ? '' : discrete[column]))} ${held.has(name) && name}`;
      if (tried.has(likeness)) continue;
      tried.add(likeness);
      seat.from = member;
      if (this.fill(discrete, filled + 1)) return true;
    }
    seat.from = undefined;
    return false;
  }
}
