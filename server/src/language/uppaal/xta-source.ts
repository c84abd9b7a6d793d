import { withoutExpectation } from '../../formats/expectation-marks';
import type { Span } from '../../formats/problem';
import { withCommentClosed } from '../../formats/tools/uppaal-comments';
import type { SourceLabel, SourceTemplate, UppaalSource } from '../../model/uppaal-source';
import { groupedBy } from '../../util/data';
import { LooseComments } from '../code/comments';
import { isQueryNode, isTemplate, type Label, type Template, type TopMember } from '../generated/ast';
import { spanOf } from '../reporter';
import type { SourceQuery } from '../source';
import { spanOfToken, tokenIndexAt, type Token } from '../syntax/dialect';
import type { TemplateGraph } from './graph';
import { paragraphs, type SourceTexts } from './source-texts';

const LABEL_KIND_OF: Readonly<Partial<Record<string, SourceLabel['kind']>>> = {
  select: 'select',
  guard: 'guard',
  sync: 'synchronisation',
  assign: 'assignment',
  probability: 'probability',
};

/** One label for each kind, since in XML a second would override the first. */
function merged(labels: readonly SourceLabel[]): SourceLabel[] {
  return [...groupedBy(labels, ({ kind }) => kind)].map(([kind, same]) => {
    if (same.length === 1 || kind === 'probability') return same[same.length - 1];
    const texts = same.map(({ text }) => withCommentClosed(text));
    return { kind, text: kind === 'guard' ? `(${texts.join(') && (')})` : texts.join(', ') };
  });
}

export function templateOfXta(
  { template, locations, initial, edges }: TemplateGraph,
  texts: SourceTexts,
  loose: LooseComments,
): SourceTemplate {
  const { tokens } = texts.syntax;
  const codeTokenFrom = (index: number, step: number): Token => {
    while (tokens[index].type === 'COMMENT') index += step;
    return tokens[index];
  };
  /** A span, with the comments around it up to the neighbouring tokens. */
  const widened = ({ start, end }: Span): Span => ({
    start: spanOfToken(codeTokenFrom(tokenIndexAt(tokens, start) - 1, -1)).end,
    end: codeTokenFrom(tokenIndexAt(tokens, end), 1).startOffset,
  });
  const taking = (span: Span): string => (loose.take(span.start, span.end), texts.code(span));
  const labelOf = (label: Label, fallback: SourceLabel['kind']): SourceLabel => {
    const { start, end } = spanOf(label);
    const span = label.kind ? { start: start + label.kind.length, end: end - 1 } : widened({ start, end });
    return { kind: LABEL_KIND_OF[label.kind ?? ''] ?? fallback, text: taking(span).trim() };
  };
  const labelsOf = (node: TemplateGraph['edges' | 'locations'][number]['node']): SourceLabel[] => {
    const rate = 'rate' in node && node.rate ? [labelOf(node.rate, 'exponentialrate')] : [];
    const labels = [...merged(node.labels.map((label) => labelOf(label, 'invariant'))), ...rate];
    const span = spanOf(node);
    const text = loose.take(widened(span).start, span.end, (node.$cstNode?.range.end.line ?? 0) + 1);
    return text ? [...labels, { kind: 'comments', text }] : labels;
  };
  const { parameters, members } = template;
  const written =
    parameters.length > 0
      ? taking(widened({ start: spanOf(parameters[0]).start, end: spanOf(parameters[parameters.length - 1]).end }))
      : '';
  const runs: Span[] = [];
  members.forEach((member, index) => {
    if (member.$type !== 'Definition') return;
    const start = members[index - 1]?.$type === 'Definition' ? (runs.pop()?.start ?? 0) : widened(spanOf(member)).start;
    runs.push({ start, end: widened(spanOf(member)).end });
  });
  const declarations = runs.map(taking);
  const parts = {
    locations: locations.map(({ name, kind, node }) => ({ name, kind, isNamed: true, labels: labelsOf(node) })),
    edges: edges.map(({ from, to, node }) => ({
      from,
      to,
      controllable: !node.arrow?.startsWith('-u'),
      labels: labelsOf(node),
      nails: [],
    })),
  };
  const rest = loose.take(spanOf(template).start, spanOf(template).end);
  return {
    ...{ name: template.name ?? '', initial, ...parts },
    parameters: texts.parameters(template, written.trim()),
    declarations: paragraphs([...declarations, rest.replace(/^(?=.)/gm, '// ')]),
  };
}

const isCode = (member: TopMember): boolean => !isTemplate(member) && !isQueryNode(member);

/** XML has declarations before all the templates and after them, so those between two templates move to the front. */
export function sourceOfXta(
  graphs: readonly TemplateGraph[],
  texts: SourceTexts,
  queries: readonly SourceQuery[],
): UppaalSource {
  const { text, syntax } = texts;
  const { members } = syntax.root;
  const loose = new LooseComments(syntax.tokens);
  const lastTemplate = members.findLastIndex(isTemplate);
  const [declarations, system]: string[][] = [[], []];
  const [headings, comments] = [new Map<Template, string>(), new Map<number, string>()];
  let done = 0;
  const keep = (end: number, into: string[]): void => void into.push(texts.code({ start: done, end }));
  /** The end of the line, if only a comment is left on it. */
  const endOf = ({ end }: Span): number =>
    end + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(end, end + 2_000))?.[0].length ?? 0);
  members.forEach((member, index) => {
    const isEarly = index < lastTemplate;
    const into = isEarly && member.$type !== 'Instantiation' ? declarations : system;
    if (isCode(member)) {
      const next = members[index + 1];
      const goesOn = next && isCode(next) && (!isEarly || (next.$type === 'Instantiation') === (into === system));
      if (goesOn) return;
      keep(endOf(spanOf(member)), into);
    } else if (isTemplate(member)) {
      // The comment at the top of a file is about the whole model.
      if (index > 0) headings.set(member, texts.code({ start: done, end: spanOf(member).start }));
      else keep(spanOf(member).start, declarations);
    } else {
      comments.set(spanOf(member).end, withoutExpectation(loose.take(done, endOf(spanOf(member)))));
    }
    done = isTemplate(member) ? spanOf(member).end : endOf(spanOf(member));
  });
  keep(text.length, system);
  return {
    declarations: paragraphs(declarations),
    templates: graphs.map((graph) => {
      const template = templateOfXta(graph, texts, loose);
      return { ...template, declarations: paragraphs([headings.get(graph.template) ?? '', template.declarations]) };
    }),
    system: paragraphs(system),
    queries: queries.map(({ text: formula, span, expected }) => ({
      formula,
      comment: [...comments].find(([end]) => end > span.start)?.[1] ?? '',
      expected,
    })),
  };
}
