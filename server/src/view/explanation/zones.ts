import { counted } from '../../formats/problem';
import type { TimedMachine } from '../../model/models';
import { goalOf, type Question } from '../../model/question';
import { semanticsOf } from '../../semantics/machines';
import { ascending } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { zoneCount, type ZoneProof } from '../../witness/proof/zone-proof';
import { columnsNamedBy, columnsOf, columnsUsedByEach } from '../columns';
import { Census, type Extent, type Site } from './census';
import { clockText } from './clock-ranges';
import { deadEdgesOf } from './dead-edges';
import { layoutOf } from './exchanges';
import type { Facts } from './facts';
import { locationsOf, sitesNamedBy } from './goal';

const MOST_COLUMNS = 24;
const MOST_SITES = 200;
const MOST_NAMED = 6;
const MOST_PLACES_DESCRIBED = 2;

/** As in "`a`, `b` and `c`". */
function listed(names: readonly string[], last: string): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `\`${name}\``);
  if (names.length > MOST_NAMED) return `${shown.join(', ')} ${last} ${counted(names.length - MOST_NAMED, 'other')}`;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}` : shown[0];
}

function valuesText(name: string, { values }: Extent, isBoolean = false): string {
  const sorted = [...values].map(BigInt).sort(ascending);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (low === high) return `${name} = ${isBoolean ? low !== 0n : low}`;
  const hasGaps = high - low >= sorted.length;
  return hasGaps && sorted.length <= MOST_NAMED ? `${name} ∈ {${sorted.join(', ')}}` : `${low} ≤ ${name} ≤ ${high}`;
}

/** For each process and then for the whole model: what the question names, what the process uses, and what is shared. */
function columnsWatched(machine: TimedMachine, named: readonly number[]): number[][] {
  const { processes, width } = layoutOf(machine);
  const columns = columnsOf(machine);
  const first = (...lists: Iterable<number>[]): number[] =>
    [...new Set(lists.flatMap((own) => [...own]))].filter((column) => column >= processes).slice(0, MOST_COLUMNS);
  if (machine.kind === 'timed') return [first(columns.keys()), []];
  const shared = first([...columns.keys()].filter((column) => columns[column].process === undefined));
  const ofEach = columnsUsedByEach(machine).map((used, process) =>
    first(
      named.filter((column) => (columns[column].process ?? process) === process),
      used,
      [...columns.keys()].filter((column) => columns[column].process === process),
      shared,
    ),
  );
  return [...ofEach, [...new Set([...first(named), ...ofEach.flat().filter((column) => column < width)])]];
}

/** Groups of sites, in more than one process, of which no two are ever current together. */
function exclusiveGroups(sites: readonly Site[], census: Census): Site[][] {
  const groups: Site[][] = [];
  for (const site of sites) {
    const group = groups.find((own) => own.every((other) => !census.occurTogether(site, other)));
    if (group) group.push(site);
    else groups.push([site]);
  }
  return groups.filter((group) => group.some(([process]) => process !== group[0][0]));
}

function sizeSentence(machine: TimedMachine, proof: ZoneProof): string {
  const nameOf = (process: number): string => (machine.kind === 'network' ? machine.processes[process].name : '');
  const families = proof.families
    .map(({ members }) => members.flatMap(({ processes }) => processes.slice(0, 1).map(nameOf)))
    .filter((names) => names.length > 0)
    .map((names) => `among ${listed(names, 'and')}`);
  const images = families.length > 0 ? `, which stand for all their exchanges ${families.join(', and ')}` : '';
  return `The proof lists ${counted(zoneCount(proof, machine.clocks.length), 'zone')}${images}.`;
}

export function zoneFacts(machine: TimedMachine, excluded: Question, proof: ZoneProof, budget: Budget): Facts {
  const layout = layoutOf(machine);
  const { processes, width } = layout;
  const semantics = semanticsOf(machine, budget);
  const named = machine.kind === 'network' ? [...columnsNamedBy(machine, excluded)] : [];
  const sites = sitesNamedBy(machine, excluded).slice(0, MOST_SITES);
  const census = new Census(proof, layout, { columns: columnsWatched(machine, named), sites }, semantics, budget);
  const everywhere = census.extents[processes].at(0);
  if (!everywhere) return { summary: ['The model has no initial state.'], locations: new Map() };

  const integers = machine.kind === 'network' ? machine.integers : [];
  const textOf = (extent: Extent): string => {
    const { column, below, above } = extent;
    if (column >= width) return clockText(machine.clocks[column - width], below, above);
    const { name, low, high, isBoolean } = integers[column - processes];
    return BigInt(extent.values.size) > high - low ? '' : valuesText(name, extent, isBoolean);
  };
  // What holds everywhere says nothing about one location.
  const general = new Set(everywhere.map(textOf));
  const formulaOf = (extents: readonly Extent[]): string =>
    extents
      .map(textOf)
      .filter((text) => text && !general.has(text))
      .join(', ');
  const { names, numberOf } = locationsOf(machine);
  const locations = new Map<number, string>();
  census.extents
    .slice(0, processes)
    .forEach((own, process) =>
      own.forEach((extents = [], location) => locations.set(numberOf([process, location]), formulaOf(extents))),
    );

  const nameOf = (site: Site): string => names[numberOf(site)];
  const entered = sites.filter((site) => census.occurs(site));
  const avoided = sites.filter((site) => !census.occurs(site)).map(nameOf);
  const described = entered.filter((site) => locations.get(numberOf(site))).slice(0, MOST_PLACES_DESCRIBED);
  const asked = everywhere.filter(({ column }) => named.includes(column));
  const ranges = (asked.length > 0 ? asked : everywhere).map(textOf).filter(Boolean).slice(0, MOST_NAMED);
  const summary = [
    ...(excluded.kind === 'query' && goalOf(excluded.property)?.kind === 'deadlock'
      ? ['Every reachable state has a move, at once or after a delay.']
      : []),
    ...(avoided.length > 0 ? [`No run enters ${listed(avoided, 'or')}.`] : []),
    ...exclusiveGroups(entered, census)
      .slice(0, MOST_PLACES_DESCRIBED)
      .map((group) =>
        group.length === 2
          ? `${listed(group.map(nameOf), 'and')} never occur together.`
          : `No two of ${listed(group.map(nameOf), 'and')} occur together.`,
      ),
    ...described.map((site) => `In \`${nameOf(site)}\`, \`${locations.get(numberOf(site))}\`.`),
    ...(ranges.length > 0 ? [`In every state, \`${ranges.join(', ')}\`.`] : []),
    sizeSentence(machine, proof),
  ];
  return { summary, locations, deadEdges: deadEdgesOf(machine, proof, census, semantics, budget) };
}
