import { SHARE_SPENT, type Budget } from '../util/budget';
import { NoAnswer, Unsupported } from '../util/errors';
import { grouped } from '../util/limits';
import { finish, type Engine, type Finding, type Plan, type Resumable } from './engine';

/** One of several ways to the same answer. */
export interface Task<T> {
  readonly name: string;
  /** Its share of the work, relative to the others'. It is read before each turn. */
  weight: number;
  /** A turn lasts until it yields. It returns the answer, or undefined to give up. */
  readonly turns: Resumable<T | undefined>;
  /** It only serves the others, and ends with the last of them. */
  readonly isAuxiliary?: boolean;
  /** Work that is counted against it from the start, so that its first turn comes later. */
  readonly handicap?: number;
  /** It works for other questions, so its turns are measured by `budget.workAside`. */
  readonly isAside?: boolean;
}

interface Entry<T> {
  readonly task: Task<T>;
  work: number;
  milliseconds: number;
}

/**
 * Gives each turn to the task that has done the least work for its weight, or the earliest of those, until one answers.
 * It is the only place where work is shared out, and can be a task itself.
 *
 * Returns undefined if all give up. If any of them did so by throwing `NoAnswer`, the last of those is thrown instead.
 */
export function* takeTurns<T>(tasks: readonly Task<T>[], budget: Budget): Resumable<T | undefined> {
  const waiting = new Set(tasks.map((task): Entry<T> => ({ task, work: 0, milliseconds: 0 })));
  const usage = ({ task, work }: Entry<T>): number => (work + (task.handicap ?? 0)) / task.weight;
  const retire = (entry: Entry<T>, outcome: string): void => {
    const { task, work, milliseconds } = entry;
    waiting.delete(entry);
    task.turns.return(undefined);
    if (milliseconds > 0)
      budget.watcher.log?.(
        `${task.name}: ${outcome}, after ${grouped(Math.round(work))} units of work in ${milliseconds.toFixed(0)} ms`,
      );
  };
  let failure: NoAnswer | undefined;
  try {
    while ([...waiting].some(({ task }) => !task.isAuxiliary)) {
      const entry = [...waiting].reduce((least, other) => (usage(other) < usage(least) ? other : least));
      const counted = (): number => (entry.task.isAside ? budget.workAside : budget.work);
      const [before, started] = [counted(), performance.now()];
      let turn: IteratorResult<void, T | undefined> | NoAnswer;
      try {
        turn = entry.task.turns.next();
      } catch (error) {
        if (!(error instanceof NoAnswer)) throw error;
        turn = failure = error;
      } finally {
        entry.work += Math.max(1, counted() - before);
        entry.milliseconds += performance.now() - started;
      }
      if (turn instanceof NoAnswer) retire(entry, `gave up, as ${turn.message}`);
      else if (turn.done) retire(entry, turn.value === undefined ? 'ended with no answer' : 'answered');
      if (!(turn instanceof NoAnswer) && turn.done && turn.value !== undefined) return turn.value;
      if (turn === failure) budget.check();
      yield;
    }
  } finally {
    for (const entry of waiting) retire(entry, 'was stopped');
  }
  if (failure) throw failure;
  return undefined;
}

/** The work of a turn. An engine that starts afresh gets `GROWTH` times as much in each later one. */
const [TURN, GROWTH] = [40_000, 4];
/**
 * A short first turn. It is for an engine that a second thread can take over, where it costs less than starting that
 * thread, and for a step within an engine, which may itself be on trial.
 */
const TRIAL = 5_000;

/** How a question is divided between two threads. The first keeps to the likeliest engine, and the second has the rest. */
export interface ThreadRole {
  readonly isSecond?: boolean;
  /** On the first thread, if there is one to spare: starts the second. */
  startSecond?(): void;
}

export type NamedFinding = Finding & { readonly engine: string };

function* resumed(
  search: Resumable<Finding | undefined>,
  firstTurn: number,
  budget: Budget,
): Resumable<Finding | undefined> {
  try {
    for (let turnEnd = budget.work + firstTurn; ;) {
      const step = search.next();
      if (step.done) return step.value;
      if (budget.work < turnEnd) continue;
      yield;
      turnEnd = budget.work + TURN;
    }
  } finally {
    search.return(undefined);
  }
}

/** Starts `task` afresh in each turn, with the share of work for that turn, until one is enough. */
export function* restarted<T>(
  task: () => T,
  budget: Budget,
  shareOf = (turn: number): number => TRIAL * GROWTH ** turn,
): Resumable<T> {
  for (let turn = 0; ; turn++) {
    const outcome = budget.within(shareOf(turn), task);
    if (outcome !== SHARE_SPENT) return outcome;
    yield;
  }
}

/** Runs a plan's engines until one answers. Throws `NoAnswer` if none does. */
export const runPlan = (plan: Plan, budget: Budget, role: ThreadRole = {}): NamedFinding =>
  finish(turnsOfPlan(plan, budget, role));

/**
 * The same, with a pause after each turn. A plan that is part of another plan's engine has no `role`. In such a plan,
 * even the last engine left must pause, since the outer plan's engines are waiting. They wait for a whole turn, and catch up after.
 */
export function* turnsOfPlan({ quick, thorough }: Plan, budget: Budget, role?: ThreadRole): Resumable<NamedFinding> {
  const engines = role?.isSecond ? thorough.slice(1) : [...quick, ...thorough];
  const unfinished = new Set(engines);
  const untried = new Set(engines);
  let sole: Engine | undefined;

  /** Once each engine has had a turn, this thread keeps to the likeliest, if there is another thread for the rest. */
  function divideIfDue(): void {
    if (sole || !role?.startSecond || untried.size > 0 || !unfinished.has(thorough[0]) || unfinished.size === 1) return;
    [sole, tasks[quick.length].weight] = [thorough[0], Infinity];
    role.startSecond();
  }

  function* turnsOf(engine: Engine): Resumable<NamedFinding | undefined> {
    const isAlone = (): boolean =>
      quick.includes(engine) ||
      engine === sole ||
      (!!role && [...unfinished].every((other) => other === engine || other.isAuxiliary));
    const firstTurn = role?.startSecond && engine !== thorough[0] ? TRIAL : TURN;
    const shareOf = (turn: number): number =>
      isAlone() ? Infinity : turn === 0 ? firstTurn : TURN * GROWTH ** turn * (engine.weight ?? 1);
    const search = engine.resume
      ? resumed(engine.resume(budget), firstTurn, budget)
      : restarted(() => engine.run(budget), budget, shareOf);
    try {
      for (untried.delete(engine); ;) {
        const step = search.next();
        if (step.done) return step.value && { engine: engine.name, ...step.value };
        divideIfDue();
        yield;
        divideIfDue();
      }
    } finally {
      unfinished.delete(engine);
      search.return(undefined);
    }
  }

  const tasks = engines.map((engine): Task<NamedFinding> => ({
    name: engine.name,
    weight: engine.weight ?? 1,
    handicap: role?.isSecond ? 0 : engine.handicap,
    isAuxiliary: engine.isAuxiliary && !role?.isSecond,
    turns: turnsOf(engine),
  }));
  const finding = yield* takeTurns(tasks, budget);
  if (!finding) throw new Unsupported('no method applies to this model');
  return finding;
}
