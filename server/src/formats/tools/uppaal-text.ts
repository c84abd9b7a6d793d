import type { SourceLabel, SourceLocation, SourceTemplate, UppaalSource } from '../../model/uppaal-source';
import { uppaalIdentifiers } from './uppaal';
import { commentsIn, onOneLine, withCommentClosed, withoutComments } from './uppaal-comments';
import { withoutExpectation } from '../expectation-marks';

/** A UPPAAL model as XTA, and its queries as a `.q` file. */

const INDENT = '    ';
const KEYWORDS: Readonly<Partial<Record<SourceLabel['kind'], string>>> = {
  select: 'select',
  guard: 'guard',
  synchronisation: 'sync',
  assignment: 'assign',
  probability: 'probability',
};

const indented = (text: string, levels = 1): string => text.replace(/^(?=.)/gm, INDENT.repeat(levels));
const asComment = (text: string): string => text.replace(/^/gm, '// ').replace(/[ \t\\]+$/gm, '');

const codeOf = (labels: readonly SourceLabel[], kind: string): string[] =>
  labels
    .filter((label) => label.kind === kind && withoutComments(label.text) !== '')
    .map(({ text }) => withCommentClosed(text));

/** The labels that are for people, and those that have nothing but comments. */
function commentLines(labels: readonly SourceLabel[]): string[] {
  return labels.flatMap(({ kind, text }) =>
    kind === 'comments' ? asComment(text) : withoutComments(text) === '' ? text : [],
  );
}

function locationText({ labels }: SourceLocation, name: string): string {
  const [invariants, [rate]] = [codeOf(labels, 'invariant'), codeOf(labels, 'exponentialrate')];
  const inner =
    (invariants.length > 1 ? invariants.map((invariant) => `(${invariant})`) : invariants).join(' && ') +
    (rate ? ` ; ${rate}` : '');
  return [...commentLines(labels), inner ? `${name} { ${inner.trimStart()} }` : name].join('\n');
}

function templateText({ name, parameters, declarations, locations, initial, edges }: SourceTemplate): string {
  const isPlain = ({ name: locationName }: SourceLocation): boolean => /^[A-Za-z_]\w*$/.test(locationName);
  const identifier = uppaalIdentifiers(locations.filter(isPlain).map((location) => location.name));
  const names = locations.map((location) => (isPlain(location) ? location.name : identifier(location.name)));
  const listOf = (keyword: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${keyword}\n${indented(items.join(',\n'))};`] : [];
  const marked = (keyword: string, kind: SourceLocation['kind']): string[] => {
    const ofKind = names.filter((_, index) => locations[index].kind === kind);
    return ofKind.length > 0 ? [`${keyword} ${ofKind.join(', ')};`] : [];
  };
  const transitions = edges.map(({ from, to, controllable, labels }) => {
    const parts = Object.entries(KEYWORDS).flatMap(([kind, keyword]) =>
      codeOf(labels, kind).map((text) => `${keyword} ${text};`),
    );
    const isShort = parts.join(' ').length < 80 && !parts.some((part) => part.includes('\n'));
    const body =
      parts.length === 0 ? '{ }' : isShort ? `{ ${parts.join(' ')} }` : `{\n${indented(parts.join('\n'))}\n}`;
    return [...commentLines(labels), `${names[from]} ${controllable ? '->' : '-u->'} ${names[to]} ${body}`].join('\n');
  });
  const body = [
    ...(declarations ? [`${declarations}\n`] : []),
    ...listOf(
      'state',
      locations.flatMap((location, index) =>
        location.kind === 'branchpoint' ? [] : locationText(location, names[index]),
      ),
    ),
    ...marked('branchpoint', 'branchpoint'),
    ...marked('commit', 'committed'),
    ...marked('urgent', 'urgent'),
    ...(locations.length > 0 ? [`init ${names[initial]};`] : []),
    ...listOf('trans', transitions),
  ];
  return `process ${name}(${withCommentClosed(parameters)}) {\n${indented(body.join('\n'))}\n}`;
}

export function toXta({ declarations, templates, system }: UppaalSource): string {
  return `${[declarations, ...templates.filter(({ isInline }) => !isInline).map(templateText), system].filter(Boolean).join('\n\n')}\n`;
}

export function toQueryFile({ queries }: Pick<UppaalSource, 'queries'>): string {
  const entries = queries.map(({ formula, comment, expected }) => {
    const [, headings = '', rest = ''] = /^((?:==[^\n]*\s*)*)([^]*)$/.exec(formula) ?? [];
    const query = onOneLine(rest);
    const remarks = [comment, ...(query ? [headings, ...commentsIn(rest)] : [formula])]
      .map(withoutExpectation)
      .filter(Boolean);
    const mark = expected === undefined ? '' : ` /* EXPECT:${{ true: 'T', false: 'F' }[expected] ?? expected} */`;
    const heading = remarks.length > 0 ? [`/*\n${remarks.join('\n').replaceAll('*/', '* /')}\n*/`] : [];
    return [...heading, ...(query ? [query + mark] : [])].join('\n');
  });
  return `${entries.filter(Boolean).join('\n\n')}\n`;
}
