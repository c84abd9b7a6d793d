import { binaryOffset } from '../formats/decode';
import { isError } from '../formats/problem';
import { Runner } from '../jobs/runner';
import type { ConstantTexts } from '../language/constants';
import { spanOfFault } from '../language/findings';
import { queriesIn, type WrittenInquiry } from '../language/inquiries';
import type { ReadFile, ReadJob } from '../language/read';
import { validDeclarations, type SourceFile } from '../language/source';
import type { Declaration } from '../model/models';
import { ModelFault, OutOfBudget } from '../util/errors';
import { sourceError, warnOf, withoutMark } from './diagnostics';
import { UsageError } from './errors';
import { constantsIn, limitsOf } from './options';
import { runCall, type Call } from './call';
import type { CommonOptions, ModelSource, QuestionOptions, SearchOptions, Source } from './types';

/** For a thread that only reads. The limits on a file's size keep it well within these. */
const READING = { seconds: 120, megabytes: 2048 };
const LONG_TEXT_CHARACTERS = 200_000;

/** On a thread of its own, which gives the parser's memory back as it ends. The call's own thread loads meanwhile. */
function readApart(job: ReadJob, { runner, limits, signal }: Call): Promise<ReadFile> {
  const reader = new Runner();
  runner.prepare(limits);
  return reader.run('read', job, { limits: READING, signal }).finally(() => reader.dispose());
}

/** Throws a `UsageError` if one of the constants cannot be replaced. The source's own problems are in the result. */
export async function read(
  { fileName: path, text }: Source,
  constants: ConstantTexts | undefined,
  asked: NonNullable<ReadJob['asked']>,
  call: Call,
): Promise<ReadFile> {
  const job = {
    path,
    text: withoutMark(text),
    constants,
    asked: asked.map((list) => ({ ...list, text: withoutMark(list.text) })),
  };
  const isLong = asked.reduce((length, list) => length + list.text.length, text.length) > LONG_TEXT_CHARACTERS;
  // The call's limits are meant for its questions, so they must not keep a text from being read.
  const retry = (error: unknown): Promise<ReadFile> =>
    error instanceof OutOfBudget ? readApart(job, call) : Promise.reject(error);
  const file = await (isLong ? readApart(job, call) : call.runner.run('read', job, call).catch(retry));
  if (file.constantErrors?.length) throw new UsageError(file.constantErrors.join(' '));
  return file;
}

/** Runs `work` if the file has no errors. A fault that a run meets is an error in the file too. */
export async function ifSound<T>(
  source: Source,
  file: SourceFile,
  options: CommonOptions,
  work: () => Promise<T>,
): Promise<T> {
  if (file.problems.some(isError)) throw sourceError(source, file.problems);
  warnOf(source, file.problems, options);
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ModelFault)) throw error;
    throw sourceError(source, [{ code: 'model-fault', ...spanOfFault(file, error), message: error.message }]);
  }
}

export interface QueryList {
  readonly source: Source;
  readonly file: SourceFile;
  /** It is one query that was asked by itself, so a mistake in it is an error. In a file, it costs that query its answer. */
  readonly isStrict: boolean;
}

/** A model that has no errors, with its queries. */
export interface OpenModel {
  readonly source: Source;
  readonly file: SourceFile;
  readonly constants?: ConstantTexts;
  /** Those of `queries` and `query` or, where there are none, of the source's `queryFiles`. */
  readonly lists: readonly QueryList[];
  /** The lists are the former. */
  readonly isAsked: boolean;
  readonly call: Call;
}

function listOf(asked: string | Source, file: SourceFile): QueryList {
  if (typeof asked !== 'string') return { source: asked, file, isStrict: false };
  const control = binaryOffset(asked);
  if (control >= 0) throw new UsageError(`Character ${control + 1} of a --query is a control character. Remove it.`);
  if (file.queries?.length !== 1) throw new UsageError('--query needs a query, such as "A[] not deadlock".');
  // A result repeats its query as it was given.
  const text = asked.trim();
  const queries = file.queries.map((query) => ({ ...query, text, query: query.query && { ...query.query, text } }));
  return { source: { fileName: '--query', text: file.text }, file: { ...file, queries }, isStrict: true };
}

/** Reads a model and its queries together, since their names are looked up in its syntax tree, and runs `work` on them. */
export function withModel<T>(
  source: ModelSource,
  options: QuestionOptions & SearchOptions,
  work: (model: OpenModel) => Promise<T>,
): Promise<T> {
  const given = [options.query ?? [], options.queries ?? []].flat();
  const [isAsked, constants, { name }] = [given.length > 0, constantsIn(options), options];
  const asked = isAsked ? given : (source.queryFiles ?? []);
  const texts = asked.map((list) =>
    typeof list === 'string' ? { text: list, name, isOneQuery: true } : { text: list.text, name },
  );
  return runCall(source, limitsOf(options), options, async (call) => {
    const file = await read(source, constants, texts, call);
    return ifSound(source, file, options, () => {
      if (isAsked && file.declarations.every(({ kind }) => kind === 'formula' || kind === 'game'))
        throw new UsageError('Only an automaton or a network can be asked a query, and the file has none.');
      const lists = asked.map((list, index) => listOf(list, file.asked[index]));
      return work({ source, file, constants, lists, isAsked, call });
    });
  });
}

export function inquiriesOfList({ source, file, isStrict }: QueryList, options: CommonOptions): WrittenInquiry[] {
  if (isStrict && file.problems.some(isError)) throw sourceError(source, file.problems);
  warnOf(source, file.problems, options);
  return queriesIn(file);
}

/** The queries that were asked for. With none, the model's own, or else those in a network's query files. */
export function queriesAsked({ file, lists, isAsked }: OpenModel, options: CommonOptions): WrittenInquiry[] {
  const written = queriesIn(file);
  const usesLists = isAsked || (written.length === 0 && file.declarations.some(({ kind }) => kind === 'network'));
  return usesLists ? lists.flatMap((list) => inquiriesOfList(list, options)) : written;
}

/** The declarations that `name` selects: one, or without it all. */
export function selected(file: SourceFile, { name, labels }: QuestionOptions): Declaration[] {
  const all = validDeclarations(file);
  if (labels && file.language !== 'tchecker') throw new UsageError('--labels is for TChecker models only.');
  const chosen = all.filter((declaration) => (name ?? declaration.name) === declaration.name);
  if (name === undefined || chosen.length > 0) return chosen;
  const names = all.map((declaration) => declaration.name).join(', ');
  throw new UsageError(`There is no declaration ${name}. The file has ${names || 'none'}.`);
}
