import type { Position, SourceLabel, SourceTemplate, UppaalSource } from '../../model/uppaal-source';
import { escapeXml, xmlAttributes, type Attributes } from '../escape';
import { PROLOGUE } from './uppaal';
import { withLayout } from './uppaal-layout';

/** A UPPAAL model as XML, in the order of elements that UPPAAL's reader needs. */

const at = (position: Position | undefined): Attributes => ({ x: position?.x, y: position?.y });
const textElement = (name: string, text: string, attributes: Attributes = {}): string[] =>
  text ? [`<${name}${xmlAttributes(attributes)}>${escapeXml(text)}</${name}>`] : [];

/** Only tags are indented, since the lines of a text are the author's. */
function element(name: string, attributes: Attributes, children: readonly string[] = []): string[] {
  const opening = `<${name}${xmlAttributes(attributes)}`;
  return children.length > 0 ? [`${opening}>`, ...children.map((line) => `\t${line}`), `</${name}>`] : [`${opening}/>`];
}

const labelElements = (labels: readonly SourceLabel[]): string[] =>
  labels.flatMap(({ kind, text, position }) => textElement('label', text, { kind, ...at(position) }));

function templateElement(
  { name, parameters, declarations, locations, initial, edges }: SourceTemplate,
  firstId: number,
  queried: ReadonlySet<string>,
): string[] {
  const id = (location: number): string => `id${firstId + location}`;
  return element('template', {}, [
    ...textElement('name', name),
    ...textElement('parameter', parameters),
    ...textElement('declaration', declarations),
    ...locations.flatMap(({ name: locationName, isNamed, kind, labels, position, namePosition, color }, location) =>
      kind === 'branchpoint'
        ? element('branchpoint', { id: id(location), ...at(position) })
        : element('location', { id: id(location), ...at(position), color }, [
            ...textElement('name', isNamed || queried.has(locationName) ? locationName : '', at(namePosition)),
            ...labelElements(labels),
            ...(kind === 'plain' ? [] : [`<${kind}/>`]),
          ]),
    ),
    ...(locations.length > 0 ? element('init', { ref: id(initial) }) : []),
    ...edges.flatMap(({ from, to, controllable, labels, nails, color }) =>
      element('transition', { controllable: controllable ? undefined : 'false', color }, [
        ...element('source', { ref: id(from) }),
        ...element('target', { ref: id(to) }),
        ...labelElements(labels),
        ...nails.flatMap((nail) => element('nail', at(nail))),
      ]),
    ),
  ]);
}

function queryElement({ formula, comment, expected }: UppaalSource['queries'][number]): string[] {
  const outcome = expected === 'false' ? 'failure' : 'success';
  const type = expected === 'true' || expected === 'false' ? 'quality' : 'quantity';
  return element('query', {}, [
    `<formula>${escapeXml(formula)}</formula>`,
    `<comment>${escapeXml(comment)}</comment>`,
    ...(expected === undefined ? [] : [`<expect${xmlAttributes({ outcome, type, value: expected })}>`, '</expect>']),
  ]);
}

/** A template that has no layout is given one. */
export async function toUppaalXml({ declarations, templates, system, queries }: UppaalSource): Promise<string> {
  const children = [`<declaration>${escapeXml(declarations)}</declaration>`];
  // The ids are new, so a location that a query names by its old one is given that name.
  const queried = new Set(queries.flatMap(({ formula }) => formula.match(/(?<=\.\s*)_\w+/g) ?? []));
  let ids = 0;
  for (const template of templates.filter(({ isInline }) => !isInline)) {
    for (const line of templateElement(await withLayout(template), ids, queried)) children.push(line);
    ids += template.locations.length;
  }
  const nta = element('nta', {}, [
    ...children,
    ...textElement('system', system),
    ...(queries.length > 0 ? element('queries', {}, queries.flatMap(queryElement)) : []),
  ]);
  return [...PROLOGUE, ...nta, ''].join('\n');
}
