import { OutOfBudget, unless, type NoAnswer } from './errors';
import type { Growth } from './growth';

/** How far a search has come. */
export interface Meter {
  /** Stored so far, by all the engines that have had a turn. */
  states: number;
  /** Stored and not yet expanded, where the engine tells. */
  waiting: number;
  /** What the search has met and gone on from. If the budget runs out, this is the reason to give. */
  obstacle?: NoAnswer;
  /** Set by the exhaustive search that was last at work, for the case that it does not finish. */
  census?: () => Omit<Growth, 'statesPerSecond'>;
}

/** The host's say in a search. `poll` and `reserve` stop it by throwing `OutOfBudget` or `Cancelled`. */
export interface Watcher {
  poll(meter: Readonly<Meter>): void;
  reserve(bytes: number): void;
  /** Present if anyone wants to hear what the engines do. */
  readonly log?: (line: string) => void;
}

/** Threads that a search may put to work. */
export interface WorkerPool {
  size(): number;
  /** Starting them is not worth it until a search has done this much work, and has this many states waiting. */
  readonly threshold: { readonly work: number; readonly waiting: number };
  /** Starts one thread on plain data. Calling the result tells it that there is work. */
  startWorker(setup: unknown): () => void;
}

/** What a search may use besides time and memory. No verdict depends on it. */
export interface Means {
  /** With false, processes that are alike are searched as if they were not. */
  readonly symmetry?: boolean;
  readonly pool?: WorkerPool;
  /** A proof will be asked for, so an engine should keep what it needs for one. */
  readonly proof?: boolean;
}

const UNWATCHED: Watcher = { poll: () => undefined, reserve: () => undefined };
const WORK_BETWEEN_POLLS = 1024;
const MILLISECONDS_BETWEEN_MARKS = 1_000;

/** What `within` gives for a task that did not finish in its share. */
export const SHARE_SPENT = Symbol('share spent');

/** Only `within` catches it, so no engine can mistake the end of its turn for a lack of time. */
class ShareSpent extends Error {}

/** What the budgets that `with` makes have in common. */
interface Account {
  readonly seconds: number;
  readonly deadline: number;
  work: number;
  workAside: number;
  nextPoll: number;
  /** The work at which the innermost share ends. */
  shareEnd: number;
  /** The number of states at two recent times, the earlier first. */
  marks: readonly [Mark, Mark];
}

interface Mark {
  readonly time: number;
  readonly states: number;
}

/**
 * Every loop whose length depends on the input calls `tick`. The clock on the wall only ever ends a question. All that is
 * decided on the way goes by the work that has been counted, so a search on one thread is the same on every run.
 */
export class Budget {
  private constructor(
    private readonly account: Account,
    readonly watcher: Watcher,
    readonly meter: Meter,
    readonly means: Means,
  ) {}

  static of(seconds: number, watcher: Watcher = UNWATCHED, means: Means = {}): Budget {
    const start = { time: Date.now(), states: 0 };
    const [deadline, marks] = [start.time + seconds * 1000, [start, start] as const];
    const account = {
      seconds,
      deadline,
      marks,
      work: 0,
      workAside: 0,
      nextPoll: WORK_BETWEEN_POLLS,
      shareEnd: Infinity,
    };
    return new Budget(account, watcher, { states: 0, waiting: 0 }, means);
  }

  /** All that has been counted so far. One unit is about a microsecond. */
  get work(): number {
    return this.account.work;
  }

  /** What has been done in `aside`. */
  get workAside(): number {
    return this.account.workAside;
  }

  /** Counts work that makes no new state. */
  tick(work = 1): void {
    if ((this.account.work += work) >= this.account.nextPoll) this.check();
  }

  /** Throws if the work must stop. */
  check(): void {
    const { account } = this;
    account.nextPoll = account.work + WORK_BETWEEN_POLLS;
    this.watcher.poll(this.meter);
    const time = Date.now();
    if (time > account.marks[1].time + MILLISECONDS_BETWEEN_MARKS)
      account.marks = [account.marks[1], { time, states: this.meter.states }];
    if (time > account.deadline) throw new OutOfBudget(`the time limit of ${account.seconds} s ran out`);
    if (account.work > account.shareEnd) throw new ShareSpent();
  }

  /** For a search that has run out of budget. */
  growth(): Growth {
    const [{ time, states }] = this.account.marks;
    const statesPerSecond = Math.round((1000 * (this.meter.states - states)) / Math.max(1, Date.now() - time));
    return { statesPerSecond, largest: [], ...this.meter.census?.() };
  }

  countStates(states = 1): void {
    this.meter.states += states;
    this.tick(states);
  }

  /** Call before allocating a large block. */
  reserve(bytes: number): void {
    this.watcher.reserve(bytes);
  }

  with(means: Means): Budget {
    return new Budget(this.account, this.watcher, this.meter, { ...this.means, ...means });
  }

  /** Runs `task`, and abandons it after `work` units. Shares nest. */
  within<T>(work: number, task: () => T): T | typeof SHARE_SPENT {
    const { account } = this;
    const outerEnd = account.shareEnd;
    account.shareEnd = Math.min(outerEnd, account.work + work);
    try {
      return task();
    } catch (error) {
      if (error instanceof ShareSpent && account.work <= outerEnd) return SHARE_SPENT;
      throw error;
    } finally {
      account.shareEnd = outerEnd;
    }
  }

  /** As `within`, for work on behalf of another question. It is counted apart, so that no engine's turn is charged for it. */
  aside<T>(work: number, task: () => T): T | typeof SHARE_SPENT {
    const { account } = this;
    const before = account.work;
    try {
      return this.within(work, task);
    } finally {
      account.workAside += account.work - before;
      account.nextPoll -= account.work - before;
      account.work = before;
    }
  }

  /** Counts work that was done on behalf of another question. */
  tickAside(work: number): void {
    this.account.workAside += work;
  }

  /** For what one can do without: undefined if `task` needs more than `work` units, or the budget runs out. */
  attempt<T>(work: number, task: () => T): T | undefined {
    const outcome = unless(OutOfBudget, () => this.within(work, task));
    return outcome === SHARE_SPENT ? undefined : outcome;
  }
}
