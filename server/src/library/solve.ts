import type { Inquiry, Result } from '../chain/result';
import { isError } from '../formats/problem';
import { answerEach, type AnswerEachOptions } from '../jobs/solver';
import { targetsOf } from '../language/inquiries';
import { withSources } from '../language/source';
import { labelsOf, type Network } from '../model/network';
import { forLabels } from '../model/question';
import { analysedProblems } from './check';
import { sourceError } from './diagnostics';
import { UsageError } from './errors';
import { labelsIn } from './options';
import { queriesAsked, selected, type OpenModel } from './reading';
import type { QuestionOptions, SearchOptions } from './types';

/** With no question to answer, a model is still explored for faults, as TChecker would. */
async function askForLabels({ source, file, call }: OpenModel, network: Network): Promise<never> {
  const faults = (await analysedProblems(file, call)).filter(isError);
  if (faults.length > 0) throw sourceError(source, faults);
  const labels = labelsOf(network);
  const offered =
    labels.length > 0
      ? `Its labels are ${labels.slice(0, 30).join(', ')}${labels.length > 30 ? ', …' : '.'}`
      : 'This one has no labels.';
  throw new UsageError(`A TChecker model needs a question: --labels a,b, or --query. ${offered}`);
}

/** The labels or the queries that the options ask for. With neither, all the questions of the selected declarations. */
export async function inquiriesOf(opened: OpenModel, options: QuestionOptions): Promise<Inquiry[]> {
  const { source, file, isAsked } = opened;
  const [chosen, labels] = [selected(file, options), labelsIn(options)];
  if (labels && isAsked)
    throw new UsageError('Give either --labels or queries. A query can name labels, as in "E<> a && b".');
  if (labels) return chosen.map(({ name }) => ({ name, question: forLabels(labels) }));
  const queries = queriesAsked(opened, options);
  if (isAsked) return queries;
  if (chosen.length === 0) options.onWarning?.(`${source.fileName} has no declaration, so there is nothing to answer.`);
  const lists: Inquiry[][] = [];
  for (const { name, model } of chosen) {
    const isNamed = (part: { name: string }): boolean => part.name === name;
    const inquiries = [...file.declarations.filter(isNamed).flatMap(targetsOf), ...queries.filter(isNamed)];
    lists.push(inquiries);
    if (inquiries.length > 0) continue;
    if (model.kind === 'network' && model.dialect === 'TChecker') await askForLabels(opened, model);
    options.onWarning?.(
      model.kind === 'network'
        ? `${name} has no query, so there is nothing to answer. Ask one with --query.`
        : `${name} has no target, so there is nothing to answer.`,
    );
  }
  return lists.flat();
}

/** The results in order, each with the constants that it was found for. */
export async function* answersTo(
  { file, constants, call }: OpenModel,
  inquiries: readonly Inquiry[],
  { direct, fastest, proof, onWarning }: SearchOptions,
  listener: Pick<AnswerEachOptions, 'onProgress' | 'onResult'> = {},
): AsyncGenerator<Result> {
  const onResult = call.guarded((result: Result, index: number) => {
    const { name, verdict, engine, reason, stack } = result;
    call.log?.(
      `${name}, question ${index + 1}: ${verdict}, ${verdict === 'unknown' ? `as ${reason}` : `by ${engine}`}`,
    );
    if (stack) call.log?.(stack);
    listener.onResult?.({ ...result, constants }, index);
  });
  const options = { ...call, ...listener, direct, fastest, proof, onResult };
  const warned = new Set<string>();
  for await (const result of answerEach(call.runner, (name) => withSources(file, name), inquiries, options)) {
    const { name, unlinked } = result;
    if (unlinked && !warned.has(name))
      onWarning?.(`warning: The \`from\` link of ${name} is stale or unproved, so it is solved as it stands.`);
    if (unlinked) warned.add(name);
    yield { ...result, constants };
  }
}
