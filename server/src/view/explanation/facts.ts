/**
 * What a checked proof says, in the user's own names. Each sentence is true of every reachable state. Backquotes mark
 * names and formulas.
 */
export interface Facts {
  /** A few sentences that answer the question, the most telling first. */
  readonly summary: readonly string[];
  /**
   * What holds at each location that the proof does not rule out: a bare formula such as `x ≤ 2, n = 0`, which may be
   * empty. A network's locations are numbered through its processes.
   */
  readonly locations: ReadonlyMap<number, string>;
  /** Edges that never fire. Those that leave or enter a location that is ruled out need not be listed. */
  readonly deadEdges?: readonly number[];
}
