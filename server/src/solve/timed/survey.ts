import type { TimedMachine } from '../../model/models';
import { firstLocations } from '../../model/network';
import { toInt } from '../../semantics/network/operators';
import { hull, max, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { Unsupported, unless } from '../../util/errors';
import { idleMetaVariables } from '../forgetting/dead-variables';
import { missingFrom, rangeText, type Survey } from '../survey';
import { OldestFirst } from './waiting';
import { searchZones } from './zone-search';
import type { Visit, ZoneTask } from './zone-task';

/** Encoded bounds: `below` on minus the clock, and `above`, if there is one, on the clock. */
interface ClockRange {
  readonly below: bigint;
  readonly above: bigint | undefined;
}

function clockText(name: string, { below, above }: ClockRange): string {
  const [low, lowSign] = [-(below >> 1n), below & 1n ? '≤' : '<'];
  if (above === undefined) return `${name} ${below & 1n ? '≥' : '>'} ${low}`;
  return low === above >> 1n
    ? `${name} = ${low}`
    : `${low} ${lowSign} ${name} ${above & 1n ? '≤' : '<'} ${above >> 1n}`;
}

/** Ranges are taken from this many zones of each location, or from fewer in a model so wide that they hold more values. */
const [ZONES_SAMPLED, VALUES_SAMPLED] = [200, 500_000];

/** May throw `ModelFault`. */
export function surveyTimed(
  machine: TimedMachine,
  nodeLimit: number,
  work: number,
  budget: Budget,
  faulted?: ZoneTask['faulted'],
): Survey {
  const offsets = machine.kind === 'timed' ? [0, machine.locations.length] : firstLocations(machine);
  const processCount = offsets.length - 1;
  const integers = machine.kind === 'timed' ? [] : machine.integers;
  const zonesSampled = Math.min(
    ZONES_SAMPLED,
    VALUES_SAMPLED / offsets[processCount] / (machine.clocks.length + integers.length),
  );
  const fired = new Set<number>();
  const ranges = new Map<number, { zones: number; clocks: ClockRange[]; integers: Interval[] }>();

  const lows = integers.map(({ initial }) => toInt(initial));
  const highs = [...lows];

  const forgetting = idleMetaVariables(machine, budget);
  const ignored = new Set(forgetting?.ignored);
  const visit = ({ discrete, zone: { bounds, size, arithmetic } }: Visit): boolean => {
    for (let cell = 0; cell < lows.length; cell++) {
      const value = discrete[processCount + cell];
      if (value < lows[cell]) lows[cell] = value;
      if (value > highs[cell]) highs[cell] = value;
    }
    for (let process = 0; process < processCount; process++) {
      const location = offsets[process] + Number(discrete[process]);
      const known = ranges.get(location);
      if (known && known.zones >= zonesSampled) continue;
      const clocks = machine.clocks.map((_, register): ClockRange => {
        const upper = bounds[(register + 1) * size];
        const inZone = {
          below: BigInt(bounds[register + 1]),
          above: upper === arithmetic.infinity ? undefined : BigInt(upper),
        };
        const { below, above } = known?.clocks[register] ?? inZone;
        return {
          below: max(below, inZone.below),
          above: above === undefined || inZone.above === undefined ? undefined : max(above, inZone.above),
        };
      });
      const values = discrete.slice(processCount).map((value, index) => {
        const single = { low: BigInt(value), high: BigInt(value) };
        return hull(known?.integers[index] ?? single, single);
      });
      ranges.set(location, { zones: (known?.zones ?? 0) + 1, clocks, integers: values });
    }
    return false;
  };
  // The run to a fault should be short.
  const task = {
    nodeLimit,
    precision: { tracked: [...machine.clocks.keys()] },
    forgetting,
    visit,
    faulted,
    newWaiting: () => new OldestFirst(),
    fired: (move: readonly number[]) => move.forEach((edge) => fired.add(edge)),
  };
  const complete =
    unless(Unsupported, () => budget.attempt(work, () => searchZones(machine, task, budget))) === 'exhausted';

  const seen = [...ranges].map(([location, sampled]): [number, string] => [
    location,
    [
      // What holds of a variable everywhere says nothing about this location.
      ...sampled.clocks.flatMap((range, register) =>
        range.below === 1n && range.above === undefined ? [] : clockText(machine.clocks[register], range),
      ),
      ...sampled.integers.flatMap(({ low, high }, index) =>
        low <= lows[index] && high >= highs[index] ? [] : rangeText(integers[index].name, low, high),
      ),
    ].join(', '),
  ]);
  return {
    deadEdges: complete ? missingFrom(fired, machine.edges.length) : [],
    unreachable: complete ? missingFrom(ranges, offsets[processCount]) : [],
    seen: new Map(seen),
    complete,
    integers: complete
      ? lows.map((low, cell) =>
          ignored.has(cell)
            ? { low: integers[cell].low, high: integers[cell].high }
            : { low: BigInt(low), high: BigInt(highs[cell]) },
        )
      : undefined,
  };
}
