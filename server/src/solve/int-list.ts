/** Pages that were never written take no memory, so up to this length a list grows in big steps and leaves little behind. */
const FAST_GROWTH_LIMIT = 1 << 24;

/** A growing list of 32-bit integers, outside the garbage-collected heap. */
export class IntList {
  data = new Int32Array(256);
  length = 0;

  /** Returns the index of the new entry. */
  push(value: number): number {
    if (this.length === this.data.length) {
      const larger = new Int32Array((this.length < FAST_GROWTH_LIMIT ? 16 : 2) * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length] = value;
    return this.length++;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
