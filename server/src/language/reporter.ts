import { GrammarUtils, type AstNode, type CstNode, type Reference } from 'langium';
import {
  MOST_ERRORS,
  SEVERITIES,
  changeTo,
  isError,
  quoted,
  type Fix,
  type Problem,
  type ProblemCode,
  type Replacement,
  type Span,
} from '../formats/problem';
import { LIMITS, grouped } from '../util/limits';
import { unsupportedMessage } from './refusals';
import { nearest } from './spelling';
import { tokenIndexAt } from './syntax/dialect';
import type { Syntax } from './syntax/lexer';

const spanOfCst = (node: CstNode | undefined): Span => ({ start: node?.offset ?? 0, end: node?.end ?? 0 });
export const spanOf = (node: AstNode): Span => spanOfCst(node.$cstNode);
export const spanOfReference = (reference: Reference): Span => spanOfCst(reference.$refNode);

export function spanOfProperty(node: AstNode, property: string, index?: number): Span {
  return spanOfCst(GrammarUtils.findNodeForProperty(node.$cstNode, property, index) ?? node.$cstNode);
}

/** Whatever has a place in the text. */
export type Where = AstNode | Reference | Span;

export const spanAt = (where: Where): Span =>
  '$type' in where ? spanOf(where) : '$refText' in where ? spanOfReference(where) : where;

export { unsupportedMessage };

export const insertion = (offset: number, text: string): Replacement => ({ start: offset, end: offset, text });

export const inBrackets = ({ start, end }: Span): Replacement[] => [insertion(start, '('), insertion(end, ')')];

/** Collects the problems of one file while it is turned into models. */
export class Reporter {
  readonly problems: Problem[];
  /** Grows with every error, also one that is not listed. Compare it before and after to learn if a part is sound. */
  errorCount = 0;
  /** The first sentence of each `unsupported`, which names the construct. One warning stands for all its uses. */
  private refusals = new Set<string>();

  constructor(private readonly syntax: Syntax) {
    this.problems = [...syntax.problems];
  }

  /** Returns undefined, which is what a part with an error is lowered to. */
  report(code: ProblemCode, where: Where, message: string, fixes?: readonly Fix[]): undefined {
    const { start, end } = spanAt(where);
    const isError = SEVERITIES[code] === 'error';
    if (code === 'unsupported') {
      const [refusal] = message.split('. ');
      if (this.refusals.has(refusal)) return undefined;
      this.refusals.add(refusal);
    }
    if (isError) this.errorCount++;
    if (isError ? this.errorCount <= MOST_ERRORS : code === 'unsupported' || !this.isFull)
      this.problems.push({ code, start, end, message, fixes });
    return undefined;
  }

  /** Counting from 1, for an offset at which a token begins. */
  lineOf(offset: number): number {
    const { tokens } = this.syntax;
    return tokens[Math.max(0, tokenIndexAt(tokens, offset + 1) - 1)]?.startLine ?? 1;
  }

  /** Marks the part as unsound because of an error that has been reported elsewhere. */
  markInvalid(): undefined {
    this.errorCount++;
    return undefined;
  }

  /** `known` and `declare` are asked only if the name is unknown. */
  resolve<T extends AstNode>(
    reference: Reference<T>,
    what: string,
    known: () => Iterable<string>,
    declare?: () => Fix[],
  ): T | undefined {
    if (reference.ref) return reference.ref;
    const name = reference.$refText;
    // Its declaration may be in a statement that has a syntax error.
    if (this.syntax.skippedNames.has(name) || this.errorCount >= MOST_ERRORS) return this.markInvalid();
    const span = spanOfReference(reference);
    const meant = nearest(name, known());
    const fixes = [...(meant === undefined ? [] : [changeTo(span, meant)]), ...(declare?.() ?? [])];
    const hint = meant === undefined ? '' : ` Did you mean \`${meant}\`?`;
    return this.report('unknown-name', span, `There is no ${what} ${quoted(name)}.${hint}`, fixes);
  }

  /** Whether further warnings are dropped. */
  get isFull(): boolean {
    return this.problems.length >= MOST_ERRORS;
  }

  /** Gives a function that takes back all that is reported from now on. */
  checkpoint(): () => void {
    const [{ length }, { errorCount }, refusals] = [this.problems, this, [...this.refusals]];
    return () => {
      [this.problems.length, this.errorCount, this.refusals] = [length, errorCount, new Set(refusals)];
    };
  }

  /** Makes warnings of the errors that `isMild` picks. */
  soften(isMild: (problem: Problem) => boolean): void {
    this.problems.forEach((problem, index) => {
      if (isError(problem) && isMild(problem)) this.problems[index] = { ...problem, isMild: true };
    });
  }

  add({ code, message, fixes, ...span }: Problem): void {
    this.report(code, span, message, fixes);
  }

  /** Whether an error has been reported within the span. Past the limit on errors, any span may have one. */
  hasErrorIn({ start, end }: Span): boolean {
    return (
      this.errorCount > MOST_ERRORS ||
      this.problems.some((problem) => isError(problem) && start <= problem.start && problem.start < end)
    );
  }

  tooManyDigits(where: Where): undefined {
    return this.report(
      'limit',
      where,
      `This number has more than ${grouped(LIMITS.digits)} digits, which is the limit.`,
    );
  }
}
