import { answerText } from '../chain/expectation';
import type { Inquiry, Result } from '../chain/result';
import { growthNotes } from '../formats/growth-notes';
import { questionTitle } from '../formats/phrases';
import { counted } from '../formats/problem';
import { fieldsOf } from '../formats/question-fields';
import { withSources } from '../language/source';
import type { OpenModel } from '../library/reading';
import { answersTo } from '../library/solve';
import type { SearchOptions } from '../library/types';
import type { Progress } from '../protocol';
import { NoAnswer } from '../util/errors';
import { grouped } from '../util/limits';
import { withoutControls } from './io';

const CLEAR_LINE = '\r\u001b[K';

export function titleOf({ file }: OpenModel, { name, question }: Inquiry): string {
  const model = withSources(file, name).at(0)?.model;
  return model ? questionTitle(name, model, question) : `${fieldsOf(question).query}`;
}

/** The results in order. A terminal also gets a line of progress, and at once any verdict that is known before its turn. */
export async function* answersShown(
  opened: OpenModel,
  inquiries: readonly Inquiry[],
  options: SearchOptions,
): AsyncGenerator<Result> {
  const show = (text: string): void =>
    void (process.stderr.isTTY && process.stderr.write(CLEAR_LINE + withoutControls(text)));
  const early = new Map<number, Result>();
  // What is known early is shown with the progress, so a file that is answered at once prints nothing twice.
  const onProgress = ({ states, waiting = 0, megabytes = 0, seconds }: Progress, turn: number): void => {
    for (const [index, result] of early)
      if (index > turn) show(`Known before its turn: ${titleOf(opened, result)}: ${answerText(result)}\n`);
    early.clear();
    show(
      `${inquiries[turn].name}: ${counted(states, 'state')} stored, ${grouped(waiting)} waiting, ${megabytes} MB, ${seconds.toFixed(0)} s`,
    );
  };
  try {
    for await (const result of answersTo(opened, inquiries, options, {
      onProgress,
      onResult: (known, index) => early.set(index, known),
    })) {
      show('');
      yield result;
    }
  } finally {
    show('');
  }
}

/** What is printed below a verdict. */
export async function detailsOf(
  { file, call }: OpenModel,
  result: Result,
  { direct, wide }: { readonly direct?: boolean; readonly wide?: boolean },
): Promise<string[]> {
  if (result.verdict === 'unknown' && !result.witness) return [`No answer: ${result.reason}.`, ...growthNotes(result)];
  const declarations = withSources(file, result.name).slice(0, direct ? 1 : undefined);
  try {
    return await call.runner.run('report', { declarations, result, wide }, call);
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    const opening = result.verdict === 'unknown' ? `No answer: ${result.reason}.` : `Answered by ${result.engine}.`;
    return [`${opening} The witness is not shown, because ${error.message}; --json has it.`];
  }
}
