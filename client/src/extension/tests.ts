import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { isUppaalXml, type QuestionRef, type TestNotice } from '../../../server/src/protocol';
import { errorText, isOurs, type Server } from './server';

const MOST_FILES = 500;
const LARGEST_FILE = 4_000_000;
const REFRESH_MILLISECONDS = 300;

/** Whether a file may hold tests, as far as can be told without the server. */
async function mayHoldTests(uri: vscode.Uri): Promise<boolean> {
  if ((await vscode.workspace.fs.stat(uri)).size > LARGEST_FILE) return false;
  const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  if (uri.path.endsWith('.xml')) return isUppaalXml(text) && /<formula>\s*[^<\s]/.test(text);
  return uri.path.endsWith('.q') || /\b(query|expect)\b/.test(text);
}

const childrenOf = (items: vscode.TestItemCollection): vscode.TestItem[] => Array.from(items, ([, item]) => item);

function withLinkToRun(text: string, question: QuestionRef | undefined): vscode.MarkdownString {
  // A bracket in a query would end the link.
  const encoded = encodeURIComponent(JSON.stringify([question]))
    .replaceAll('(', '%28')
    .replaceAll(')', '%29');
  const message = new vscode.MarkdownString()
    .appendText(`${text} `)
    .appendMarkdown(`[Show the Run](command:twoclock.solve?${encoded})`);
  message.isTrusted = { enabledCommands: ['twoclock.solve'] };
  return message;
}

/** Each query, and each target with an `expect`, in the Testing view. */
export class ModelTests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('twoclock', 'Twoclock');
  private readonly questions = new WeakMap<vscode.TestItem, QuestionRef>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    const { controller } = this;
    controller.createRunProfile(
      'Solve',
      vscode.TestRunProfileKind.Run,
      (request, token) => this.run(request, token),
      true,
    );
    controller.resolveHandler = (item) => (item?.uri ? this.refresh(item.uri) : this.discover());
    controller.refreshHandler = () => this.discover();
    this.subscriptions = [
      controller,
      vscode.workspace.onDidOpenTextDocument((document) => this.refreshSoon(document)),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && this.refreshSoon(document),
      ),
      vscode.workspace.onDidDeleteFiles(({ files }) => files.forEach((uri) => controller.items.delete(uri.toString()))),
    ];
    for (const document of vscode.workspace.textDocuments) this.refreshSoon(document);
  }

  dispose(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** For a command that was given on a test. */
  questionOf(item: unknown): QuestionRef | undefined {
    return this.questions.get(item as vscode.TestItem);
  }

  private async discover(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles('**/*.{tca,xta,q,xml}', '**/node_modules/**', MOST_FILES))
      if (await mayHoldTests(uri).catch(() => false)) this.fileItem(uri);
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const { controller } = this;
    const known = controller.items.get(uri.toString());
    const item = known ?? controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
    item.canResolveChildren = true;
    if (!known) controller.items.add(item);
    return item;
  }

  /** An edit to a model or to its queries outdates the results of both. */
  private refreshSoon(document: vscode.TextDocument): void {
    if (!isOurs(document) || document.languageId === 'qdimacs' || document.uri.scheme === 'git') return;
    const key = document.uri.toString();
    const stem = (id: string): string => id.replace(/\.\w+$/, '');
    const related = childrenOf(this.controller.items).filter(({ id }) => stem(id) === stem(key));
    if (document.version > 1 && related.length > 0) this.controller.invalidateTestResults(related);
    clearTimeout(this.timers.get(key));
    this.timers.set(
      key,
      setTimeout(() => document.isClosed || this.refresh(document.uri), REFRESH_MILLISECONDS),
    );
  }

  private async refresh(uri: vscode.Uri): Promise<void> {
    const { controller } = this;
    const tests = await this.server.request('twoclock/tests', { uri: uri.toString() }).catch(() => []);
    if (tests.length === 0) return controller.items.delete(uri.toString());
    const counts = new Map<string, number>();
    this.fileItem(uri).children.replace(
      tests.map(({ question, text, range: { start, end } }) => {
        // A test keeps its last result when lines are added above it.
        const key = `${question.name} ${text}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        const item = controller.createTestItem(`${counts.get(key)} ${key}`, text.replaceAll('$(', '\\$('), uri);
        item.range = new vscode.Range(start.line, start.character, end.line, end.character);
        item.description = [
          uri.path.endsWith('.tca') && question.name,
          question.expected && `expect ${question.expected}`,
        ]
          .filter(Boolean)
          .join(', ');
        this.questions.set(item, question);
        return item;
      }),
    );
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    if (!request.include) await this.discover();
    const chosen = request.include ?? childrenOf(this.controller.items);
    const excluded = new Set(request.exclude?.map(({ id, parent }) => `${parent?.id} ${id}`));
    const isWanted = ({ id, parent }: vscode.TestItem): boolean => !excluded.has(`${parent?.id} ${id}`);
    for (const file of new Set(chosen.map((item) => item.parent ?? item))) {
      if (token.isCancellationRequested || !file.uri || !isWanted(file)) continue;
      await this.refresh(file.uri);
      const isPicked = ({ id }: vscode.TestItem): boolean =>
        chosen.some((item) => item === file || (item.parent === file && item.id === id));
      await this.runItems(childrenOf(file.children).filter(isPicked).filter(isWanted), run, token);
    }
    run.end();
  }

  /** The tests of one file go together, so that they share an exploration. */
  private async runItems(
    items: readonly vscode.TestItem[],
    run: vscode.TestRun,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const [ticket, waiting] = [randomUUID(), new Set(items)];
    const report = ({ index, outcome, message, milliseconds }: TestNotice): void => {
      const item = items[index];
      const shown = new vscode.TestMessage(
        outcome === 'failed' ? withLinkToRun(message, this.questions.get(item)) : message,
      );
      shown.location = item.uri && item.range && new vscode.Location(item.uri, item.range);
      waiting.delete(item);
      run.appendOutput(`${outcome}: ${item.label.replace(/\p{Cc}/gu, ' ')}\r\n`, undefined, item);
      if (outcome === 'passed') run.passed(item, milliseconds);
      else if (token.isCancellationRequested) run.skipped(item);
      else run[outcome === 'failed' ? 'failed' : 'errored'](item, shown, milliseconds);
    };
    const listener = this.server.onTested((notice) => notice.ticket === ticket && report(notice));
    for (const item of items) run.started(item);
    try {
      const questions = items.flatMap((item) => this.questions.get(item) ?? []);
      if (questions.length > 0)
        await this.server.request('twoclock/runTests', { uri: questions[0].uri, questions, ticket }, token);
    } catch (error) {
      for (const item of waiting)
        report({ ticket, index: items.indexOf(item), outcome: 'unknown', message: errorText(error), milliseconds: 0 });
    } finally {
      listener.dispose();
    }
  }
}
