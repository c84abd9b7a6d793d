import type { VNode } from 'preact';
import type { Plot } from '../../../server/src/view-protocol';
import { useReply } from './host';
import { short } from './parts';

type Series = Plot['series'][number];

const points = (xs: readonly number[], ys: readonly number[]): string =>
  xs.map((x, at) => `${x},${1 - ys[at]}`).join(' ');

/** A counter keeps its value until the next step, so its line is a staircase. */
function staircase(xs: readonly number[], ys: readonly number[]): string {
  return points(
    xs.flatMap((x, at) => (at === 0 ? [x] : [x, x])),
    ys.flatMap((y, at) => (at === 0 ? [y] : [ys[at - 1], y])),
  );
}

function Dot({ x, y }: { x: number; y: number }): VNode {
  return <path class="dot" d={`M${x},${1 - y} h0.00001`} />;
}

function Strip({
  plot,
  series,
  sample,
  onSample,
}: {
  plot: Plot;
  series: Series;
  sample: number;
  onSample(at: number): void;
}): VNode {
  const { positions, sampled } = plot;
  const onClick = (event: MouseEvent): void => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const distances = positions.map((position) => Math.abs(position - (event.clientX - left) / width));
    onSample(distances.lastIndexOf(Math.min(...distances)));
  };
  return (
    <figure class="strip">
      <figcaption>
        <span class="name">{series.name}</span>
        <span class="faint" title={series.top}>
          {series.topIsBound ? 'bound' : 'up to'} {short(series.top)}
        </span>
      </figcaption>
      <svg
        viewBox="0 0 1 1"
        preserveAspectRatio="none"
        role="img"
        aria-label={`${series.name} over ${plot.axis}`}
        onClick={onClick}
      >
        <path class="axis" d="M0,1 H1" />
        {series.topIsBound && <path class="bound" d="M0,0 H1" />}
        <path class="cursor" d={`M${positions[sample]},0 V1`} />
        <polyline points={(series.isClock || sampled ? points : staircase)(positions, series.heights)} />
        <Dot x={positions[sample]} y={series.heights[sample]} />
      </svg>
    </figure>
  );
}

/** Waiting moves along a diagonal, and a reset, drawn dashed, drops to an axis. */
function Plane({ plot, x, y, sample }: { plot: Plot; x: Series; y: Series; sample: number }): VNode {
  const segments = (isWait: boolean): string =>
    plot.positions
      .map((position, at) => {
        const waits = at > 0 && (plot.sampled || position > plot.positions[at - 1]);
        return `${at > 0 && waits === isWait ? 'L' : 'M'}${x.heights[at]},${1 - y.heights[at]}`;
      })
      .join(' ');
  return (
    <figure class="plane">
      <figcaption>
        <span class="name">{y.name}</span>
        <span class="faint" title={y.top}>
          up to {short(y.top, 14)}
        </span>
      </figcaption>
      <svg viewBox="0 0 1 1" role="img" aria-label={`The path in the ${x.name}–${y.name} plane`}>
        <path class="axis" d="M0,0 V1 H1" />
        <path class="reset" d={segments(false)} />
        <path class="wait" d={segments(true)} />
        <Dot x={x.heights[sample]} y={y.heights[sample]} />
      </svg>
      <figcaption class="across">
        <span class="name">{x.name}</span>
        <span class="faint" title={x.top}>
          up to {short(x.top, 14)}
        </span>
      </figcaption>
    </figure>
  );
}

export function Plots({
  index,
  hideUnchanged,
  onSelect,
}: {
  index: bigint;
  hideUnchanged: boolean;
  onSelect(index: bigint): void;
}): VNode | null {
  const { value: plot } = useReply('plot', null);
  if (!plot || plot.series.length === 0 || plot.steps.length < 2) return null;
  const sample = Math.max(
    0,
    plot.steps.findLastIndex((step) => BigInt(step) <= index),
  );
  const clocks = plot.series.filter(({ isClock }) => isClock);
  const strips = plot.series.filter(({ varies }) => varies || !hideUnchanged);
  return (
    <section class="plots">
      <h2>
        Over {plot.axis === 'time' ? 'time' : 'steps'}, from 0 to <span title={plot.end}>{short(plot.end)}</span>
        {plot.sampled && <span class="faint"> (sampled)</span>}
      </h2>
      <div class="charts">
        <div class="strips">
          {strips.map((series, at) => (
            <Strip
              key={at}
              plot={plot}
              series={series}
              sample={sample}
              onSample={(own) => onSelect(BigInt(plot.steps[own]))}
            />
          ))}
        </div>
        {clocks.length === 2 && <Plane plot={plot} x={clocks[0]} y={clocks[1]} sample={sample} />}
      </div>
    </section>
  );
}
