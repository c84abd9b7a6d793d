import { answerText } from '../chain/expectation';
import type { Result } from '../chain/result';
import { writeResults } from '../formats/result-writer';
import { UsageError } from '../library/errors';
import { withModel } from '../library/reading';
import { inquiriesOf } from '../library/solve';
import type { SearchOptions } from '../library/types';
import { answersShown, detailsOf, titleOf } from './answers';
import { expandWildcards, inputOf, isQueryFile, type Flags } from './files';
import { EXIT, print, printData, type ExitStatus } from './io';

export interface SolveFlags extends Flags, SearchOptions {
  readonly wide?: boolean;
}

/** `queryWords` name `.q` files, which come before the queries of the flags. */
export async function solveCommand(
  word: string,
  queryWords: readonly string[],
  flags: SolveFlags,
): Promise<ExitStatus> {
  const [named, ...queryPaths] = await expandWildcards([word, ...queryWords]);
  const stray = queryPaths.find((path) => !isQueryFile(path));
  if (stray !== undefined)
    throw new UsageError(
      `solve takes one model, and then only .q files, which ${stray} is not. To check several models, use test.`,
    );
  const asked = [...queryPaths.map((path) => ({ path })), ...(flags.asked ?? [])];
  const [source, options] = await inputOf(named, { ...flags, asked });
  return withModel(source, options, async (opened) => {
    const results: Result[] = [];
    for await (const result of answersShown(opened, await inquiriesOf(opened, options), options)) {
      results.push(result);
      if (flags.json) continue;
      const heading = `${titleOf(opened, result)}: ${answerText(result)}`;
      print([heading, ...(await detailsOf(opened, result, flags))].join('\n  '));
    }
    if (flags.json) printData(writeResults(results));
    if (results.some(({ stack }) => stack)) return EXIT.internal;
    return results.some(({ verdict }) => verdict === 'unknown') ? EXIT.unknown : EXIT.ok;
  });
}
