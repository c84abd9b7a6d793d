import { abridged, counted } from '../../formats/problem';
import { isIgnored } from '../../language/code/ignored';
import { parametersOf, typeSpecOf } from '../../language/code/scope';
import { cellCounts, partOf } from '../../language/code/types';
import type { Value } from '../../language/code/values';
import { Wording } from '../../language/code/wording';
import { isDefinition, isFunctionNode, isStateNode, isTemplate } from '../../language/generated/ast';
import { spanOf, spanOfProperty } from '../../language/reporter';
import type { Named } from '../../language/scope';
import { labelsOfKind } from '../../language/uppaal/labels';
import { hull, type Interval } from '../../util/arithmetic';
import { lastResult } from '../../util/data';
import type { Descriptions, Scene } from '../providers/hover';
import type { Syntax } from '../../language/syntax/lexer';

const MOST_LISTED = 12;
const wordingOf = lastResult(({ tokens }: Syntax) => new Wording(tokens));

const listed = (items: readonly string[]): string =>
  items.slice(0, MOST_LISTED).join(', ') + (items.length > MOST_LISTED ? ', …' : '');

function signature(symbol: Named, wording: Wording): string {
  const parameters = `(${parametersOf(symbol).map(wording.ofNode).join(', ')})`;
  const spec = typeSpecOf(symbol);
  if (isTemplate(symbol)) return `process ${symbol.name}${parameters}`;
  if (isFunctionNode(symbol) && spec) return `${wording.ofNode(spec)} ${symbol.name}${parameters}`;
  if (isStateNode(symbol)) {
    const invariant = labelsOfKind(symbol, 'invariant').flatMap(({ values }) => values.map(wording.ofNode));
    return `location ${symbol.name}${invariant.length > 0 ? ` { ${invariant.join(' && ')} }` : ''}`;
  }
  if (symbol.$type !== 'Declarator' || !spec) return wording.ofNode(symbol);
  const keyword = isDefinition(symbol.$container) && symbol.$container.isType ? 'typedef ' : '';
  return `${keyword}${wording.ofNode(spec)} ${wording.of({ ...spanOf(symbol), start: spanOfProperty(symbol, 'name').start })}`;
}

function valueLines(values: readonly Value[]): string[] {
  const constants = values.flatMap((value) =>
    value.kind === 'place' && partOf(value.type) === 'data' && value.positions.data.kind === 'constant'
      ? (value.storage.constants?.[Number(value.positions.data.value)] ?? [])
      : [],
  );
  const distinct = [...new Set(constants)].map((value) => abridged(`${value}`, 200));
  if (distinct.length > 0)
    return [distinct.length === 1 ? `= ${distinct[0]}` : `In its processes: ${listed(distinct)}`];
  const [first] = values;
  return first?.kind === 'type' && first.type.kind === 'int' && first.type.range
    ? [`${first.type.range.low}..${first.type.range.high}`]
    : [];
}

function ignoredLines(values: readonly Value[]): string[] {
  const ignored = values.find(isIgnored);
  if (!ignored) return [];
  const { known, cause, name } = ignored;
  if (known) return 'value' in known && values.length === 1 ? [`= ${known.value}`] : [];
  const reason = cause.origin === undefined || cause.origin === name ? '' : `, through ${cause.origin}`;
  return [`Left out of the state, because of ${cause.construct}${reason}.`];
}

/** Over all the cells of the variable, in every process that has it. */
function rangeLines(values: readonly Value[], { snapshot, analysisOf }: Scene): string[] {
  const cells = values.flatMap((value) => {
    if (value.kind !== 'place' || value.storage.dataStore !== 'integers' || value.positions.data.kind !== 'constant')
      return [];
    const first = value.storage.offsets.data + Number(value.positions.data.value);
    return Array.from({ length: cellCounts(value.type).data }, (_, cell) => first + cell);
  });
  const [source] = snapshot.file.declarations;
  const survey = source && analysisOf(source)?.survey;
  if (cells.length === 0 || !survey) return [];
  const { integers } = survey;
  if (!integers) return ['Its range is not proved: the model has more states than the live analysis visits.'];
  const { low, high }: Interval = cells.map((cell) => integers[cell]).reduce(hull);
  const subject = cells.length === 1 ? 'it' : `each of its ${counted(cells.length, 'cell')}`;
  return [`Proved: in every reachable state, ${subject} is ${low === high ? low : `within ${low}..${high}`}.`];
}

function processLines(symbol: Named, { snapshot }: Scene): string[] {
  const model = snapshot.file.declarations.at(0)?.declaration?.model;
  if (model?.kind !== 'network' || !isTemplate(symbol)) return [];
  const names = model.processes
    .filter(({ template = -1 }) => model.source?.templates[template]?.name === symbol.name)
    .map(({ name }) => name);
  return [names.length > 0 ? `Runs as ${listed(names)}.` : 'It is not on the `system` line.'];
}

export const UPPAAL_DESCRIPTIONS: Descriptions = {
  ofSymbol(symbol, scene) {
    const { syntax, valuesOf } = scene.snapshot.file;
    const values = valuesOf?.(symbol) ?? [];
    if (!syntax) return [];
    return [
      abridged(signature(symbol, wordingOf(syntax)), 400),
      ...valueLines(values),
      ...ignoredLines(values),
      ...rangeLines(values, scene),
      ...processLines(symbol, scene),
    ];
  },
};
