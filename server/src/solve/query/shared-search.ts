import { Automorphisms } from '../../check/symmetry/automorphism';
import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import { keptConditionOf, type Query, type Question } from '../../model/question';
import type { Scalarset } from '../../model/symmetry';
import { SHARE_SPENT, type Budget } from '../../util/budget';
import { sameData } from '../../util/data';
import { NoAnswer, QueryFault, UserError, unless } from '../../util/errors';
import type { Growth } from '../../util/growth';
import { searchSemanticsOf } from '../compiled/semantics';
import { UNREACHABLE, type Finding, type Resumable } from '../engine';
import { forgettingFor, isSparedBy } from '../forgetting/dead-variables';
import { AbstractionOutdated } from '../timed/abstraction';
import { BoundOverflow } from '../timed/bound';
import type { StaticTest } from '../timed/clock-uses';
import type { SearchTree } from '../timed/retrace';
import type { GraphListener, Visit } from '../timed/zone-task';
import {
  LivenessWatch,
  MOST_WATCHED,
  isAboutDiscreteStates,
  livenessQuery,
  type LivenessQuery,
} from './liveness-watch';
import { probes } from './probes';
import { Watch, stateQuestion, type StateQuestion } from './watch';

/** Together the later queries may do as much work as the present question, plus `FREE_WORK`. */
const FREE_WORK = 25_000;
/** Watching may take this part of the present question's work. The rest is for probes, witnesses and proofs. */
const WATCHING_SHARE = 3 / 4;
/** When no work is spare, a look or a step of a probe may still take `LEAST_STEP`, until `OVERDRAFT` is used up too. */
const [LEAST_STEP, OVERDRAFT] = [2_000, 25_000];

/** An exhaustive search that ran out of budget, and how far it had come. */
export interface FailedSearch {
  readonly reason: string;
  readonly work: number;
  readonly states: number;
  readonly growth?: Growth;
  readonly forgetting?: Forgetting;
}

/** Whether the question's own search would be no smaller. It may be if it can forget variables that the failed one kept. */
export const wouldFailAlike = (
  failed: FailedSearch,
  machine: TimedMachine,
  question: Question,
  budget: Budget,
): boolean => sameData(failed.forgetting, forgettingFor(machine, [question], budget));

/** Whether an abstraction that keeps the tests `kept` everywhere keeps this one too. */
const isAmong = (kept: readonly StaticTest[], { clock, minus, constant, isLower, isUpper }: StaticTest): boolean =>
  minus === undefined &&
  constant !== undefined &&
  kept.some(
    (test) =>
      test.clock === clock &&
      test.minus === undefined &&
      (test.constant ?? constant - 1n) >= constant &&
      (test.isLower || !isLower) &&
      (test.isUpper || !isUpper),
  );

/** A query's trouble with another's search is no answer. If the trouble is real, it meets it again in its own turn. */
const isTrouble = (error: unknown): boolean =>
  [UserError, QueryFault, BoundOverflow, AbstractionOutdated].some((type) => error instanceof type);

interface LaterQuery {
  readonly query: Query;
  readonly asked: StateQuestion;
  /** What its looks have cost so far. */
  work: number;
}

/**
 * Makes a later query's finding, and checks and reports it. False if that needs more than `work`, and should be tried
 * again. A query that meets a fault or the time limit is left to its own turn.
 */
export type Settle = (query: Query, find: () => Finding, work: number) => boolean;

/** The search that is being watched. */
export interface WatchedSearch {
  readonly asked: StateQuestion;
  readonly regions: boolean;
  readonly scalarsets: readonly Scalarset[];
  readonly forgetting: Forgetting | undefined;
}

/**
 * Lets the queries whose turn is still to come watch the searches that are made for the present question. They never
 * change a search, so that question visits the states that it would visit alone. A query that cannot follow a search, or
 * costs too much, stops watching and waits for its own turn.
 */
