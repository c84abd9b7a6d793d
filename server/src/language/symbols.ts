import {
  AstUtils,
  CstUtils,
  DefaultReferences,
  EMPTY_STREAM,
  GrammarUtils,
  UriUtils,
  isNamed,
  isReference,
  type AstNode,
  type CstNode,
  type FindReferencesOptions,
  type LangiumDocument,
  type ReferenceDescription,
  type Stream,
} from 'langium';
import { firstIndex } from '../util/arithmetic';
import type { Named } from './scope';

/** A name in the text, and the thing that it names. */
export interface Occurrence {
  readonly word: CstNode;
  readonly symbol: Named;
  readonly declares: boolean;
}

function collect(root: AstNode): Occurrence[] {
  const found: Occurrence[] = [];
  for (const node of AstUtils.streamAst(root)) {
    const name = isNamed(node) && GrammarUtils.findNodeForProperty(node.$cstNode, 'name');
    if (name) found.push({ word: name, symbol: node, declares: true });
    for (const { reference } of AstUtils.streamReferences(node)) {
      const { $refNode: word } = reference;
      const symbol = isReference(reference) ? reference.ref : undefined;
      // A free variable is declared by its first use.
      if (word && symbol?.$cstNode && isNamed(symbol)) found.push({ word, symbol, declares: symbol.$cstNode === word });
    }
  }
  return found.sort((a, b) => a.word.offset - b.word.offset);
}

/** The builder gives a document a new list of references whenever it links it anew, which makes that list the key. */
const known = new WeakMap<LangiumDocument['references'], Occurrence[]>();

/** In the order of the text. */
export function occurrencesIn({ references, parseResult }: LangiumDocument): Occurrence[] {
  if (!known.has(references)) known.set(references, collect(parseResult.value));
  return known.get(references) ?? [];
}

export function occurrenceAt(document: LangiumDocument, offset: number): Occurrence | undefined {
  const all = occurrencesIn(document);
  const found = all.at(firstIndex(all.length, (index) => all[index].word.end >= offset));
  return found && found.word.offset <= offset ? found : undefined;
}

/** References are collected when they are first asked for. Only a `.q` file has any that lead into another file. */
export class OccurrenceReferences extends DefaultReferences {
  override findReferences(
    target: AstNode,
    { documentUri, includeDeclaration }: FindReferencesOptions,
  ): Stream<ReferenceDescription> {
    const home = AstUtils.findRootNode(target).$document;
    if (!home) return EMPTY_STREAM;
    return this.documents.all
      .filter((document) => document === home || document.parseResult.value.$type === 'QueryFile')
      .filter(({ uri }) => UriUtils.equals(uri, documentUri ?? uri))
      .flatMap((document) =>
        occurrencesIn(document)
          .filter(({ symbol, declares }) => symbol === target && (includeDeclaration || !declares))
          .map(({ word, declares }): ReferenceDescription & Pick<Occurrence, 'declares'> => ({
            sourceUri: document.uri,
            sourcePath: '',
            targetUri: home.uri,
            targetPath: '',
            segment: CstUtils.toDocumentSegment(word),
            local: document === home,
            declares,
          })),
      );
  }
}
