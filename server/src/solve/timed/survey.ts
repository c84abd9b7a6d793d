import type { TimedAutomaton } from '../../model/automata';
import { firstLocations, type Network } from '../../model/network';
import { hull, max, type Interval } from '../../util/arithmetic';
import { withinBudget, type Budget } from '../../util/budget';
import { missingFrom, rangeText, type Survey } from '../survey';
import { searchZones, type Visit } from './zone-graph';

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

/** Ranges are taken from this many zones of each location. */
const ZONES_SAMPLED = 200;

/** May throw `ModelFault`. */
export function surveyTimed(machine: TimedAutomaton | Network, nodeLimit: number, budget: Budget): Survey {
  const offsets = machine.kind === 'timed' ? [0, machine.locations.length] : firstLocations(machine);
  const processCount = offsets.length - 1;
  const integers = machine.kind === 'timed' ? [] : machine.integers;
  const fired = new Set<number>();
  const ranges = new Map<number, { zones: number; clocks: ClockRange[]; integers: Interval[] }>();

  const visit = ({ control, zone: { bounds, size, arithmetic } }: Visit): boolean => {
    for (let process = 0; process < processCount; process++) {
      const location = offsets[process] + Number(control[process]);
      const known = ranges.get(location);
      if (known && known.zones >= ZONES_SAMPLED) continue;
      const clocks = machine.clocks.map((_, register): ClockRange => {
        const upper = bounds[(register + 1) * size];
        const own = {
          below: BigInt(bounds[register + 1]),
          above: upper === arithmetic.infinity ? undefined : BigInt(upper),
        };
        const { below, above } = known?.clocks[register] ?? own;
        return {
          below: max(below, own.below),
          above: above === undefined || own.above === undefined ? undefined : max(above, own.above),
        };
      });
      const values = control.slice(processCount).map((value, index) => {
        const own = { low: BigInt(value), high: BigInt(value) };
        return hull(known?.integers[index] ?? own, own);
      });
      ranges.set(location, { zones: (known?.zones ?? 0) + 1, clocks, integers: values });
    }
    return false;
  };
  const task = { nodeLimit, visit, fired: (move: readonly number[]) => move.forEach((edge) => fired.add(edge)) };
  const complete = withinBudget(() => searchZones(machine, task, budget)) === 'exhausted';

  const seen = [...ranges].map(([location, own]): [number, string] => [
    location,
    [
      ...own.clocks.map((range, register) => clockText(machine.clocks[register], range)),
      ...own.integers.map(({ low, high }, index) => rangeText(integers[index].name, low, high)),
    ].join(', '),
  ]);
  return {
    deadEdges: complete ? missingFrom(fired, machine.edges.length) : [],
    unreachable: complete ? missingFrom(ranges, offsets[processCount]) : [],
    seen: new Map(seen),
    complete,
  };
}
