import { readFileSync } from 'node:fs';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import { severityOf, type Problem, type ProblemCode } from '../formats/problem';
import { memoized } from '../util/data';
import type { Snapshot } from './snapshot';

const LSP_SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};
const MANUAL = new URL('../docs/diagnostics.md', import.meta.url);

/** The code's entry in the manual that ships with the server. Editors open a file at the line after `#L`. */
const entryOf = memoized((code: ProblemCode): { href: string } | undefined => {
  try {
    const line = readFileSync(MANUAL, 'utf8').split(/\r?\n/).indexOf(`## ${code}`) + 1;
    return { href: `${MANUAL.href}#L${line}-${code}` };
  } catch {
    return undefined;
  }
});

export function toDiagnostic(snapshot: Snapshot, problem: Problem): Diagnostic {
  const { code, message } = problem;
  const isDead = code === 'dead-transition' || code === 'unreachable-location';
  const severity = LSP_SEVERITIES[severityOf(problem)];
  return {
    range: snapshot.range(problem),
    severity,
    code,
    codeDescription: entryOf(code),
    source: 'twoclock',
    message,
    tags: isDead ? [DiagnosticTag.Unnecessary] : undefined,
  };
}
