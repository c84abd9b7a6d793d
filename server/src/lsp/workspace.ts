import { setTimeout as sleep } from 'node:timers/promises';
import {
  Cancellation,
  DefaultConfigurationProvider,
  DefaultDocumentBuilder,
  DefaultServiceRegistry,
  DefaultWorkspaceManager,
  OperationCancelled,
  TextDocument,
  URI,
  type BuildOptions,
  type DocumentState,
  type LangiumCoreServices,
  type LangiumDocument,
} from 'langium';
import { DefaultDocumentUpdateHandler, DefaultLanguageServer } from 'langium/lsp';
import {
  CodeActionKind,
  type DidChangeConfigurationParams,
  type FileSystemWatcher,
  type InitializeParams,
  type InitializeResult,
  type TextDocumentChangeEvent,
  type TextDocumentsConfiguration,
} from 'vscode-languageserver';
import { whileWorkersWait } from '../jobs/pause';
import { languageOf } from '../language/file-types';
import type { Settings } from '../protocol';
import type { SharedServices } from './services';

/** Where our workspace departs from Langium's: it holds only the files in use, and waits for a pause in typing. */

type CancellationToken = Cancellation.CancellationToken;

const LONGEST_PAUSE_MILLISECONDS = 25;

/** An edit makes a new text and leaves the old one alone, so a parsed document's text always matches its tree. */
export const VERSIONED_TEXTS: TextDocumentsConfiguration<TextDocument> = {
  create: TextDocument.create,
  update: (old, changes, version) =>
    TextDocument.update(TextDocument.create(old.uri, old.languageId, old.version, old.getText()), changes, version),
};

export class LanguageServer extends DefaultLanguageServer {
  override async initialize(params: InitializeParams): Promise<InitializeResult> {
    (this.services as SharedServices).twoclock.Client.initialize(params);
    const { capabilities } = await super.initialize(params);
    const codeActionProvider = { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] };
    return { capabilities: { ...capabilities, codeActionProvider }, serverInfo: { name: 'twoclock' } };
  }

  /** A language's parser is built when its first file is opened. Only the listeners must be there from the start. */
  protected override eagerLoadServices(): void {
    (this.services as SharedServices).twoclock.Analyses.listen();
  }
}

/** A file that the editor gives no language of ours is known by its name or its content, as on the command line. */
export class ContentRegistry extends DefaultServiceRegistry {
  override getServices(uri: URI): LangiumCoreServices {
    const open = this.textDocuments?.get(uri);
    const services =
      this.languageIdMap.get(open?.languageId ?? '') ??
      this.languageIdMap.get(languageOf(uri.path, open?.getText() ?? ''));
    return services as LangiumCoreServices;
  }
}

/** A folder of benchmarks may hold gigabytes, so nothing is read until it is opened. */
export class OpenFilesOnly extends DefaultWorkspaceManager {
  protected override traverseFolder(): Promise<void> {
    return Promise.resolve();
  }
}

export class UpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(private readonly services: SharedServices) {
    super(services);
  }

  override didChangeContent({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    this.fireDocumentUpdate([uri, ...this.services.twoclock.Companions.toRead(uri)], []);
  }

  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const { changed, deleted } = this.services.twoclock.Companions.afterClosing(URI.parse(document.uri));
    this.fireDocumentUpdate(changed, deleted);
  }

  protected override getWatchers(): FileSystemWatcher[] {
    return [];
  }

  override didChangeWatchedFiles(): void {
    // The editor reports the changes of open files itself, and a companion is looked at again with each of those.
  }
}

export class DocumentBuilder extends DefaultDocumentBuilder {
  /** A pause is never longer than the build that it may save. */
  private lastBuildMilliseconds = 0;

  constructor(private readonly services: SharedServices) {
    super(services);
  }

  /** Waits for every edit so far, also one that the builder has not begun on. Each build runs through all the states. */
  override waitUntil(state: DocumentState, token?: CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, token?: CancellationToken): Promise<URI>;
  override async waitUntil(
    _: DocumentState,
    uriOrToken?: URI | CancellationToken,
    token?: CancellationToken,
  ): Promise<URI | undefined | void> {
    await this.services.workspace.WorkspaceLock.read(() => undefined);
    const uri = URI.isUri(uriOrToken) ? uriOrToken : undefined;
    if ((uri ? token : (uriOrToken as CancellationToken | undefined))?.isCancellationRequested)
      throw OperationCancelled;
    return uri;
  }

  /** Parsing cannot be interrupted, so it begins only after a pause in which no further edit has cancelled this build. */
  protected override async buildDocuments(
    documents: LangiumDocument[],
    options: BuildOptions,
    token: CancellationToken,
  ): Promise<void> {
    if (documents.length === 0) return;
    const pause = new AbortController();
    const listener = token.onCancellationRequested(() => pause.abort());
    await sleep(Math.min(LONGEST_PAUSE_MILLISECONDS, this.lastBuildMilliseconds), undefined, pause).catch(
      () => undefined,
    );
    listener.dispose();
    if (token.isCancellationRequested) throw OperationCancelled;
    const started = performance.now();
    await whileWorkersWait(() => super.buildDocuments(documents, options, token));
    this.lastBuildMilliseconds = performance.now() - started;
  }

  /** A document that has reached a state is never brought there again, so its listeners must hear of it in any case. */
  protected override notifyDocumentPhase(document: LangiumDocument, state: DocumentState): Promise<void> {
    return super.notifyDocumentPhase(document, state, Cancellation.CancellationToken.None);
  }

  protected override shouldRelink(document: LangiumDocument, changed: Set<string>): boolean {
    return this.services.twoclock.Companions.isAffected(document, changed);
  }

  protected override shouldValidate(document: LangiumDocument): boolean {
    return super.shouldValidate(document) && this.services.twoclock.Companions.isOpen(document.uri);
  }
}

export class SettingsProvider extends DefaultConfigurationProvider {
  constructor(private readonly services: SharedServices) {
    super(services);
  }

  /** The editor sends our one section, so there is none to ask for. */
  override initialize(): void {
    this.workspaceConfig = false;
  }

  override updateConfiguration({ settings }: DidChangeConfigurationParams): void {
    const { Client, Analyses } = this.services.twoclock;
    if (Client.configure((settings as { twoclock?: Settings } | null)?.twoclock)) Analyses.restart();
  }
}
