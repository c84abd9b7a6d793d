import { isQbfOrGame, type Machine, type Model } from '../model/models';
import { goalOf, keptConditionOf, type Property, type Query, type Question } from '../model/question';
import { Conditions } from '../semantics/conditions';
import { semanticsOf } from '../semantics/machines';
import type { Trace } from '../semantics/runs/walker';
import type { Budget } from '../util/budget';
import { BadWitness, QueryFault } from '../util/errors';
import { ownerOf, type Extreme, type RunWitness, type Witness } from '../witness/witness';
import { ATTAINED, PREFIX, REPLAYED } from './assurance';
import { excludedBy } from './claim';
import type { CheckedRun, CheckedWitness, Evidence, StatedVerdict } from './evidence';
import { checkIntervals } from './intervals';
import { checkGrowth, checkMaximal } from './runs/maximal';
import { checkArrival, replayRun } from './runs/replay';
import { replayStrategy } from './strategies/strategy';

/**
 * Whether the value `scaled / unit` attains the extreme, or approaches it. Constants are integers, so a run that ends
 * with a clock strictly between two integers can end anywhere between them [AD94], and approaches both.
 */
function bearsOut(scaled: bigint, unit: bigint, { value, attained }: Extreme, kind: 'sup' | 'inf'): boolean {
  if (value === 'infinity') return false;
  const short = kind === 'sup' ? value * unit - scaled : scaled - value * unit;
  return attained ? short === 0n : short > 0n && short < unit;
}

/** The run must end in the query's goal or, if the query is about maximal runs, be one that keeps to its condition. */
function checkAgainstQuery(
  conditions: Conditions,
  property: Property,
  witness: RunWitness,
  trace: Trace,
  budget: Budget,
): void {
  const [goal, kept] = [goalOf(property), keptConditionOf(property)];
  if (goal && !conditions.holds(goal, trace.stateAt(trace.length))) {
    const failure = property.kind === 'invariantly' ? 'still holds' : 'does not hold';
    throw new BadWitness(`after step ${trace.length} the query's condition ${failure}`);
  }
  const first = witness.trigger ?? 0n;
  if (kept) checkMaximal(conditions, kept, trace, first, witness.ending, budget);
  if (property.kind === 'leads to' && !conditions.holds(property.condition, trace.stateAt(first)))
    throw new BadWitness(`after step ${first} the left side of \`-->\` does not hold`);
}

/**
 * Replays a run and checks that it answers the question. With no question, or if the run is cut, only its steps are
 * checked.
 */
function checkRun(machine: Machine, question: Question | undefined, witness: RunWitness, budget: Budget): CheckedRun {
  const semantics = semanticsOf(machine, budget);
  const trace = replayRun(semantics, witness.run, budget, witness.start);
  if (witness.cut) return { kind: 'run', witness, trace, assurance: PREFIX };
  if (question?.kind === 'query')
    checkAgainstQuery(new Conditions(machine, question, budget, semantics), question.property, witness, trace, budget);
  else if (question) checkArrival(semantics, trace, question);
  if ((witness.statedLength ?? trace.length) !== trace.length)
    throw new BadWitness(`the run ends at step ${trace.length}, but its length is given as ${witness.statedLength}`);
  return { kind: 'run', witness, trace, assurance: REPLAYED };
}

/**
 * Checks that a strategy wins every play for its owner, or that a run answers the question. The witness must be of a
 * form that `SUPPORT` allows for that question. Throws `BadWitness`.
 */
export function checkWitness(
  model: Model,
  question: Question | undefined,
  witness: Witness,
  budget: Budget,
): CheckedWitness {
  if (witness.kind === 'run' && !isQbfOrGame(model)) return checkRun(model, question, witness, budget);
  if (witness.kind === 'run' || !isQbfOrGame(model)) throw new BadWitness('it is a witness for another kind of model');
  const player = replayStrategy(model, witness, budget);
  return { kind: 'strategy', owner: ownerOf(witness), player, assurance: REPLAYED };
}

