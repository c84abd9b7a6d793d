import { AstUtils, isReference, type AstNode } from 'langium';
import type { Span } from '../formats/problem';
import { firstIndex } from '../util/arithmetic';
import { isLocationLine } from './generated/ast';
import { spanOfProperty, spanOfReference } from './reporter';
import { perNode, type Named } from './scope';
import type { SourceFile } from './source';

/** A name in the text, and the thing that it names. */
export interface Occurrence extends Span {
  readonly symbol: Named;
  readonly declares: boolean;
}

const isNamed = (node: AstNode | undefined): node is Named => typeof (node as Named | undefined)?.name === 'string';

const collect = perNode((root: AstNode): Occurrence[] => {
  const found: Occurrence[] = [];
  for (const node of AstUtils.streamAst(root)) {
    if (isNamed(node)) found.push({ ...spanOfProperty(node, 'name'), symbol: node, declares: true });
    for (const { reference } of AstUtils.streamReferences(node)) {
      if (!isReference(reference) || !isNamed(reference.ref)) continue;
      // A free variable is declared by its first use.
      found.push({
        ...spanOfReference(reference),
        symbol: reference.ref,
        declares: reference.ref.$cstNode === reference.$refNode,
      });
    }
  }
  return found.sort((a, b) => a.start - b.start);
});

/** In the order of the text. */
export const occurrencesIn = ({ syntax }: SourceFile): Occurrence[] => (syntax ? collect(syntax.root) : []);

export function occurrenceAt(file: SourceFile, offset: number): Occurrence | undefined {
  const all = occurrencesIn(file);
  const found = all.at(firstIndex(all.length, (index) => all[index].end >= offset));
  return found && found.start <= offset ? found : undefined;
}

export const occurrencesOf = (file: SourceFile, symbol: Named): Occurrence[] =>
  occurrencesIn(file).filter((own) => own.symbol === symbol);

/** Whether two symbols would clash if they had the same name. */
export function shareNamespace(a: Named, b: Named): boolean {
  const within = (symbol: Named): AstNode | undefined =>
    AstUtils.getContainerOfType(
      symbol.$container,
      (node): node is AstNode => node.$type === 'AutomatonNode' || node.$type === 'FormulaNode',
    );
  const space = (symbol: Named): string => {
    if (isLocationLine(symbol)) return `location of ${symbol.process.$refText}`;
    if (['Constant', 'Register', 'ClockLine', 'IntLine', 'Local'].includes(symbol.$type)) return 'value';
    return symbol.$type.endsWith('Node') ? 'declaration' : symbol.$type;
  };
  return space(a) === space(b) && (!within(a) || !within(b) || within(a) === within(b));
}
