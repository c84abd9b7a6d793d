import type { Inquiry, Result } from './result';

/** A query is expected to be true unless it is marked otherwise. Any value will do for a `sup` or `inf` that is not marked. */
export function expectationOf({ question, expected }: Inquiry): string | undefined {
  return expected ?? (question.kind === 'query' && !('measures' in question.property) ? 'true' : undefined);
}

/** The verdict, or the values that stand in its place. */
export function answerText({ verdict, values }: Result): string {
  if (!values) return verdict;
  return (
    values
      .map(({ value, attained }) => `${value}${attained || value === 'infinity' ? '' : ' (not attained)'}`)
      .join(', ') || 'no state meets the condition'
  );
}

export function testOutcome(result: Result): 'passed' | 'failed' | 'unknown' {
  if (result.verdict === 'unknown') return 'unknown';
  const found = result.values?.map(({ value }) => value).join() ?? result.verdict;
  return found === (expectationOf(result) ?? found) ? 'passed' : 'failed';
}

/** Why a question did not pass. */
export const outcomeText = (result: Result): string =>
  result.verdict === 'unknown'
    ? `No answer: ${result.reason}.`
    : `Expected ${expectationOf(result)}, but the answer is ${answerText(result)}.`;
