import type { IntList } from './int-list';

const WORDS_PER_PAGE = 1 << 14;

/** Numbers rows of 32-bit words from 0, in the order in which they are first seen. */
export class RowTable {
  count = 0;
  /** It means nothing, but keeps the compiler from dropping the reads that make it. */
  prefetched = 0;
  private readonly pageShift: number;
  private readonly pages: Int32Array[] = [];
  /**
   * A hash table, whose length is a power of two. The low bits of a row's hash choose its slot. That holds the row's number
   * plus one in those bits, and the rest of the hash above them, so that most probes need no look at a row.
   */
  private slots = new Int32Array(64);

  constructor(readonly width: number) {
    this.pageShift = Math.max(0, Math.floor(Math.log2(WORDS_PER_PAGE / Math.max(1, width))));
  }

  hashOf(words: Int32Array, start: number): number {
    let hash = 0;
    for (let word = 0; word < this.width; word++) {
      hash = Math.imul(hash ^ words[start + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 13);
  }

  /** Reads the slots at which these hashes will be sought. The processor fetches them all at once, and not one after another. */
  prefetch({ data: hashes, length }: IntList): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let sum = 0;
    for (let at = 0; at < length; at++) sum ^= slots[hashes[at] & mask];
    this.prefetched = sum;
  }

  /** The number of the row that begins at `start` in `words`. */
  numberOf(words: Int32Array, start: number, hash = this.hashOf(words, start)): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let held = slots[slot]; held !== 0; held = slots[(slot = (slot + 1) & mask)])
      if (((held ^ hash) & ~mask) === 0 && this.holds((held & mask) - 1, words, start)) return (held & mask) - 1;
    slots[slot] = (hash & ~mask) | (this.count + 1);
    return this.append(words, start);
  }

  /** Writes a row into `words`, from `start` on. */
  read(number: number, words: Int32Array, start: number): void {
    const page = this.pages[number >> this.pageShift];
    const offset = this.offsetOf(number);
    for (let word = 0; word < this.width; word++) words[start + word] = page[offset + word];
  }

  private append(words: Int32Array, start: number): number {
    const { pages, pageShift, width } = this;
    const number = this.count++;
    if (number >> pageShift === pages.length) pages.push(new Int32Array(width << pageShift));
    const page = pages[number >> pageShift];
    const offset = this.offsetOf(number);
    for (let word = 0; word < width; word++) page[offset + word] = words[start + word];
    if (2 * this.count > this.slots.length) this.grow();
    return number;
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

  /** A small table grows in big steps, since each step places every row again. */
  private grow(): void {
    const { length } = this.slots;
    const slots = (this.slots = new Int32Array((length < 2 ** 22 ? 4 : 2) * length));
    const mask = slots.length - 1;
    for (let number = 0; number < this.count; number++) {
      const hash = this.hashOf(this.pages[number >> this.pageShift], this.offsetOf(number));
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (number + 1);
    }
  }
}
