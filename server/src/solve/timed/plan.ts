import type { TimedAutomaton } from '../../model/automata';
import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import { forTarget, type LabelsQuestion, type Question, type TargetQuestion } from '../../model/question';
import { exactScale, type Scale } from '../../reduce/clock-difference';
import { flatten, type Flattening } from '../../reduce/flatten';
import { TimedToCounter } from '../../reduce/timed-to-counter';
import { semanticsOf } from '../../semantics/machines';
import type { Budget } from '../../util/budget';
import { Refusal } from '../../util/errors';
import { runLength } from '../../witness/run';
import type { Path } from '../../witness/schedule';
import type { RunWitness } from '../../witness/witness';
import { counterEngines } from '../counter/plan';
import { UNREACHABLE, runPlan, type Engine, type Finding, type Plan } from '../portfolio';
import { searchWithDives } from './dives';
import { runAlong } from './run';
import type { Visit, ZoneTask } from './zone-graph';

export const QUICK_NODE_LIMIT = 2_000;

export function solveByZones(
  machine: TimedAutomaton | Network,
  task: ZoneTask & { question: Question },
  budget: Budget,
): Finding | undefined {
  const semantics = semanticsOf(machine, budget);
  let path: Path | undefined;
  const visit = ({ control, meets, pathTo }: Visit): boolean => {
    const goal = meets(semantics.goal(control, task.question));
    return (path = goal && pathTo(goal)) !== undefined;
  };
  let prove: Finding['prove'];
  const exhausted: ZoneTask['exhausted'] = (own) => (prove = own);
  const outcome = searchWithDives(machine, { ...task, semantics, visit, exhausted }, () => [task.question], budget);
  if (path) return { holds: true, witness: runAlong(machine, path, budget), shortest: task.shortest };
  return outcome === 'exhausted' ? { ...UNREACHABLE, prove } : undefined;
}

function solveOnScale(
  timed: TimedAutomaton,
  scale: Scale,
  question: TargetQuestion,
  budget: Budget,
): Finding & { readonly witness?: RunWitness; readonly steps: bigint } {
  const arrow = new TimedToCounter(timed, scale);
  const { witness, engine } = runPlan({ quick: [], thorough: counterEngines(arrow.problem(question)) }, budget, 'only');
  const named = `clock difference, ${engine}`;
  if (witness?.kind !== 'run') return { holds: false, engine: named, steps: 0n };
  const timedWitness = arrow.upFromProblem(witness.run, question, budget);
  return { holds: true, witness: timedWitness, engine: named, steps: runLength(witness.run) };
}

/** For at most two clocks: the paper's equivalence turns a fast loop beside a slow clock into a counter cycle. */
export function solveByDifference(
  timed: TimedAutomaton,
  question: TargetQuestion,
  budget: Budget,
): Finding | undefined {
  const scale = exactScale(timed);
  const decided = solveOnScale(timed, scale, question, budget);
  if (!scale.classes || !decided.witness?.cut) return decided;
  // A long run through open intervals needs concrete delays. A path of `n` steps fits a grid of `1 / (n + 2)`.
  for (const unit of [1n, 2n, 4n, decided.steps + 2n]) {
    const onGrid = solveOnScale(timed, { unit, classes: false }, question, budget);
    if (onGrid.holds) return onGrid;
  }
  return undefined;
}

export function solveFlattened({ model, droppedFaults, up }: Flattening, budget: Budget): Finding | undefined {
  const finding = droppedFaults ? undefined : solveByDifference(model, forTarget(0), budget);
  if (finding?.witness?.kind !== 'run') return finding;
  return { ...finding, witness: { ...up(finding.witness.run), cut: finding.witness.cut } };
}

/** Zones, raced against the reduction to a counter if there are at most two clocks. */
export function zonesAndDifference(
  machine: TimedMachine,
  byZones: (task: Pick<ZoneTask, 'nodeLimit' | 'shortest'>, budget: Budget) => Finding | undefined,
  byDifference: Engine['run'],
): Plan {
  const zones = (task: ZoneTask): Engine => ({ name: 'zones', run: (budget) => byZones(task, budget) });
  const difference: Engine = {
    name: 'clock difference',
    run(budget) {
      try {
        return byDifference(budget);
      } catch (error) {
        // The reduction's result would be too large, which leaves the question to the zones.
        if (error instanceof Refusal) return undefined;
        throw error;
      }
    },
  };
  const quick = [zones({ nodeLimit: QUICK_NODE_LIMIT, shortest: true })];
  if (machine.clocks.length > 2) return { quick, thorough: [zones({})] };
  return { quick, thorough: machine.kind === 'timed' ? [difference, zones({})] : [zones({}), difference] };
}

export function timedPlan(machine: TimedMachine, question: TargetQuestion | LabelsQuestion): Plan {
  return zonesAndDifference(
    machine,
    (task, budget) => solveByZones(machine, { ...task, question }, budget),
    (budget) => {
      if (machine.kind === 'timed')
        return question.kind === 'target' ? solveByDifference(machine, question, budget) : undefined;
      return question.kind === 'labels'
        ? solveFlattened(flatten(machine, [question.labels], budget), budget)
        : undefined;
    },
  );
}
