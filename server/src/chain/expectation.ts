import { intervalsText } from '../witness/intervals';
import type { Inquiry, Result } from './result';

const NO_STATE = 'no state meets the condition';

/** Spaces, and commas between intervals, make no difference. */
const tidied = (text: string): string => text.replace(/\s/g, '').replace(/([)\]]),/g, '$1');

/** A query is expected to be true unless it is marked otherwise. Any value will do for a `sup`, `inf` or `bounds` that is not marked. */
export function expectationOf({ question, expected }: Inquiry): string | undefined {
  return expected ?? (question.kind === 'query' && !('measures' in question.property) ? 'true' : undefined);
}

/** The verdict, or the values that stand in its place. */
export function answerText({ verdict, values, intervals }: Result): string {
  if (intervals) return intervals.some(({ length }) => length > 0) ? intervals.map(intervalsText).join('; ') : NO_STATE;
  if (!values) return verdict;
  return (
    values
      .map(({ value, attained }) => `${value}${attained || value === 'infinity' ? '' : ' (not attained)'}`)
      .join(', ') || NO_STATE
  );
}

export function testOutcome(result: Result): 'passed' | 'failed' | 'unknown' {
  if (result.verdict === 'unknown') return 'unknown';
  const text = answerText(result);
  const found = text === NO_STATE ? '[]' : (result.values?.map(({ value }) => value).join() ?? text);
  return tidied(found) === tidied(expectationOf(result) ?? found) ? 'passed' : 'failed';
}

/** Why a question did not pass. */
export const outcomeText = (result: Result): string =>
  result.verdict === 'unknown'
    ? `No answer: ${result.reason}.`
    : `Expected ${expectationOf(result)}, but the answer is ${answerText(result)}.`;
