import {
  DocumentHighlightKind,
  SemanticTokensBuilder,
  type DocumentHighlight,
  type Location,
  type Position,
  type Range,
  type SemanticTokens,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { quoted } from '../formats/problem';
import { occurrenceAt, occurrencesIn, occurrencesOf, shareNamespace, type Occurrence } from '../language/symbols';
import { TCA_DIALECT, normalName } from '../language/tca/dialect';
import { TCK_DIALECT } from '../language/tck/dialect';
import { Refusal } from '../util/errors';
import type { Snapshot } from './snapshot';

function related(snapshot: Snapshot, position: Position): Occurrence[] {
  const found = occurrenceAt(snapshot.file, snapshot.offsetAt(position));
  return found ? occurrencesOf(snapshot.file, found.symbol) : [];
}

export function locations(
  snapshot: Snapshot,
  position: Position,
  wanted: (occurrence: Occurrence) => boolean,
): Location[] {
  return related(snapshot, position)
    .filter(wanted)
    .map((span) => ({ uri: snapshot.uri, range: snapshot.range(span) }));
}

export function highlights(snapshot: Snapshot, position: Position): DocumentHighlight[] {
  return related(snapshot, position).map((own) => ({
    range: snapshot.range(own),
    kind: own.declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

export function renameRange(snapshot: Snapshot, position: Position): Range | null {
  const found = occurrenceAt(snapshot.file, snapshot.offsetAt(position));
  return found ? snapshot.range(found) : null;
}

function isName(snapshot: Snapshot, name: string): boolean {
  const [dialect, context] = snapshot.file.language === 'tchecker' ? [TCK_DIALECT, '{do:'] : [TCA_DIALECT, ''];
  let fits = false;
  dialect.scan(
    context + name,
    (type, start, end) =>
      (fits ||= type === dialect.nameTerminal && start === context.length && end === start + name.length),
  );
  return fits;
}

/** Refuses a name that would change what any other name means. */
export function rename(snapshot: Snapshot, position: Position, name: string): WorkspaceEdit | null {
  const all = related(snapshot, position);
  if (all.length === 0) return null;
  const [{ symbol }] = all;
  if (!isName(snapshot, name)) throw new Refusal(`${quoted(name)} is not a name, or is a reserved word.`);
  const clashes = occurrencesIn(snapshot.file).some(
    (other) =>
      other.symbol !== symbol && other.symbol.name === normalName(name) && shareNamespace(other.symbol, symbol),
  );
  if (clashes) throw new Refusal(`${quoted(name)} is already in use.`);
  return snapshot.workspaceEdit(all.map(({ start, end }) => ({ start, end, text: name })));
}

export const TOKEN_LEGEND = {
  tokenTypes: ['class', 'enumMember', 'type', 'variable', 'event', 'parameter'],
  tokenModifiers: ['declaration', 'readonly'],
};

const TOKEN_TYPES: Readonly<Record<string, string>> = {
  Constant: 'enumMember',
  Location: 'type',
  LocationLine: 'type',
  Register: 'variable',
  Variable: 'variable',
  ClockLine: 'variable',
  IntLine: 'variable',
  Local: 'parameter',
  EventLine: 'event',
};

export function semanticTokens(snapshot: Snapshot): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, symbol, declares } of occurrencesIn(snapshot.file)) {
    const { line, character } = snapshot.positionAt(start);
    const modifiers = (declares ? 1 : 0) | (symbol.$type === 'Constant' ? 2 : 0);
    builder.push(
      line,
      character,
      end - start,
      TOKEN_LEGEND.tokenTypes.indexOf(TOKEN_TYPES[symbol.$type] ?? 'class'),
      modifiers,
    );
  }
  return builder.build();
}
