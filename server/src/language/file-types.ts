import type { LanguageId } from '../protocol';

const LANGUAGE_OF_EXTENSION = new Map<string, LanguageId>([
  ['tca', 'twoclock'],
  ['tck', 'tchecker'],
  ['xta', 'uppaal'],
  ['ta', 'uppaal'],
  ['xml', 'uppaal-xml'],
  ['q', 'uppaal-query'],
  ...['qdimacs', 'dimacs', 'cnf', 'qcnf'].map((extension): [string, LanguageId] => [extension, 'qdimacs']),
]);

export function splitName(path: string): { stem: string; extension: string } {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).replace(/\.gz$/i, '');
  const dot = name.lastIndexOf('.');
  return dot > 0
    ? { stem: name.slice(0, dot), extension: name.slice(dot + 1).toLowerCase() }
    : { stem: name, extension: '' };
}

/** Where a `.q` file's model is looked for, in order. */
export const MODEL_EXTENSIONS = ['xml', 'xta', 'ta', 'tck', 'tca'] as const;

export const withExtension = (path: string, extension: string): string =>
  `${path.replace(/\.gz$/i, '').replace(/(?<=[^/\\])\.[^./\\]+$/, '')}.${extension}`;

/** By the extension if it is a known one, and otherwise by the first line that holds something. */
export function languageOf(path: string, text: string): LanguageId {
  const known = LANGUAGE_OF_EXTENSION.get(splitName(path).extension);
  if (known) return known;
  const start = text.slice(0, 1000).trimStart();
  if (start.startsWith('<')) return 'uppaal-xml';
  if (/^process\s+\w+\s*[({]/m.test(text) && /^\s*system\s+\w+\s*[,;<]/m.test(text)) return 'uppaal';
  if (/^(#|(system|process|event|clock|int)\s*:)/.test(start)) return 'tchecker';
  return /^(p\s+q?cnf|(?!const\b|counter\b)c|[ae]\s+\d|-?\d)/i.test(start) ? 'qdimacs' : 'twoclock';
}
