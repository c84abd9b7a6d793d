import { quoted, type Fix, type Span } from '../../formats/problem';
import { groupedBy } from '../../util/data';
import { isEdgeNode, type EdgeNode, type Label, type StateNode } from '../generated/ast';
import { insertion, spanOf, type Reporter } from '../reporter';
import { nearest } from '../spelling';
import type { TemplateGraph } from './graph';
import { LABEL_KEYWORDS } from './xml-scanner';
import { childrenOf, type XmlElement } from './xml-tree';

/** Which labels of an edge or a location count, and warnings of those that do not. */

const isXml = (node: EdgeNode | StateNode): boolean => (isEdgeNode(node) ? node.fromId : node.id) !== undefined;

/** XTA's invariants have no keyword. */
const writtenLabels = ({ labels }: EdgeNode | StateNode, kind: Label['kind']): Label[] =>
  labels.filter((label) => (label.kind ?? 'invariant') === kind);

/** In XML the last of a kind counts, except that selections add up. In XTA, where UPPAAL allows only one, all do. */
export function labelsOfKind(node: EdgeNode | StateNode, kind: Label['kind']): Label[] {
  const labels = writtenLabels(node, kind);
  return isXml(node) && kind !== 'select' ? labels.slice(-1) : labels;
}

const SINGLE_KINDS = ['guard', 'sync', 'assign', 'probability', 'invariant', 'rate'] as const;

/** Where the labels of XML begin that a later one overrides. */
export function overriddenLabels(node: EdgeNode | StateNode): number[] {
  if (node.labels.length < 2 || !isXml(node)) return [];
  return SINGLE_KINDS.flatMap((kind) => writtenLabels(node, kind).slice(0, -1)).map((label) => spanOf(label).start);
}

const codeSpanOf = ({ values }: Label): Span => ({
  start: spanOf(values[0]).start,
  end: spanOf(values[values.length - 1]).end,
});

/** Moves the code of `earlier` into `later`. `whole` is the text that goes. */
function joining(earlier: Label, later: Label, whole: Span, text: string, and: string): Fix[] {
  if (!['guard', 'invariant', 'assign'].includes(earlier.kind ?? '')) return [];
  const isUpdate = earlier.kind === 'assign';
  // Brackets cannot hold the commas of UPPAAL 3.
  if (!isUpdate && earlier.values.length + later.values.length > 2) return [];
  const [from, into] = [codeSpanOf(earlier), codeSpanOf(later)];
  const moved = text.slice(from.start, from.end);
  const added = isUpdate
    ? [insertion(into.start, `${moved}, `)]
    : [insertion(into.start, `(${moved}) ${and} (`), insertion(into.end, ')')];
  return [{ title: 'Join it to the next one', edits: [{ ...whole, text: '' }, ...added] }];
}

/** `elements` has the labels of XML, by where they begin. */
function checkRepeats(
  node: EdgeNode | StateNode,
  elements: ReadonlyMap<number, XmlElement>,
  text: string,
  reporter: Reporter,
): void {
  for (const [kind, labels] of groupedBy(node.labels, (label) => label.kind)) {
    // A second synchronisation in XTA is an error.
    if (!SINGLE_KINDS.some((single) => single === kind) || (kind === 'sync' && !isXml(node))) continue;
    labels.slice(0, -1).forEach((label, index) => {
      const element = elements.get(spanOf(label).start);
      const { start, end } = element ?? spanOf(label);
      const removal = { title: 'Remove this label', edits: [{ start, end, text: '' }] };
      const canJoin = !text.slice(start, spanOf(node).end).includes('<![CDATA[');
      const and = element ? '&amp;&amp;' : '&&';
      const joins = canJoin ? joining(label, labels[index + 1], { start, end }, text, and) : [];
      const message = element
        ? 'A later label has the same kind, and only the last one counts.'
        : `UPPAAL allows one ${quoted(kind ?? '')} on an edge. Twoclock joins this one to the next.`;
      reporter.report('ambiguous', { start, end }, message, element ? [removal, ...joins] : [...joins, removal]);
    });
  }
}

/** These are for people and for the generation of tests. */
const REMARK_KINDS = /^(comments|testcode\w*)$/;
const OTHER_NAMES: Readonly<Partial<Record<string, string>>> = {
  sync: 'synchronisation',
  update: 'assignment',
  assign: 'assignment',
};

function checkKind(label: XmlElement, owner: XmlElement, text: string, reporter: Reporter): void {
  const { kind = '' } = label.attributes;
  const known = [...(LABEL_KEYWORDS[owner.name]?.keys() ?? [])];
  if (known.includes(kind) || REMARK_KINDS.test(kind)) return;
  if (text.slice(label.content.start, label.content.end).trim() === '') return;
  const tag = { start: label.start, end: label.content.start };
  const written = /\skind\s*=\s*("[^"]*"|'[^']*')/.exec(text.slice(tag.start, tag.end));
  const start = tag.start + (written?.index ?? '<label'.length);
  const changingTo = (other: string): Fix => ({
    title: `Change the kind to \`${other}\``,
    edits: [{ start, end: start + (written?.[0].length ?? 0), text: ` kind="${other}"` }],
  });
  const meant = known.find((other) => other === OTHER_NAMES[kind.toLowerCase()]) ?? nearest(kind, known);
  const cause = kind ? `A ${owner.name} has no label of the kind ${quoted(kind)}` : 'This label has no `kind`';
  const message = `${cause}, so it is ignored.${meant ? ` Did you mean \`${meant}\`?` : ''}`;
  reporter.report('ambiguous', tag, message, [...(meant ? [changingTo(meant)] : []), changingTo('comments')]);
}

export function checkLabels(
  graphs: readonly TemplateGraph[],
  xml: XmlElement | undefined,
  text: string,
  reporter: Reporter,
): void {
  const elements = new Map<number, XmlElement>();
  for (const owner of childrenOf(xml, 'template').flatMap(({ children }) => children))
    for (const label of childrenOf(owner, 'label')) {
      elements.set(label.start, label);
      checkKind(label, owner, text, reporter);
    }
  for (const { node } of graphs.flatMap(({ locations, edges }) => [...locations, ...edges]))
    if (node.labels.length > 1) checkRepeats(node, elements, text, reporter);
}
