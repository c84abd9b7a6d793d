/** Integers of a network that a search sets back to their first values wherever they can no longer matter. */
export interface Forgetting {
  /** These never matter: their values flow only into one another. */
  readonly ignored: readonly number[];
  /** These matter only while some process is in a location that needs them. */
  readonly transient: readonly number[];
  /** For each process and location, the transient integers that it needs. */
  readonly needed: readonly (readonly (readonly number[])[])[];
}

/** The integers that are forgotten in a discrete state, which begins with the locations. */
export function forgottenAt(
  { ignored, transient, needed }: Forgetting,
  discrete: ArrayLike<number | bigint>,
): number[] {
  const kept = new Set<number>();
  for (let process = 0; transient.length > 0 && process < needed.length; process++)
    for (const cell of needed[process][Number(discrete[process])]) kept.add(cell);
  return [...ignored, ...transient.filter((cell) => !kept.has(cell))];
}
