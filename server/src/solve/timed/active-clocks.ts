import type { Bound, BoundArithmetic, Bounds } from './bound';
import type { Constants } from './bound-table';
import type { ClockBounds } from './zone';

/** The row of a clock that is not active. */
export const INACTIVE = -1;

/** For each location, the clocks that may be read before they are set, with their bounds as in `ClockBounds`. */
export class ActivityTable {
  /** The processes that have such a clock somewhere, and the first of each one's locations in `starts`. */
  readonly processes: Int32Array;
  readonly firstLocations: Int32Array;
  /** Where the entries of each location start in the next three lists. The first list is for the whole model. */
  readonly starts: Int32Array;
  readonly clocks: Int32Array;
  readonly belowLower: Bounds;
  readonly belowUpper: Bounds;

  /** The `tracked` clocks are active everywhere, even where nothing tests them. */
  constructor(
    lowers: Constants,
    uppers: Constants,
    tracked: readonly number[],
    readonly clockCount: number,
    readonly arithmetic: BoundArithmetic,
  ) {
    const wholeModel = lowers.length - 1;
    const entriesOf = (process: number): { clock: number; lower?: bigint; upper?: bigint }[][] =>
      lowers[process].map((lower, location) => {
        const upper = uppers[process][location];
        const clocks = new Set([...(process === wholeModel ? tracked : []), ...lower.keys(), ...upper.keys()]);
        return [...clocks].map((clock) => ({ clock, lower: lower.get(clock), upper: upper.get(clock) }));
      });
    const [processes, firstLocations, lists] = [[] as number[], [] as number[], entriesOf(wholeModel)];
    for (let process = 0; process < wholeModel; process++) {
      const entries = entriesOf(process);
      if (entries.every(({ length }) => length === 0)) continue;
      processes.push(process);
      firstLocations.push(lists.length);
      for (const list of entries) lists.push(list);
    }
    const all = lists.flat();
    this.processes = Int32Array.from(processes);
    this.firstLocations = Int32Array.from(firstLocations);
    this.starts = new Int32Array(lists.length + 1);
    lists.forEach(({ length }, list) => (this.starts[list + 1] = this.starts[list] + length));
    this.clocks = Int32Array.from(all, ({ clock }) => clock + 1);
    [this.belowLower, this.belowUpper] = [arithmetic.allocate(all.length), arithmetic.allocate(all.length)];
    const below = (value: bigint | undefined, isStrict: boolean): Bound =>
      value === undefined ? arithmetic.infinity : arithmetic.encode(value, -1, isStrict);
    all.forEach(({ lower, upper }, entry) => {
      this.belowLower[entry] = below(lower, true);
      this.belowUpper[entry] = below(upper, false);
    });
  }

  get isEmpty(): boolean {
    return this.clocks.length === 0;
  }
}

/**
 * The active clocks of one discrete state [DY96]. Only they have a row in its zones, since the values of the others no
 * longer matter. As `ClockBounds`, it goes by those rows.
 */
export class ActiveClocks implements ClockBounds {
  /** The number of rows, with that of clock 0. */
  size = 1;
  /** The clock of each row, and the row of each clock. Clocks are counted from 1. */
  readonly clocks: Int32Array;
  readonly rows: Int32Array;
  readonly lowers: Int32Array;
  readonly uppers: Int32Array;
  lowerCount = 1;
  upperCount = 1;
  readonly belowLower: Bounds;
  readonly belowUpper: Bounds;

  constructor(private readonly table: ActivityTable) {
    const { arithmetic } = table;
    const most = table.clockCount + 1;
    this.clocks = new Int32Array(most);
    this.rows = new Int32Array(most).fill(INACTIVE, 1);
    this.lowers = new Int32Array(most);
    this.uppers = new Int32Array(most);
    this.belowLower = arithmetic.allocate(most);
    this.belowUpper = arithmetic.allocate(most);
    this.belowLower[0] = arithmetic.encode(0n, -1, true);
    this.belowUpper[0] = arithmetic.zero;
  }

  /** Becomes the active clocks at the locations of `state`. The same locations always give the same rows. */
  fill(state: Int32Array): void {
    const { clocks, rows, lowers, uppers, belowLower, belowUpper, table } = this;
    const { processes, firstLocations, starts } = table;
    for (let row = 1; row < this.size; row++) rows[clocks[row]] = INACTIVE;
    let size = 1;
    for (let index = -1; index < processes.length; index++) {
      const list = index < 0 ? 0 : firstLocations[index] + state[processes[index]];
      for (let entry = starts[list], end = starts[list + 1]; entry < end; entry++) {
        const clock = table.clocks[entry];
        const lower = table.belowLower[entry];
        const upper = table.belowUpper[entry];
        let row = rows[clock];
        const isNew = row === INACTIVE;
        if (isNew) clocks[(row = rows[clock] = size++)] = clock;
        if (isNew || lower < belowLower[row]) belowLower[row] = lower;
        if (isNew || upper < belowUpper[row]) belowUpper[row] = upper;
      }
    }
    const none = table.arithmetic.infinity;
    let lowerCount = 1;
    let upperCount = 1;
    for (let row = 1; row < size; row++) {
      if (belowLower[row] !== none) lowers[lowerCount++] = row;
      if (belowUpper[row] !== none) uppers[upperCount++] = row;
    }
    this.size = size;
    this.lowerCount = lowerCount;
    this.upperCount = upperCount;
  }

  /** The row of a clock that some test may yet read, and 0 for any other. */
  readonly testedRow = (clock: number): number => {
    const row = this.rows[clock];
    const none = this.table.arithmetic.infinity;
    return row !== INACTIVE && (this.belowLower[row] !== none || this.belowUpper[row] !== none) ? row : 0;
  };
}
