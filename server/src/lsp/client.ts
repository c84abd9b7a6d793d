import type { ClientCapabilities, Connection, InitializeParams, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Limits } from '../jobs/messages';
import { THREAD_CAP } from '../jobs/threads';
import { DEFAULT_SETTINGS, type Settings } from '../protocol';
import { sameData } from '../util/data';

/** The editor: what it says it can do, and its settings. */
export class Client {
  capabilities: ClientCapabilities = {};
  settings: Settings = DEFAULT_SETTINGS;
  /** The editor is our own extension, which has commands that open the run view. */
  hasRunView = false;

  constructor(readonly connection: Connection) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    const options = initializationOptions as { runView?: boolean; settings?: Settings } | null | undefined;
    this.capabilities = capabilities ?? {};
    this.hasRunView = options?.runView === true;
    this.configure(options?.settings);
  }

  /** Takes the settings that are positive numbers, and the defaults for the rest. True if any has changed. */
  configure(given: Partial<Record<keyof Settings, unknown>> | undefined): boolean {
    const earlier = this.settings;
    const chosen = Object.entries(DEFAULT_SETTINGS).map(([key, fallback]) => {
      const value = given?.[key as keyof Settings];
      return [key, typeof value === 'number' && value > 0 ? value : fallback];
    });
    this.settings = Object.fromEntries(chosen) as Settings;
    return !sameData(earlier, this.settings);
  }

  limits(of: 'solveSeconds' | 'analysisSeconds' = 'solveSeconds'): Limits {
    const { memoryMegabytes, threads } = this.settings;
    return {
      seconds: this.settings[of],
      megabytes: Math.ceil(memoryMegabytes),
      threads: threads > 0 ? Math.min(Math.ceil(threads), THREAD_CAP) : undefined,
    };
  }

  get appliesEdits(): boolean {
    return this.capabilities.workspace?.applyEdit === true;
  }

  /** If the editor understands versions, each edit names its own, so that it is never applied to another text. */
  workspaceEdit(changes: readonly { document: TextDocument; isOpen: boolean; edits: TextEdit[] }[]): WorkspaceEdit {
    if (!this.capabilities.workspace?.workspaceEdit?.documentChanges)
      return { changes: Object.fromEntries(changes.map(({ document, edits }) => [document.uri, edits])) };
    return {
      documentChanges: changes.map(({ document: { uri, version }, isOpen, edits }) => ({
        textDocument: { uri, version: isOpen ? version : null },
        edits,
      })),
    };
  }

  refreshLenses(): void {
    if (this.capabilities.workspace?.codeLens?.refreshSupport)
      this.connection.sendRequest('workspace/codeLens/refresh').catch(() => undefined);
  }

  refreshHints(): void {
    if (this.capabilities.workspace?.inlayHint?.refreshSupport)
      this.connection.languages.inlayHint.refresh().catch(() => undefined);
  }
}
