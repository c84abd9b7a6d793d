import type { TimedMachine } from '../../model/models';
import type { Predicate } from '../../model/program';
import type { Query } from '../../model/question';
import { Conditions } from '../../semantics/conditions';
import type { Budget } from '../../util/budget';
import { OutOfBudget, unless } from '../../util/errors';
import { components } from '../../util/graph';
import { isAboutData } from '../compiled/conditions';
import { searchSemanticsOf } from '../compiled/semantics';
import { IntList } from '../int-list';
import { SuccessorLists } from '../successor-lists';
import { retrace, type SearchTree } from '../timed/retrace';
import { stateTestsFor, type StateTests } from '../timed/state-tests';
import { NONE } from '../timed/zone-store';
import type { GraphListener } from '../timed/zone-task';
import { CellSteps } from './cell-steps';
import { FAILS, GoalFilter, HOLDS, OPEN } from './goal-filter';
import { MaximalSearch } from './maximal-search';

export const MOST_WATCHED = 15;
/** A node's marks are one word: a bit for each query's condition, a bit for each one's trigger, and `MAY_END`. */
const [KEPT_BITS, MAY_END] = [2 ** MOST_WATCHED - 1, 1 << (2 * MOST_WATCHED)];
const keptBit = (at: number): number => 1 << at;
const triggerBit = (at: number): number => 1 << (MOST_WATCHED + at);
/** The most steps that are noted, and about what each step and each node takes. */
const [MOST_STEPS, BYTES_PER_ENTRY] = [2 ** 24, 8];
/** The watch goes on only while this many times its own memory is free, so that it is not what ends the search. */
const ROOM_FACTOR = 8;
const ENTRIES_BETWEEN_CHECKS = 1 << 15;
/** The most nodes that are computed again for one query. Each takes a copy of its state and its zone. */
const MOST_RETRACED = 50_000;
const [WORK_PER_LOOK, WORK_PER_DEADLOCK_TEST, WORK_PER_NODE] = [1 / 32, 1 / 4, 1 / 8];

/** An `E[]`, `A<>` or `-->`, whose witness would be a maximal run that keeps to a condition, for `-->` after a trigger. */
export interface LivenessQuery {
  readonly query: Query;
  readonly conditions: Conditions;
  readonly kept: GoalFilter;
  readonly trigger: GoalFilter | undefined;
}

/** The watch goes by discrete states, so it is of no use to a condition that tests clocks or `deadlock`. */
export const isAboutDiscreteStates = ({ property }: Query, kept: Predicate): boolean =>
  isAboutData(kept) && (property.kind !== 'leads to' || isAboutData(property.condition));

export function livenessQuery(machine: TimedMachine, query: Query, kept: Predicate, budget: Budget): LivenessQuery {
  const conditions = new Conditions(machine, query, budget, searchSemanticsOf(machine, budget));
  const [{ library }, { property }] = [conditions, query];
  return {
    query,
    conditions,
    kept: new GoalFilter(machine, library, kept),
    trigger: property.kind === 'leads to' ? new GoalFilter(machine, library, property.condition) : undefined,
  };
}

/**
 * Shows from the graph of another question's search that queries have no maximal run. Such a run follows a path through nodes
 * that keep its condition. So it stops at a node where a run may end, or stays among the nodes of some cycles. Only those
 * nodes are searched again, since a cycle through a covering zone need not be a run.
 */
export class LivenessWatch implements GraphListener {
  /** What the watching has cost so far. */
  work = 0;
  /** The `keptBit` of each query that is still watched. */
  private watched: number;
  private entriesAtCheck = 0;
  private readonly tests: StateTests;
  private marks = new IntList();
  private readonly starts = new IntList();
  /** Only the steps that stay within some query's condition. */
  private graph = new SuccessorLists();

  constructor(
    private readonly queries: readonly LivenessQuery[],
    private readonly tree: SearchTree,
    private readonly budget: Budget,
  ) {
    this.watched = 2 ** queries.length - 1;
    this.tests = stateTestsFor(tree.steps.rules);
  }

  get isWatching(): boolean {
    return this.watched !== 0;
  }

  /** Leaves all the queries to their own turns, and frees the memory. */
  giveUp(): void {
    this.watched = 0;
    this.marks = new IntList();
    this.graph = new SuccessorLists();
  }

