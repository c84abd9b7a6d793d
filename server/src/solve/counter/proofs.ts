import type { ProgressionProof, RangeProof, RangeWords } from '../../check/counter/range-proof';
import type { Budget } from '../../util/budget';
import { Unsupported } from '../../util/errors';
import type { Finding } from '../engine';

/** What a counter engine finds. The proof is about the problem that the engine was given. */
export interface RangeFinding extends Finding {
  prove?(budget: Budget): RangeProof;
}

export const forwards = (sets: ProgressionProof['sets']): ProgressionProof => ({
  kind: 'progressions',
  backwards: false,
  sets,
});

/** The proof of a finding of `counterEngines` that there is no run. */
export function rangeProofOf({ prove }: Finding, budget: Budget): RangeProof {
  if (!prove) throw new Unsupported('this engine gives no proof');
  return prove(budget) as RangeProof;
}

/** For a check whose message nobody reads. */
export const UNNAMED: RangeWords = { edge: (index) => `step ${index}`, state: (location) => `location ${location}` };
