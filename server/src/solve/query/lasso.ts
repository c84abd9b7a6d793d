import { passagesWithin } from '../../check/runs/maximal';
import { passagesOf, regionKeyFor } from '../../check/runs/repetition';
import type { TimedMachine } from '../../model/models';
import type { Predicate } from '../../model/program';
import type { Conditions } from '../../semantics/conditions';
import { unitOf } from '../../semantics/runs/walker';
import { initialState, type Step } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { OutOfBudget } from '../../util/errors';
import { LIMITS } from '../../util/limits';
import { joinedWaits, stepsForLegs, type Leg, type Path } from '../../witness/schedule';
import type { RunWitness } from '../../witness/witness';
import { witnessOf } from '../timed/run';

/** A way to go on for as long as a run can. `loop` is empty unless that is its kind. */
export interface MaximalPath {
  readonly kind: 'loop' | 'endless wait' | 'dead end';
  readonly stem: readonly Leg[];
  readonly loop: readonly Leg[];
}

/**
 * The run that follows `lead` and then a maximal path. A loop of zones need not repeat any delays, so it is unrolled
 * until two of its turns begin in the same region.
 */
export function maximalRun(
  machine: TimedMachine,
  conditions: Conditions,
  kept: Predicate,
  lead: Path,
  path: MaximalPath,
  budget: Budget,
): RunWitness {
  const { semantics } = conditions;
  const scheduled = (parts: readonly (readonly Leg[])[]): Step[][] => {
    const steps = stepsForLegs(semantics, { start: lead.start, legs: parts.flat() }, budget);
    let done = 0;
    return parts.map(({ length }) => steps.slice(done, (done += length)));
  };
  const written = (parts: readonly Step[][]): RunWitness => {
    const joined = parts.map(joinedWaits);
    const [trigger, from] = [BigInt(joined[0].length), BigInt(joined[0].length + joined[1].length)];
    const ending = path.kind === 'loop' ? { kind: path.kind, from } : { kind: path.kind };
    return { ...witnessOf(machine, lead.start, joined), ending, trigger: lead.legs.length > 0 ? trigger : undefined };
  };
  if (path.kind !== 'loop') return written(scheduled([lead.legs, path.stem]));
  for (let count = 1; count * path.loop.length <= LIMITS.witnessItems; count *= 2) {
    const [before, stem, ...turns] = scheduled([
      lead.legs,
      path.stem,
      ...new Array<readonly Leg[]>(count).fill(path.loop),
    ]);
    const opening = [...before, ...stem];
    const start = initialState(semantics, lead.start, unitOf([...opening, ...turns.flat()]));
    const first = passagesOf(semantics, start, opening).at(-1)?.after ?? start;
    const passages = passagesWithin(conditions, kept, first, turns.flat());
    const roughKey = regionKeyFor(semantics, passages, passages.length);
    const latest = new Map([[roughKey(first), 0]]);
    for (let to = 1; to <= count; to++) {
      const { after } = passages[to * path.loop.length - 1];
      const from = latest.get(roughKey(after));
      latest.set(roughKey(after), to);
      if (from === undefined) continue;
      const loop = passages.slice(from * path.loop.length, to * path.loop.length);
      budget.tick(loop.length);
      const keyOf = regionKeyFor(semantics, loop, loop.length);
      if (keyOf(loop[0].before) === keyOf(after))
        return written([before, [...stem, ...turns.slice(0, from).flat()], turns.slice(from, to).flat()]);
    }
  }
  throw new OutOfBudget('a loop was found, but it is too long to write down');
}
