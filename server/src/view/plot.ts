import { max, min } from '../util/arithmetic';
import { formatRational, parseRational, rational } from '../util/rational';
import type { Plot } from '../view-protocol';
import { timeText, type RunTable } from './run-table';
import { sampledSteps, share } from './sampling';

const MOST_SAMPLES = 300n;
const MOST_SERIES = 60;

/** A cell in multiples of `1 / unit`. A truth value is 0 or 1. */
function scaled(cell: string, unit: bigint): bigint {
  if (cell.startsWith('-')) return -scaled(cell.slice(1), unit);
  const { numerator, denominator } = parseRational(cell) ?? rational(cell === 'true' ? 1n : 0n);
  return (numerator * unit) / denominator;
}

export function plotOf(table: RunTable): Plot {
  const { trace, columns } = table;
  const sampled = trace.length > MOST_SAMPLES;
  const samples = sampledSteps(trace.length, MOST_SAMPLES).flatMap((step) => {
    // The end of the delay is a sample too, so that a reset shows as a drop.
    const waited = step > 0n && !sampled && trace.stepAt(step - 1n).delay ? [table.beforeFiring(step)] : [];
    return [...waited, table.stateAt(step)].map((state) => ({ step, state }));
  });
  const last = samples[samples.length - 1].state;
  const { unit } = last;
  const axis = last.time > 0n ? 'time' : 'step';
  const rows = samples.map(({ state }) => table.cells(state));
  const exact = (value: bigint): string => formatRational(rational(value, unit));

  const series = columns.flatMap(({ name, role, bound }, column) => {
    if (role === 'location') return [];
    const cells = rows.map((row) => row[column]);
    const values = cells.map((cell) => scaled(cell, unit));
    const greatest = values.reduce(max, 0n);
    // The range of a network's integer is often far wider than its use.
    const isBoundNear = bound !== undefined && (!table.isNetwork || BigInt(bound) * unit <= 4n * greatest);
    const limit = isBoundNear ? BigInt(bound) * unit : 0n;
    const [bottom, top] = [values.reduce(min, 0n), max(greatest, limit)];
    return {
      ...{ name, column, bottom: exact(bottom), top: exact(top), values: cells },
      topIsBound: isBoundNear && top === limit,
      isClock: role === 'clock',
      varies: values.some((value) => value !== values[0]),
      heights: values.map((value) => share(value - bottom, top - bottom)),
    };
  });
  const isWanted = ({ varies, column }: (typeof series)[number]): boolean =>
    columns[column].role === 'expression' || (varies && table.shape().columns[column].varies !== false);
  return {
    axis,
    end: axis === 'time' ? timeText(last) : `${trace.length}`,
    sampled,
    steps: samples.map(({ step }) => `${step}`),
    times: samples.map(({ state }) => timeText(state)),
    positions: samples.map(({ step, state }) =>
      axis === 'time' ? share(state.time * (unit / state.unit), last.time) : share(step, trace.length),
    ),
    series: (series.length > MOST_SERIES ? series.filter(isWanted) : series).slice(-MOST_SERIES),
  };
}
