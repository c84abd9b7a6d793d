import type { Contributor } from '../../util/growth';
import { groupedBy } from '../../util/data';
import type { ActiveZone } from './active-zone';
import type { StepRules } from './state-steps';
import type { StateTable } from './state-table';

/** The budget has run out, so only an even sample of the states is looked at: at most so many, with so many cells in all. */
const [MOST_STATES, MOST_CELLS] = [40_000, 3_000_000];
/** Of each kind, so many are named. */
const MOST_NAMED = { variable: 5, clock: 3, process: 3 };
/** A variable counts up if it has this many values, and its greatest first occurs in the last part of the search. */
const [FEWEST_COUNTED, LAST_PART] = [12, 1 / 2];

/** The cells of one variable or the location of one process, and what the sample has in them. */
interface Column {
  readonly kind: Contributor['kind'];
  readonly name: string;
  readonly cells: readonly number[];
  /** Hashes of their values, of which there are no more than of the values themselves. */
  readonly seen: Set<number>;
  greatest: number;
  greatestSince: number;
}

function columnsOf({ compiled: { machine, layout } }: StepRules): Column[] {
  if (machine.kind !== 'network') return [];
  const column = (kind: Column['kind'], name: string, cells: number[]): Column => ({
    ...{ kind, name, cells, seen: new Set() },
    ...{ greatest: -Infinity, greatestSince: 0 },
  });
  const variables = groupedBy(machine.integers.keys(), (cell) => machine.integers[cell].name.split('[')[0]);
  return [
    ...[...variables].map(([name, cells]) =>
      column(
        'variable',
        name,
        cells.map((cell) => layout.processCount + cell),
      ),
    ),
    ...machine.processes.map(({ name }, process) => column('process', name, [process])),
  ];
}

function discreteContributors(rules: StepRules, states: StateTable): Contributor[] {
  const { state } = rules.compiled.workspace;
  const columns = columnsOf(rules);
  const samples = Math.min(states.count, MOST_STATES, Math.ceil(MOST_CELLS / state.length));
  for (let sample = 0; sample < samples; sample++) {
    // Steps of one length could keep in time with a cycle of the model.
    states.load(Math.floor(((sample + ((sample * Math.SQRT2) % 1)) * states.count) / samples));
    for (const column of columns) {
      let hash = 0;
      for (const cell of column.cells) {
        hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) ^ state[cell];
        if (state[cell] > column.greatest) Object.assign(column, { greatest: state[cell], greatestSince: sample });
      }
      column.seen.add(hash);
    }
  }
  return columns.map(({ kind, name, cells, seen, greatestSince }) => {
    const countsUp =
      kind === 'variable' &&
      cells.length === 1 &&
      seen.size >= FEWEST_COUNTED &&
      greatestSince >= (1 - LAST_PART) * samples;
    return { kind, name, values: seen.size, ...(countsUp && { countsUp }) };
  });
}

function clockContributors({ compiled: { machine } }: StepRules, zones: Iterable<ActiveZone>): Contributor[] {
  const ranges = machine.clocks.map(() => new Set<string>());
  let [count, entries] = [0, 0];
  for (const { zone, active } of zones) {
    for (let row = 1; row < zone.size; row++)
      ranges[active.clocks[row] - 1].add(`${zone.bounds[row]} ${zone.bounds[row * zone.size]}`);
    if (++count > MOST_STATES / 8 || (entries += zone.size ** 2) > MOST_CELLS) break;
  }
  return machine.clocks.map((name, clock) => ({ kind: 'clock', name, values: ranges[clock].size }));
}

/** What takes the most values among the `states` of a search, and among some of its `zones`. It changes the workspace. */
export function censusOf(rules: StepRules, states: StateTable, zones: Iterable<ActiveZone>): Contributor[] {
  const all = [...discreteContributors(rules, states), ...clockContributors(rules, zones)];
  const byKind = groupedBy(
    all.filter(({ values }) => values > 1).sort((a, b) => b.values - a.values),
    ({ kind }) => kind,
  );
  return (['variable', 'clock', 'process'] as const).flatMap((kind) =>
    (byKind.get(kind) ?? []).filter(({ countsUp }, place) => place < (countsUp ? 2 : 1) * MOST_NAMED[kind]),
  );
}
