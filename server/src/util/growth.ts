/** A part of a model, and how many different values a search has seen it take, at the least. */
export interface Contributor {
  readonly kind: 'variable' | 'clock' | 'process';
  readonly name: string;
  /** For a clock, these are ranges, and for a process, locations. */
  readonly values: number;
  /** A variable that was still reaching new heights. */
  readonly countsUp?: boolean;
}

/** How a search was doing when its time or memory ran out. */
export interface Growth {
  /** Over the last second or so. */
  readonly statesPerSecond: number;
  /** Stored and not yet expanded, where the engine tells. */
  readonly waiting?: number;
  /** What takes the most values: variables, then clocks, then processes. */
  readonly largest: readonly Contributor[];
}
