import { existsSync } from 'node:fs';
import { isAbsolute, resolve, sep } from 'node:path';
import { MODEL_EXTENSIONS, splitName, withExtension } from '../language/file-types';
import { sourceError } from '../library/diagnostics';
import { UsageError } from '../library/errors';
import type { CommonOptions, ModelSource, QuestionOptions, Source } from '../library/types';
import { UserError } from '../util/errors';
import { LIMITS } from '../util/limits';
import { readText, tell } from './io';

/** Ctrl-C raises it. */
export const interruption = new AbortController();

/** Where queries come from: `--query`, `--queries`, or a `.q` file among the arguments. */
export type QueryArgument = { readonly query: string } | { readonly path: string };

export interface Flags extends Omit<QuestionOptions, 'query' | 'queries'> {
  readonly json?: boolean;
  readonly verbose?: boolean;
  /** In the order of the command line. */
  readonly asked?: readonly QueryArgument[];
}

export const isQueryFile = (path: string): boolean => splitName(path).extension === 'q';

const firstExisting = (paths: readonly string[]): string | undefined =>
  paths.flatMap((path) => [path, `${path}.gz`]).find(existsSync);

export const modelBeside = (path: string): string | undefined =>
  firstExisting(MODEL_EXTENSIONS.map((extension) => withExtension(path, extension)));

/** Wildcards are expanded here for shells that do not. A name that exists, or that matches nothing, stays as it is. */
export async function expandWildcards(words: readonly string[]): Promise<string[]> {
  const pathsOf = async (word: string): Promise<string[]> => {
    if (!/[*?[{]/.test(word) || existsSync(word)) return [word];
    const { glob } = await import('tinyglobby');
    const pattern = word.replaceAll(sep, '/');
    const matches = await glob(pattern, { expandDirectories: false, absolute: isAbsolute(word) });
    return matches.length > 0 ? matches.sort() : [word];
  };
  return (await Promise.all(words.map(pathsOf))).flat();
}

/** For a command that takes one file where `word` stands. */
export async function onePath(word: string): Promise<string> {
  const paths = await expandWildcards([word]);
  if (paths.length > 1) throw new UsageError(`${word} matches ${paths.length} files, and this command takes one.`);
  return paths[0];
}

/**
 * The model that the `.q` file `paths[index]` is about: one of the same name among the paths, or else the one beside it, or
 * else the last that stands before it.
 */
export function modelOfQueries(paths: readonly string[], index: number): string | undefined {
  const [path, models] = [paths[index], paths.filter((other) => !isQueryFile(other))];
  const isNamesake = (model: string): boolean =>
    resolve(withExtension(model, 'q')) === resolve(withExtension(path, 'q'));
  return models.find(isNamesake) ?? modelBeside(path) ?? paths.slice(0, index).findLast((other) => !isQueryFile(other));
}

/** A file that cannot be read is a source with that one error. */
export async function sourceAt(path: string): Promise<Source> {
  try {
    return { fileName: path, text: await readText(path, LIMITS.fileCharacters) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const code = error.message.includes('limit') ? 'limit' : 'syntax';
    throw sourceError({ fileName: path, text: '' }, [{ code, start: 0, end: 0, message: error.message }]);
  }
}

/** The flags as the library takes them, with its messages sent to standard error. */
export const optionsOf = <F extends Flags>(flags: F): F & CommonOptions => ({
  ...flags,
  signal: interruption.signal,
  onWarning: tell,
  onLog: flags.verbose ? tell : undefined,
});

/**
 * Reads all that a command's arguments name. A `.q` file in the model's place stands for the model beside it. `queryFiles`
 * take the place of the `.q` file beside the model.
 */
export async function inputOf<F extends Flags>(
  named: string,
  flags: F,
  queryFiles?: readonly string[],
): Promise<[ModelSource, F & QuestionOptions]> {
  const path = isQueryFile(named) ? modelBeside(named) : named;
  if (path === undefined)
    throw new UserError(
      `${named} has no model beside it: a file of the same name that ends in .${MODEL_EXTENSIONS.join(', .')}.`,
    );
  const asked = flags.asked?.length ? flags.asked : isQueryFile(named) ? [{ path: named }] : [];
  const beside = asked.length === 0 && path !== '-' ? firstExisting([withExtension(path, 'q')]) : undefined;
  const queries = await Promise.all(
    asked.map((argument) => ('query' in argument ? argument.query : sourceAt(argument.path))),
  );
  const source = {
    ...(await sourceAt(path)),
    queryFiles: await Promise.all((queryFiles ?? (beside ? [beside] : [])).map(sourceAt)),
  };
  return [source, { ...optionsOf(flags), query: undefined, queries }];
}
