import type { IToken } from 'chevrotain';
import {
  AbstractCstNode,
  CstNodeBuilder,
  CstUtils,
  createLangiumParser,
  type GrammarAST,
  type LangiumCoreServices,
  type LangiumParser,
  type LeafCstNode,
} from 'langium';

/** Its token is kept anyway, so it copies nothing from it. */
class Leaf extends AbstractCstNode implements LeafCstNode {
  constructor(private readonly token: IToken) {
    super();
  }

  get offset(): number {
    return this.token.startOffset;
  }

  get length(): number {
    return this.token.image.length;
  }

  get end(): number {
    return this.offset + this.length;
  }

  get range(): LeafCstNode['range'] {
    return CstUtils.tokenToRange(this.token);
  }

  get tokenType(): LeafCstNode['tokenType'] {
    return this.token.tokenType;
  }
}

class LeanNodeBuilder extends CstNodeBuilder {
  override buildLeafNode(token: IToken, feature?: GrammarAST.AbstractElement): LeafCstNode {
    const leaf = new Leaf(token);
    leaf.grammarSource = feature;
    leaf.root = this['rootNode'];
    this['current'].content.push(leaf);
    return leaf;
  }

  /** Our lexer hides no tokens, and Langium would still search for a place for them at every token. */
  override addHiddenNodes(): void {}
}

/** Langium's parser, which has no service for the building of its nodes. */
export function createParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  Reflect.set(parser, 'nodeBuilder', new LeanNodeBuilder());
  return parser;
}
