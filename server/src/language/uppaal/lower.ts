import { expectationInValue } from '../../formats/expectation-marks';
import { isError, type Span } from '../../formats/problem';
import type { Network, NetworkEdge } from '../../model/network';
import { unless } from '../../util/errors';
import type { Marks } from '../code/ignored-variables';
import { ReplacedConstants } from '../code/replaced-constants';
import { LimitReached, Unit } from '../code/unit';
import { Wording } from '../code/wording';
import { splitName } from '../file-types';
import { isQueryNode, isSystemNode, isTemplate, type TopMember, type UppaalFile } from '../generated/ast';
import type { QueryHost } from '../query/host';
import { frameSpansOf, listQueries } from '../query/list';
import type { Lowered, Reading } from '../reader';
import { spanOf, type Reporter } from '../reporter';
import type { SourceDeclaration, SourceQuery } from '../source';
import { checkStart } from '../start';
import { checkPartners } from './channels';
import { graphOf, spanOfName, type TemplateGraph } from './graph';
import { checkLabels, labelsOfKind } from './labels';
import { checkHiddenGlobals } from './location-names';
import { isOldSyntax } from './old-syntax';
import { modelNamesAt } from './scope';
import { SourceTexts } from './source-texts';
import { SystemLowerer } from './system';
import { sourceOfXml } from './xml-source';
import { childOf, childrenOf, xmlTreeOf, type XmlElement } from './xml-tree';
import { sourceOfXta } from './xta-source';

const isWithin = (offset: number, { start, end }: Span): boolean => start <= offset && offset <= end;

