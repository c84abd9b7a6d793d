import { onOneLine } from '../../formats/tools/uppaal-comments';
import { LIMITS } from '../../util/limits';
import { Tca } from '../generated/ast';
import { END_OF_TEXT, matchEnd, sticky, type Emit } from '../syntax/dialect';
import { CodeScanner } from './scanner';

const COMMENT = sticky(Tca.Terminals.COMMENT);
const QUANTIFIER = /[EA]\s*(?:<\s*>|\[\s*\])|(?:sup|inf|bounds)(?=\s*[{:])/y;

/** The kinds of query that are not answered, each by how it begins or by a word in it. */
const FOREIGN_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(Pr\s*[[(]|Pmax\b)/, 'statistical queries (`Pr`)'],
  [/^simulate\b(?!\s*[-<>=!.&|])/, 'statistical queries (`simulate`)'],
  [/^E\s*\[(\s*[^\]\s][^\]]*[<;]|.*\]\s*\(\s*(min|max)\s*:)/, 'statistical queries (`E[…]`)'],
  [/^(E\s*<>\s*|\{[^}]*\}\s*)?control(_t\*?\s*(\([^)]*\))?)?\s*:|^control\s*\[/, 'strategy queries (`control`)'],
  [/^strategy\s+\w+\s*=|^(save|load)Strategy\b|^(min|max)(E|Pr)\s*[[(]|\sunder\s+\w+\s*$/, 'strategy queries'],
  [/^A\s*\[[^\]]*\s[UW]\s/, 'until queries (`A[p U q]`)'],
  [/^sat\s*:/, 'scenario queries (`sat`)'],
  [/^[EA](<>|\[\])(\*|\+(?!\s*\d))/, 'queries with `+` or `*` after the quantifier'],
];

export function foreignKindOf(query: string): string | undefined {
  const code = onOneLine(query).slice(0, 2_000);
  return FOREIGN_KINDS.find(([pattern]) => pattern.test(code))?.[1];
}

/**
 * Emits the tokens of the query at `start`, but not those that frame it, and gives the end of the last. `isOver` is asked
 * before each token, with the end of the one before.
 */
export function scanQuery(
  text: string,
  start: number,
  emit: Emit,
  isOver: (position: number, previousEnd: number) => boolean,
): number {
  const quantifierEnd = matchEnd(QUANTIFIER, text, start);
  const held: Parameters<Emit>[] =
    quantifierEnd > start ? [[text.slice(start, quantifierEnd).replace(/\s/g, ''), start, quantifierEnd]] : [];
  const scanner = new CodeScanner(text, 'query', (...token) => held.push(token));
  let end = quantifierEnd;
  for (
    let next = scanner.skipGap(end);
    next < text.length && !isOver(next, end) && held.length <= LIMITS.tokens;
    next = scanner.skipGap(end)
  )
    end = scanner.take(next);
  const last = held.findLastIndex(([type]) => type !== 'COMMENT');
  const codeEnd = held[last]?.[2] ?? start;
  const isForeign = foreignKindOf(text.slice(start, codeEnd)) !== undefined;
  const tokens: Parameters<Emit>[] = isForeign ? [['<foreign>', start, codeEnd], ...held.slice(last + 1)] : held;
  for (const token of tokens) emit(...token);
  return end;
}

/** Whether a line ends between two tokens, and no backslash carries it on. */
export const breaksLine = (gap: string): boolean => /[\r\n]/.test(gap.replace(/\\[ \t]*(\r\n?|\n)/g, ''));

/** Each query of a text, in its frame. With `oneALine` false, the whole text is one. Headings such as `== Safety ==` are passed over. */
export function scanQueries(text: string, emit: Emit, oneALine: boolean): void {
  const comments = new CodeScanner(text, 'query', emit);
  for (let start = comments.skipGap(0); start < text.length; start = comments.skipGap(start)) {
    if (matchEnd(COMMENT, text, start) > start) {
      start = comments.take(start);
    } else if (text.startsWith('==', start)) {
      start = matchEnd(/[^\r\n]*/y, text, start);
    } else {
      emit('<query>', start, start);
      start = scanQuery(
        text,
        start,
        emit,
        (position, previousEnd) => oneALine && breaksLine(text.slice(previousEnd, position)),
      );
      emit(END_OF_TEXT, start, start);
    }
  }
}
