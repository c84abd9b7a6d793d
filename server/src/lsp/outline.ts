import { FoldingRangeKind, SymbolKind, type DocumentSymbol, type FoldingRange } from 'vscode-languageserver';
import type { Span } from '../formats/problem';
import { isLocationLine } from '../language/generated/ast';
import { spanOf } from '../language/reporter';
import type { Named } from '../language/scope';
import { occurrencesIn } from '../language/symbols';
import { KIND_NAMES } from '../model/models';
import type { Snapshot } from './snapshot';

const SYMBOL_KINDS: Readonly<Record<string, SymbolKind>> = {
  Constant: SymbolKind.Constant,
  Location: SymbolKind.EnumMember,
  LocationLine: SymbolKind.EnumMember,
  Register: SymbolKind.Variable,
  Variable: SymbolKind.Variable,
  ClockLine: SymbolKind.Variable,
  IntLine: SymbolKind.Variable,
  EventLine: SymbolKind.Event,
};

/** The declaration or process that a symbol is listed under. */
function ownerOf(symbol: Named): unknown {
  if (isLocationLine(symbol)) return symbol.process.ref;
  return symbol.$container?.$container?.$container ? symbol.$container.$container : symbol.$container;
}

export function documentSymbols(snapshot: Snapshot): DocumentSymbol[] {
  const { file } = snapshot;
  const kinds = new Map(file.declarations.map(({ nameSpan, kind }) => [nameSpan.start, KIND_NAMES[kind]]));
  const entries = new Map<unknown, Required<Pick<DocumentSymbol, 'children'>> & DocumentSymbol>();
  const top: DocumentSymbol[] = [];
  for (const occurrence of occurrencesIn(file)) {
    const { symbol, declares, start } = occurrence;
    if (!declares || symbol.$type === 'Local') continue;
    const kind = SYMBOL_KINDS[symbol.$type] ?? SymbolKind.Class;
    const entry = {
      name: symbol.name,
      detail: kinds.get(start),
      kind,
      range: snapshot.range(spanOf(symbol)),
      selectionRange: snapshot.range(occurrence),
      children: [],
    };
    const owner = entries.get(ownerOf(symbol));
    // A process is one line, but its entry must span its locations.
    if (owner && owner.range.end.line < entry.range.end.line) owner.range.end = entry.range.end;
    (owner?.children ?? top).push(entry);
    entries.set(symbol, entry);
  }
  return top;
}

export function foldingRanges(snapshot: Snapshot): FoldingRange[] {
  const { language, declarations, syntax } = snapshot.file;
  const lines = ({ start, end }: Span, keepLast = 0): FoldingRange => ({
    startLine: snapshot.positionAt(start).line,
    endLine: snapshot.positionAt(end).line - keepLast,
  });
  const comments: FoldingRange[] = [];
  const processes: FoldingRange[] = [];
  syntax?.tokens.forEach(({ type, startOffset, image, startLine }, index, tokens) => {
    const own = lines({ start: startOffset, end: startOffset + image.length });
    const last = comments.at(-1);
    if (type === 'process') processes.push(own);
    else if (type !== 'COMMENT' && type !== 'REMARK' && processes.length > 0)
      processes[processes.length - 1].endLine = own.endLine;
    if ((type !== 'COMMENT' && type !== 'REMARK') || tokens[index - 1]?.startLine === startLine) return;
    if (last?.endLine === own.startLine - 1) last.endLine = own.endLine;
    else comments.push({ ...own, kind: FoldingRangeKind.Comment });
  });
  const bodies = language === 'twoclock' ? declarations.map(({ span }) => lines(span, 1)) : processes;
  return [...bodies, ...comments].filter(({ startLine, endLine }) => endLine > startLine);
}
