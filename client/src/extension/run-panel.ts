import { randomUUID } from 'node:crypto';
import type { Dividers, FromPanel, PanelCommand, ToPanel } from '../../../server/src/panel-protocol';
import type { Opened, ServerRequests } from '../../../server/src/protocol';
import type { ViewRequest } from '../../../server/src/view-protocol';
import { saveAs } from './files';
import { createPanel, loadPage } from './page';
import { errorText, type Server } from './server';
import type { SourceRevealer } from './source';
import * as vscode from 'vscode';

/** What to show. It is stored, so that the panel can be filled again after the window is reloaded. */
export type Showing = Omit<ServerRequests['twoclock/open'][0], 'ticket'>;

const STORAGE_KEY = 'showing';
const DIVIDERS_KEY = 'dividers';
const LONGEST_STORED_RESULT = 4_000_000;

const STALE_CHECK_MILLISECONDS = 100;

/** The one run view of a window. It holds the state, so the page can be rebuilt at any time. */
export class RunPanel implements vscode.WebviewPanelSerializer {
  private panel: vscode.WebviewPanel | undefined;
  private showing: Showing | undefined;
  private state: Extract<ToPanel, { type: 'solving' | 'opened' | 'failed' }> | undefined;
  private work: { ticket: string; cancellation: vscode.CancellationTokenSource } | undefined;
  /** Settles when the search for the proof of the verdict in view has ended. */
  private proof: Promise<void> | undefined;
  private staleCheck: NodeJS.Timeout | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly source: SourceRevealer,
  ) {
    context.subscriptions.push(
      server.onProgress(({ ticket, ...progress }) => {
        if (ticket === this.work?.ticket && this.state?.type === 'solving') this.enter({ ...this.state, progress });
      }),
      server.onRestart(() => this.state?.type === 'opened' && this.showing && void this.show(this.showing, false)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.toString() !== this.showing?.question.uri) return;
        this.source.clear();
        clearTimeout(this.staleCheck);
        this.staleCheck = setTimeout(() => void this.checkStale(), STALE_CHECK_MILLISECONDS);
      }),
    );
  }

  /** The question in view, if the panel has the focus. */
  get focusedQuestion(): Showing['question'] | undefined {
    return this.panel?.active ? this.showing?.question : undefined;
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    const showing = this.context.workspaceState.get<Showing>(STORAGE_KEY);
    if (!showing || this.panel) return void panel.dispose();
    this.adopt(panel);
    void this.show(showing, false);
  }

  async show(showing: Showing, reveal = true): Promise<void> {
    const panel = this.panel ?? this.adopt(createPanel('run'));
    const { question } = showing;
    this.release();
    this.remember(showing);
    panel.title = `Run: ${question.name}`;
    if (reveal) panel.reveal();
    this.postDividers();
    const work = (this.work = { ticket: randomUUID(), cancellation: new vscode.CancellationTokenSource() });

    this.enter({ type: 'solving', question });
    try {
      const opened = await this.server.request(
        'twoclock/open',
        { ...showing, ticket: work.ticket },
        work.cancellation.token,
      );
      if (this.work !== work) return this.close(opened);
      this.enter({ type: 'opened', opened });
      // A Stop that came too late for the search is not meant for the proof.
      work.cancellation = new vscode.CancellationTokenSource();
      if (opened.isProving) this.proof = this.awaitProof(opened, work.cancellation.token);
      await this.checkStale();
      const wasSolved =
        question.excess === undefined && !showing.unsolved && (showing.saved === undefined || showing.foundFor);
      // It is kept so that a reload replays it, and need not find it again.
      if (wasSolved) await this.keepResult(showing, opened);
    } catch (error) {
      if (this.work === work && this.state?.type === 'solving')
        this.enter({ type: 'failed', question, message: errorText(error) });
    }
  }

  stop(): void {
    this.work?.cancellation.cancel();
  }

  command(command: PanelCommand): void {
    this.post({ type: 'command', command });
  }

  async save(): Promise<void> {
    const { proof, state } = this;
    if (proof && state?.type === 'opened' && state.opened.isProving) {
      const { showing } = this;
      const options = {
        location: vscode.ProgressLocation.Notification,
        title: 'Waiting for the proof, to save it too',
      };
      await vscode.window.withProgress(options, () => proof);
      if (this.showing?.question !== showing?.question) return;
    }
    const text = await this.view({ name: 'json', argument: null });
    if (this.showing)
      await saveAs(this.showing.question.uri, `${this.showing.question.name}.result.json`, text as string);
  }

  /** Stopping it leaves the verdict unchecked. The page then asks again for what it shows. */
  private async awaitProof(opened: Opened, token: vscode.CancellationToken): Promise<void> {
    await this.server.request('twoclock/proof', { session: opened.session }, token).catch(() => undefined);
    if (this.state?.type === 'opened' && this.state.opened === opened)
      this.enter({ type: 'opened', opened: { ...opened, isProving: false } });
  }

  /** A proof may be huge, so it is found again and not kept. */
  private async keepResult(showing: Showing, { fingerprint }: Opened): Promise<void> {
    const saved = (await this.view({ name: 'json', argument: { withoutProof: true } })) as string;
    if (this.showing === showing && saved.length <= LONGEST_STORED_RESULT)
      this.remember({ ...showing, saved, foundFor: fingerprint });
  }

  private remember(showing: Showing): void {
    this.showing = showing;
    const fits = (showing.saved?.length ?? 0) <= LONGEST_STORED_RESULT;
    void this.context.workspaceState.update(STORAGE_KEY, fits ? showing : { question: showing.question });
  }

  private adopt(panel: vscode.WebviewPanel): vscode.WebviewPanel {
    loadPage(panel, this.context.extensionUri, 'run');
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      this.receive(message).catch((error: unknown) => vscode.window.showErrorMessage(errorText(error)));
    });
    panel.onDidDispose(() => {
      this.release();
      this.panel = undefined;
    });
    return (this.panel = panel);
  }

  private close({ session }: Opened): void {
    this.server.request('twoclock/close', { session }).catch(() => undefined);
  }

  private release(): void {
    this.stop();
    if (this.state?.type === 'opened') this.close(this.state.opened);
    this.source.clear();
    this.work = this.state = this.proof = undefined;
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private postDividers(): void {
    this.post({ type: 'dividers', dividers: this.context.globalState.get<Dividers>(DIVIDERS_KEY, {}) });
  }

  private enter(state: NonNullable<RunPanel['state']>): void {
    this.post((this.state = state));
  }

  private async view(request: ViewRequest): Promise<unknown> {
    if (this.state?.type !== 'opened') throw new Error('There is no result yet.');
    return this.server.request('twoclock/view', { session: this.state.opened.session, request });
  }

  private async checkStale(): Promise<void> {
    const { state } = this;
    if (state?.type !== 'opened') return;
    const { question, fingerprint } = state.opened;
    const declarations = await this.server.request('twoclock/declarations', { uri: question.uri }).catch(() => []);
    const current = declarations.find(({ name }) => name === question.name);
    const stale = (question.query === undefined ? current?.fingerprint : current?.queryFingerprint) !== fingerprint;
    if (this.state === state) this.post({ type: 'stale', stale });
  }

  private async receive(message: FromPanel): Promise<void> {
    const question = this.showing?.question;
    if (!question) return;
    switch (message.type) {
      case 'dividers':
        return this.context.globalState.update(DIVIDERS_KEY, message.dividers);
      case 'ready':
        this.postDividers();
        if (this.state) this.post(this.state);
        return this.checkStale();
      case 'request':
        return this.view(message.request).then(
          (value) => this.post({ type: 'reply', id: message.id, value }),
          (error: unknown) => this.post({ type: 'reply', id: message.id, error: errorText(error) }),
        );
      case 'reveal':
        return this.source
          .reveal(question.uri, question.name, message.part, message.focus ?? false)
          .catch(() => undefined);
      case 'stop':
        return this.stop();
      case 'solve':
        return this.show({ question: { ...question, fastest: (message.fastest ?? question.fastest) || undefined } });
      case 'save':
        return this.save();
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'export':
        if (message.note) void vscode.window.showWarningMessage(message.note);
        return saveAs(question.uri, `${question.name}.${message.extension}`, message.text);
    }
  }
}
