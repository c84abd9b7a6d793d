import { wait, type Semantics, type State } from '../semantics/semantics';
import { max } from '../util/arithmetic';
import { formatRational, parseRational, rational, type Rational } from '../util/rational';
import type { Plot } from '../view-protocol';
import type { RunTable } from './run-table';

const MOST_SAMPLES = 300n;
const MOST_SERIES = 12;
const RESOLUTION = 10_000n;

const share = (part: bigint, whole: bigint): number =>
  whole === 0n ? 0 : Number((part * RESOLUTION) / whole) / Number(RESOLUTION);

/** Every step of a short run. In a long one the samples wander a little, so as not to fall into step with a loop. */
function sampledSteps(length: bigint): bigint[] {
  if (length <= MOST_SAMPLES) return Array.from({ length: Number(length) + 1 }, (_, index) => BigInt(index));
  const gap = length / MOST_SAMPLES;
  const inner = Array.from(
    { length: Number(MOST_SAMPLES) },
    (_, at) => (length * BigInt(at)) / MOST_SAMPLES + (BigInt(at * at) % gap),
  );
  return [...inner, length];
}

export function plotOf(table: RunTable, semantics: Semantics): Plot {
  const { trace, columns } = table;
  const sampled = trace.length > MOST_SAMPLES;
  const samples = sampledSteps(trace.length).flatMap((step): { step: bigint; state: State }[] => {
    const state = trace.stateAt(step);
    // The end of the delay is a sample too, so that a reset shows as a drop.
    const delay = step > 0n && !sampled ? trace.stepAt(step - 1n).delay : undefined;
    const waited = delay && wait(semantics, trace.stateAt(step - 1n), delay);
    return typeof waited === 'object'
      ? [
          { step, state: waited },
          { step, state },
        ]
      : [{ step, state }];
  });
  const last = samples[samples.length - 1].state;
  const axis = last.time > 0n ? 'time' : 'step';
  const rows = samples.map(({ state }) => table.cells(state));

  const series = columns.flatMap(({ name, role, bound }, column) => {
    if (role === 'location') return [];
    // A network's integers may be negative; those are drawn at the floor.
    const values = rows.map((cells): Rational => parseRational(cells[column]) ?? rational(0n));
    const scaled = values.map(({ numerator, denominator }) => (numerator * last.unit) / denominator);
    const limit = bound === undefined ? 0n : BigInt(bound) * last.unit;
    const top = scaled.reduce(max, max(0n, limit));
    return {
      name,
      top: formatRational(rational(top, last.unit)),
      topIsBound: bound !== undefined && top === limit,
      isClock: role === 'clock',
      varies: scaled.some((value) => value !== scaled[0]),
      heights: scaled.map((value) => share(value, top)),
    };
  });
  return {
    axis,
    end: axis === 'time' ? formatRational(rational(last.time, last.unit)) : `${trace.length}`,
    sampled,
    steps: samples.map(({ step }) => `${step}`),
    positions: samples.map(({ step, state }) =>
      axis === 'time' ? share(state.time, last.time) : share(step, trace.length),
    ),
    series: (series.length > MOST_SERIES ? series.filter(({ varies }) => varies) : series).slice(0, MOST_SERIES),
  };
}
