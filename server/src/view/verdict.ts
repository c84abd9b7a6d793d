import type { Replayed } from '../chain/replay';
import type { Result } from '../chain/result';
import { questionText } from '../formats/phrases';
import type { Declaration } from '../model/models';
import type { Budget } from '../util/budget';
import type { VerdictSummary } from '../view-protocol';
import { isPositive } from '../witness/witness';
import { isMereClaim, notesOn } from './notes';

/** What a run view shows. */
export interface Subject {
  readonly declarations: readonly Declaration[];
  readonly result: Result;
  /** Takes the verdict's place when the result is not the answer to a question. */
  readonly headline?: { readonly verdict: string; readonly note: string };
}

/** `plays` is the number of rows of a strategy's table. */
export function verdictSummary(
  { result, headline }: Subject,
  replayed: Replayed,
  plays: bigint,
  budget: Budget,
): VerdictSummary {
  const { model } = replayed.levels[replayed.levels.length - 1];
  const isClaim = isMereClaim(result, replayed);
  budget.tick();
  return {
    question: headline ? '' : questionText(model, result.question),
    verdict: headline?.verdict ?? (isClaim ? `unchecked claim: ${result.verdict}` : result.verdict),
    tone: result.verdict === 'unknown' || isClaim ? 'unknown' : isPositive(result.verdict) && !headline ? 'yes' : 'no',
    notes: headline ? [headline.note] : notesOn(result, replayed, plays),
    canSave: !headline && !isClaim && result.verdict !== 'unknown',
  };
}
