import type { TimedMachine } from '../../model/models';
import type { DiscreteState, Int } from '../../semantics/semantics';
import { Numbering } from '../../util/graph';
import { LEAST, MOST, rangeOf, type Range } from './integer-code';

/** In a cell whose range is beyond 32 bits, the numbers from here on stand for entries of a table of large values. */
const FIRST_LARGE = 2 ** 30;

/** A search may tell states apart by this many numbers after their integers, such as the sides of diagonals. */
export const EXTRA_CELLS = 2;

/**
 * A discrete state as a vector of 32-bit integers: the locations, the integers, and then the extra cells. Compiled code
 * can work on any vector that `isPlain`.
 */
export class StateLayout {
  readonly processCount: number;
  /** The length of a discrete state, which has no extra cells. */
  readonly discreteLength: number;
  readonly length: number;
  /** What compiled code may store in each integer. */
  readonly integers: readonly Range[];
  /** What each location and integer may hold in a vector. */
  readonly ranges: readonly Range[];
  private readonly wideCells: readonly number[];
  private readonly large = new Numbering<Int>(String);

  constructor(machine: TimedMachine) {
    const processes = machine.kind === 'timed' ? [machine] : machine.processes;
    const integers = machine.kind === 'timed' ? [] : machine.integers;
    const isWide = integers.map(({ low, high }) => low < LEAST || high > MOST);
    this.processCount = processes.length;
    this.discreteLength = processes.length + integers.length;
    this.length = this.discreteLength + EXTRA_CELLS;
    this.wideCells = isWide.flatMap((wide, cell) => (wide ? processes.length + cell : []));
    this.integers = integers
      .map(rangeOf)
      .map(({ low, high }, cell) => ({ low, high: isWide[cell] ? Math.min(high, FIRST_LARGE - 1) : high }));
    this.ranges = [
      ...processes.map(({ locations }) => ({ low: 0, high: locations.length - 1 })),
      ...this.integers.map((range, cell) => (isWide[cell] ? { low: LEAST, high: MOST } : range)),
    ];
  }

  /** Whether each cell holds its own value, and none stands for a large one. */
  isPlain(vector: Int32Array): boolean {
    const { wideCells } = this;
    for (let at = 0; at < wideCells.length; at++) if (vector[wideCells[at]] >= FIRST_LARGE) return false;
    return true;
  }

  /** `cells` is a discrete state, perhaps with extra cells. Those that it lacks become 0. */
  write(cells: DiscreteState, vector: Int32Array): void {
    for (let cell = 0; cell < vector.length; cell++) vector[cell] = cell < cells.length ? Number(cells[cell]) : 0;
    for (const cell of this.wideCells)
      if (cells[cell] < LEAST || cells[cell] >= FIRST_LARGE)
        vector[cell] = FIRST_LARGE + this.large.numberOf(cells[cell]);
  }

  read(vector: Int32Array): DiscreteState {
    const discrete: Int[] = [];
    for (let cell = 0; cell < this.discreteLength; cell++) discrete.push(vector[cell]);
    for (const cell of this.wideCells)
      if (vector[cell] >= FIRST_LARGE) discrete[cell] = this.large.items[vector[cell] - FIRST_LARGE];
    return discrete;
  }
}
