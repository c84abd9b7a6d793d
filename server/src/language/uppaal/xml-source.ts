import {
  LABEL_KINDS,
  type Position,
  type SourceLabel,
  type SourceTemplate,
  type UppaalSource,
} from '../../model/uppaal-source';
import { LooseComments } from '../code/comments';
import type { EdgeNode, StateNode } from '../generated/ast';
import { spanOf } from '../reporter';
import type { SourceQuery } from '../source';
import type { TemplateGraph } from './graph';
import { overriddenLabels } from './labels';
import { paragraphs, type SourceTexts } from './source-texts';
import { childOf, childrenOf, type XmlElement } from './xml-tree';
import { templateOfXta } from './xta-source';

function positionOf(element: XmlElement | undefined): Position | undefined {
  const [x, y] = [element?.attributes.x, element?.attributes.y].map((text) => Math.round(Number(text ?? NaN)));
  return Math.abs(x) < 1e6 && Math.abs(y) < 1e6 ? { x, y } : undefined;
}

const colorOf = (element: XmlElement | undefined): string | undefined =>
  /^#[\da-f]{6}$/i.exec(element?.attributes.color ?? '')?.[0];

export function sourceOfXml(
  root: XmlElement,
  graphs: readonly TemplateGraph[],
  texts: SourceTexts,
  queries: readonly SourceQuery[],
): UppaalSource {
  const textOf = (element: XmlElement | undefined): string => (element ? texts.code(element.content) : '');
  const joined = (parent: XmlElement | undefined, ...names: string[]): string =>
    paragraphs(parent?.children.filter(({ name }) => names.includes(name)).map(textOf) ?? []);
  const labelsOf = (owner: XmlElement | undefined, node: EdgeNode | StateNode): SourceLabel[] =>
    childrenOf(owner, 'label').flatMap((label) => {
      const [kind, text] = [LABEL_KINDS.find((known) => known === label.attributes.kind), textOf(label)];
      if (!kind || !text) return [];
      const isOverridden = overriddenLabels(node).includes(label.start);
      return { kind: isOverridden ? 'comments' : kind, text, position: positionOf(label) };
    });
  const templates = childrenOf(root, 'template');
  const elements = new Map(
    templates.flatMap((parent) => [parent, ...parent.children]).map((element) => [element.start, element]),
  );
  const templateOf = (graph: TemplateGraph): SourceTemplate => {
    const { template, locations, initial, edges } = graph;
    const templateElement = elements.get(spanOf(template).start);
    if (!templateElement) return { ...templateOfXta(graph, texts, new LooseComments([])), isInline: true };
    return {
      name: template.name ?? '',
      parameters: texts.parameters(template, joined(templateElement, 'parameter')),
      declarations: joined(templateElement, 'declaration'),
      initial,
      locations: locations.map(({ name, kind, node }) => {
        const element = elements.get(spanOf(node).start);
        return {
          ...{ name, kind, isNamed: node.name !== undefined, labels: labelsOf(element, node), color: colorOf(element) },
          ...{ position: positionOf(element), namePosition: positionOf(childOf(element, 'name')) },
        };
      }),
      edges: edges.map(({ from, to, node }) => {
        const element = elements.get(spanOf(node).start);
        return {
          ...{ from, to, labels: labelsOf(element, node), color: colorOf(element) },
          controllable: element?.attributes.controllable !== 'false',
          nails: childrenOf(element, 'nail').flatMap((nail) => positionOf(nail) ?? []),
        };
      }),
    };
  };
  return {
    declarations: joined(root, 'declaration'),
    templates: graphs.map(templateOf),
    system: joined(root, 'instantiation', 'system'),
    queries: childrenOf(childOf(root, 'queries'), 'query').map((query) => ({
      formula: joined(query, 'formula'),
      comment: joined(query, 'comment'),
      expected: queries.find(({ span }) => query.start <= span.start && span.start < query.end)?.expected,
    })),
  };
}
