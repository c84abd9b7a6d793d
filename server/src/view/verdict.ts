import { canBeFastest } from '../chain/answer';
import { answerText, testOutcome } from '../chain/expectation';
import type { Replayed } from '../chain/replay';
import type { Result } from '../chain/result';
import { questionText } from '../formats/phrases';
import { abridged } from '../formats/problem';
import { isQbfOrGame, type Declaration } from '../model/models';
import type { LanguageId } from '../protocol';
import type { Budget } from '../util/budget';
import type { VerdictSummary } from '../view-protocol';
import { isPositive } from '../witness/witness';
import { endingOf } from './ending';
import { isMereClaim, notesOn } from './notes';
import { standingOf } from './standing';

/** What a run view shows. */
export interface Subject {
  readonly declarations: readonly Declaration[];
  readonly result: Result;
  /** The model's file, for reading more expressions against it. */
  readonly source?: {
    readonly language: LanguageId;
    readonly text: string;
    readonly path: string;
    readonly constants?: Readonly<Record<string, string>>;
  };
  /** The result lacks a proof, which is being sought. */
  readonly isProving?: boolean;
  /** Takes the verdict's place when the result is not the answer to a question. */
  readonly headline?: { readonly verdict: string; readonly note: string };
}

/** Where something is expected, the colour says whether it is so. */
function toneOf(result: Result): VerdictSummary['tone'] {
  if (result.question.kind !== 'query' && result.expected === undefined)
    return isPositive(result.verdict) ? 'yes' : 'no';
  return testOutcome(result) === 'passed' ? 'yes' : 'no';
}

/** `plays` is the number of rows of a strategy's table. */
export function verdictSummary(
  { result, headline, isProving }: Subject,
  replayed: Replayed,
  plays: bigint,
  budget: Budget,
): VerdictSummary {
  if (headline) {
    const tone = result.verdict === 'unknown' ? 'unknown' : 'no';
    return { question: '', verdict: headline.verdict, tone, notes: [headline.note], canSave: false };
  }
  const { evidence, levels } = replayed;
  const { model } = levels[levels.length - 1];
  const { question } = result;
  const isClaim = isMereClaim(result, replayed);
  const standing = standingOf(result, replayed.assurance, isProving);
  const isAnswer = !isClaim && result.verdict !== 'unknown';
  const hasEnding =
    result.verdict !== 'unknown' &&
    question.kind === 'query' &&
    evidence?.kind === 'run' &&
    !evidence.witness.cut &&
    !isQbfOrGame(model);
  return {
    question: questionText(model, question),
    verdict: `${isClaim ? 'unchecked claim: ' : ''}${abridged(answerText(result), 200)}`,
    tone: isAnswer ? toneOf(result) : 'unknown',
    standing,
    notes: notesOn(result, replayed, plays, standing),
    ending: hasEnding ? endingOf(model, question, evidence, budget) : undefined,
    fastest: canBeFastest(model, result) ? result.fastest !== undefined : undefined,
    canSave: isAnswer,
  };
}
