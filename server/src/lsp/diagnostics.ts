import { readFileSync } from 'node:fs';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic } from 'vscode-languageserver';
import type { Analysis } from '../chain/analyse';
import { SEVERITIES, type Problem, type ProblemCode } from '../formats/problem';
import { analyseInWorker, isFinal, toAnalyse, type Analysed } from '../jobs/analyser';
import { Runner } from '../jobs/runner';
import { findingsOf } from '../language/findings';
import { validDeclarations, type SourceDeclaration } from '../language/source';
import { memoized, sameData } from '../util/data';
import { messageOf } from '../util/errors';
import type { Snapshot } from './snapshot';
import type { Workspace } from './workspace';

const DEBOUNCE_MILLISECONDS = 40;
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
  const severity = LSP_SEVERITIES[SEVERITIES[code]];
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

interface Entry {
  readonly subject: Analysed;
  analysis?: Analysis;
}

/** Publishes what reading finds at once, and what the worker finds as it comes. An edit cancels the worker's task. */
export class Diagnostics {
  private readonly runner = new Runner();
  /** For each document, by declaration. An entry is kept for as long as its model does not change. */
  private readonly entries = new Map<string, Map<string, Entry>>();
  private readonly updated = new WeakSet<Snapshot>();
  private readonly pending = new Map<string, () => void>();

  constructor(private readonly workspace: Workspace) {
    workspace.documents.onDidChangeContent(({ document }) => this.schedule(document.uri));
    workspace.documents.onDidClose(({ document: { uri } }) => {
      this.pending.get(uri)?.();
      this.pending.delete(uri);
      this.entries.delete(uri);
      void workspace.connection.sendDiagnostics({ uri, diagnostics: [] });
    });
  }

  /** Starts again on every document, as when the budgets have changed. */
  restart(): void {
    for (const entries of this.entries.values()) for (const entry of entries.values()) entry.analysis = undefined;
    for (const uri of this.workspace.documents.keys()) this.schedule(uri);
  }

  analysisOf(snapshot: Snapshot, source: SourceDeclaration): Analysis | undefined {
    return source.declaration && this.entriesOf(snapshot).get(source.name)?.analysis;
  }

  problemsOf(snapshot: Snapshot): Problem[] {
    const found = snapshot.file.declarations.flatMap((source) => {
      const analysis = this.analysisOf(snapshot, source);
      return analysis ? findingsOf(snapshot.file, source, analysis, isFinal(analysis)) : [];
    });
    return [...snapshot.file.problems, ...found];
  }

  private entriesOf(snapshot: Snapshot): Map<string, Entry> {
    const earlier = this.entries.get(snapshot.uri) ?? new Map<string, Entry>();
    if (this.updated.has(snapshot)) return earlier;
    const entries = toAnalyse(validDeclarations(snapshot.file)).map((subject): [string, Entry] => {
      const known = earlier.get(subject.declaration.name);
      return [
        subject.declaration.name,
        { subject, analysis: sameData(known?.subject, subject) ? known?.analysis : undefined },
      ];
    });
    this.updated.add(snapshot);
    this.entries.set(snapshot.uri, new Map(entries));
    return this.entriesOf(snapshot);
  }

  private schedule(uri: string): void {
    this.pending.get(uri)?.();
    const cancellation = new AbortController();
    const report = (error: unknown): void =>
      this.workspace.connection.console.error(`The analysis failed: ${messageOf(error)}`);
    const timer = setTimeout(() => void this.validate(uri, cancellation.signal).catch(report), DEBOUNCE_MILLISECONDS);
    this.pending.set(uri, () => {
      clearTimeout(timer);
      cancellation.abort();
    });
  }

  private async validate(uri: string, signal: AbortSignal): Promise<void> {
    const { workspace } = this;
    const snapshot = workspace.get(uri);
    const publish = (): Promise<void> => {
      const diagnostics = this.problemsOf(snapshot).map((problem) => toDiagnostic(snapshot, problem));
      return workspace.connection.sendDiagnostics({ uri, version: snapshot.version, diagnostics });
    };
    await publish();
    const entries = signal.aborted ? [] : [...this.entriesOf(snapshot).values()];
    for (const effort of ['quick', 'thorough'] as const) {
      for (const entry of entries) {
        if (entry.analysis && (effort === 'quick' || isFinal(entry.analysis))) continue;
        const analysis = await analyseInWorker(this.runner, entry.subject, effort, entry.analysis, {
          limits: workspace.limits('analysisSeconds'),
          signal,
        });
        if (signal.aborted) return;
        entry.analysis = analysis;
        await publish();
        if (analysis.survey?.counters || analysis.packing) workspace.refreshHints();
      }
    }
  }
}
