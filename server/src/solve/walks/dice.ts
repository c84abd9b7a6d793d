/** Seeded random numbers, by the generator Mulberry32. */
export class Dice {
  private state = 0;

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** A natural number below `count`. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }
}
