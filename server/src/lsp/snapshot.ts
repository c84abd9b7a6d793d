import { createHash } from 'node:crypto';
import { Range, TextEdit, type Position, type WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { quoted, type Replacement, type Span } from '../formats/problem';
import { languageOf, readSource } from '../language/read';
import type { SourceDeclaration, SourceFile } from '../language/source';
import type { Declaration, Model } from '../model/models';
import { LANGUAGE_IDS } from '../protocol';
import { Refusal } from '../util/errors';

const fingerprints = new WeakMap<Model, string>();
/** These say where and how a model was written, not what it is. */
const INCIDENTAL_FIELDS = new Set(['line', 'text', 'statementText', 'emptyGuards']);

export function fingerprintOf(model: Model): string {
  const hashed = (): string => {
    const json = JSON.stringify(model, (key, value: unknown) =>
      INCIDENTAL_FIELDS.has(key) ? undefined : typeof value === 'bigint' ? value.toString(32) : value,
    );
    return createHash('sha256').update(json).digest('base64url');
  };
  if (!fingerprints.has(model)) fingerprints.set(model, hashed());
  return fingerprints.get(model) as string;
}

/** One version of a document, read. It never changes, so nothing computed from it can mix old text with new. */
export class Snapshot {
  readonly uri: string;
  readonly version: number;
  readonly file: SourceFile;
  private readonly positions: TextDocument;

  constructor(document: TextDocument) {
    ({ uri: this.uri, version: this.version } = document);
    const text = document.getText();
    const path = decodeURIComponent(this.uri.replace(/%(?![0-9a-f]{2})/gi, '%25'));
    this.positions = TextDocument.create(this.uri, document.languageId, this.version, text);
    this.file = readSource(LANGUAGE_IDS.find((id) => id === document.languageId) ?? languageOf(path, text), text, path);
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

  /** It names this version, so an editor refuses to apply it to any other. */
  workspaceEdit(edits: readonly Replacement[]): WorkspaceEdit {
    return {
      documentChanges: [{ textDocument: { uri: this.uri, version: this.version }, edits: this.textEdits(edits) }],
    };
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
