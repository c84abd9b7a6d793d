import * as vscode from 'vscode';
import type { PanelCommand } from '../../../server/src/panel-protocol';
import {
  EXPORT_FORMATS,
  type Destination,
  type ExportFormat,
  type Packing,
  type QuestionRef,
  type ReduceArguments,
} from '../../../server/src/protocol';
import { beside, saveAs, showNewFile } from './files';
import { pickDeclaration, pickLabelled, pickQuestion, withLabels, type Focus } from './pick';
import type { PreviewPanel } from './preview-panel';
import type { RunPanel } from './run-panel';
import { isOurs, type Server } from './server';

const REDUCTIONS: Readonly<Record<string, { to: Destination; packing?: Packing }>> = {
  reduceToGame: { to: 'game' },
  reduceToAlternating: { to: 'alternating' },
  reduceToStack: { to: 'stack' },
  reduceToCounter: { to: 'counter' },
  reduceToCounterPaper: { to: 'counter', packing: 'paper' },
  reduceToUnguarded: { to: 'unguarded' },
  reduceToTimed: { to: 'timed' },
};

const PANEL_COMMANDS: Readonly<Record<string, PanelCommand>> = {
  nextStep: 'next',
  previousStep: 'previous',
  playRun: 'play',
  jumpToStep: 'jump',
  exportCsv: 'csv',
  exportLatex: 'latex',
};

const isQuestion = (value: unknown): value is QuestionRef =>
  typeof (value as QuestionRef | undefined)?.name === 'string';

/** Shows a notification with a Cancel button, but only if the work takes more than a moment. */
async function cancellable<T>(title: string, work: (token: vscode.CancellationToken) => Promise<T>): Promise<T> {
  const cancellation = new vscode.CancellationTokenSource();
  const result = work(cancellation.token);
  const timer = setTimeout(() => {
    void vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title, cancellable: true },
      (_, token) => {
        token.onCancellationRequested(() => cancellation.cancel());
        return result.catch(() => undefined);
      },
    );
  }, 700);
  return result.finally(() => clearTimeout(timer));
}

export class Commands {
  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly run: RunPanel,
    private readonly preview: PreviewPanel,
  ) {}

  /** By their names after `twoclock.`. */
  all(): Record<string, (argument?: unknown) => unknown> {
    const { run } = this;
    const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);
    return {
      solve: (argument) => this.solve(argument, false),
      solveDirect: (argument) => this.solve(argument, true),
      stop: () => run.stop(),
      simulate: () => this.simulate(),
      preview: () => this.preview.show(this.focus()),
      reduce: (request) => this.reduce(request as ReduceArguments),
      baseAutomaton: () => this.baseAutomaton(),
      saveResult: () => run.save(),
      openResult: () => this.openResult(),
      openExample: () => this.openExample(),
      ...Object.fromEntries(
        Object.entries(REDUCTIONS).map(([name, reduction]) => [name, () => this.reduceFocused(reduction)]),
      ),
      ...Object.fromEntries(
        Object.entries(PANEL_COMMANDS).map(([name, command]) => [name, () => run.command(command)]),
      ),
      ...Object.fromEntries(
        Object.keys(EXPORT_FORMATS).map((format) => [
          `export${capitalised(format)}`,
          () => this.export(format as ExportFormat),
        ]),
      ),
    };
  }

  private focus(): Focus {
    const inPanel = this.run.focusedQuestion ?? this.preview.focused;
    if (inPanel) return { uri: inPanel.uri, name: inPanel.name, line: -1 };
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (own) => own && isOurs(own.document),
    );
    if (!editor) throw new Error('Open a .tca, QDIMACS or TChecker file first.');
    return { uri: editor.document.uri.toString(), line: editor.selection.active.line };
  }

  private async solve(argument: unknown, direct: boolean): Promise<void> {
    const inPanel = this.run.focusedQuestion;
    const chosen = isQuestion(argument)
      ? argument
      : inPanel && !(argument instanceof vscode.Uri)
        ? inPanel
        : await pickQuestion(this.server, this.focus());
    const question = chosen && (await withLabels(this.server, chosen));
    if (question) void this.run.show({ question: { ...question, direct } });
  }

  private async simulate(): Promise<void> {
    if (this.run.focusedQuestion) return this.run.command('simulate');
    const focus = this.focus();
    const declaration = await pickDeclaration(this.server, focus);
    if (declaration)
      void this.run.show({ question: { uri: focus.uri, name: declaration.name, target: 0 }, unsolved: true });
  }

  private async reduceFocused({ to, packing }: { to: Destination; packing?: Packing }): Promise<void> {
    const focus = this.focus();
    const leadsThere = to === 'alternating' ? 'stack' : to;
    const declaration = await pickDeclaration(
      this.server,
      focus,
      ({ reductions }) => reductions.some((offer) => offer.to === leadsThere),
      'No declaration of this file can be reduced in that way.',
    );
    if (declaration) await this.reduce({ uri: focus.uri, name: declaration.name, to, packing });
  }

  private async reduce(request: ReduceArguments): Promise<void> {
    const { text } = await cancellable(`Reducing ${request.name}`, (token) =>
      this.server.request('twoclock/reduce', request, token),
    );
    if (text !== undefined) await showNewFile(text);
  }

  private async baseAutomaton(): Promise<void> {
    const validateInput = (text: string): string | undefined =>
      /^[1-9]\d{0,5}$/.test(text.trim()) ? undefined : 'Enter a positive whole number.';
    const rounds = await vscode.window.showInputBox({ prompt: 'How many rounds?', value: '2', validateInput });
    if (rounds !== undefined)
      await showNewFile((await this.server.request('twoclock/base', { rounds: Number(rounds) })).text);
  }

  private async export(format: ExportFormat): Promise<void> {
    const focus = this.focus();
    const declaration = await pickDeclaration(this.server, focus);
    if (!declaration) return;
    const request = { uri: focus.uri, name: declaration.name, format };
    const { text, warnings } = await cancellable(`Exporting ${request.name}`, (token) =>
      this.server.request('twoclock/export', request, token),
    );
    for (const warning of warnings) void vscode.window.showWarningMessage(warning);
    await saveAs(focus.uri, `${declaration.name}.${EXPORT_FORMATS[format].extension}`, text);
  }

  private async openResult(): Promise<void> {
    const { uri } = this.focus();
    const [file] =
      (await vscode.window.showOpenDialog({ defaultUri: beside(uri, '.'), filters: { 'Saved results': ['json'] } })) ??
      [];
    if (!file) return;
    const saved = await vscode.workspace.fs
      .readFile(file)
      .then((bytes) => new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
    const questions = await this.server.request('twoclock/savedQuestions', { uri, saved });
    if (questions.length === 0) throw new Error('The file holds no results.');
    const question = await pickLabelled(
      questions,
      ({ name, target, labels, entry = 0 }) => `${entry + 1}. ${name}, ${labels?.join(', ') ?? `target ${target}`}`,
      'Which result?',
    );
    if (question) void this.run.show({ question, saved });
  }

  /** As a new file, so that the installed copy stays as it is. */
  private async openExample(): Promise<void> {
    const folder = vscode.Uri.joinPath(this.extension, 'examples');
    const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
    const name = await pickLabelled(
      names.sort((a, b) => Number(b.startsWith('two-rounds')) - Number(a.startsWith('two-rounds'))),
      String,
      'Which example?',
    );
    if (name === undefined) return;
    const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
    await showNewFile(content, name.endsWith('.tca') ? 'twoclock' : name.endsWith('.tck') ? 'tchecker' : 'qdimacs');
  }
}
