// The package's entry. Nothing here touches a file or prints, and a process that has awaited its calls ends by itself.
import type { Result } from '../chain/result';
import { RESULT_VERSION, resultJson } from '../formats/result-writer';
import { Cancelled } from '../util/errors';
import { diagnose } from './check';
import { exportText, reductionText } from './convert';
import { withModel } from './reading';
import { replaySaved } from './replay';
import { answersTo, inquiriesOf } from './solve';
import type {
  CommonOptions,
  Diagnostic,
  ExportOptions,
  ModelSource,
  ReduceOptions,
  ReplayOptions,
  ReplayReport,
  ResultJson,
  SavedResults,
  SolveOptions,
  Source,
} from './types';

export { Cancelled, InternalError, NoAnswer, OutOfBudget, Unsupported, UserError } from '../util/errors';
export { SourceError, UsageError } from './errors';
export type * from './types';

/** Every diagnostic that the editor gives. Alone among these functions, it does not reject a source with errors. */
export async function check(
  source: Source,
  options: CommonOptions = {},
): Promise<{ diagnostics: readonly Diagnostic[] }> {
  const { diagnostics } = await diagnose(source, options);
  if (options.signal?.aborted) throw new Cancelled();
  return { diagnostics };
}

/** Answers every question of the source, or those of the options. One that runs out of budget or is cancelled is `unknown`. */
export async function solve(source: ModelSource, options: SolveOptions = {}): Promise<SavedResults> {
  const jsonOf = (result: Result): ResultJson => JSON.parse(resultJson(result)) as ResultJson;
  const onResult = (result: Result, index: number): void => options.onResult?.(jsonOf(result), index);
  return withModel(source, options, async (opened) => {
    const results: ResultJson[] = [];
    for await (const result of answersTo(opened, await inquiriesOf(opened, options), options, { onResult }))
      results.push(jsonOf(result));
    return { version: RESULT_VERSION, results };
  });
}

/** Checks what `solve` gave, or the JSON text of that, against the source. It searches for no answer. */
export async function replay(
  source: Source,
  saved: SavedResults | string,
  options: ReplayOptions = {},
): Promise<ReplayReport> {
  return replaySaved(source, saved, options);
}

/** The text of a reduction of the source, alone or, with `keep`, as the chain with its `from` links. */
export async function reduce(source: ModelSource, options: ReduceOptions): Promise<string> {
  return reductionText(source, options);
}

/** The text of the source for another tool, or as a picture. */
export async function exportModel(source: ModelSource, options: ExportOptions): Promise<string> {
  return exportText(source, options);
}
