import { TextDocument } from 'vscode-languageserver-textdocument';
import { severityOf, type Problem } from '../formats/problem';

export interface Diagnostic {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: string;
  readonly code: string;
  readonly message: string;
  readonly excerpt: string;
}

const [CONTEXT_BEFORE, EXCERPT_WIDTH] = [60, 120];

export function diagnosticsOf(file: string, text: string, problems: readonly Problem[]): Diagnostic[] {
  const document = TextDocument.create(file, '', 0, text);
  return problems
    .toSorted((a, b) => a.start - b.start)
    .map((problem) => {
      const { start, end, code, message } = problem;
      const { line, character } = document.positionAt(start);
      const from = start - Math.min(character, CONTEXT_BEFORE);
      const [shown] = text.slice(from, from + EXCERPT_WIDTH).split(/[\r\n]/);
      const marks = ' '.repeat(start - from) + '^'.repeat(Math.max(1, Math.min(end, from + shown.length) - start));
      const gutter = `${line + 1}`.padStart(5);
      const excerpt =
        shown === '' ? '' : `${gutter} | ${shown.replace(/\p{Cc}/gu, ' ')}\n${' '.repeat(gutter.length)} | ${marks}\n`;
      return { file, line: line + 1, column: character + 1, severity: severityOf(problem), code, message, excerpt };
    });
}

export function diagnosticsText(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .map(
      ({ file, line, column, severity, code, message, excerpt }) =>
        `${file}:${line}:${column}: ${severity} ${code}: ${message.replace(/\p{Cc}/gu, ' ')}\n${excerpt}`,
    )
    .join('');
}

export function diagnosticsJson(diagnostics: readonly Diagnostic[]): string {
  const entries = diagnostics
    .map((diagnostic) => `\n  ${JSON.stringify({ ...diagnostic, excerpt: undefined })}`)
    .join(',');
  return `{ "diagnostics": [${entries}${entries && '\n'}] }\n`;
}

/** The input has errors, so the command cannot go on. */
export class InputErrors extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super('the input has errors');
  }
}