/** Checks that each value of a `sup` or `inf` has a run that attains or approaches it. Returns the first run. */
function checkExtremes(
  machine: Machine,
  query: Query,
  { kind, condition, measures }: Extract<Property, { kind: 'sup' | 'inf' }>,
  values: StatedVerdict['values'],
  first: Witness | undefined,
  budget: Budget,
): CheckedRun | undefined {
  if (!values || (values.length !== measures.length && (values.length > 0 || first)))
    throw new BadWitness('it needs one value for each expression');
  const conditions = new Conditions(machine, query, budget);
  const runs = values.map((extreme, index) => {
    const [measure, witness] = [measures[index], index === 0 ? first : extreme.witness];
    if (witness?.kind !== 'run') throw new BadWitness(`the value of \`${measure.text}\` comes without a run`);
    const run = checkRun(machine, query, witness, budget);
    if (extreme.value === 'infinity' && measure.kind === 'clock' && kind === 'sup' && !extreme.attained) {
      checkGrowth(conditions, condition, measure.clock, run.trace, witness.ending, budget);
      return run;
    }
    const last = run.trace.stateAt(run.trace.length);
    const [value, unit] =
      measure.kind === 'clock'
        ? [last.values[measure.clock] + measure.offset * last.unit, last.unit]
        : [conditions.valueOf(measure.term, last), 1n];
    if (witness.ending || !bearsOut(value, unit, extreme, kind))
      throw new BadWitness(`the run does not end with \`${measure.text}\` at or next to ${extreme.value}`);
    return run;
  });
  const isBounded = values.some(({ value }) => value !== 'infinity');
  return runs.length > 0 ? { ...runs[0], assurance: isBounded ? ATTAINED : REPLAYED } : undefined;
}

/** Checks that the runs show exactly the intervals of a `bounds` query. Returns the first run. */
function checkValueRuns(
  machine: Machine,
  query: Query,
  property: Extract<Property, { kind: 'bounds' }>,
  stated: StatedVerdict,
  { witness, furtherRuns = [] }: Evidence,
  budget: Budget,
): CheckedRun | undefined {
  if (witness ? witness.kind !== 'run' : furtherRuns.length > 0)
    throw new BadWitness('its `witness` must be its first run');
  const runs = (witness?.kind === 'run' ? [witness, ...furtherRuns] : []).map((run) =>
    checkRun(machine, query, run, budget),
  );
  checkIntervals(new Conditions(machine, query, budget), property, stated.intervals, runs, budget);
  return runs.length > 0 ? { ...runs[0], assurance: excludedBy(query, stated) ? ATTAINED : REPLAYED } : undefined;
}

/** The run must take the time that is stated to be the least. That no run is faster is not checked. */
function checkDuration(fastest: Extreme, run: CheckedWitness | undefined): void {
  const last = run?.kind === 'run' ? run.trace.stateAt(run.trace.length) : undefined;
  if (!last || !bearsOut(last.time, last.unit, fastest, 'inf'))
    throw new BadWitness(`the run does not take the time ${fastest.value}`);
}

/**
 * Checks a result's own `witness`, the runs of its `values` or `intervals`, and the time of its `fastest`. Returns the checked
 * `witness`, if there is one. The evidence must have passed `checkForms`. Throws `BadWitness`.
 */
export function checkWitnesses(
  model: Model,
  question: Question,
  stated: StatedVerdict,
  evidence: Evidence,
  budget: Budget,
): CheckedWitness | undefined {
  const [{ verdict, values, fastest }, { witness }] = [stated, evidence];
  if (verdict === 'unknown') return witness && checkWitness(model, undefined, witness, budget);
  try {
    if (question.kind === 'query' && 'measures' in question.property && !isQbfOrGame(model))
      return question.property.kind === 'bounds'
        ? checkValueRuns(model, question, question.property, stated, evidence, budget)
        : checkExtremes(model, question, question.property, values, witness, budget);
    const checked = witness && checkWitness(model, question, witness, budget);
    if (fastest) checkDuration(fastest, checked);
    return checked;
  } catch (error) {
    throw error instanceof QueryFault ? new BadWitness(error.message) : error;
  }
}
