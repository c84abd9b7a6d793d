import { IntList } from '../int-list';
import type { BoundArithmetic, Bounds } from './bound';

/** Most searches are tiny, so the first page is too. */
const [FIRST_PAGE, LEAST_PAGE] = [512, 1 << 15];

/** Numbered vectors of bounds, packed into pages. */
export class BoundPages {
  private readonly pages: Bounds[] = [];
  /** For each vector, its page and its offset there. */
  private readonly places = new IntList();
  private used = 0;

  constructor(private readonly arithmetic: BoundArithmetic) {}

  /** Makes room for one more vector, and gives its number. */
  allocate(length: number): number {
    const { pages, places } = this;
    if (pages.length === 0 || this.used + length > pages[pages.length - 1].length) {
      pages.push(this.arithmetic.allocate(Math.max(pages.length === 0 ? FIRST_PAGE : LEAST_PAGE, 8 * length)));
      this.used = 0;
    }
    const vector = places.push(pages.length - 1) / 2;
    places.push(this.used);
    this.used += length;
    return vector;
  }

  pageOf(vector: number): Bounds {
    return this.pages[this.places.data[2 * vector]];
  }

  offsetOf(vector: number): number {
    return this.places.data[2 * vector + 1];
  }
}
