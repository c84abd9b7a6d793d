import type { Control, Int } from '../../semantics/semantics';
import { Numbering } from '../../util/graph';
import { IntList } from '../int-list';

/** Values from here on stand for entries of a table of large values. */
const FIRST_LARGE = 2 ** 29;

/** Numbers controls of one length, keeping them in flat arrays. */
export class ControlTable {
  count = 0;
  private readonly cells = new IntList();
  private readonly large = new Numbering<Int>(String);
  private slots = new Int32Array(1024).fill(-1);
  private width = 0;

  numberOf(control: Control): number {
    const { cells } = this;
    const width = (this.width = control.length);
    const fresh = cells.length;
    for (const value of control) {
      cells.push(
        value < FIRST_LARGE && value > -FIRST_LARGE ? (value as number) : FIRST_LARGE + this.large.numberOf(value),
      );
    }
    const { data } = cells;
    for (let slot = this.slotOf(this.count); ; slot = (slot + 1) & (this.slots.length - 1)) {
      const known = this.slots[slot];
      if (known < 0) {
        this.slots[slot] = this.count++;
        if (2 * this.count > this.slots.length) this.grow();
        return this.count - 1;
      }
      let same = 0;
      while (same < width && data[known * width + same] === data[fresh + same]) same++;
      if (same < width) continue;
      cells.length = fresh;
      return known;
    }
  }

  /** Its first `length` values. */
  controlOf(number: number, length: number): Control {
    const control: Int[] = [];
    for (let at = number * this.width; control.length < length; at++) {
      const cell = this.cells.data[at];
      control.push(cell < FIRST_LARGE ? cell : this.large.items[cell - FIRST_LARGE]);
    }
    return control;
  }

  private slotOf(number: number): number {
    const { data } = this.cells;
    let hash = 0;
    for (let at = number * this.width, end = at + this.width; at < end; at++) {
      hash = Math.imul(hash ^ data[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash & (this.slots.length - 1);
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    for (let number = 0; number < this.count; number++) {
      let slot = this.slotOf(number);
      while (this.slots[slot] >= 0) slot = (slot + 1) & (this.slots.length - 1);
      this.slots[slot] = number;
    }
  }
}
