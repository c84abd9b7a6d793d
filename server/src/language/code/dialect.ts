import type { Problem } from '../../formats/problem';
import {
  END_OF_TEXT,
  normalName,
  typoAt,
  unexpectedCharacter,
  type Dialect,
  type Habit,
  type Typo,
} from '../syntax/dialect';

/** After a typo in a query or in the label of an XML element, reading resumes where its text ends. */
export function resumeAtEndOfText({ tokens, start }: Typo): number {
  let position = start;
  while (position < tokens.length && tokens[position].type !== END_OF_TEXT) position++;
  return Math.min(position + 1, tokens.length);
}

/** As in C: after the `;` or the block that ends the statement, or at a line that a missing `;` ran into. */
function resumeAfterStatement({ tokens, start, position: refused }: Typo, closer: string | undefined): number {
  let [braces, brackets] = [0, 0];
  for (let position = start; position < tokens.length; position++) {
    const { type, startLine } = tokens[position];
    const startsLine = startLine !== tokens[position - 1]?.startLine;
    if (type === END_OF_TEXT || (type === '}' && braces === 0 && closer === '}')) return position;
    if (startsLine && position === refused && position > start && braces === 0 && brackets === 0 && type !== '{')
      return position;
    if (startsLine && position > refused) brackets = 0;
    if (type === '(' || type === ')') brackets = Math.max(0, brackets + (type === '(' ? 1 : -1));
    if (type === '{' || type === '}') braces = Math.max(0, braces + (type === '{' ? 1 : -1));
    if (position < refused || braces > 0) continue;
    const next = tokens.at(position + 1);
    if (type === ';' && brackets === 0) return position + 1;
    if (type === '}' && (next?.type === ',' || next?.type === ';')) return position + 2;
    if (type === '}' && next?.startLine !== startLine && next?.type !== 'else') return position + 1;
  }
  return tokens.length;
}

const FRAMED_STARTS = new Set(['<query>', '<parameter>']);

export const QUERY_STATEMENT = 'a query such as `E<> P.done` or `A[] not deadlock`';
const NEEDS_QUANTIFIER =
  'A query begins with `E<>`, `A[]`, `E[]`, `A<>`, `sup`, `inf` or `bounds`, or has the form `p --> q`.';

export function explainQueryTypo({ tokens, start, position }: Typo): Problem | undefined {
  if (tokens[start]?.type !== '<query>') return undefined;
  const query = tokens.slice(start + 1, position + 1);
  const quantifiers = query.filter(({ type }) => /^([EA](<>|\[\])|sup|inf|bounds|-->)$/.test(type));
  const nested = query.findIndex(
    ({ image }, index) => index > 0 && /^[EA]$/.test(image) && ['<', '['].includes(query[index + 1]?.type),
  );
  if (quantifiers.length > 0 && nested >= 0)
    return typoAt(query[nested], 'Queries do not nest. For `A[] (p imply A<> q)`, write `p --> q`.');
  const isWhole =
    query.at(-1)?.type === END_OF_TEXT &&
    ['ID', 'NUMBER', ')', ']', 'true', 'false', 'deadlock'].includes(query.at(-2)?.type ?? '');
  if (quantifiers.length === 0 && (isWhole || query.length <= 2))
    return typoAt(query[0]?.image ? query[0] : tokens[start], NEEDS_QUANTIFIER);
  return undefined;
}

const CODE_HABITS: readonly Habit[] = [
  {
    pattern: /for \( (int|bool)$/,
    message: 'A loop cannot declare its variable. Declare it at the top of the block, or write `for (i : int[0,9])`.',
  },
  {
    pattern: /(^| )(switch \(.*\) \{|enum \S+ \{|enum \{)$/,
    message: 'UPPAAL has no `switch` and no `enum`. Use `if`, and constants.',
  },
];

export const ARROW_IN_QUERY = 'A query has no `->`. Write `imply`, or `-->` for "leads to".';

const STRAY_HINTS: Readonly<Record<string, string>> = {
  '/*': 'This comment has no `*/` to close it.',
  '#': 'A comment begins with `//`, and a constant is declared by `const int`.',
  '->': ARROW_IN_QUERY,
  '~': 'UPPAAL has no `~`. Write `-1 - x`.',
};

/** The dialect of a grammar that is built from UPPAAL's code. */
export function codeDialect(scan: Dialect['scan'], statements: Dialect['statements']): Dialect {
  return {
    scan,
    statements,
    nameTerminal: 'ID',
    numberTerminal: 'NUMBER',
    commentTerminal: 'COMMENT',
    normalise: (image) => normalName(image.trimEnd()),
    habits: Object.fromEntries(Object.keys(statements).map((rule) => [rule, CODE_HABITS])),
    explainStray: (text) => STRAY_HINTS[text] ?? unexpectedCharacter(text),
    explainTypo: explainQueryTypo,
    resume: (typo, closer) =>
      typo.rule === 'XmlLabel' || FRAMED_STARTS.has(typo.tokens[typo.start]?.type)
        ? resumeAtEndOfText(typo)
        : resumeAfterStatement(typo, closer),
  };
}
