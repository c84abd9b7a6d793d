/** What a checked proof says, in the user's own names. Each sentence is true of every reachable state. */
export interface Facts {
  /** A few sentences that answer the question, the most telling first. */
  readonly summary: readonly string[];
  /** What holds at each location that the proof does not rule out. A network's are numbered through its processes. */
  readonly locations: ReadonlyMap<number, string>;
}
