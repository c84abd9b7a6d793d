import * as vscode from 'vscode';
import type { FromPanel, ToPanel } from '../../../server/src/panel-protocol';
import type { Picture } from '../../../server/src/view-protocol';
import { createPanel, loadPage } from './page';
import { declarationAtLine, type Focus } from './pick';
import { documentAt, errorText, isOurs, type Server } from './server';
import type { SourceRevealer } from './source';

const STORAGE_KEY = 'previewed';
const DEBOUNCE_MILLISECONDS = 150;

/** A diagram of the declaration at the cursor, which follows the text. */
export class PreviewPanel implements vscode.WebviewPanelSerializer {
  private panel: vscode.WebviewPanel | undefined;
  private wanted: Focus | undefined;
  private shown: (Extract<ToPanel, { type: 'preview' }> & { key?: string }) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private drawing: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly source: SourceRevealer,
  ) {
    const follow = (editor: vscode.TextEditor | undefined): void => {
      if (!this.panel || !editor || !isOurs(editor.document) || editor.document.languageId === 'uppaal-query') return;
      const uri = editor.document.uri.toString();
      this.want({
        uri,
        line: editor.selection.active.line,
        name: uri === this.shown?.uri ? this.shown.name : undefined,
      });
    };
    context.subscriptions.push(
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (!this.panel || document.uri.toString() !== this.wanted?.uri) return;
        source.clear();
        this.want(this.wanted);
      }),
    );
  }

  get focused(): Focus | undefined {
    return this.panel?.active && this.wanted ? { ...this.wanted, name: this.shown?.name } : undefined;
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    const previewed = this.context.workspaceState.get<Focus>(STORAGE_KEY);
    if (!previewed || this.panel) return void panel.dispose();
    this.adopt(panel);
    this.want(previewed);
  }

  show(previewed: Focus): void {
    (this.panel ?? this.adopt(createPanel('preview'))).reveal(undefined, true);
    this.want(previewed);
  }

  private adopt(panel: vscode.WebviewPanel): vscode.WebviewPanel {
    loadPage(panel, this.context.extensionUri, 'preview');
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      const { shown } = this;
      if (shown && message.type === 'ready') void panel.webview.postMessage(shown);
      if (shown && message.type === 'reveal')
        this.source.reveal(shown.uri, shown.name, message.part, true).catch(() => undefined);
    });
    panel.onDidDispose(() => {
      this.source.clear();
      this.panel = this.shown = undefined;
    });
    return (this.panel = panel);
  }

  private want(previewed: Focus): void {
    this.wanted = previewed;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.draw(previewed), DEBOUNCE_MILLISECONDS);
  }

  private async draw(previewed: Focus): Promise<void> {
    const { uri, line } = previewed;
    this.drawing?.cancel();
    const { token } = (this.drawing = new vscode.CancellationTokenSource());
    const last = this.shown?.uri === uri ? this.shown : undefined;
    const display = (shown: NonNullable<PreviewPanel['shown']>): void => {
      if (token.isCancellationRequested || !this.panel) return;
      this.panel.title = `Diagram: ${shown.name}`;
      void this.panel.webview.postMessage((this.shown = shown));
      void this.context.workspaceState.update(STORAGE_KEY, previewed);
    };
    try {
      const declarations = await this.server.request('twoclock/declarations', { uri });
      const kept = declarations.find(({ name }) => name === previewed.name);
      const declaration =
        declarationAtLine(declarations, line) ?? kept ?? (last?.picture ? undefined : declarations.at(0));
      if (!declaration?.valid)
        throw new Error(
          declarations.length > 0 || last?.picture ? 'The text has errors.' : 'The file has no declaration to draw.',
        );
      const { name, fingerprint } = declaration;
      const { version, languageId } = await documentAt(uri);
      // A UPPAAL file also says where things are drawn, which is no part of its fingerprint.
      const content = languageId.startsWith('uppaal') ? version : fingerprint;
      const keyFor = (drawn: Picture | undefined): string =>
        `${name} ${content} ${drawn?.partOf !== undefined || drawn?.focus ? line : ''}`;
      if (last && last.key === keyFor(last.picture)) return display({ ...last, problem: undefined });
      const picture = await this.server.request('twoclock/picture', { uri, name, line }, token);
      display({ type: 'preview', uri, name, picture, key: keyFor(picture) });
    } catch (error) {
      display({
        type: 'preview',
        uri,
        name: '',
        ...last,
        problem: errorText(error) + (last?.picture ? ' This is the last good picture.' : ''),
      });
    }
  }
}