export class SharedSearch {
  /** Whether a later query that still watches could expect no better of an exhaustive search of its own. */
  isRepresentative = (): boolean => false;
  /** The later queries about states that have not been answered, nor left to their own turns. */
  private readonly open = new Set<LaterQuery>();
  private readonly watches = new Map<LaterQuery, Watch>();
  /** Queries whose answer is known, but whose witness or proof is still to be made. */
  private readonly known = new Map<Query, () => Finding>();
  private search: WatchedSearch | undefined;
  /** The later queries about maximal runs, and those of them that can follow the present search. */
  private readonly liveness: LivenessQuery[] = [];
  private watchedLivenessQueries: LivenessQuery[] = [];
  private livenessWatch: LivenessWatch | undefined;
  private isExhausted = false;

  /** `failed` is present if the present question's exhaustive search has been made before, in vain. */
  constructor(
    private readonly machine: TimedMachine,
    later: readonly Query[],
    private readonly settle: Settle,
    private readonly budget: Budget,
    readonly failed?: FailedSearch,
  ) {
    const semantics = searchSemanticsOf(machine, budget);
    for (const query of later) {
      const kept = keptConditionOf(query.property);
      if (!kept) this.open.add({ query, asked: stateQuestion(machine, query, budget, semantics), work: 0 });
      else if (this.liveness.length < MOST_WATCHED && isAboutDiscreteStates(query, kept))
        this.liveness.push(livenessQuery(machine, query, kept, budget));
    }
  }

  /** How many later queries about states are open. Only those have probes. */
  get openCount(): number {
    return this.open.size;
  }

  /** The later queries of any kind that would like to watch a search. */
  get waitingQueries(): Query[] {
    return [...this.open, ...this.liveness].map(({ query }) => query);
  }

  /** What the search that is being watched forgets. */
  get forgetting(): Forgetting | undefined {
    return this.search?.forgetting;
  }

  /** The clocks that the watching queries test. The search must keep their values. */
  get watchedClocks(): number[] {
    const tests = [...this.watches.keys()].flatMap(({ asked }) => asked.goal.tests);
    return [...new Set(tests.flatMap(({ clock, minus = clock }) => [clock, minus]))];
  }

  /** From now on `see` is given the zones of this search. */
  begin(search: WatchedSearch): void {
    const { budget } = this;
    this.search = search;
    this.watches.clear();
    for (const later of this.open) {
      if (!this.attemptFor(later, () => this.canFollow(search, later.query))) continue;
      const { tests, needsDeadlock } = later.asked.goal;
      const keepsGoal =
        (search.regions || !needsDeadlock) && tests.every((test) => isAmong(search.asked.goal.tests, test));
      this.watches.set(later, new Watch(later.asked, keepsGoal, budget, true));
    }
    this.watchedLivenessQueries = this.liveness.filter(
      ({ query }) => this.attempt(() => this.canFollow(search, query)) === true,
    );
  }

  /** For `ZoneTask.newListener`. */
  newListener(tree: SearchTree): GraphListener | undefined {
    const { watchedLivenessQueries, budget } = this;
    this.isExhausted = false;
    return (this.livenessWatch =
      watchedLivenessQueries.length > 0 ? new LivenessWatch(watchedLivenessQueries, tree, budget) : undefined);
  }

  see(visit: Visit, shortest: boolean | undefined): void {
    const { budget, watches } = this;
    const livenessWork = this.livenessWatch?.isWatching ? this.livenessWatch.work : 0;
    if (watches.size === 0 && livenessWork === 0) return;
    let watchingWork = livenessWork;
    for (const [later, watch] of watches) {
      const before = budget.workAside;
      const isDismissed = watch.dismisses(visit);
      budget.tickAside(watch.workOfLook(visit));
      const path = isDismissed ? undefined : this.attemptFor(later, () => watch.examine(visit));
      watchingWork += later.work += budget.workAside - before;
      // A search that ignores the query's clock tests may have dropped a shorter run. Its own turn will find that.
      if (path) this.close(later, shortest && watch.isInDoubt ? undefined : () => watch.reachedAlong(path, shortest));
    }
    if (budget.workAside < FREE_WORK || watchingWork <= WATCHING_SHARE * budget.work) return;
    const [costliest] = [...watches.keys()].sort((a, b) => b.work - a.work);
    if (watches.size > 0 && costliest.work > livenessWork) watches.delete(costliest);
    else this.livenessWatch?.giveUp();
  }

