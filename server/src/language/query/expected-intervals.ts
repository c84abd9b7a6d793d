import type { Span } from '../../formats/problem';
import { tokenIndexAt, type Token } from '../syntax/dialect';

const INTERVAL = String.raw`[[(]\s*-?\d+\s*,\s*(?:-?\d+|infinity)\s*[\])]`;
const INTERVALS = new RegExp(String.raw`^\s*(${INTERVAL}(?:\s*[,;]?\s*${INTERVAL})*)`);

/** What a `bounds` query is expected to give, if the text begins with that. A semicolon parts two expressions. */
export const intervalsAt = (text: string | undefined): string | undefined => INTERVALS.exec(text ?? '')?.[1];

/** The intervals of a mark such as `EXPECT:[1, 3), [7, infinity)`. */
export const markedIntervals = (comment: string): string | undefined => intervalsAt(comment.split('EXPECT:').at(1));

/** The intervals that a comment within a query, or right after it, is marked with. */
export function intervalsAfter(tokens: readonly Token[], query: Span): string | undefined {
  for (let at = tokenIndexAt(tokens, query.start); at < tokens.length; at++) {
    const { type, image, startOffset } = tokens[at];
    const marked = type === 'COMMENT' ? markedIntervals(image) : undefined;
    if (marked !== undefined || (startOffset >= query.end && image !== '')) return marked;
  }
  return undefined;
}
