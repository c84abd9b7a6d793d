import { EMPTY_SCOPE } from 'langium';
import { readQdimacs } from '../../formats/qdimacs';
import { legalName } from '../../model/names';
import { splitName } from '../file-types';
import type { LanguageModule } from '../module';
import type { Lowered, Reading } from '../reader';
import type { Dialect } from '../syntax/dialect';

const DIALECT: Dialect = {
  scan: () => undefined,
  nameTerminal: '',
  numberTerminal: '',
  commentTerminal: '',
  statements: {},
  habits: {},
  explainStray: String,
};

function lowerFormula({ text, path, reporter }: Reading): Lowered {
  const { formula, header, problems } = readQdimacs(text);
  for (const problem of problems) reporter.add(problem);
  if (!formula) return { declarations: [] };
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
  return { declarations: [{ name, kind: formula.kind, declaration: { name, model: formula }, ...spans }] };
}

export const QDIMACS_MODULE: LanguageModule = {
  references: { ScopeProvider: () => ({ getScope: () => EMPTY_SCOPE }) },
  reading: { Dialect: () => DIALECT, Lowering: () => lowerFormula },
};
