import { ascending, gcd } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { OutOfBudget } from '../../util/errors';
import { LIMITS, grouped } from '../../util/limits';
import { spanning, type Progression } from '../../util/progression';
import type { ProgressionProof, RangeProof } from '../../witness/proof/counter/range-proof';
import type { Run } from '../../witness/run';
import type { Finding } from '../portfolio';

/** What a counter engine finds. The proof is about the problem that the engine was given. */
export interface RangeFinding extends Finding {
  prove?(budget: Budget): RangeProof;
}

export const reachedWith = (run: Run): RangeFinding => ({ holds: true, witness: { kind: 'run', run } });

export const forwards = (sets: ProgressionProof['sets']): ProgressionProof => ({
  kind: 'progressions',
  backwards: false,
  sets,
});

/** The proof of a finding of `counterEngines` that there is no run. */
export function rangeProofOf({ prove }: Finding, budget: Budget): RangeProof {
  if (!prove) throw new OutOfBudget('this engine gives no proof');
  return prove(budget) as RangeProof;
}

export function limitProof(numbers: number): void {
  if (numbers > LIMITS.proofNumbers)
    throw new OutOfBudget(`the proof would have more than ${grouped(LIMITS.proofNumbers)} numbers`);
}

/** Distinct values, as the stretches that they fill of the finest progression through them all. */
export function progressionsOf(values: readonly bigint[]): Progression[] {
  const sorted = values.toSorted(ascending);
  const stride = sorted.reduce((divisor, value) => gcd(value - sorted[0], divisor), 0n);
  const sets: Progression[] = [];
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[last] + stride) last++;
    sets.push(spanning({ low: sorted[first], high: sorted[last] }, stride));
  }
  return sets;
}