  addNode(): void {
    if (!this.isWatching) return;
    const { workspace, rules, reached } = this.tree.steps;
    this.budget.tick(workspace.refuel());
    let [marks, work] = [0, 0];
    for (let at = 0; at < this.queries.length; at++) {
      if (!this.isWatched(at)) continue;
      marks |= this.marksFor(at);
      work += WORK_PER_LOOK + workspace.refuel();
    }
    if (marks !== 0) {
      // Unless regions are kept, a covered zone may have a deadlock that this one lacks.
      const zone = rules.plain.learner.precision.regions ? reached : undefined;
      if (!this.tests.hasNoDeadlock(zone, true)) marks |= MAY_END;
      work += WORK_PER_DEADLOCK_TEST + workspace.refuel();
    }
    this.marks.push(marks);
    this.graph.addNode();
    this.work += work;
    this.budget.tickAside(work);
    if (!this.isWatching || !this.hasRoom()) this.giveUp();
  }

  addStep(from: number, to: number): void {
    if (!this.isWatching) return;
    if (from === NONE) return void this.starts.push(to);
    if ((this.marks.data[from] & this.marks.data[to] & KEPT_BITS) !== 0) this.graph.addArc(from, to);
  }

  /** The two have the same discrete state, and so keep the same conditions. */
  replace(node: number, by: number): void {
    if (!this.isWatching) return;
    this.graph.clear(node);
    this.addStep(node, by);
  }

  /** For a search that is exhausted. True only if the query has no maximal run. It changes the workspace. */
  rulesOutRun(asked: LivenessQuery): boolean {
    const at = this.queries.indexOf(asked);
    if (at < 0 || !this.isWatched(at)) return false;
    const nodes = this.nodesAtEndsOrOnCycles(at);
    return nodes.length === 0 || this.hasNoRunAmong(nodes, asked);
  }

  private isWatched(at: number): boolean {
    return (this.watched & keptBit(at)) !== 0;
  }

  private hasRoom(): boolean {
    const entries = this.graph.arcCount + this.marks.length;
    if (entries < this.entriesAtCheck + ENTRIES_BETWEEN_CHECKS) return true;
    this.entriesAtCheck = entries;
    const reserve = (): true => (this.budget.reserve(ROOM_FACTOR * BYTES_PER_ENTRY * entries), true);
    return this.graph.arcCount <= MOST_STEPS && unless(OutOfBudget, reserve) === true;
  }

  /** A query that compiled code cannot evaluate, as where it faults, is watched no longer. */
  private marksFor(at: number): number {
    const { kept, trigger } = this.queries[at];
    const [keeping, triggering] = [kept.onData(), trigger?.onData() ?? FAILS];
    if (keeping === OPEN || triggering === OPEN) this.watched &= ~keptBit(at);
    if (keeping === FAILS) return 0;
    return keptBit(at) | (triggering === HOLDS ? triggerBit(at) : 0);
  }

  /** The nodes at which a run of the query might stop, or among which it might go on for ever. */
  private nodesAtEndsOrOnCycles(at: number): number[] {
    const { marks, graph } = this;
    const has = (node: number, bit: number): boolean => (marks.data[node] & bit) !== 0;
    const isKept = (node: number): boolean => has(node, keptBit(at));
    const roots = this.queries[at].trigger ? [] : [...this.starts.view()].filter(isKept);
    for (let node = 0; node < marks.length; node++) if (has(node, triggerBit(at))) roots.push(node);
    const successors = (node: number): number[] => {
      this.budget.tick(WORK_PER_NODE);
      return graph.successorsOf(node).filter(isKept);
    };
    const component = components(marks.length, successors, roots);
    const nodes: number[] = [];
    for (let node = 0; node < marks.length; node++) {
      if (component[node] < 0) continue;
      const isOnCycle = successors(node).some((next) => component[next] === component[node]);
      if (isOnCycle || has(node, MAY_END)) nodes.push(node);
    }
    return nodes;
  }

  /** Seeks a maximal run from these nodes that never leaves their discrete states. */
  private hasNoRunAmong(nodes: readonly number[], { conditions, kept }: LivenessQuery): boolean {
    const { tree, budget } = this;
    const { rules } = tree.steps;
    // With symmetry, the same run could be stored under other representatives, and with diagonals under other numbers.
    if (rules.representatives || rules.isPlainOnly) return false;
    const roots = nodes.length <= MOST_RETRACED && retrace(tree, nodes, MOST_RETRACED);
    if (!roots) return false;
    const cells = new CellSteps(rules.plain, conditions.extensionOf(kept.predicate), budget);
    const search = new MaximalSearch(rules, cells, kept, budget);
    const found = search.amongRoots((visit) => roots.some(({ state, zone }) => search.steps.stay(state, zone, visit)));
    return !found && !search.isInDoubt && !rules.plain.learner.isOutdated;
  }
}
