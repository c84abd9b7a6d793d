import type { TimedMachine } from '../../model/models';
import type { Budget } from '../../util/budget';
import { lazily } from '../../util/data';
import { ModelFault } from '../../util/errors';
import { searchSemanticsOf } from '../compiled/semantics';
import { finish, type Resumable } from '../engine';
import { ParallelExpansion } from '../parallel/expansion';
import { AbstractionLearner } from './abstraction';
import { ARITHMETICS } from './bound';
import { topologicalOrder } from './orders';
import { StateSteps } from './state-steps';
import { rulesFor } from './step-rules';
import { OldestFirst, RankedWaiting } from './waiting';
import { ZoneGraph } from './zone-graph';
import { ZoneSteps, arithmeticAfter } from './zone-steps';
import type { ZoneOutcome, ZoneTask } from './zone-task';

const NODES_BETWEEN_PAUSES = 256;

/** The search must start again, and forget nothing. */
class NeedsAllValues extends Error {}

/** Sides of diagonals are numbered as they are met, which other threads cannot do alike. */
function inParallel(graph: ZoneGraph, task: ZoneTask, work: number, budget: Budget): ParallelExpansion | undefined {
  const { pool } = budget.means;
  const { learner, arithmetic } = graph.steps.rules.plain;
  const { machine, precision, scalarsets, learned, hasDiagonals, isOutdated } = learner;
  if (!pool?.size() || hasDiagonals || isOutdated || !arithmetic.allocateShared) return undefined;
  if (work < pool.threshold.work || graph.waitingCount < pool.threshold.waiting) return undefined;
  return new ParallelExpansion(
    pool,
    { machine, precision, scalarsets, learned, forgetting: task.forgetting },
    graph,
    budget,
  );
}

/** One search with one abstraction. Between stretches of it, threads may join in. Throws `AbstractionOutdated`. */
function* explore(graph: ZoneGraph, steps: ZoneSteps, task: ZoneTask, budget: Budget): Resumable<ZoneOutcome> {
  const [{ nodeLimit = Infinity }, started] = [task, budget.work];
  let parallel: ParallelExpansion | undefined;
  try {
    if (graph.addStarts()) return 'ended';
    for (; ; yield) {
      if (nodeLimit === Infinity) budget.meter.census = graph.census;
      if (task.isShared) parallel ??= inParallel(graph, task, budget.work - started, budget);
      const outcome = (parallel ?? graph).searchUntil(Math.min(graph.size + NODES_BETWEEN_PAUSES, nodeLimit + 1));
      if (outcome !== 'ended') steps.restartIfDue(graph.expanded, outcome === 'exhausted');
      if (outcome || graph.size > nodeLimit) return outcome ?? 'cut off';
    }
  } catch (error) {
    const path = error instanceof ModelFault && (task.faulted ?? task.forgetting) && graph.pathToFault();
    if (!path) throw error;
    try {
      // A fault that is met with forgotten values would name the wrong ones, and need not be real if they are `meta`.
      if (task.forgetting) steps.throwFaultAlong(path);
    } catch (real) {
      if (real instanceof ModelFault) task.faulted?.(path);
      throw real;
    }
    if (task.forgetting) throw new NeedsAllValues();
    task.faulted?.(path);
    throw error;
  } finally {
    parallel?.stop();
    budget.meter.waiting = 0;
  }
}

/**
 * Visits a zone for each reachable state: one that holds it, or simulates it under the task's precision. It starts again
 * with wider integers where a bound overflows, and with greater clock bounds where it meets a new constant. May throw
 * `ModelFault`.
 */
export function* zoneSearch(machine: TimedMachine, task: ZoneTask, budget: Budget): Resumable<ZoneOutcome> {
  const semantics = task.semantics ?? searchSemanticsOf(machine, budget);
  const learner = new AbstractionLearner(machine, task.precision, task.scalarsets);
  const topological = lazily(() =>
    machine.kind === 'network' && !task.shortest ? topologicalOrder(machine) : undefined,
  );
  for (let index = 0; ;) {
    try {
      const steps = new ZoneSteps(semantics, learner, ARITHMETICS[index], budget);
      const stateSteps = new StateSteps(rulesFor(steps, task.forgetting), budget);
      const order = stateSteps.hasZones && !task.newWaiting ? topological() : undefined;
      const graph = new ZoneGraph(
        stateSteps,
        task,
        task.newWaiting?.() ?? (order ? new RankedWaiting(order) : new OldestFirst()),
        budget,
      );
      const outcome = yield* explore(graph, steps, task, budget);
      if (outcome === 'exhausted' && budget.means.proof) task.exhausted?.((later) => graph.proof(later));
      return outcome;
    } catch (error) {
      if (error instanceof NeedsAllValues) task = { ...task, forgetting: undefined };
      else index = arithmeticAfter(error, index);
    }
  }
}

export const searchZones = (machine: TimedMachine, task: ZoneTask, budget: Budget): ZoneOutcome =>
  finish(zoneSearch(machine, task, budget));
