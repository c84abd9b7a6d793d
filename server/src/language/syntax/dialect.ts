import type { Fix, Problem, Span } from '../../formats/problem';
import { firstIndex } from '../../util/arithmetic';

/** A token that no rule accepts. The dialect explains it. */
export const STRAY = 'STRAY';

/** Reports a token by the name of its terminal, or by its keyword. `image` stands in for its text, and has its length. */
export type Emit = (type: string, start: number, end: number, image?: string) => void;

/** Ends a label, a query or the text of an XML element. Recovery never reads past one. */
export const END_OF_TEXT = '<end>';

export interface Token {
  readonly type: string;
  readonly image: string;
  readonly startOffset: number;
  readonly startLine: number;
  readonly startColumn: number;
}

export type Retypable = Omit<Token, 'type'> & { type: string };

export const spanOfToken = ({ startOffset, image }: Token): Span => ({
  start: startOffset,
  end: startOffset + image.length,
});

/** The index of the first token that begins at or after an offset. */
export const tokenIndexAt = (tokens: readonly Token[], offset: number): number =>
  firstIndex(tokens.length, (index) => tokens[index].startOffset >= offset);

export function typoAt(token: Token, message: string, fixes?: readonly Fix[]): Problem {
  return { code: 'syntax', ...spanOfToken(token), message, ...(fixes && { fixes }) };
}

/** Where a statement went wrong. */
export interface Typo {
  readonly tokens: readonly Token[];
  /** The first token of the statement, and the token that was refused. */
  readonly start: number;
  readonly position: number;
  /** The rule of the statement that should begin at `start`. */
  readonly rule: string;
}

export interface Habit {
  /** Matches the tokens of the line up to the one that was refused, joined by spaces. */
  readonly pattern: RegExp;
  readonly message: string;
}

/** What a grammar does not say about a language: how to cut its text into tokens, and how to talk about mistakes. */
export interface Dialect {
  /** `report` is for what is wrong around the tokens, as in the XML that holds them. */
  scan(text: string, emit: Emit, report: (problem: Problem) => void): void;
  /** Where reading resumes after a typo, if the starts of lines are no guide. `closer` ends the enclosing block. */
  resume?(typo: Typo, closer: string | undefined): number | undefined;
  /** Changes the types of tokens that only their neighbours can tell. It is not shown the comments. */
  retype?(tokens: readonly Retypable[]): void;
  /** The value of a name or a number, if that is not simply its text. */
  normalise?(image: string): string;
  readonly nameTerminal: string;
  readonly numberTerminal: string;
  readonly commentTerminal: string;
  /** The rules at which reading resumes after a mistake, with what to call them. */
  readonly statements: Readonly<Record<string, string>>;
  /** For each of those rules, the typos that people bring from other languages. */
  readonly habits: Readonly<Partial<Record<string, readonly Habit[]>>>;
  explainStray(text: string): string;
  /** A typo that takes more than a pattern to recognise or to mend. */
  explainTypo?(typo: Typo): Problem | undefined;
  /** Whether a top-level declaration within a block is out of place. Otherwise the block has lost its closer. */
  isMisplaced?(typo: Typo): boolean;
}

/** The end of the match of a sticky pattern at `start`, or `start` if there is none. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

export const sticky = (pattern: RegExp): RegExp => new RegExp(pattern.source, `${pattern.flags}y`);

/** Spaces of every kind, with those that are invisible in pasted text. */
export const SPACES = /[\s\u200b\u2060]+/y;

/** Symbols from papers, and the words that they stand for. */
const SYMBOLS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '∀': 'forall',
    '∃': 'exists',
    '≤': '<=',
    '⩽': '<=',
    '≥': '>=',
    '⩾': '>=',
    '≠': '!=',
    '→': '->',
    '⟶': '->',
    '−>': '->',
    '∧': '&&',
    '∨': '|',
    '¬': '!',
    '–>': '->',
    '–': '-',
    '–=': '-=',
    '−': '-',
    '−=': '-=',
    '×': '*',
    '·': '*',
  }),
);

export const canonical = (symbol: string): string => SYMBOLS.get(symbol) ?? symbol;

export function unexpectedCharacter(text: string): string {
  const code = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  if (text === '\ufffd') return 'This character was lost when the file was decoded; open the file in its own encoding.';
  return /^[!-~]/.test(text)
    ? `\`${text}\` has no meaning here.`
    : `The character ${code} (${text}) has no meaning here.`;
}

/** A name as it is compared: the primes of papers and word processors are `'`, and accents are composed. */
export const normalName = (image: string): string =>
  /^[\w']*$/.test(image) ? image : image.normalize('NFC').replace(/[′’]/g, "'");
