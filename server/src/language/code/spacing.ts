import { AstUtils, GrammarUtils, type AstNode } from 'langium';
import {
  isDimension,
  isFunctionNode,
  isInstantiation,
  isLabel,
  isParameter,
  isSuffix,
  isTemplate,
  isTypeSpec,
  isUnary,
} from '../generated/ast';
import { spanOf } from '../reporter';
import type { Token } from '../syntax/dialect';

const NONE_BEFORE = new Set([',', ';', ')', ']', '.']);
const NONE_AFTER = new Set(['(', '[', '.']);

/** The space between two tokens of UPPAAL's code on one line. The tree tells a sign from an operator, and a call from a bracket. */
export class Spacing {
  private readonly tightBefore = new Set<number>();
  private readonly tightAfter = new Set<number>();

  constructor(
    root: AstNode,
    private readonly isTca = false,
  ) {
    const keyword = (node: AstNode, word: string): number =>
      GrammarUtils.findNodeForKeyword(node.$cstNode, word)?.offset ?? -1;
    const property = (node: AstNode, name: string): number[] =>
      GrammarUtils.findNodesForProperty(node.$cstNode, name).map(({ offset }) => offset);
    for (const node of AstUtils.streamAst(root)) {
      if (isSuffix(node) || isDimension(node)) this.tightBefore.add(spanOf(node).start);
      else if (isUnary(node))
        for (const offset of node.prefixes.length > 0 ? property(node, 'prefixes') : []) this.tightAfter.add(offset);
      else if (isTypeSpec(node)) this.tightBefore.add(keyword(node, '['));
      else if (isParameter(node)) this.tightAfter.add(keyword(node, '&'));
      else if (isLabel(node)) this.tightBefore.add(property(node, 'direction')[0]);
      else if (isFunctionNode(node) || isTemplate(node) || isInstantiation(node))
        for (const { offset } of GrammarUtils.findNodesForKeyword(node.$cstNode, '(')) this.tightBefore.add(offset);
      else if (node.$type === 'QueryNode') {
        for (const word of ['{', '}', ':']) this.tightBefore.add(keyword(node, word));
        this.tightAfter.add(keyword(node, '{'));
      }
    }
  }

  between(before: Token, token: Token): string {
    // Two words, or two signs, must not run together.
    if (/[\p{L}\p{N}_]$/u.test(before.image) && /^[\p{L}\p{N}_]/u.test(token.image)) return ' ';
    if (/[-+]$/.test(before.image) && /^[-+]/.test(token.image)) return ' ';
    if (before.image === 'not' || before.image === 'spawn') return ' ';
    const isPower = this.isTca && (before.type === '^' || token.type === '^');
    const isTight =
      NONE_BEFORE.has(token.type) ||
      NONE_AFTER.has(before.type) ||
      this.tightBefore.has(token.startOffset) ||
      this.tightAfter.has(before.startOffset);
    return isTight || isPower ? '' : ' ';
  }
}
