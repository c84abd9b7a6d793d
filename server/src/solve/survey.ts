import type { Interval } from '../util/arithmetic';

/** What is known of all the runs of a machine. A network's locations are numbered through its processes. */
export interface Survey {
  /** Proved never to fire. */
  readonly deadEdges: readonly number[];
  /** Proved never to be entered. */
  readonly unreachable: readonly number[];
  /** For each location that was entered, the range of some values that runs have there, as text. There may be others. */
  readonly seen: ReadonlyMap<number, string>;
  /** Every reachable location is in `seen`, and every edge outside `deadEdges` can fire. */
  readonly complete: boolean;
  /** If it is complete: the least and the greatest value that each integer of a network has between moves. */
  readonly integers?: readonly Interval[];
}

/** The numbers below `count` that are not in `present`. */
export function missingFrom(present: { has(member: number): boolean }, count: number): number[] {
  return Array.from({ length: count }, (_, member) => member).filter((member) => !present.has(member));
}

export function rangeText(name: string, low: bigint | number, high: bigint | number | undefined): string {
  if (high === undefined) return `${name} ≥ ${low}`;
  return low === high ? `${name} = ${low}` : `${low} ≤ ${name} ≤ ${high}`;
}
