import type { ZoneProof } from '../../check/zones/zone-proof';
import type { Forgetting } from '../../model/forgetting';
import type { Scalarset } from '../../model/symmetry';
import type { Move, Semantics } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import type { Path } from '../../witness/schedule';
import type { Precision } from './abstraction';
import type { SearchTree } from './retrace';
import type { Waiting } from './waiting';
import type { Visit } from './visit';

export type { Visit };

/**
 * Hears the graph that a search makes. Once that is exhausted, each run of the model follows a path in it, through nodes that
 * simulate its states. A path need not be a run.
 */
export interface GraphListener {
  /** The next node, counted from 0, has been stored. It is in the workspace and in the steps' `reached`. */
  addNode(): void;
  /** A successor of `from`, or a start if that is `NONE`, is the node `to` or is covered by it. */
  addStep(from: number, to: number): void;
  /** A new node covers an older one, which may never be expanded now. */
  replace(node: number, by: number): void;
}

export interface ZoneTask {
  readonly precision?: Precision;
  /** The machine's, if the caller has them compiled already. */
  readonly semantics?: Semantics;
  /** One state of each orbit is stored. Whatever the visits look for must be the same on the whole orbit. */
  readonly scalarsets?: readonly Scalarset[];
  /** Dead variables are set back. Whatever the visits look for must not depend on them. */
  readonly forgetting?: Forgetting;
  /** The budget's worker pool may compute successors. It knows nothing of `fired`. */
  readonly isShared?: boolean;
  readonly nodeLimit?: number;
  /** Keep waiting nodes that a deeper one covers, so that each path has the fewest moves. */
  readonly shortest?: boolean;
  /**
   * Gives the order of the search, anew whenever that starts again. By default it is topological for a network with zones, unless
   * the paths must be `shortest`, and breadth-first otherwise.
   */
  newWaiting?(): Waiting;
  /** Gives a listener, anew whenever the search starts again. */
  newListener?(tree: SearchTree): GraphListener | undefined;
  /** True ends the search. A search may start again, so a zone can be seen twice. */
  visit?(visit: Visit): boolean;
  /** If the budget asks for a proof: hears that every state has been seen, with the way to a proof of it. */
  exhausted?(prove: (budget: Budget) => ZoneProof): void;
  fired?(move: Move): void;
  /** Hears of a `ModelFault` before it is thrown, with the way to the moment at which it happens. */
  faulted?(path: Path): void;
}

/** `ended` by a visit; `exhausted` with every reachable state covered; or `cut off` at the limit on nodes. */
export type ZoneOutcome = 'ended' | 'exhausted' | 'cut off';
