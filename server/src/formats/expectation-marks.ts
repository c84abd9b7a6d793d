// The marks in comments that say what a query should give: `EXPECT:F`, `EXPECT:6, 7` or `EXPECT:[1, 3), [7, infinity)`.

/** `[]`, or a bracket and a number and all that stands up to the closing bracket, so that a mistyped interval fails its test. */
const BRACKETED = String.raw`[[(](?=\s*[-\d\]])(?:(?!\*/)[^\])\r\n])*[\])]?`;
/** How the first interval must begin if a space follows `EXPECT:`. Prose such as `[1] safety` does not. */
const START_AFTER_SPACE = String.raw`\[\s*\]|[[(]\s*-?\d+\s*,`;
/** How each further interval must begin. A remark such as `(2 processes)` does not. */
const START_OF_FURTHER_INTERVAL = String.raw`\[\s*[-\d]|\(\s*-?\d+(?:\s*,|\.\.|\s+inf(?:inity)?\b|[^\])\r\n]*\])`;
const INTERVALS = String.raw`${BRACKETED}(?:[,;\s]*(?=${START_OF_FURTHER_INTERVAL})${BRACKETED})*`;
const VALUE = String.raw`(?:-?\d+|infinity)`;
/** A list may also hold a time and a memory, as in UPPAAL's `10s,F,2MB`. Those are not checked. */
const LIST = String.raw`\S+(?:(?<=,) +(?=${VALUE})\S+)*`;
const MARK = String.raw`EXPECT:(?:(?:\s+(?=${START_AFTER_SPACE}))?(${INTERVALS})|(${LIST}))`;

const VERDICT_SPELLINGS = {
  true: /^(T|TRUE|SAT|SATISFIED|MT|MSAT|MAYBE_TRUE|MAYBE_SATISFIED)\b/i,
  false: /^(F|FALSE|UNSAT|UNSATISFIED|MF|MUNSAT|MAYBE_FALSE|MAYBE_UNSATISFIED)\b/i,
};

const tidyIntervals = (text: string): string => text.trim().replace(/\binf\b/g, 'infinity');

function expectedByList(list: string, expressions: number): string | undefined {
  const items = list.split(/, */);
  const verdicts = items.flatMap(
    (item) => Object.entries(VERDICT_SPELLINGS).find(([, spelling]) => spelling.test(item))?.[0] ?? [],
  );
  const values = items.flatMap((item) => /^(-?\d+|infinity)(?:\.0+)?\b(?!\.\d)/i.exec(item)?.[1].toLowerCase() ?? []);
  return verdicts.at(0) ?? (values.slice(0, Math.max(1, expressions)).join() || undefined);
}

/** What a comment expects of a query that asks for the values of so many `expressions`, which may be none. */
export function expectationIn(comment: string, expressions: number): string | undefined {
  for (const match of comment.matchAll(new RegExp(MARK, 'g'))) {
    const [intervals, list] = [match.at(1), match.at(2)];
    if (intervals !== undefined && expressions > 0) return tidyIntervals(intervals);
    const expected = list && expectedByList(list, expressions);
    if (expected) return expected;
  }
  return undefined;
}

/** What the `value` of an XML `<expect>` says of a `sup`, `inf` or `bounds`. */
export function expectationInValue(value: string): string | undefined {
  if (/^\s*[[(]/.test(value)) return tidyIntervals(value);
  return new RegExp(`^${VALUE}(, *${VALUE})*$`).test(value) ? value.replaceAll(' ', '') : undefined;
}

export const withoutExpectation = (comment: string): string =>
  comment.replace(new RegExp(String.raw`(?<!\s)\s*${MARK}`, 'g'), '').trim();
