import { answerText } from '../chain/expectation';
import type { Inquiry, Result } from '../chain/result';
import { questionTitle } from '../formats/phrases';
import { isError } from '../formats/problem';
import { fieldsOf } from '../formats/question-fields';
import { writeResults } from '../formats/result-writer';
import { targetsOf } from '../language/inquiries';
import { validDeclarations, type SourceFile } from '../language/source';
import { labelsOf, type Network } from '../model/network';
import { forLabels } from '../model/question';
import { answersTo, detailsOf, type AnswerFlags } from './answering';
import { analysedProblems } from './check';
import { InputErrors, diagnosticsOf } from './diagnostics';
import { contextFor, selected, type Context } from './input';
import { EXIT, UsageError, print, tell, type ExitStatus } from './io';
import { queriesAsked, withQuestions, type QueryOptions, type Questioned } from './questions';

/** With no question to answer, a model is still explored for faults, as TChecker would. */
async function askForLabels(path: string, file: SourceFile, network: Network, context: Context): Promise<never> {
  const faults = (await analysedProblems(file, context)).filter(isError);
  if (faults.length > 0) throw new InputErrors(diagnosticsOf(path, file.text, faults));
  const labels = labelsOf(network);
  const offered =
    labels.length > 0
      ? `Its labels are ${labels.slice(0, 30).join(', ')}${labels.length > 30 ? ', …' : '.'}`
      : 'This one has no labels.';
  throw new UsageError(`A TChecker model needs a question: --labels a,b, or --query. ${offered}`);
}

export interface SolveFlags extends QueryOptions, AnswerFlags {
  readonly wide?: boolean;
}

/** With `--query` or `--queries`, those and nothing else. */
async function inquiriesOf(questioned: Questioned, options: SolveFlags, context: Context): Promise<Inquiry[]> {
  const { path, file, given } = questioned;
  const chosen = selected(file, options);
  const { labels } = options;
  if (labels && given.length > 0)
    throw new UsageError('Give either --labels or queries. A query can name labels, as in "E<> a && b".');
  if (labels) return chosen.map(({ name }) => ({ name, question: forLabels(labels) }));
  const queries = queriesAsked(questioned);
  if (given.length > 0) return queries;
  if (chosen.length === 0) tell(`${path} has no declaration, so there is nothing to answer.`);
  const inquiries: Inquiry[] = [];
  for (const { name, model } of chosen) {
    const own = [
      ...file.declarations.filter((source) => source.name === name).flatMap(targetsOf),
      ...queries.filter((query) => query.name === name),
    ];
    if (own.length === 0 && model.kind === 'network' && model.dialect === 'TChecker')
      await askForLabels(path, file, model, context);
    if (own.length === 0)
      tell(
        model.kind === 'network'
          ? `${name} has no query, so there is nothing to answer. Ask one with --query.`
          : `${name} has no target, so there is nothing to answer.`,
      );
    for (const inquiry of own) inquiries.push(inquiry);
  }
  return inquiries;
}

export function solve(path: string, options: SolveFlags): Promise<ExitStatus> {
  const context = contextFor(options, path);
  return withQuestions(path, options, context, async (questioned) => {
    const { file } = questioned;
    const results: Result[] = [];
    for await (const result of answersTo(file, await inquiriesOf(questioned, options, context), options, context)) {
      const { name, question } = result;
      if (result.unlinked && results.at(-1)?.name !== name)
        tell(`warning: The \`from\` link of ${name} is stale or unproved, so it is solved as it stands.`);
      results.push(result);
      if (options.json) continue;
      const model = validDeclarations(file).find((own) => own.name === name)?.model;
      const title = model ? questionTitle(name, model, question) : fieldsOf(question).query;
      print(
        [`${title}: ${answerText(result)}`, ...(await detailsOf(file, result, options, context))].join('\n  ') + '\n',
      );
    }
    if (options.json) print(writeResults(results));
    return results.some(({ verdict }) => verdict === 'unknown') ? EXIT.unknown : EXIT.ok;
  });
}