function withXmlExpectation(query: SourceQuery, root: XmlElement): SourceQuery {
  const element = childrenOf(childOf(root, 'queries'), 'query').find((element) => isWithin(query.span.start, element));
  const { outcome, value } = childOf(element, 'expect')?.attributes ?? {};
  const verdict = outcome === 'failure' || outcome === 'maybe_false' ? 'false' : undefined;
  const expected = /^((sup|inf)\b|bounds\s*[{:])/.test(query.text) ? expectationInValue(value ?? '') : verdict;
  return { ...query, expected: expected ?? query.expected };
}

/** The instances of sequence charts serve only `sat` queries, and are left out with their charts. */
function chartInstances({ members }: UppaalFile, xml: XmlElement | undefined, text: string): TopMember[] {
  const charts = childrenOf(xml, 'lsc').flatMap((chart) => childOf(chart, 'name') ?? []);
  const names = charts.map(({ content }) => text.slice(content.start, content.end).trim());
  return members.filter((member) => member.$type === 'Instantiation' && names.includes(member.template.$refText));
}

/** Each round follows one more assignment from a double to a variable that is kept. */
const MOST_ROUNDS = 100;

/** Lowers a model until no more of its variables are found to depend on what is left out. Most need one round. */
function inRounds<Round extends { network?: Network }>(reporter: Reporter, lower: (marks: Marks) => Round): Round {
  const marks: Marks = new Map();
  for (let rounds = 1; ; rounds++) {
    const [marked, takeBack] = [marks.size, reporter.checkpoint()];
    const round = lower(marks);
    if (marks.size === marked) return round;
    if (rounds === MOST_ROUNDS) {
      const message = `A double reaches a variable through more than ${MOST_ROUNDS} others, which is the limit.`;
      reporter.report('limit', { start: 0, end: 1 }, message);
      return round;
    }
    takeBack();
  }
}

/** A mistake in one of its queries costs a model only that query, as in UPPAAL, and so is a warning. */
export function lowerUppaal(reading: Reading<UppaalFile>, isXml: boolean): Lowered {
  const { text, path, syntax, reporter, scopes, overrides } = reading;
  const { root, tokens, skipped } = syntax;
  const { stem, extension } = splitName(path);
  const name = stem === '' || stem === '-' ? 'system' : stem;
  const frames = frameSpansOf(tokens);
  const isOutsideQueries = ({ start }: Span): boolean => !frames.some((frame) => isWithin(start, frame));
  const isWhole = !syntax.problems.some(isOutsideQueries);
  const system = root.members.find(isSystemNode);
  const xml = isXml ? xmlTreeOf(text).root : undefined;
  if (!system && isWhole && (tokens.length > 0 || xml)) {
    const end = text.trimEnd().length;
    const where = childOf(xml, 'system') ?? { start: Math.max(0, end - 1), end };
    reporter.report('syntax', where, 'A model ends with a line that lists its processes, such as `system P, Q;`.');
  }
  if (root.members.length === 0) return { declarations: [] };

  const graphs = root.members
    .filter(isTemplate)
    .map((template) => graphOf(template, reporter, !skipped.some(({ start }) => isWithin(start, spanOf(template)))));
  checkLabels(graphs, xml, text, reporter);
  checkHiddenGlobals(root, reporter);
  const [wording, isOld] = [new Wording(tokens), isOldSyntax(syntax, extension)];
  const leftOut = chartInstances(root, xml, text);
  const members = root.members.filter((member) => !leftOut.includes(member));
  const { unit, replaced, lowerer, network } = inRounds(reporter, (marks) => {
    const unit = new Unit(reporter, scopes, marks);
    const replaced = (unit.replacedConstants = new ReplacedConstants(overrides));
    const lowerer = new SystemLowerer(graphs, unit, wording, isOld, isXml);
    return { unit, replaced, lowerer, network: unless(LimitReached, () => lowerer.network(members)) };
  });
  const isValid =
    network &&
    reporter.errorCount === 0 &&
    !reporter.problems.some((problem) => isError(problem) && isOutsideQueries(problem));

  const host: QueryHost = {
    name,
    names: modelNamesAt(root),
    values: lowerer.queried,
    isSound: Boolean(isValid),
    unsupported: network?.unsupported,
  };
  const listed = listQueries(reading, network ? root.members.filter(isQueryNode) : [], () => host, wording);
  reporter.soften((problem) => !isOutsideQueries(problem));
  for (const fault of lowerer.instantiator.faults) reporter.add(fault);
  const queries = xml ? listed.map((query) => withXmlExpectation(query, xml)) : listed;
  const sourced = (model: Network): Network => {
    const edits = [...replaced.edits, ...lowerer.instantiator.referenceEdits()];
    const texts = new SourceTexts(text, syntax, wording, isXml, isOld, leftOut.map(spanOf), edits);
    return { ...model, source: xml ? sourceOfXml(xml, graphs, texts, queries) : sourceOfXta(graphs, texts, queries) };
  };

  const graphOfProcess = (process: number): TemplateGraph => graphs[network?.processes[process].template ?? 0];
  const nodesOf = ({ process, origins = [] }: NetworkEdge): TemplateGraph['edges'][number]['node'][] =>
    origins.map((origin) => graphOfProcess(process).edges[origin].node);
  const declaration: SourceDeclaration = {
    ...{ name, kind: 'network', span: { start: 0, end: text.length }, questions: [], counters: [], sites: unit.sites },
    nameSpan: system ? spanOf(system) : { start: 0, end: 0 },
    declaration: isValid ? { name, model: sourced(network) } : undefined,
    edges: network?.edges.map((edge) => spanOf(nodesOf(edge)[0])) ?? [],
    locations:
      network?.processes.flatMap(({ locations }, process) =>
        locations.map((_, location) => spanOfName(graphOfProcess(process).locations[location].node)),
      ) ?? [],
  };
  if (isValid && !network.unsupported) {
    checkPartners(network.edges, (edge) => nodesOf(edge).flatMap((node) => labelsOfKind(node, 'sync'))[0], reporter);
    checkStart(declaration, reporter);
  }
  return {
    declarations: [declaration],
    queries,
    hosts: () => [host],
    valuesOf: (node) => [...new Set([lowerer.globals, ...lowerer.frames].flatMap((frame) => frame.get(node) ?? []))],
  };
}
