import { answerText, outcomeText, testOutcome } from '../chain/expectation';
import { growthNotes } from '../formats/growth-notes';
import { writeJunit, type TestCase } from '../formats/junit';
import { questionText } from '../formats/phrases';
import { counted } from '../formats/problem';
import { testsIn, type WrittenInquiry } from '../language/inquiries';
import { withSources } from '../language/source';
import { SourceError, UsageError } from '../library/errors';
import { inquiriesOfList, withModel, type OpenModel } from '../library/reading';
import type { SearchOptions, Source } from '../library/types';
import { UserError } from '../util/errors';
import { answersShown, detailsOf } from './answers';
import { expandWildcards, inputOf, isQueryFile, modelOfQueries, type Flags } from './files';
import { EXIT, print, requireWritable, tell, writeOutput, type ExitStatus } from './io';

const MARKS = { passed: 'pass', failed: 'FAIL', unknown: '????', error: 'ERROR' } as const;

export interface TestFlags extends Flags, SearchOptions {
  readonly junit?: string;
}

type Case = TestCase & { readonly isInternalError?: boolean };

const placed = (
  { fileName, text }: Source,
  inquiry: WrittenInquiry,
): { inquiry: WrittenInquiry; file: string; line: number } => ({
  inquiry,
  file: fileName,
  line: text.slice(0, inquiry.span.start).split(/\r\n?|\n/).length,
});

async function runTests(opened: OpenModel, options: SearchOptions, cases: Case[]): Promise<void> {
  const { source, file, lists, isAsked } = opened;
  const tests = [
    ...(isAsked ? [] : testsIn(file).map((inquiry) => placed(source, inquiry))),
    ...lists.flatMap((list) => inquiriesOfList(list, options).map((inquiry) => placed(list.source, inquiry))),
  ];
  if (tests.length === 0) tell(`warning: ${source.fileName} has no query and no target with an \`expect\`.`);
  let started = performance.now();
  const inquiries = tests.map(({ inquiry }) => inquiry);
  for await (const result of answersShown(opened, inquiries, options)) {
    const { name, question } = result;
    const model = withSources(file, name).at(0)?.model;
    const [outcome, seconds] = [testOutcome(result), (performance.now() - started) / 1000];
    const title = model ? questionText(model, question) : question.kind === 'query' ? question.text : '';
    const message = outcome === 'passed' ? '' : outcomeText(result);
    const details =
      outcome === 'failed' ? await detailsOf(opened, result, {}) : outcome === 'unknown' ? growthNotes(result) : [];
    const isInternalError = result.stack !== undefined;
    cases.push({
      ...tests[cases.length],
      name,
      title,
      seconds,
      outcome,
      message,
      details: details.join('\n'),
      isInternalError,
    });
    const lines = [`${MARKS[outcome]}  ${name}, ${title}: ${answerText(result)}`, message, ...details];
    print(lines.filter(Boolean).join('\n      '));
    started = performance.now();
  }
}

/** A file with errors does not keep the others from being tested. */
async function casesOf(path: string, queryFiles: readonly string[], flags: TestFlags): Promise<Case[]> {
  const cases: Case[] = [];
  try {
    const [source, options] = await inputOf(path, flags, queryFiles.length > 0 ? queryFiles : undefined);
    await withModel(source, options, (opened) => runTests(opened, options, cases));
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof UsageError) throw error;
    const details = error instanceof SourceError ? error.message : `error: ${error.message}`;
    tell(details);
    const message = details.split('\n')[0];
    cases.push({
      name: path,
      title: 'has no errors',
      file: path,
      line: 1,
      seconds: 0,
      outcome: 'error',
      message,
      details,
    });
  }
  return cases;
}

export async function testCommand(words: readonly string[], flags: TestFlags): Promise<ExitStatus> {
  await requireWritable(flags.junit);
  const paths = [...new Set(await expandWildcards(words))];
  // A `.q` file whose model is named too is run with that model, and not a second time.
  const models = paths.map((path, index) => (isQueryFile(path) ? modelOfQueries(paths, index) : undefined));
  const owners = models.map((model) => paths.find((path) => path === model));
  for (const [index, path] of paths.entries())
    if (isQueryFile(path) && owners[index] === undefined && index > 0 && !isQueryFile(paths[index - 1]))
      tell(`warning: ${path} is asked of the model beside it, ${models[index]}, and not of ${paths[index - 1]}.`);
  const suites: { path: string; cases: Case[] }[] = [];
  for (const path of paths.filter((_, index) => owners[index] === undefined)) {
    const queryFiles = paths.filter((_, index) => owners[index] === path);
    suites.push({ path, cases: await casesOf(path, queryFiles, flags) });
  }
  if (flags.junit !== undefined) await writeOutput(flags.junit, writeJunit(suites));

  const cases = suites.flatMap((suite) => suite.cases);
  const count = (wanted: TestCase['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  const broken = count('error') > 0 ? `; ${counted(count('error'), 'file')} with errors` : '';
  print(`${count('passed')} passed, ${count('failed')} failed, ${count('unknown')} unknown${broken}.`);
  if (cases.some(({ isInternalError }) => isInternalError)) return EXIT.internal;
  if (count('error') > 0) return EXIT.input;
  return count('failed') > 0 ? EXIT.differs : count('unknown') > 0 ? EXIT.unknown : EXIT.ok;
}
