import { setTimeout as sleep } from 'node:timers/promises';
import { TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Limits } from '../jobs/messages';
import { whileWorkersWait } from '../jobs/pause';
import { DEFAULT_SETTINGS, type Settings } from '../protocol';
import { Refusal } from '../util/errors';
import { Snapshot } from './snapshot';

const OPENING_MILLISECONDS = 3_000;

/** The open documents, the settings, and what the editor can do. Files do not refer to each other. */
export class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  settings: Settings = DEFAULT_SETTINGS;
  /** The editor is our own extension, which has commands that open the run view. */
  hasRunView = false;
  refreshes = { lenses: false, hints: false };
  private readonly snapshots = new Map<string, Snapshot>();

  constructor(readonly connection: Connection) {
    this.documents.onDidChangeContent(({ document }) => this.snapshots.delete(document.uri));
    this.documents.onDidClose(({ document }) => this.snapshots.delete(document.uri));
  }

  find(uri: string): Snapshot | undefined {
    const document = this.documents.get(uri);
    if (document && !this.snapshots.has(uri))
      this.snapshots.set(
        uri,
        whileWorkersWait(() => new Snapshot(document)),
      );
    return document && this.snapshots.get(uri);
  }

  get(uri: string): Snapshot {
    const snapshot = this.find(uri);
    if (snapshot) return snapshot;
    throw new Refusal('The file is not open.');
  }

  /** After a restart, a request can overtake the editor's notice that its document is open. */
  async whenOpen(uri: string): Promise<void> {
    for (let waited = 0; waited < OPENING_MILLISECONDS && !this.documents.get(uri); waited += 50) await sleep(50);
  }

  isCurrent(snapshot: Snapshot): boolean {
    return this.snapshots.get(snapshot.uri) === snapshot;
  }

  /** Takes the settings that are positive numbers, and the defaults for the rest. */
  configure(given: Partial<Record<keyof Settings, unknown>> | undefined): void {
    const valueOf = (key: keyof Settings): number => {
      const value = given?.[key];
      return typeof value === 'number' && value > 0 ? value : DEFAULT_SETTINGS[key];
    };
    this.settings = {
      solveSeconds: valueOf('solveSeconds'),
      memoryMegabytes: valueOf('memoryMegabytes'),
      analysisSeconds: valueOf('analysisSeconds'),
    };
  }

  limits(of: 'solveSeconds' | 'analysisSeconds' = 'solveSeconds'): Limits {
    return { seconds: this.settings[of], megabytes: Math.ceil(this.settings.memoryMegabytes) };
  }

  refreshLenses(): void {
    if (this.refreshes.lenses) this.connection.sendRequest('workspace/codeLens/refresh').catch(() => undefined);
  }

  refreshHints(): void {
    if (this.refreshes.hints) this.connection.languages.inlayHint.refresh().catch(() => undefined);
  }
}
