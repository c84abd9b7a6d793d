import type { Grammar } from 'langium';
import { MOST_ERRORS, type Problem, type Span } from '../../formats/problem';
import { LIMITS } from '../../util/limits';
import { spanOfToken, typoAt, type Dialect, type Token } from './dialect';
import { describeMistake } from './messages';
import { FAILED, Recogniser, TooDeep, type Expectation, type Matcher } from './recogniser';

export interface SyntaxReport<T extends Token> {
  /** A sentence of the grammar. A string stands for a keyword that is not in the text. */
  readonly kept: (T | string)[];
  readonly problems: Problem[];
  /** The stretches of text that were left out. */
  readonly skipped: Span[];
  /** The names that stand in them. */
  readonly skippedNames: Set<string>;
  /** What could follow the last token. */
  readonly next: Expectation[];
}

/** Finds each syntax error and leaves out only the statement that holds it, so that the rest can be parsed and checked. */
export class SyntaxChecker<T extends Token> {
  private readonly recogniser: Recogniser;
  private tokens: readonly T[] = [];
  private report!: SyntaxReport<T>;
  /** Tokens before this one have been kept or skipped. */
  private settled = 0;
  /** While a statement is only being tried, a block counts as matched once it is entered. */
  private probing = false;
  private topStatement: Matcher | undefined;

  constructor(
    grammar: Grammar,
    private readonly dialect: Dialect,
  ) {
    this.recogniser = new Recogniser(grammar, Object.keys(dialect.statements), (...block) => this.block(...block));
  }

  check(tokens: readonly T[]): SyntaxReport<T> {
    const blank = (): SyntaxReport<T> => ({ kept: [], problems: [], skipped: [], skippedNames: new Set(), next: [] });
    [this.tokens, this.report, this.settled, this.probing] = [tokens, blank(), 0, false];
    Object.assign(this.recogniser, { types: tokens.map(({ type }) => type), expected: undefined });
    try {
      this.recogniser.entry(0);
      this.keepUpTo(tokens.length);
      return this.report;
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      const message = `This is nested more than ${LIMITS.nesting} deep, which is the limit.`;
      return { ...blank(), problems: [{ code: 'limit', ...spanOfToken(tokens[error.position]), message }] };
    }
  }

  private keepUpTo(end: number): void {
    while (this.settled < end) this.report.kept.push(this.tokens[this.settled++]);
  }

  private skip(from: number, end: number): void {
    this.keepUpTo(from);
    for (; this.settled < end; this.settled++) this.report.skippedNames.add(this.tokens[this.settled].image);
    const last = spanOfToken(this.tokens[end - 1]);
    this.report.skipped.push({ start: end > from ? this.tokens[from].startOffset : last.end - 1, end: last.end });
  }

  /** How far a statement at `position` gets, and whether it is complete. */
  private probe(statement: Matcher, position: number): { reached: number; complete: boolean } {
    this.probing = true;
    this.recogniser.farthest = position;
    const next = statement(position);
    this.probing = false;
    return {
      reached: Math.max(next, this.recogniser.farthest),
      complete: next !== FAILED && next >= this.recogniser.farthest,
    };
  }

  /** What the statements at `starts` would accept at each position that they reach. */
  private expectations(statement: Matcher, starts: readonly number[]): Map<number, Expectation[]> {
    const expected = (this.recogniser.expected = new Map<number, Expectation[]>());
    for (const start of new Set(starts)) this.probe(statement, start);
    this.recogniser.expected = undefined;
    return expected;
  }

  private startsDeclaration(position: number): boolean {
    return (
      position === this.tokens.length ||
      (this.topStatement !== undefined && this.probe(this.topStatement, position).complete)
    );
  }

  private resumption(statement: Matcher, closer: string | undefined, from: number, refused: number): number {
    const { tokens } = this;
    if (this.report.problems.length >= MOST_ERRORS) return tokens.length;
    for (let position = from; position < tokens.length; position++) {
      const { type, startLine } = tokens[position];
      const startsLine = startLine !== tokens[position - 1].startLine;
      const endsBlock = startsLine || tokens.at(position + 1)?.startColumn === 1;
      if (type === closer && (endsBlock || this.startsDeclaration(position + 1))) return position;
      if (!startsLine && (position <= refused || !/^[a-z]+$/.test(type))) continue;
      const { complete, reached } = this.probe(statement, position);
      // Within a block, a line that begins like a statement gets a message of its own.
      const begins = startsLine && position >= refused && reached > position + (closer || this.isSingleLevel() ? 0 : 1);
      if (complete || begins || (closer && this.startsDeclaration(position))) return position;
    }
    return tokens.length;
  }

  private isSingleLevel(): boolean {
    return Object.keys(this.dialect.statements).length === 1;
  }

  private block(rule: string, statement: Matcher, closer: string | undefined, position: number): number {
    if (this.probing) return position;
    const { tokens, recogniser, report } = this;
    if (!closer) this.topStatement = statement;
    const opening = position - 1;
    for (let previous = position; ;) {
      if (position === tokens.length && report.next.length === 0) {
        report.next.push(...(this.expectations(statement, [previous, position]).get(position) ?? []));
      }
      recogniser.farthest = position;
      if (closer ? tokens.at(position)?.type === closer : position === tokens.length)
        return closer ? position + 1 : position;
      const [keptBefore, settledBefore] = [report.kept.length, this.settled];
      const next = statement(position);
      const refused = recogniser.farthest;
      if (next !== FAILED && next >= refused) {
        [previous, position] = [position, next];
        continue;
      }
      // A block inside a statement that then fails must not leave its tokens behind.
      if (next === FAILED) [report.kept.length, this.settled] = [keptBefore, settledBefore];
      const typo = { tokens, start: position, position: refused, rule };
      if (closer && this.startsDeclaration(position) && !this.dialect.isMisplaced?.(typo)) {
        report.problems.push(typoAt(tokens[opening], `This \`{\` has no \`${closer}\` to close it.`));
        this.skip(position, position);
        report.kept.push(closer);
        return (recogniser.farthest = position);
      }
      const expected = this.expectations(statement, [previous, position]);
      const mistake = { ...typo, expected };
      report.problems.push(describeMistake(mistake, this.dialect));
      if (refused === tokens.length) report.next.push(...(expected.get(refused) ?? []));
      const from = Math.max(next, position + 1);
      const resumed = report.problems.length < MOST_ERRORS ? this.dialect.resume?.(mistake, closer) : undefined;
      const end = resumed === undefined ? this.resumption(statement, closer, from, refused) : Math.max(resumed, from);
      this.skip(Math.max(next, position), end);
      previous = position = end;
    }
  }
}
