import type { AstNode, Reference } from 'langium';
import { quoted, type Span } from '../../formats/problem';
import type { SourceLocation } from '../../model/uppaal-source';
import type { Arc } from '../../util/graph';
import { isEdgeNode, isInitialState, isMarking, type EdgeNode, type StateNode, type Template } from '../generated/ast';
import { spanOfProperty, type Reporter } from '../reporter';
import { isBranchpoint, locationNamesOf, namedOnly } from './scope';

export interface GraphLocation extends Pick<SourceLocation, 'name' | 'kind'> {
  readonly node: StateNode;
}

export interface GraphEdge extends Arc {
  readonly node: EdgeNode;
}

/** What all the instances of a template share. The branchpoints come after the locations. */
export interface TemplateGraph {
  readonly template: Template;
  readonly locations: readonly GraphLocation[];
  readonly initial: number;
  readonly edges: readonly GraphEdge[];
}

export const spanOfName = (node: StateNode | Template): Span =>
  spanOfProperty(node, node.name === undefined && node.$type === 'StateNode' ? 'keyword' : 'name');

/** `isWhole` is false if some of the template's text was skipped, so that a missing part need not be reported. */
export function graphOf(template: Template, reporter: Reporter, isWhole: boolean): TemplateGraph {
  const names = locationNamesOf(template);
  const nodes = [...names.keys()];
  const numbers = new Map<AstNode | string | undefined, number>(
    nodes.flatMap((node, number): [AstNode | string, number][] => [
      [node, number],
      [node.id ?? node, number],
    ]),
  );
  const named = (reference: Reference): number | undefined =>
    numbers.get(reporter.resolve(reference, 'location', () => namedOnly(nodes).map(({ name }) => name)));
  const withId = (owner: AstNode, property: string, id = ''): number | undefined =>
    numbers.get(id) ??
    reporter.report(
      'unknown-name',
      spanOfProperty(owner, property),
      `No location of this template has the id ${quoted(id.slice(1))}.`,
    );

  const marks = new Map<number | undefined, string[]>(
    nodes.map(({ labels }, number) => [number, labels.map(({ kind }) => kind ?? '')]),
  );
  for (const { keyword, states } of template.members.filter(isMarking))
    for (const state of states) marks.get(named(state))?.push(keyword === 'commit' ? '<committed>' : '<urgent>');
  const locations = nodes.map((node, number): GraphLocation => {
    const kind = (['committed', 'urgent'] as const).find((mark) => marks.get(number)?.includes(`<${mark}>`)) ?? 'plain';
    const name = names.get(node) ?? '';
    return { node, name, kind: isBranchpoint(node) ? 'branchpoint' : kind };
  });

  const start = template.members.find(isInitialState);
  const initial = start && (start.state ? named(start.state) : withId(start, 'stateId', start.stateId));
  // UPPAAL takes a template with no body, so long as it does not run.
  if (!start && isWhole && nodes.length > 0)
    reporter.report('syntax', spanOfName(template), `${quoted(template.name ?? '')} needs an initial location.`);
  if (start && locations[initial ?? 0]?.kind === 'branchpoint')
    reporter.report('type', spanOfName(template), 'A branchpoint cannot be the initial location.');

  // An edge of XTA that names no source keeps that of the last.
  let from: number | undefined;
  const edges = template.members.filter(isEdgeNode).flatMap((node, index): GraphEdge[] => {
    if (node.to && !node.from && index === 0 && isWhole)
      reporter.report('syntax', spanOfProperty(node, 'arrow'), 'The first edge needs a location before its arrow.');
    if (node.from) from = named(node.from);
    else if (!node.to) from = withId(node, 'fromId', node.fromId);
    const to = node.to ? named(node.to) : withId(node, 'toId', node.toId);
    return from === undefined || to === undefined ? [] : [{ node, from, to }];
  });
  return { template, locations, initial: initial ?? 0, edges };
}
