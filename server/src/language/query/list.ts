import { expectationIn } from '../../formats/expectation-marks';
import type { Span } from '../../formats/problem';
import { unansweredQuery } from '../../model/question';
import { firstIndex } from '../../util/arithmetic';
import type { Wording } from '../code/wording';
import type { QueryNode } from '../generated/ast';
import type { Reading } from '../reader';
import { spanOf } from '../reporter';
import type { SourceQuery } from '../source';
import { END_OF_TEXT, spanOfToken, tokenIndexAt, type Token } from '../syntax/dialect';
import type { QueryHost } from './host';
import { lowerQuery } from './lower';

/** Where each query stands, also one that could not be parsed. `code` leaves out the words that frame it. */
export function frameSpansOf(tokens: readonly Token[]): (Span & { readonly code: Span })[] {
  return tokens.flatMap((opener, first) => {
    if (opener.type !== '<query>') return [];
    let last = first;
    while (last + 1 < tokens.length && tokens[last].type !== END_OF_TEXT) last++;
    const code = tokens.slice(first + 1, last + 1).filter(({ type }) => type !== 'COMMENT' && type !== END_OF_TEXT);
    const [start, end] = [opener.startOffset, spanOfToken(tokens[last]).end];
    return {
      start,
      end,
      code: { start: code.at(0)?.startOffset ?? start, end: spanOfToken(code.at(-1) ?? tokens[last]).end },
    };
  });
}

/**
 * What the marks expect of each query, given how many `expressions` each asks for. `EXPECT:F` speaks of the query before it.
 * In a file that has one before any query, of the query after it. Of several comments on one query, the last counts.
 */
function expectations(
  tokens: readonly Token[],
  frames: readonly Span[],
  expressions: readonly number[],
): Map<number, string> {
  const comments = tokens.flatMap(({ type, image, startOffset }) =>
    type === 'COMMENT'
      ? { image, nextQuery: firstIndex(frames.length, (index) => frames[index].start > startOffset) }
      : [],
  );
  const marksPrecedeQueries = comments.some(
    ({ image, nextQuery }) => nextQuery === 0 && expectationIn(image, 1) !== undefined,
  );
  const expected = new Map<number, string>();
  for (const { image, nextQuery } of comments) {
    const query = marksPrecedeQueries ? nextQuery : nextQuery - 1;
    const mark = query >= 0 && query < frames.length ? expectationIn(image, expressions[query]) : undefined;
    if (mark !== undefined) expected.set(query, mark);
  }
  return expected;
}

/** What a comment within a query, or right after it, expects of its `expressions`. */
export function expectationAfter(tokens: readonly Token[], query: Span, expressions: number): string | undefined {
  for (let at = tokenIndexAt(tokens, query.start); at < tokens.length; at++) {
    const { type, image, startOffset } = tokens[at];
    const marked = type === 'COMMENT' ? expectationIn(image, expressions) : undefined;
    if (marked !== undefined || (startOffset >= query.end && image !== '')) return marked;
  }
  return undefined;
}

/** Every query of a text. `hostOf` gives the model that one is about, if that is known. */
export function listQueries(
  reading: Reading,
  nodes: readonly QueryNode[],
  hostOf: (node: QueryNode | undefined) => QueryHost | undefined,
  wording: Wording,
): SourceQuery[] {
  const { tokens } = reading.syntax;
  const frames = frameSpansOf(tokens);
  const byStart = new Map(nodes.map((node) => [spanOf(node).start, node]));
  const expressions = frames.map(({ start }) => byStart.get(start)?.measures.length ?? 1);
  const marks = expectations(tokens, frames, expressions);
  return frames.map(({ start, code: span }, index) => {
    const [node, text] = [byStart.get(start), wording.of(span)];
    const host = hostOf(node);
    const lowered = node && host && lowerQuery(node, text, host, reading, wording);
    // Mending such a query would not help, so it gives the model's reason, as the others do.
    const isUnanswered = lowered?.property.kind === 'unanswered' && node?.foreign === undefined;
    const query = isUnanswered && host?.unsupported ? unansweredQuery(text, host.unsupported) : lowered;
    return { name: host?.name ?? '', text, span, query, expected: marks.get(index) };
  });
}
