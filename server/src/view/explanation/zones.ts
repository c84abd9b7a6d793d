import { counted } from '../../formats/problem';
import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import { semanticsOf } from '../../semantics/machines';
import { ascending } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { zoneCount, type ZoneProof } from '../../check/zones/zone-proof';
import { columnsNamedBy, columnsOf, columnsUsedByEach } from '../columns';
import { Census, type Extent, type Site } from './census';
import { clockText } from './clock-ranges';
import { combinationSentences, sitesWatched } from './combinations';
import { deadEdgesOf } from './dead-edges';
import { layoutOf } from './permutations';
import type { Facts } from './facts';
import { isDeadlock, locationsOf, sitesNamedBy } from './goal';
import { listed } from './listed';

const MOST_COLUMNS = 24;
const MOST_VALUES = 6;
const MOST_PLACES_DESCRIBED = 2;

function valuesText(name: string, { values }: Extent, isBoolean = false): string {
  const sorted = [...values].map(BigInt).sort(ascending);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (low === high) return `${name} = ${isBoolean ? low !== 0n : low}`;
  const hasGaps = high - low >= sorted.length;
  return hasGaps && sorted.length <= MOST_VALUES ? `${name} ∈ {${sorted.join(', ')}}` : `${low} ≤ ${name} ≤ ${high}`;
}

/** For each process and then for the whole model: what the question names, what the process uses, and what is shared. */
function columnsWatched(
  machine: TimedMachine,
  named: readonly number[],
  usedByEach: readonly Set<number>[],
): number[][] {
  const { processes, width } = layoutOf(machine);
  const columns = columnsOf(machine);
  const first = (...lists: Iterable<number>[]): number[] =>
    [...new Set(lists.flatMap((list) => [...list]))].filter((column) => column >= processes).slice(0, MOST_COLUMNS);
  if (machine.kind === 'timed') return [first(columns.keys()), []];
  const shared = first([...columns.keys()].filter((column) => columns[column].process === undefined));
  const ofEach = usedByEach.map((used, process) =>
    first(
      named.filter((column) => (columns[column].process ?? process) === process),
      used,
      [...columns.keys()].filter((column) => columns[column].process === process),
      shared,
    ),
  );
  return [...ofEach, [...new Set([...first(named), ...ofEach.flat().filter((column) => column < width)])]];
}

function sizeSentence(machine: TimedMachine, proof: ZoneProof): string {
  const nameOf = (process: number): string => (machine.kind === 'network' ? machine.processes[process].name : '');
  const scalarsets = proof.scalarsets
    .map(({ members }) => members.flatMap(({ processes }) => processes.slice(0, 1).map(nameOf)))
    .filter((names) => names.length > 0)
    .map((names) => `among ${listed(names, 'and')}`);
  const images = scalarsets.length > 0 ? `, which stand for all their permutations ${scalarsets.join(', and ')}` : '';
  const forgotten = proof.forgetting ? ' It leaves out the values of variables where they no longer matter.' : '';
  return `The proof lists ${counted(zoneCount(proof, machine.clocks.length), 'zone')}${images}.${forgotten}`;
}

export function zoneFacts(machine: TimedMachine, excluded: Question, proof: ZoneProof, budget: Budget): Facts {
  const layout = layoutOf(machine);
  const { processes, width } = layout;
  const semantics = semanticsOf(machine, budget);
  const named = machine.kind === 'network' ? [...columnsNamedBy(machine, excluded)] : [];
  const used = machine.kind === 'network' ? columnsUsedByEach(machine) : [];
  const sites = sitesNamedBy(machine, excluded);
  const watched = { columns: columnsWatched(machine, named, used), sites: sitesWatched(machine, sites) };
  const census = new Census(proof, layout, watched, semantics, budget);
  const everywhere = census.extents[processes].at(0);
  if (!everywhere) return { summary: ['The model has no initial state.'], locations: new Map() };

  const integers = machine.kind === 'network' ? machine.integers : [];
  const textOf = (extent: Extent): string => {
    const { column, below, above } = extent;
    if (column >= width) return clockText(machine.clocks[column - width], below, above);
    if (extent.isForgotten) return '';
    const { name, low, high, isBoolean } = integers[column - processes];
    // The declared range goes without saying, unless it is what was asked about.
    return BigInt(extent.values.size) > high - low && !named.includes(column)
      ? ''
      : valuesText(name, extent, isBoolean);
  };
  // What holds everywhere is worth saying of a location only if its process uses it.
  const general = new Set(everywhere.map(textOf));
  const formulaOf = (process: number, extents: readonly Extent[]): string =>
    extents
      .filter((extent) => used.at(process)?.has(extent.column) || !general.has(textOf(extent)))
      .map(textOf)
      .filter(Boolean)
      .join(', ');
  const { names, numberOf } = locationsOf(machine);
  const locations = new Map<number, string>();
  for (const [process, byLocation] of census.extents.slice(0, processes).entries())
    byLocation.forEach((extents = [], at) => locations.set(numberOf([process, at]), formulaOf(process, extents)));

  const size = sizeSentence(machine, proof);
  if (isDeadlock(excluded))
    return { summary: ['Every reachable state has a move, at once or after a delay.', size], locations };

  const nameOf = (site: Site): string => names[numberOf(site)];
  const described = sites.filter((site) => locations.get(numberOf(site))).slice(0, MOST_PLACES_DESCRIBED);
  const ranges = everywhere
    .filter(({ column }) => named.includes(column))
    .map(textOf)
    .filter(Boolean);
  const summary = [
    ...combinationSentences(sites, census, nameOf),
    ...described.map((site) => `In \`${nameOf(site)}\`, \`${locations.get(numberOf(site))}\`.`),
    ...(ranges.length > 0 ? [`In every state, \`${ranges.join(', ')}\`.`] : []),
    size,
  ];
  return { summary, locations, deadEdges: deadEdgesOf(machine, proof, census, semantics, budget) };
}
