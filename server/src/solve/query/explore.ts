import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Scalarset } from '../../model/symmetry';
import type { Budget } from '../../util/budget';
import { sameData } from '../../util/data';
import { OutOfBudget } from '../../util/errors';
import type { Path } from '../../witness/schedule';
import { finish, type Finding, type Resumable } from '../engine';
import { takeTurns, type Task } from '../scheduler';
import { detectScalarsets } from '../symmetry/scalarsets';
import { zoneSearch } from '../timed/zone-search';
import type { Visit, ZoneTask } from '../timed/zone-task';
import { expectsRun, randomWalks, walkShareFor } from '../walks/random-walks';
import { NODES_IN_DOUBT } from './goal';
import { PROBE_WEIGHT, probes } from './probes';
import type { FailedSearch, SharedSearch } from './shared-search';
import { Slicing } from './slicing';
import { Watch, stateQuestion, type StateQuestion } from './watch';

/** Until it has found a permutation, detecting symmetry gets this much work, beside the exhaustive search's 1. */
const SYMMETRY_WEIGHT = 1 / 12;
/** About what one of its steps costs. */
const SYMMETRY_WORK_PER_EDGE = 40;
/** The probes of all the later queries get at most as much work as those of this many would alone. */
const MOST_PROBED = 4;

/** What has been detected so far. */
interface Symmetry {
  scalarsets: readonly Scalarset[];
  /** The model has no more symmetry than this, whatever the question. */
  isAll: boolean;
}

/**
 * The search that sees every state. The coarse abstraction comes first: its zones are exact, so a deadlock in one is real.
 * Only if it leaves doubt are regions kept. It also starts again when it is given a symmetry.
 */
function* exhaustiveSearch(
  asked: StateQuestion,
  task: Pick<ZoneTask, 'nodeLimit' | 'shortest' | 'isShared'>,
  symmetry: Pick<Symmetry, 'scalarsets'>,
  shared: SharedSearch | undefined,
  budget: Budget,
): Resumable<Finding | undefined> {
  const { machine, semantics, goal } = asked;
  const slicing = new Slicing(asked, shared?.waitingQueries ?? [], task.shortest === true, budget);
  for (let regions = false; ;) {
    const [{ scalarsets }, { forgetting }] = [symmetry, slicing];
    const watch = new Watch(asked, regions || !goal.needsDeadlock, budget);
    let path: Path | undefined;
    let prove: Finding['prove'];
    let visits = 0;
    const isOutdated = (): boolean => symmetry.scalarsets !== scalarsets || slicing.forgetting !== forgetting;
    const visit = (seen: Visit): boolean => {
      path = watch.see(seen);
      shared?.see(seen, task.shortest);
      slicing.see(seen);
      return path !== undefined || watch.isHopeless || isOutdated() || (++visits > NODES_IN_DOUBT && watch.isInDoubt);
    };
    const exhausted: ZoneTask['exhausted'] = (proving) => (prove = proving);
    const newListener: ZoneTask['newListener'] = (tree) => shared?.newListener(tree);
    shared?.begin({ asked, regions, scalarsets, forgetting });
    const precision = { regions, everywhere: goal.tests, tracked: shared?.watchedClocks };
    const outcome = yield* zoneSearch(
      machine,
      { ...task, semantics, precision, scalarsets, forgetting, visit, exhausted, newListener },
      budget,
    );
    if (path) return watch.reachedAlong(path, task.shortest);
    if (outcome === 'cut off') return undefined;
    if (watch.isHopeless || (outcome === 'exhausted' && !watch.isInDoubt)) watch.throwAnyFault();
    if (outcome === 'exhausted') {
      shared?.conclude(prove);
      if (!watch.isInDoubt) return watch.conclude(prove);
      shared?.settleKnown(false);
    }
    regions ||= !isOutdated();
  }
}

/** Breadth-first, so that a run is a shortest one. Undefined if it needs more than `nodeLimit` nodes. */
export function exploreShortest(
  machine: TimedMachine,
  question: Question,
  nodeLimit: number,
  budget: Budget,
  shared?: SharedSearch,
): Finding | undefined {
  const asked = stateQuestion(machine, question, budget);
  return finish(exhaustiveSearch(asked, { nodeLimit, shortest: true }, { scalarsets: [] }, shared, budget));
}

