import { checkVerdict } from '../../check/check';
import { standingAlone } from '../../check/evidence';
import type { DifferenceProof } from '../../check/zones/scale-proofs';
import type { TimedAutomaton } from '../../model/automata';
import type { TimedMachine } from '../../model/models';
import { forTarget, type Question, type TargetQuestion } from '../../model/question';
import { exactScale, type Scale } from '../../reduce/clock-difference';
import { wholeRun } from '../../reduce/reduction';
import { TimedToCounter } from '../../reduce/timed-to-counter';
import { twoClockForm } from '../../reduce/two-clock-form';
import { runLength } from '../../semantics/runs/run';
import type { Budget } from '../../util/budget';
import { QueryFault, UserError } from '../../util/errors';
import type { RunWitness } from '../../witness/witness';
import { counterEngines } from '../counter/plan';
import { rangeProofOf } from '../counter/proofs';
import type { Finding, Resumable } from '../engine';
import { restarted, turnsOfPlan } from '../scheduler';

function* solveOnScale(
  timed: TimedAutomaton,
  scale: Scale,
  question: TargetQuestion,
  budget: Budget,
): Resumable<Finding & { readonly witness?: RunWitness; readonly steps: bigint }> {
  const reduction = new TimedToCounter(timed, scale);
  const found = yield* turnsOfPlan({ quick: [], thorough: counterEngines(reduction.problem(question)) }, budget);
  const [{ witness }, named] = [found, `clock difference, ${found.engine}`];
  const prove = (later: Budget): DifferenceProof => ({ kind: 'difference', values: rangeProofOf(found, later) });
  if (witness?.kind !== 'run') return { holds: false, engine: named, steps: 0n, prove };
  const run = reduction.runFor(witness.run);
  // The counter run is all the evidence there is if the timed run has to be cut.
  checkVerdict(standingAlone(reduction.model), question, { verdict: 'reachable' }, { witness: wholeRun(run) }, budget);
  const timedWitness = reduction.up(run, question, budget);
  return { holds: true, witness: timedWitness, engine: named, steps: runLength(witness.run) };
}

/** For at most two clocks: the paper's equivalence turns a fast loop beside a slow clock into a counter cycle. */
export function* solveByDifference(
  timed: TimedAutomaton,
  question: TargetQuestion,
  budget: Budget,
): Resumable<Finding | undefined> {
  const scale = exactScale(timed);
  const decided = yield* solveOnScale(timed, scale, question, budget);
  if (!scale.classes || !decided.witness?.cut) return decided;
  // A long run through open intervals needs concrete delays. A path of `n` steps fits a grid of `1 / (n + 2)`.
  for (const unit of [1n, 2n, 4n, decided.steps + 2n]) {
    const onGrid = yield* solveOnScale(timed, { unit, classes: false }, question, budget);
    if (onGrid.holds) return onGrid;
  }
  return undefined;
}

/** For any question about states, where at most two clocks are live at once. */
export function* solveOnTwoClocks(
  machine: TimedMachine,
  question: Question,
  budget: Budget,
): Resumable<Finding | undefined> {
  try {
    const { model, target, up } = yield* restarted(() => twoClockForm(machine, question, budget), budget);
    const finding = yield* solveByDifference(model, forTarget(target), budget);
    if (finding?.witness?.kind !== 'run') return finding;
    return { ...finding, witness: { ...up(finding.witness.run), cut: finding.witness.cut } };
  } catch (error) {
    // The reduction is too large, or meets a fault that the clocks may keep every run away from.
    if (error instanceof UserError || error instanceof QueryFault) return undefined;
    throw error;
  }
}
