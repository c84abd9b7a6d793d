import type { Condition, NetworkEdge } from '../../model/network';
import { termsOf, termsOfPredicate } from '../../model/program';
import { groupedBy } from '../../util/data';
import { LIMITS } from '../../util/limits';
import { clocksIn, mayOverlap, readsOf, writesOf } from '../code/effects';
import type { Unit } from '../code/unit';
import type { EdgeNode } from '../generated/ast';
import type { Construct } from '../refusals';
import type { TemplateGraph } from './graph';

const both = (first: Condition, second: Condition): Condition => ({
  predicate: { kind: 'all', parts: [first.predicate, second.predicate] },
  text: [first.text, second.text].filter(Boolean).join(' && '),
});

const joined = (first: NetworkEdge, second: NetworkEdge): NetworkEdge => ({
  ...first,
  ...(second.sync && { sync: second.sync, event: second.event }),
  ...(second.guard.text && { guard: both(first.guard, second.guard) }),
  to: second.to,
  origins: [...(first.origins ?? []), ...(second.origins ?? [])],
  statements: [...first.statements, ...second.statements],
  statementText: [first.statementText, second.statementText].filter(Boolean).join(', '),
});

/** A joined edge reads its guard and its channel before any update. UPPAAL does not say whether a branch does too. */
function readsUpdated(first: NetworkEdge, { guard: { predicate }, sync }: NetworkEdge, { library }: Unit): boolean {
  const terms = [...termsOfPredicate(predicate), ...(sync ? [sync.channel.index] : [])];
  const reads = [...clocksIn(predicate), ...readsOf(terms, library)].filter(({ store }) => store !== 'locals');
  if (reads.length === 0) return false;
  return writesOf(termsOf(first.statements), library).some((write) => reads.some((read) => mayOverlap(write, read)));
}

function obstacleTo(first: NetworkEdge, second: NetworkEdge, unit: Unit): Construct | undefined {
  if (first.sync && second.sync) return 'a channel both before and after a branchpoint';
  if (readsUpdated(first, second, unit)) return 'a guard or channel that reads what the edge into its branchpoint sets';
  const isTimed = [first, second].some(({ guard }) => clocksIn(guard.predicate).length > 0);
  return isTimed && (first.sync ?? second.sync)?.urgent ? 'a clock guard on an edge with an urgent channel' : undefined;
}

/** Joins each edge into a branchpoint with each edge out of it, as plain choice. `count` hears of each edge made. */
export function withoutBranchpoints(
  all: readonly NetworkEdge[],
  { locations, edges }: TemplateGraph,
  unit: Unit,
  count: (node: EdgeNode) => void,
): NetworkEdge[] {
  const isBranchpoint = (location: number): boolean => locations[location].kind === 'branchpoint';
  const nodeOf = ({ origins = [0] }: NetworkEdge): EdgeNode => edges[origins[0]].node;
  const leaving = groupedBy(all, ({ from }) => from);
  const completed = (first: NetworkEdge, passed: readonly number[]): NetworkEdge[] => {
    if (!isBranchpoint(first.to)) return [first];
    if (passed.includes(first.to)) return unit.refuse(locations[first.to].node, 'a cycle of branchpoints') ?? [];
    unit.checkLimit(passed.length, LIMITS.nesting, 'branchpoints in a row', nodeOf(first));
    return (leaving.get(first.to) ?? []).flatMap((second) => {
      count(nodeOf(first));
      const obstacle = obstacleTo(first, second, unit);
      if (obstacle) return unit.refuse(nodeOf(second), obstacle) ?? [];
      return completed(joined(first, second), [...passed, first.to]);
    });
  };
  return all.flatMap((edge) => (isBranchpoint(edge.from) ? [] : completed(edge, [])));
}
