import { NOT_TEXT, binaryOffset } from '../formats/decode';
import type { Problem } from '../formats/problem';
import { readQdimacs } from '../formats/qdimacs';
import { legalName } from '../model/names';
import type { LanguageId } from '../protocol';
import { LIMITS, grouped } from '../util/limits';
import type { SourceFile } from './source';
import { readTca } from './tca/lower';
import { readTck } from './tck/lower';

const LANGUAGE_OF_EXTENSION = new Map<string, LanguageId>([
  ['tca', 'twoclock'],
  ['tck', 'tchecker'],
  ...['qdimacs', 'dimacs', 'cnf', 'qcnf'].map((extension): [string, LanguageId] => [extension, 'qdimacs']),
]);

function splitName(path: string): { stem: string; extension: string } {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).replace(/\.gz$/i, '');
  const dot = name.lastIndexOf('.');
  return dot > 0
    ? { stem: name.slice(0, dot), extension: name.slice(dot + 1).toLowerCase() }
    : { stem: name, extension: '' };
}

/** By the extension if it is a known one, and otherwise by the first line that holds something. */
export function languageOf(path: string, text: string): LanguageId {
  const known = LANGUAGE_OF_EXTENSION.get(splitName(path).extension);
  if (known) return known;
  const start = text.slice(0, 1000).trimStart();
  if (/^(#|(system|process|event|clock|int)\s*:)/.test(start)) return 'tchecker';
  return /^(p\s+q?cnf|(?!const\b|counter\b)c|[ae]\s+\d|-?\d)/i.test(start) ? 'qdimacs' : 'twoclock';
}

function readFormula(text: string, path: string): SourceFile {
  const { formula, header, problems } = readQdimacs(text);
  const { stem } = splitName(path);
  const name = /[\p{L}\p{N}]/u.test(stem) ? legalName(stem) : 'Formula';
  const spans = {
    span: { start: 0, end: text.length },
    nameSpan: header,
    questions: [header],
    edges: [],
    locations: [],
    counters: [],
  };
  const declarations = formula ? [{ name, kind: formula.kind, declaration: { name, model: formula }, ...spans }] : [];
  return { language: 'qdimacs', text, problems, declarations };
}

const TOO_LONG = `The file has more than ${grouped(LIMITS.fileCharacters)} characters, which is the limit.`;

const QCIR_START = /^\s*(?:#(?!QCIR).*[\r\n]\s*)*(#QCIR\S*|(?:exists|forall|free|output)(?=\s*\([-\w\s,]*\)))/i;
const QCIR = 'This is a QCIR circuit, which Twoclock does not read. Convert it to QDIMACS.';

function unreadable(text: string): Problem | undefined {
  if (text.length > LIMITS.fileCharacters) return { code: 'limit', start: 0, end: 1, message: TOO_LONG };
  const circuit = QCIR_START.exec(text.slice(0, 10_000));
  if (circuit)
    return { code: 'syntax', start: circuit[0].length - circuit[1].length, end: circuit[0].length, message: QCIR };
  const start = binaryOffset(text);
  return start < 0 ? undefined : { code: 'syntax', start, end: start + 1, message: NOT_TEXT };
}

/** Never throws: the outcome is models, problems, or both. `path` only names the formula of a QDIMACS file. */
export function readSource(language: LanguageId, text: string, path = ''): SourceFile {
  const problem = unreadable(text);
  if (problem) return { language, text, problems: [problem], declarations: [] };
  if (language === 'qdimacs') return readFormula(text, path);
  return language === 'tchecker' ? readTck(text) : readTca(text);
}
