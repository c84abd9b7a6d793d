import type { Predicate, Term } from '../model/program';
import type { Measure } from '../model/question';
import type { Conditions } from '../semantics/conditions';
import type { State, Step } from '../semantics/semantics';
import type { Budget } from '../util/budget';
import { lazily, sameData } from '../util/data';
import { BadWitness } from '../util/errors';
import { RegionSet, intervalsText, type RegionRange, type ValueInterval } from '../witness/intervals';
import type { CheckedRun } from './evidence';
import { stepsOf } from './runs/maximal';
import { passagesOf } from './runs/repetition';
import { RetimedRun } from './runs/retimed';

const LONGEST_TEXT = 200;

/** The values that an integer has at the start of a run and after each step, where the condition holds. */
export function valuesAlong(
  conditions: Conditions,
  condition: Predicate,
  term: Term,
  start: State,
  steps: readonly Step[],
): RegionRange[] {
  return [start, ...passagesOf(conditions.semantics, start, steps).map(({ after }) => after)]
    .filter((state) => conditions.holds(condition, state))
    .map((state) => conditions.valueOf(term, state))
    .map((value) => ({ low: value, high: value }));
}

function textOf(intervals: readonly ValueInterval[]): string {
  const text = intervalsText(intervals) || 'no value';
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/**
 * Checks that the runs of a `bounds` query, which have been replayed, together show each value in the intervals and no
 * other. A run shows the values of a clock that its moves allow with any delays. Throws `BadWitness`.
 */
export function checkIntervals(
  conditions: Conditions,
  { condition, measures }: { readonly condition: Predicate; readonly measures: readonly Measure[] },
  stated: readonly (readonly ValueInterval[])[] | undefined,
  runs: readonly CheckedRun[],
  budget: Budget,
): void {
  if (stated?.length !== measures.length) throw new BadWitness('it needs a list of intervals for each expression');
  const shown = measures.map(() => new RegionSet());
  for (const { witness, trace } of runs) {
    const [start, steps] = [trace.stateAt(0n), stepsOf(trace, 0n, budget)];
    const retimed = lazily(() => new RetimedRun(conditions, condition, start, steps, budget));
    measures.forEach((measure, at) => {
      const ranges =
        measure.kind === 'clock'
          ? retimed().regionsOf(measure.clock)
          : valuesAlong(conditions, condition, measure.term, start, steps);
      for (const range of ranges) shown[at].add(range);
    });
    const { ending } = witness;
    if (!ending) continue;
    const isStretch = ending.kind === 'growth' && ending.from < ending.to && ending.to <= trace.length;
    const endless = measures.map((measure) =>
      isStretch && measure.kind === 'clock'
        ? retimed().endlessRegionsOf(measure.clock, Number(ending.from), Number(ending.to))
        : undefined,
    );
    if (!endless.some(Boolean))
      throw new BadWitness('repeating its stretch does not give a clock all values from some point on');
    endless.forEach((range, at) => range && shown[at].add(range));
  }
  measures.forEach((measure, at) => {
    const intervals = shown[at].intervalsOf(measure);
    if (!sameData(intervals, stated[at]))
      throw new BadWitness(
        `for \`${measure.text}\` the runs show ${textOf(intervals)}, and it claims ${textOf(stated[at])}`,
      );
  });
}
