import type { Constraint } from '../../model/constraint';
import type { Forgetting } from '../../model/forgetting';
import type { Scalarset } from '../../model/symmetry';
import type { DiscreteState, Int } from '../../semantics/semantics';

/** A bound on a difference of clocks: `2c + 1` for `<= c`, `2c` for `< c`, and null for none. */
export type Entry = Int | null;

/**
 * A certificate by zones. Its invariant is every state that a point of a listed zone simulates, and the images of those
 * under permutations of the `scalarsets`.
 */
export interface ZoneProof {
  readonly kind: 'zones';
  /**
   * The tests that the simulation keeps: if a state passes one, so does each state that simulates it. There is a list
   * for each location of each process, and last a process of one location, whose tests are kept everywhere.
   */
  readonly tests: readonly (readonly (readonly Constraint[])[])[];
  /** Rows of matrices. Entry `j` of row `i` bounds clock `i` minus clock `j`, where clock 0 is always zero. */
  readonly rows: readonly (readonly Entry[])[];
  /** The length of a discrete state. */
  readonly width: number;
  /** End to end: for each zone its discrete state, and then the numbers of its rows. */
  readonly states: readonly Int[];
  readonly scalarsets: readonly Scalarset[];
  /** With it, a listed state stands for all those that differ from it only in the integers that are forgotten there. */
  readonly forgetting?: Forgetting;
}

export interface ListedZone {
  readonly discrete: DiscreteState;
  readonly rows: readonly (readonly Entry[])[];
}

/** The number of listed zones. `clockCount` leaves out the reference clock. */
export const zoneCount = ({ states, width }: ZoneProof, clockCount: number): number =>
  states.length / (width + clockCount + 1);

/** The zone of that `index`, which must be below `zoneCount`. */
export function listedZone<Row>(
  { states, width, rows }: Pick<ZoneProof, 'states' | 'width'> & { readonly rows: readonly Row[] },
  clockCount: number,
  index: number,
): { discrete: DiscreteState; rows: Row[] } {
  const at = index * (width + clockCount + 1);
  return {
    discrete: states.slice(at, at + width),
    rows: states.slice(at + width, at + width + clockCount + 1).map((row) => rows[row as number]),
  };
}

/** The tests that are kept in a discrete state. */
export const keptTests = ({ tests }: ZoneProof, discrete: DiscreteState): Constraint[] =>
  tests.flatMap((byLocation, process) => byLocation[process < tests.length - 1 ? (discrete[process] as number) : 0]);
