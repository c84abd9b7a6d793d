import type { Evidence, SourceEvidence, StatedVerdict } from '../check/evidence';
import type { Query, Question } from '../model/question';
import { InternalError, UserError, classified } from '../util/errors';
import type { Growth } from '../util/growth';

/** A question about the declaration of that name. */
export interface Inquiry {
  readonly name: string;
  readonly question: Question;
  /** The verdict or the value that the question is marked with. */
  readonly expected?: string;
}

export interface Result extends Inquiry, StatedVerdict, Evidence {
  readonly engine: string;
  /** The values that replaced those of the model's own constants. */
  readonly constants?: Readonly<Record<string, string>>;
  /** No run to the target has fewer transitions. */
  readonly shortest?: boolean;
  /** Why there is no proof, though one was asked for and the verdict needs it. */
  readonly unproved?: string;
  /** How many states were stored on the way to it. */
  readonly states?: number;
  /** If time or memory ran out: what was growing. */
  readonly growth?: Growth;
  /** Why the verdict is `unknown`, or why the least time is missing. */
  readonly reason?: string;
  /** Present if the reason is an internal error: where that happened. It is never saved. */
  readonly stack?: string;
  /** The declaration has a `from` link that does not hold, or that rests on bounds that are not proved. */
  readonly unlinked?: boolean;
  /** For a formula: the names of its variables, in the order in which its witness numbers them. */
  readonly variables?: readonly string[];
  /** Present if the question was answered further up its chain, with the witness found there. */
  readonly source?: SourceEvidence & { readonly variables?: readonly string[] };
  /** Its proof was checked as it was made, so showing it need not check again. No file can say this. */
  readonly isProofChecked?: boolean;
  /** It was read from a file, so whatever replay does not check is a mere claim. */
  readonly claimed?: boolean;
}

export const withoutProof = ({ source, ...result }: Result): Result => ({
  ...result,
  proof: undefined,
  isProofChecked: undefined,
  source: source && { ...source, proof: undefined, refutation: undefined, bounds: undefined },
});

export const queriesOf = (inquiries: readonly Inquiry[]): Query[] =>
  inquiries.flatMap(({ question }) => (question.kind === 'query' ? question : []));

export function unknownResult({ name, question }: Inquiry, reason: string): Result {
  return { name, question, verdict: 'unknown', engine: 'none', reason };
}

/** The `unknown` that stands for an error. An error of the user's is thrown on, since it concerns more than one question. */
export function unansweredBy(inquiry: Inquiry, thrown: unknown): Result {
  const error = classified(thrown);
  if (error instanceof UserError) throw error;
  return { ...unknownResult(inquiry, error.message), stack: error instanceof InternalError ? error.stack : undefined };
}
