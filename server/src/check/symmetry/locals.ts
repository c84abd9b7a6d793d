import type { Library, Statement } from '../../model/program';
import { forEachPart, placeOf, placesOf, touchesOf } from './touches';

/**
 * Which code can see each local cell. The readers give a local a value before it is read, so one that only a single
 * function names means nothing outside a call of it. Others are shared, by being passed by reference.
 */
export class Locals {
  /** For each cell that only one function names, its rank among those of that function. */
  private readonly ranks = new Map<string, number>();
  private readonly shared = new Set<string>();
  private readonly results: ReadonlySet<string>;

  /** `outside` is all the code that is in no function. */
  constructor({ routines }: Library, outside: readonly Statement[]) {
    const named = [{ parameters: [], body: outside }, ...routines].map(({ parameters, body }) => {
      const places = new Set(placesOf({ store: 'locals', cells: parameters }));
      forEachPart(body, (code) => {
        for (const touch of touchesOf(code))
          if (touch.store === 'locals') for (const place of placesOf(touch)) places.add(place);
      });
      return [...places];
    });
    const seen = new Set<string>();
    for (const place of named.flat()) (seen.has(place) ? this.shared : seen).add(place);
    for (const places of named.slice(1))
      places.filter((place) => !this.shared.has(place)).forEach((place, rank) => this.ranks.set(place, rank));
    this.results = new Set(routines.flatMap(({ result }) => (result === undefined ? [] : placeOf('locals', result))));
  }

  /** Undefined unless the place is one function's own. */
  rankOf(place: string): number | undefined {
    return this.ranks.get(place);
  }

  /** Whether the place holds the value of a function, and is read only by its call. */
  isResult(place: string): boolean {
    return this.results.has(place) && this.ranks.has(place);
  }

  /** Whether nothing reads the place once the function or the update that names it is over. */
  isTemporary(place: string): boolean {
    return place.startsWith('locals') && !this.shared.has(place) && !this.results.has(place);
  }
}
