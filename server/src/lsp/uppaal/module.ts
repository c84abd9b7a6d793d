import { AstUtils, type AstNode, type LangiumDocument } from 'langium';
import type { FoldingRangeAcceptor } from 'langium/lsp';
import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import { abridged } from '../../formats/problem';
import type { Named } from '../../language/scope';
import { formatUppaal } from '../../language/uppaal/format';
import { isModelRoot, xmlTreeOf, type XmlElement } from '../../language/uppaal/xml-tree';
import { Completions, type Cursor, type Proposals } from '../providers/completion';
import { TokenFormatter } from '../providers/formatter';
import { Hovers } from '../providers/hover';
import { Folding, Outline } from '../providers/outline';
import { RenameProvider } from '../providers/rename';
import { addedTo, type EditingModule, type EditingServices } from '../services';
import { proposeInQueryFile, proposeInXml, proposeInXta } from './completion';
import { UPPAAL_DESCRIPTIONS } from './descriptions';

const BETWEEN_NAME_AND_SCOPE = new Set(['Definition', 'FieldList', 'ParameterList', 'StateList', 'Label', 'Imports']);

/** The node within which a name is known. */
function scopeNodeOf(symbol: Named): AstNode | undefined {
  let owner = symbol.$container;
  while (owner && BETWEEN_NAME_AND_SCOPE.has(owner.$type)) owner = owner.$container;
  return owner;
}

/** A field hides nothing. Any other name hides those of the scopes around it. */
function shareNamespace(a: Named, b: Named): boolean {
  const [first, second] = [scopeNodeOf(a), scopeNodeOf(b)];
  if (first?.$type === 'TypeSpec' || second?.$type === 'TypeSpec') return first === second;
  return (
    AstUtils.hasContainerOfType(first, (node) => node === second) ||
    AstUtils.hasContainerOfType(second, (node) => node === first)
  );
}

class XmlFolding extends Folding {
  protected override collectFolding({ textDocument }: LangiumDocument, accept: FoldingRangeAcceptor): void {
    const fold = ({ start, content, children }: XmlElement): void => {
      const [startLine, endLine] = [textDocument.positionAt(start).line, textDocument.positionAt(content.end).line - 1];
      if (endLine > startLine) accept({ startLine, endLine });
      children.forEach(fold);
    };
    const { root } = xmlTreeOf(textDocument.getText());
    if (root && isModelRoot(root)) fold(root);
  }
}

class QueryOutline extends Outline {
  protected override getSymbol(document: LangiumDocument): DocumentSymbol[] {
    const snapshot = addedTo(this.services).Snapshots.of(document);
    return (snapshot.file.queries ?? []).map(({ text, span }) => {
      const range = snapshot.range(span);
      return { name: abridged(text, 100) || 'query', kind: SymbolKind.Boolean, range, selectionRange: range };
    });
  }
}

const editingOf = <Root extends AstNode>(
  propose: (cursor: Cursor<Root>) => Proposals,
  lead?: string,
): NonNullable<EditingModule['lsp']> => ({
  CompletionProvider: (services: EditingServices) => new Completions(services, propose, ['.']),
  HoverProvider: (services: EditingServices) => new Hovers(services, UPPAAL_DESCRIPTIONS),
  RenameProvider: (services: EditingServices) => new RenameProvider(services, { lead, shareNamespace }),
});

const formatterOf = (services: EditingServices): TokenFormatter<AstNode> =>
  new TokenFormatter(addedTo(services).Snapshots, formatUppaal);

export const XTA_EDITING: EditingModule = {
  lsp: { ...editingOf(proposeInXta), Formatter: formatterOf },
};

export const XML_EDITING: EditingModule = {
  lsp: {
    ...editingOf(proposeInXml, '<nta><declaration>'),
    FoldingRangeProvider: (services) => new XmlFolding(services),
  },
};

export const QUERY_EDITING: EditingModule = {
  lsp: {
    ...editingOf(proposeInQueryFile),
    DocumentSymbolProvider: (services) => new QueryOutline(services),
    Formatter: formatterOf,
  },
};
