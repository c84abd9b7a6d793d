import type { Inquiry, Result } from '../chain/result';
import { questionTitle } from '../formats/phrases';
import { counted, isError } from '../formats/problem';
import { questionOf } from '../formats/question-fields';
import { writeResults } from '../formats/result-writer';
import { solveInWorkers } from '../jobs/solver';
import { withSources, type SourceFile } from '../language/source';
import { questionCount, type Declaration } from '../model/models';
import { labelsOf, type Network } from '../model/network';
import type { Progress } from '../protocol';
import { OutOfBudget } from '../util/errors';
import { analysedProblems } from './check';
import { InputErrors, diagnosticsOf } from './diagnostics';
import { contextFor, selected, withModels, type CommonOptions, type Context } from './input';
import { EXIT, UsageError, print, tell, type ExitStatus } from './io';

/** With no question to answer, a model is still explored for faults, as TChecker would. */
async function askForLabels(path: string, file: SourceFile, network: Network, context: Context): Promise<never> {
  const faults = (await analysedProblems(file, context)).filter(isError);
  if (faults.length > 0) throw new InputErrors(diagnosticsOf(path, file.text, faults));
  const labels = labelsOf(network);
  const offered =
    labels.length > 0
      ? `Its labels are ${labels.slice(0, 30).join(', ')}${labels.length > 30 ? ', …' : '.'}`
      : 'This one has no labels.';
  throw new UsageError(`A TChecker model needs a question: --labels a,b. ${offered}`);
}

const CLEAR_LINE = '\r\u001b[K';

async function solveOne(
  declarations: readonly Declaration[],
  inquiry: Inquiry,
  direct: boolean | undefined,
  context: Context,
): Promise<Result> {
  const onProgress = ({ states, seconds }: Progress): void => {
    if (process.stderr.isTTY)
      process.stderr.write(`${CLEAR_LINE}${inquiry.name}: ${counted(states, 'state')}, ${seconds.toFixed(0)} s`);
  };
  try {
    return await solveInWorkers(context.runner, declarations, inquiry, { ...context, direct, onProgress });
  } finally {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}

async function report(
  declarations: readonly Declaration[],
  result: Result,
  wide: boolean | undefined,
  { runner, limits, signal }: Context,
): Promise<string[]> {
  if (result.verdict === 'unknown') return [`No answer: ${result.reason}.`];
  try {
    return await runner.run('report', { declarations, result, wide }, { limits, signal });
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    return [`Answered by ${result.engine}. The witness is not shown, because ${error.message}; --json has it.`];
  }
}

export function solve(
  path: string,
  options: CommonOptions & { readonly direct?: boolean; readonly wide?: boolean },
): Promise<ExitStatus> {
  const context = contextFor(options);
  return withModels(path, async (file) => {
    const { labels, direct } = options;
    const results: Result[] = [];
    const chosen = selected(file, options);
    if (chosen.length === 0) tell(`${path} has no declaration, so there is nothing to answer.`);
    for (const { name, model } of chosen) {
      if (model.kind === 'network' && !labels) await askForLabels(path, file, model, context);
      if (questionCount(model) === 0) tell(`${name} has no target, so there is nothing to answer.`);
      const declarations = withSources(file, name).slice(0, direct ? 1 : undefined);
      for (let target = 0; target < questionCount(model); target++) {
        const result = await solveOne(
          declarations,
          { name, question: questionOf({ target, labels }) },
          direct,
          context,
        );
        results.push(result);
        if (result.unlinked && target === 0)
          tell(`warning: The \`from\` link of ${name} is stale or unproved, so it is solved as it stands.`);
        if (options.json) continue;
        const details = await report(declarations, result, options.wide, context);
        print([`${questionTitle(name, model, result.question)}: ${result.verdict}`, ...details].join('\n  ') + '\n');
      }
    }
    if (options.json) print(writeResults(results));
    return results.some(({ verdict }) => verdict === 'unknown') ? EXIT.unknown : EXIT.ok;
  });
}
