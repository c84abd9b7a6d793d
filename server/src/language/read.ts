import type { LanguageId } from '../protocol';
import { memoized } from '../util/data';
import type { ConstantTexts } from './constants';
import { languageOf } from './file-types';
import { ONE_QUERY_MODULE, setHosts } from './query/module';
import { LANGUAGES, createCoreServices, type Language } from './services';
import type { SourceFile } from './source';

export type QueriesRead = SourceFile & Required<Pick<SourceFile, 'queries'>>;

const ONE_QUERY: Language = { ...LANGUAGES['uppaal-query'], module: ONE_QUERY_MODULE };

const readerOf = memoized((language: Language) => createCoreServices(language).reading.Reader);

/**
 * Never throws: the outcome is models, problems, or both. `path` only names the model. `constants` replace the values of
 * global constants, and those that cannot are explained in `constantErrors`.
 */
export function readSource(language: LanguageId, text: string, path = '', constants?: ConstantTexts): SourceFile {
  const reader = readerOf(LANGUAGES[language]);
  return reader.read(reader.parse(text), path, constants);
}

function readAbout(file: SourceFile, language: Language, text: string, name: string | undefined): QueriesRead {
  const reader = readerOf(language);
  const [document, hosts] = [reader.parse(text), file.hosts?.() ?? []];
  setHosts(
    document.parseResult.value,
    hosts.length > 1 ? hosts.filter((host) => host.name === (name ?? host.name)) : hosts,
  );
  const read = reader.read(document);
  return { ...read, queries: read.queries ?? [] };
}

/** Reads queries, one a line, about the models of a file that was read here. With `name`, about that model alone. */
export const readQueries = (file: SourceFile, text: string, name?: string): QueriesRead =>
  readAbout(file, LANGUAGES['uppaal-query'], text, name);

/** As `readQueries`, but the whole text is one query, whatever its line ends. A text of comments alone gives none. */
export const readQuery = (file: SourceFile, text: string, name?: string): QueriesRead =>
  readAbout(file, ONE_QUERY, text, name);

export interface ReadJob {
  /** By default, the one that the path and the text show. */
  readonly language?: LanguageId;
  readonly path: string;
  readonly text: string;
  readonly constants?: ConstantTexts;
  /** Texts of queries about the file, or about its declaration `name`. Each line is a query, unless the text `isOneQuery`. */
  readonly asked?: readonly { readonly text: string; readonly name?: string; readonly isOneQuery?: boolean }[];
}

/** With a file for each text of queries that was read against it. */
export type ReadFile = SourceFile & { readonly asked: readonly SourceFile[] };

function plainData({ language, text, problems, declarations, queries, constantErrors }: SourceFile): SourceFile {
  return { language, text, problems, declarations, queries, constantErrors };
}

/** Reads a model and its queries as data that can leave the thread. The syntax tree, which only the editor needs, stays. */
export function readAsData({ path, text, language, constants, asked = [] }: ReadJob): ReadFile {
  const file = readSource(language ?? languageOf(path, text), text, path, constants);
  const lists = asked.map((entry) => (entry.isOneQuery ? readQuery : readQueries)(file, entry.text, entry.name));
  return { ...plainData(file), asked: lists.map(plainData) };
}
