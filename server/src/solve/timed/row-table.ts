const WORDS_PER_PAGE = 1 << 14;

/** Numbers rows of 32-bit words from 0, in the order in which they are first seen. */
export class RowTable {
  count = 0;
  private readonly pageShift: number;
  private readonly pages: Int32Array[] = [];
  /** Pairs of a hash and a number plus one, so that most probes need no look at a row. */
  private slots = new Int32Array(128);

  constructor(readonly width: number) {
    this.pageShift = Math.max(0, Math.floor(Math.log2(WORDS_PER_PAGE / Math.max(1, width))));
  }

  /** The number of the row that begins at `start` in `words`. */
  numberOf(words: Int32Array, start: number): number {
    const { slots, width } = this;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ words[start + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    hash ^= hash >>> 13;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    // Each step of the hash can be undone, so rows of one word are equal if their hashes are.
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask)
      if (slots[slot] === hash && (width === 1 || this.holds(slots[slot + 1] - 1, words, start)))
        return slots[slot + 1] - 1;
    const number = this.count++;
    if (number >> this.pageShift === this.pages.length) this.pages.push(new Int32Array(width << this.pageShift));
    const page = this.pages[number >> this.pageShift];
    const offset = this.offsetOf(number);
    for (let word = 0; word < width; word++) page[offset + word] = words[start + word];
    slots[slot] = hash;
    slots[slot + 1] = number + 1;
    if (3 * this.count > slots.length) this.grow();
    return number;
  }

  /** Writes a row into `words`, from `start` on. */
  read(number: number, words: Int32Array, start: number): void {
    const page = this.pages[number >> this.pageShift];
    const offset = this.offsetOf(number);
    for (let word = 0; word < this.width; word++) words[start + word] = page[offset + word];
  }

  private holds(number: number, words: Int32Array, start: number): boolean {
    const page = this.pages[number >> this.pageShift];
    const offset = this.offsetOf(number);
    for (let word = 0; word < this.width; word++) if (page[offset + word] !== words[start + word]) return false;
    return true;
  }

  private offsetOf(number: number): number {
    return (number & ((1 << this.pageShift) - 1)) * this.width;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = (old[at] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
