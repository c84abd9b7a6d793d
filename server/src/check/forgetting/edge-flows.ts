import type { Network } from '../../model/network';
import type { Predicate } from '../../model/program';
import type { Question } from '../../model/question';
import { possibleCells } from '../../semantics/network/operators';
import type { Budget } from '../../util/budget';
import { DataFlow, type SkipListener } from './data-flow';

/** What the moves with one edge do with the integers. */
export interface EdgeFlow {
  /** Those whose values from before the move it may read. */
  readonly used: ReadonlySet<number>;
  /** Those that are surely written once its update has run. */
  readonly written: ReadonlySet<number>;
}

export interface NetworkFlows {
  readonly edges: readonly EdgeFlow[];
  /** For each process and location, what its invariant reads. */
  readonly invariants: readonly (readonly ReadonlySet<number>[])[];
  /** All that any code may read, and may write. */
  readonly read: ReadonlySet<number>;
  readonly changed: ReadonlySet<number>;
}

const commonTo = (a: ReadonlySet<number> | undefined, b: ReadonlySet<number>): ReadonlySet<number> =>
  a ? new Set([...a].filter((cell) => b.has(cell))) : b;

/** A sender's update runs first. So what every sender on a channel writes is new when a receiver's update reads it. */
export function flowsOf(
  { integers, library, edges, processes }: Network,
  isIgnored: (cell: number) => boolean,
  budget: Pick<Budget, 'tick'>,
  skipped?: SkipListener,
): NetworkFlows {
  const flow = new DataFlow(integers, library, isIgnored, budget, skipped);
  const updates = edges.map(({ statements }) => flow.ofStatements(statements));
  const guards = edges.map(({ guard, sync }) => flow.readBy([guard.predicate], sync ? [sync.channel.index] : []));
  const invariants = processes.map(({ locations }) =>
    locations.map(({ invariant }) => flow.readBy([invariant.predicate])),
  );
  const sent = new Map<number, ReadonlySet<number>>();
  edges.forEach(({ sync }, edge) => {
    for (const channel of sync?.sends ? possibleCells(sync.channel) : []) {
      budget.tick(1 + updates[edge].written.size / 8);
      sent.set(channel, commonTo(sent.get(channel), updates[edge].written));
    }
  });
  const union = (sets: readonly ReadonlySet<number>[]): Set<number> => new Set(sets.flatMap((set) => [...set]));
  return {
    edges: edges.map(({ sync }, edge) => {
      const channels = sync && !sync.sends ? possibleCells(sync.channel) : [];
      budget.tick(1 + channels.length);
      const fresh =
        channels
          .flatMap((channel) => sent.get(channel) ?? [])
          .reduce<ReadonlySet<number> | undefined>(commonTo, undefined) ?? new Set<number>();
      const { exposed, written } = updates[edge];
      return {
        used: new Set([...guards[edge], ...[...exposed].filter((cell) => !fresh.has(cell))]),
        written: union([written, fresh]),
      };
    }),
    invariants,
    read: union([...guards, ...invariants.flat(), ...updates.map(({ read }) => read)]),
    changed: union(updates.map(({ changed }) => changed)),
  };
}

/** The integers that a question may read. */
export function readByQuestion({ integers }: Network, question: Question, budget: Pick<Budget, 'tick'>): Set<number> {
  if (question.kind !== 'query' || !('condition' in question.property)) return new Set();
  const { property, library } = question;
  const predicates: Predicate[] = [property.condition, ...('response' in property ? [property.response] : [])];
  const terms = ('measures' in property ? property.measures : []).flatMap((measure) =>
    measure.kind === 'integer' ? measure.term : [],
  );
  return new DataFlow(integers, library, () => false, budget).readBy(predicates, terms);
}
