import type { AnswerOptions } from '../chain/answer';
import { queriesOf, unknownResult, type Inquiry, type Result } from '../chain/result';
import { isTimed, type Declaration } from '../model/models';
import { canBeAnsweredOnTheWay, isAboutStates } from '../model/question';
import type { Progress } from '../protocol';
import type { FailedSearch } from '../solve/query/shared-search';
import type { JobOptions, Runner } from './runner';
import { runTurn } from './turn';

export interface AnswerEachOptions extends AnswerOptions, Omit<JobOptions, 'onNotice'> {
  onProgress?(progress: Progress, index: number): void;
  /** Hears each result as soon as it is known, which may be before its turn. */
  onResult?(result: Result, index: number): void;
}

/** Each later query is sent and compiled again in every turn, so without a limit a long file would take quadratic time. */
const MOST_LATER_QUERIES = 50;

/**
 * Gives each question its turn, with the whole of the limits, and yields the results in order. `declarationsOf` gives the
 * declaration of a name, and then its sources. Throws a `UserError` if a question does not fit its model, or that faults.
 */
export async function* answerEach(
  runner: Runner,
  declarationsOf: (name: string) => readonly Declaration[],
  inquiries: readonly Inquiry[],
  options: AnswerEachOptions,
): AsyncGenerator<Result> {
  const { direct, fastest, proof } = options;
  const known = new Map<number, Result>();
  const failures = new Map<number, FailedSearch>();
  const keep = (index: number, found: Result): void => {
    const result = { ...found, expected: inquiries[index].expected };
    known.set(index, result);
    options.onResult?.(result, index);
  };
  const queries = inquiries.flatMap(({ name, question }, index) =>
    question.kind === 'query' && canBeAnsweredOnTheWay(question) ? { name, question, index } : [],
  );

  for (const [index, { name, question }] of inquiries.entries()) {
    const declarations = declarationsOf(name);
    if (question.kind === 'query' && question.property.kind === 'unanswered')
      keep(index, unknownResult({ name, question }, question.property.reason));
    if (!known.has(index)) {
      // Each least time takes searches of its own.
      const canShare =
        !fastest && isTimed(declarations[0].model) && (question.kind !== 'query' || isAboutStates(question));
      const later = queries
        .filter((query) => canShare && query.name === name && query.index > index && !known.has(query.index))
        .slice(0, MOST_LATER_QUERIES);
      const inquiry = { name, question };
      const turn = {
        declarations,
        inquiry,
        direct,
        fastest,
        proof,
        later: queriesOf(later),
        failed: failures.get(index),
      };
      const failure = await runTurn(runner, turn, options, {
        answered: (result, at) => keep(at === undefined ? index : later[at].index, result),
        progress: (progress) => options.onProgress?.(progress, index),
      });
      if (failure) for (const at of failure.later) failures.set(later[at].index, failure);
    }
    yield known.get(index) as Result;
  }
}

/** `declarations` are the one that is asked about, and then its sources. */
export async function answerOne(
  runner: Runner,
  declarations: readonly Declaration[],
  inquiry: Inquiry,
  options: AnswerEachOptions,
): Promise<Result> {
  return (await answerEach(runner, () => declarations, [inquiry], options).next()).value as Result;
}
