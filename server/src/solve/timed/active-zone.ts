import { JOINS, STAYS_OUT, UNDECIDED } from '../compiled/move-list';
import { TEST_LENGTH, bail, type Workspace } from '../compiled/workspace';
import type { IntList } from '../int-list';
import { ActiveClocks, INACTIVE, type ActivityTable } from './active-clocks';
import { Zone } from './zone';

/** Every point of a zone passes some tests; none does; or the zone must be cut to tell. */
export const [ALL_PASS, NONE_PASS, SOME_MAY_PASS] = [JOINS, STAYS_OUT, UNDECIDED];

/**
 * A zone of the active clocks of one discrete state, and what the tests and updates of compiled code do to it. A test that
 * it cannot apply, such as one that is not convex, throws `BailOut`.
 */
export class ActiveZone {
  readonly zone: Zone;
  readonly active: ActiveClocks;
  /** For each row of a zone that is being made, its row in the zone that it is made from. */
  private readonly origins: Int32Array;

  constructor(table: ActivityTable) {
    this.zone = new Zone(table.arithmetic, 0);
    this.zone.setToOrigin();
    this.active = new ActiveClocks(table);
    this.origins = new Int32Array(table.clockCount + 1);
  }

  /** Looks at each test alone, so it may miss that they pass no point together. */
  compare(tests: Int32Array, start: number, end: number): number {
    const { bounds, size, arithmetic } = this.zone;
    let outcome = ALL_PASS;
    for (let at = start; at < end; at += TEST_LENGTH) {
      const left = this.rowOf(tests[at]);
      const right = this.rowOf(tests[at + 1]);
      const bound = arithmetic.ofEncoded(tests[at + 2]);
      if (bounds[left * size + right] <= bound) continue;
      const opposite = bounds[right * size + left];
      if (opposite !== arithmetic.infinity && arithmetic.add(opposite, bound) < arithmetic.zero) return NONE_PASS;
      outcome = SOME_MAY_PASS;
    }
    return outcome;
  }

  /** Applies tests to `zone`, which has the same rows as this one. False if nothing is left. */
  constrain(zone: Zone, tests: Int32Array, start: number, end: number): boolean {
    for (let at = start; at < end; at += TEST_LENGTH)
      if (!zone.tighten(this.rowOf(tests[at]), this.rowOf(tests[at + 1]), zone.arithmetic.ofEncoded(tests[at + 2])))
        return false;
    return true;
  }

  /** Lets time pass within an invariant that the zone meets already. That changes only the first column. */
  delayWithin({ data: tests, length }: IntList): void {
    const { bounds, size, arithmetic } = this.zone;
    const { infinity } = arithmetic;
    // A clock that is at its bound all over the zone stops time.
    for (let at = 0; at < length; at += TEST_LENGTH)
      if (tests[at + 1] === 0 && bounds[this.active.rows[tests[at]]] === 2 - tests[at + 2] && (tests[at + 2] & 1) === 1)
        return;
    for (let row = size; row < size * size; row += size) bounds[row] = infinity;
    for (let at = 0; at < length; at += TEST_LENGTH) {
      if (tests[at + 1] !== 0) continue;
      const column = this.active.rows[tests[at]];
      const ceiling = arithmetic.ofEncoded(tests[at + 2]);
      for (let row = size; row < size * size; row += size) {
        const entry = bounds[row + column];
        if (entry === infinity) continue;
        const total = arithmetic.add(entry, ceiling);
        if (total < bounds[row]) bounds[row] = total;
      }
    }
  }

  /** Becomes what the workspace's updates make of `zone`, whose rows are those of `before`, in the workspace's state. */
  setToUpdated(zone: Zone, before: ActiveZone, workspace: Workspace): void {
    const { active, origins } = this;
    const { offsets } = workspace;
    active.fill(workspace.state);
    let hasOffsets = false;
    for (let row = 1; row < active.size; row++) {
      origins[row] = before.rowOf(workspace.origins[active.clocks[row]]);
      hasOffsets ||= offsets[active.clocks[row]] !== 0;
    }
    this.zone.rearrange(zone, origins, active.size);
    for (let row = 1; hasOffsets && row < active.size; row++) this.zone.shift(row, offsets[active.clocks[row]]);
  }

  /** Becomes the zone of `state` in which each clock has the value that the clock in `sources` has in `other`. */
  setToPermuted(other: ActiveZone, sources: readonly number[], state: Int32Array): void {
    const { active } = this;
    active.fill(state);
    // Where the text of two members differs, a clock may count as active for only one of them.
    other.writeInto(this.zone, active.size, (row) => sources[active.clocks[row]]);
  }

  /** Becomes the part of a zone of all the clocks that concerns the active ones of `state`. */
  setToProjection(whole: Zone, state: Int32Array): void {
    this.active.fill(state);
    this.zone.rearrange(whole, this.active.clocks, this.active.size);
  }

  /** Writes the same zone with a row for every clock. Those that are not active may have any value. */
  expandInto(whole: Zone): Zone {
    this.writeInto(whole, this.active.rows.length, (clock) => clock);
    return whole;
  }

  /** Becomes the zone of all the valuations of the active clocks of `state`. */
  setToAll(state: Int32Array): void {
    this.active.fill(state);
    this.zone.resize(this.active.size);
    this.zone.setToAll();
  }

  /** Makes `target` the zone of that size whose rows have the values of these clocks, and any value where they are not active. */
  private writeInto(target: Zone, size: number, clockOf: (row: number) => number): void {
    const { origins } = this;
    const { rows } = this.active;
    for (let row = 1; row < size; row++) origins[row] = Math.max(0, rows[clockOf(row)]);
    target.rearrange(this.zone, origins, size);
    for (let row = 1; row < size; row++) if (origins[row] === 0) target.free(row);
  }

  rowOf(clock: number): number {
    const row = clock < 0 ? INACTIVE : this.active.rows[clock];
    return row === INACTIVE ? bail() : row;
  }
}