/** `onFirst` hears that there is a permutation, which may be long before all are known. */
function* scalarsetsFor(
  network: Network,
  questions: readonly Question[],
  budget: Budget,
  onFirst?: () => void,
): Resumable<Scalarset[]> {
  for (const detection = detectScalarsets(network, questions, budget); ; yield) {
    const step = detection.next();
    if (step.done) return step.value;
    if (step.value) onFirst?.();
  }
}

function* detectSymmetry(
  network: Network,
  question: Question,
  symmetry: Symmetry,
  shared: SharedSearch | undefined,
  hurry: (isUrgent: boolean) => void,
  budget: Budget,
): Resumable<undefined> {
  const found = yield* scalarsetsFor(network, [question], budget, () => hurry(true));
  hurry(false);
  if (found.length > 0) symmetry.scalarsets = found;
  yield;
  if (shared?.openCount) symmetry.isAll = sameData(found, yield* scalarsetsFor(network, [], budget));
}

function* probeFor(asked: StateQuestion, budget: Budget): Resumable<Finding | undefined> {
  return (yield* probes(asked, budget))?.();
}

/** The tasks that can only find a run. */
function runSeekers(asked: StateQuestion, hasWalks: boolean, budget: Budget): Task<Finding>[] {
  const walks = { name: 'random walks', ...walkShareFor(asked.question), turns: randomWalks(asked, budget) };
  return [{ name: 'probes', weight: PROBE_WEIGHT, turns: probeFor(asked, budget) }, ...(hasWalks ? [walks] : [])];
}

/** With an exhaustive search known to be in vain, the other tasks get what they would have got beside it. */
function seekRunOnly(asked: StateQuestion, { reason, work, states }: FailedSearch, budget: Budget): Finding {
  const tasks = runSeekers(asked, true, budget);
  const share = tasks.reduce((total, { weight }) => total + weight, 0);
  const found = budget.attempt(work * share, () => finish(takeTurns(tasks, budget)));
  if (found) return found;
  budget.meter.states += states;
  throw new OutOfBudget(reason);
}

/**
 * Answers a target, labels, `E<>`, `A[]` or the extremes of integers by zones. Probes, walks and the detection of symmetry take
 * turns with the exhaustive search, which alone may say that there is no run. `isLikeliest` says that no other engine
 * comes before it.
 */
export function* exploreStates(
  machine: TimedMachine,
  question: Question,
  budget: Budget,
  shared?: SharedSearch,
  isLikeliest = true,
): Resumable<Finding | undefined> {
  const asked = stateQuestion(machine, question, budget);
  if (shared?.failed) return seekRunOnly(asked, shared.failed, budget);
  const seeksSymmetry = machine.kind === 'network' && budget.means.symmetry !== false;
  const symmetry: Symmetry = { scalarsets: [], isAll: !seeksSymmetry };
  const search: Task<Finding> = {
    name: 'exhaustive search',
    weight: 1,
    turns: exhaustiveSearch(asked, { isShared: true }, symmetry, shared, budget),
  };
  const tasks: Task<Finding>[] = [
    ...runSeekers(asked, !expectsRun(question), budget).map((task) => ({ ...task, isAuxiliary: true })),
    search,
  ];
  if (seeksSymmetry) {
    // Once a permutation is known, the search will start again, and until then its work is wasted.
    const hurry = (isUrgent: boolean): void => {
      [detection.weight, search.weight] = isUrgent ? [1, SYMMETRY_WEIGHT] : [SYMMETRY_WEIGHT, 1];
    };
    const detection: Task<Finding> = {
      name: 'symmetry detection',
      weight: SYMMETRY_WEIGHT,
      turns: detectSymmetry(machine, question, symmetry, shared, hurry, budget),
      handicap: SYMMETRY_WORK_PER_EDGE * machine.edges.length,
      isAuxiliary: true,
    };
    tasks.push(detection);
  }
  if (shared?.openCount) {
    const weight = PROBE_WEIGHT * Math.min(shared.openCount, MOST_PROBED);
    tasks.push({ name: 'probes for later queries', weight, turns: shared.probes(), isAuxiliary: true, isAside: true });
    shared.isRepresentative = () => isLikeliest && symmetry.isAll;
  }
  return yield* takeTurns(tasks, budget);
}
