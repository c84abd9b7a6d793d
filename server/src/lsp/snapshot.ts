import { setTimeout as sleep } from 'node:timers/promises';
import { DocumentState, URI, type LangiumCoreServices, type LangiumDocument } from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';
import { Range, TextEdit, type Position, type WorkspaceEdit } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { quoted, type Replacement, type Span } from '../formats/problem';
import type { LanguageServices } from '../language/module';
import type { SourceDeclaration, SourceFile } from '../language/source';
import type { Declaration } from '../model/models';
import { Refusal } from '../util/errors';
import type { Client } from './client';

/** One version of a document, read. It never changes, so nothing computed from it can mix old text with new. */
export class Snapshot {
  readonly uri: string;
  readonly version: number;

  constructor(
    readonly file: SourceFile,
    private readonly positions: TextDocument,
    private readonly client: Client,
  ) {
    ({ uri: this.uri, version: this.version } = positions);
  }

  offsetAt(position: Position): number {
    return this.positions.offsetAt(position);
  }

  positionAt(offset: number): Position {
    return this.positions.positionAt(offset);
  }

  range({ start, end }: Span): Range {
    return Range.create(this.positionAt(start), this.positionAt(end));
  }

  span({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  textEdits(edits: readonly Replacement[]): TextEdit[] {
    return edits.map((edit) => TextEdit.replace(this.range(edit), edit.text));
  }

  workspaceEdit(edits: readonly Replacement[]): WorkspaceEdit {
    return this.client.workspaceEdit([{ document: this.positions, isOpen: true, edits: this.textEdits(edits) }]);
  }

  declarationAt(offset: number): SourceDeclaration | undefined {
    return this.file.declarations.find(({ span }) => span.start <= offset && offset <= span.end);
  }

  /** Throws a `Refusal` unless the declaration is there and has no errors. */
  sound(name: string): SourceDeclaration & { readonly declaration: Declaration } {
    const source = this.file.declarations.find((own) => own.name === name);
    if (source?.declaration) return { ...source, declaration: source.declaration };
    throw new Refusal(
      source
        ? `${quoted(name)} has errors. Correct them first.`
        : `There is no declaration ${quoted(name)}, or the file has errors.`,
    );
  }
}

export const touches = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

const OPENING_MILLISECONDS = 3_000;

/** Reads each build of a document once. */
export class Snapshots {
  /** The builder gives a document a new list of references whenever it builds it again, which makes that list the key. */
  private readonly known = new WeakMap<LangiumDocument['references'], Snapshot>();

  constructor(
    private readonly shared: LangiumSharedServices,
    private readonly client: Client,
  ) {}

  of(document: LangiumDocument): Snapshot {
    const { Reader } = (
      this.shared.ServiceRegistry.getServices(document.uri) as LangiumCoreServices as LanguageServices
    ).reading;
    const snapshot =
      this.known.get(document.references) ?? new Snapshot(Reader.read(document), document.textDocument, this.client);
    this.known.set(document.references, snapshot);
    return snapshot;
  }

  /** The document as it is after every edit so far. */
  async current(uri: string): Promise<Snapshot> {
    const { WorkspaceManager, DocumentBuilder, LangiumDocuments } = this.shared.workspace;
    await WorkspaceManager.ready;
    await DocumentBuilder.waitUntil(DocumentState.Validated);
    const document = LangiumDocuments.getDocument(URI.parse(uri));
    if (document) return this.of(document);
    throw new Refusal('The file is not open.');
  }

  /** After a restart, a request can overtake the editor's notice that its document is open. */
  async onceOpen(uri: string): Promise<Snapshot> {
    for (let waited = 0; waited < OPENING_MILLISECONDS && !this.shared.workspace.TextDocuments.get(uri); waited += 50)
      await sleep(50);
    return this.current(uri);
  }

  isCurrent({ uri, version }: Snapshot): boolean {
    return this.shared.workspace.TextDocuments.get(uri)?.version === version;
  }
}
