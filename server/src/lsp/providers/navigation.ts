import { AstUtils, type AstNode, type LangiumDocument, type ReferenceDescription } from 'langium';
import {
  AbstractSemanticTokenProvider,
  DefaultDefinitionProvider,
  DefaultDocumentHighlightProvider,
  type SemanticTokenAcceptor,
} from 'langium/lsp';
import {
  DocumentHighlight,
  DocumentHighlightKind,
  type DefinitionParams,
  type LocationLink,
} from 'vscode-languageserver';
import { occurrencesIn } from '../../language/symbols';
import { addedTo, type EditingServices } from '../services';
import { kindOf } from './kinds';

export class Definitions extends DefaultDefinitionProvider {
  constructor(private readonly services: EditingServices) {
    super(services);
  }

  override async getDefinition(
    document: LangiumDocument,
    params: DefinitionParams,
  ): Promise<LocationLink[] | undefined> {
    const links = await super.getDefinition(document, params);
    if (addedTo(this.services).Client.capabilities.textDocument?.definition?.linkSupport) return links;
    // Langium's type leaves out the plain locations that the protocol asks for here.
    return links?.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange })) as
      LocationLink[] | undefined;
  }
}

export class Highlights extends DefaultDocumentHighlightProvider {
  protected override createDocumentHighlight(reference: ReferenceDescription): DocumentHighlight {
    const declares = 'declares' in reference && reference.declares;
    return DocumentHighlight.create(
      reference.segment.range,
      declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    );
  }
}

const TOKEN_TYPES = ['class', 'enumMember', 'type', 'variable', 'event', 'parameter', 'function', 'property'];

/** Colours each name by what it names. */
export class NameTokens extends AbstractSemanticTokenProvider {
  override get tokenTypes(): Record<string, number> {
    return Object.fromEntries(TOKEN_TYPES.map((type, index) => [type, index]));
  }

  override get tokenModifiers(): Record<string, number> {
    return { declaration: 1, readonly: 2 };
  }

  protected override highlightElement(root: AstNode, accept: SemanticTokenAcceptor): 'prune' {
    for (const { word, symbol, declares } of occurrencesIn(AstUtils.getDocument(root))) {
      const { tokenType: type, look } = kindOf(symbol);
      accept({
        cst: word,
        type,
        modifier: [...(declares ? ['declaration'] : []), ...(look === 'constant' ? ['readonly'] : [])],
      });
    }
    return 'prune';
  }
}
