import type { Forgetting } from '../../model/forgetting';
import type { Scalarset } from '../../model/symmetry';

/** A variable that is forgotten in every state need not be renamed with the members, and must not decide their order. */
export function withoutForgottenHolders(
  scalarsets: readonly Scalarset[],
  forgetting?: Forgetting,
): readonly Scalarset[] {
  if (!forgetting) return scalarsets;
  const needed = new Set(forgetting.needed.flat(2));
  const forgotten = new Set([...forgetting.ignored, ...forgetting.transient.filter((cell) => !needed.has(cell))]);
  // A cell that a member owns moves with it, perhaps to where it is not forgotten.
  for (const { members } of scalarsets)
    for (const cell of members.flatMap(({ integers }) => integers)) forgotten.delete(cell);
  return scalarsets.map(({ members, holders }) => ({
    members,
    holders: { ...holders, integers: holders.integers.filter((cell) => !forgotten.has(cell)) },
  }));
}