  /** The search has seen every state. What follows from that is kept for `settleKnown`. */
  conclude(prove: Finding['prove']): void {
    for (const [later, watch] of this.watches) {
      if (watch.isInDoubt) continue;
      this.open.delete(later);
      this.known.set(later.query, () => watch.conclude(prove));
    }
    this.watches.clear();
    this.isExhausted = true;
  }

  /** Witnesses and proofs take time, so until the present question `isAnswered` they get only the work that is spare. */
  settleKnown(isAnswered: boolean): void {
    for (const [query, find] of this.known) {
      const work = isAnswered ? Infinity : this.spareWork;
      if (work > 0 && this.settle(query, find, work)) this.known.delete(query);
    }
    if (isAnswered && this.isExhausted) unless(NoAnswer, () => this.settleLiveness());
  }

  private settleLiveness(): void {
    for (const asked of this.watchedLivenessQueries)
      if (this.attempt(() => this.livenessWatch?.rulesOutRun(asked)) === true)
        this.settle(asked.query, () => UNREACHABLE, Infinity);
  }

  /** The probes of all the later queries, in rotation. */
  *probes(): Resumable<undefined> {
    const rotation = new Map([...this.open].map((later) => [later, probes(later.asked, this.budget, false)]));
    while (rotation.size > 0) {
      for (const [later, search] of rotation) {
        const step = this.open.has(later) ? this.attemptFor(later, () => search.next()) : search.return(undefined);
        if (!step || step.done) rotation.delete(later);
        if (step?.value) this.close(later, step.value);
        yield;
      }
    }
  }

  /**
   * If the search has run out of budget: the queries that would only repeat it. They have watched it all along without a
   * doubt, and their own search would keep every clock test that it has kept.
   */
  wouldRepeat(): Query[] {
    const { search } = this;
    if (!search || search.regions || !this.isRepresentative()) return [];
    return [...this.watches]
      .filter(
        ([{ asked }, watch]) =>
          !watch.isInDoubt && search.asked.goal.tests.every((test) => isAmong(asked.goal.tests, test)),
      )
      .map(([{ query }]) => query);
  }

  private get spareWork(): number {
    return FREE_WORK + this.budget.work - this.budget.workAside;
  }

  /** A representative stands for its orbit only to a query that is the same on all of it. */
  private canFollow({ scalarsets, forgetting }: WatchedSearch, query: Query): boolean {
    const { machine, budget } = this;
    const isSymmetric = (scalarset: Scalarset): boolean =>
      machine.kind === 'network' && new Automorphisms(machine, [query], budget).keepsQuestions(scalarset);
    return scalarsets.every(isSymmetric) && isSparedBy(forgetting, machine, query, budget);
  }

  /** Does some work for a later query, unless that is too much or meets trouble. */
  private attempt<T>(task: () => T): T | typeof SHARE_SPENT {
    const spare = this.spareWork;
    try {
      return spare < -OVERDRAFT ? SHARE_SPENT : this.budget.aside(Math.max(LEAST_STEP, spare), task);
    } catch (error) {
      if (!isTrouble(error)) throw error;
      return SHARE_SPENT;
    }
  }

  /** If the attempt fails, the query waits for its own turn. */
  private attemptFor<T>(later: LaterQuery, task: () => T): T | undefined {
    const outcome = this.attempt(task);
    if (outcome !== SHARE_SPENT) return outcome;
    this.close(later);
    return undefined;
  }

  private close(later: LaterQuery, find?: () => Finding): void {
    this.watches.delete(later);
    this.open.delete(later);
    if (find && !(this.spareWork > 0 && this.settle(later.query, find, this.spareWork)))
      this.known.set(later.query, find);
  }
}
