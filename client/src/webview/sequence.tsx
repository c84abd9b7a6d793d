import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { MoveWords, Row } from '../../../server/src/view-protocol';
import { ChartFile, fitted, lanesMoving, widthOf, type ChartContent, type Lane } from './chart';
import { THEME_INK, hueOf, type Ink } from './ink';
import { Notice, short } from './parts';
import { isRepeated, useRowWindow, type RowsProps } from './row-window';

const [ROW_HEIGHT, HEAD_HEIGHT, PILL_HEIGHT] = [32, 24, 16];
/** How far down its row the locations and arrows of a step stand. */
const MIDDLE = 21;
const [LEAST_LANE, WIDEST_LANE] = [64, 170];
const LONGEST_NUMBER = 20;

interface Layout {
  /** The right ends of the step's number, its delay and its time. */
  readonly stops: readonly number[];
  readonly gutter: number;
  readonly lane: number;
  readonly width: number;
}

const numbersOf = ({ index, delay, time }: Row): string[] =>
  [index, delay === undefined ? '' : `+${delay}`, time ?? ''].map((text) => short(text, LONGEST_NUMBER));

function layoutOf({ rows, lanes }: ChartContent, room: number): Layout {
  let gutter = 6;
  const stops = [0, 1, 2].map(
    (at) => (gutter += 8 + Math.max(widthOf('delay'), ...rows.map((row) => widthOf(numbersOf(row)[at])))),
  );
  gutter += 8;
  const needed = lanes
    .flatMap(({ name, locations }) => [name, ...locations])
    .reduce((widest, text) => Math.max(widest, widthOf(text) + 22), LEAST_LANE);
  const lane = Math.floor(Math.min(WIDEST_LANE, Math.max(needed, (room - gutter) / Math.max(1, lanes.length))));
  return { stops, gutter, lane, width: Math.floor(Math.max(room, gutter + lane * lanes.length)) };
}

const centreOf = ({ gutter, lane }: Layout, rank: number): number => gutter + lane * (rank + 0.5);
const pillWidth = (text: string, { lane }: Layout): number => widthOf(fitted(text, lane - 22)) + 12;

function Pill({
  x,
  text,
  hue,
  layout,
  ink,
}: {
  x: number;
  text: string;
  hue: string;
  layout: Layout;
  ink: Ink;
}): VNode {
  const width = pillWidth(text, layout);
  const shape = { x: x - width / 2, y: MIDDLE - PILL_HEIGHT / 2, width, height: PILL_HEIGHT, rx: PILL_HEIGHT / 2 };
  return (
    <g class="pill">
      <rect {...shape} fill={ink.paper} />
      <rect {...shape} fill={hue} fill-opacity={0.16} stroke={hue} />
      <text x={x} y={MIDDLE + 4} text-anchor="middle" fill={ink.text}>
        {fitted(text, layout.lane - 22)}
      </text>
    </g>
  );
}

/** Arrows go from a sender to each receiver. Partners of whom none sends have an arrow with two heads. */
function Move({
  move: { edges, event = '', hasSender },
  lanes,
  layout,
  ink,
}: {
  move: MoveWords;
  lanes: readonly Lane[];
  layout: Layout;
  ink: Ink;
}): VNode | null {
  const parts = edges.flatMap(({ process, to }) => {
    const rank = lanes.findIndex(({ column }) => column === process);
    return rank < 0 ? [] : { process, to, x: centreOf(layout, rank), half: pillWidth(to, layout) / 2 };
  });
  if (parts.length === 0) return null;
  const [first, ...partners] = parts;
  const head = (x: number, sign: number): string => `M${x},${MIDDLE} l${-7 * sign},-3.5 v7 Z`;
  const label = fitted(
    event || edges[0].telling.map(({ text }) => text).join(' '),
    partners.length > 0 ? 240 : 1.5 * layout.lane,
  );
  const nearest = partners.toSorted((a, b) => Math.abs(a.x - first.x) - Math.abs(b.x - first.x)).at(0);
  const labelX = nearest
    ? first.x +
      Math.sign(nearest.x - first.x) *
        Math.min(Math.abs(nearest.x - first.x) / 2, Math.max(layout.lane, widthOf(label)) / 2)
    : first.x;
  return (
    <>
      {partners.map(({ process, x, half }) => {
        const sign = Math.sign(x - first.x);
        const [start, end] = [first.x + sign * first.half, x - sign * half];
        const d = `M${start},${MIDDLE} H${end} ${head(end, sign)} ${hasSender ? '' : head(start, -sign)}`;
        return <path key={process} class="arrow" d={d} stroke={ink.event} stroke-width={1.3} fill={ink.event} />;
      })}
      {parts.map(({ process, x, to }) => (
        <Pill key={process} text={to} hue={hueOf(process, ink)} {...{ x, layout, ink }} />
      ))}
      <text
        x={labelX}
        y={MIDDLE - 11}
        text-anchor="middle"
        fill={nearest ? ink.event : ink.faint}
        font-weight={nearest ? 'bold' : 'normal'}
        stroke={ink.paper}
        stroke-width={3}
        paint-order="stroke"
      >
        {label}
      </text>
    </>
  );
}

interface PartProps {
  readonly content: ChartContent;
  readonly layout: Layout;
  /** How far the lanes are scrolled under the numbers. */
  readonly aside?: number;
}

function Head({ content: { lanes, ink }, layout, aside = 0 }: PartProps): VNode {
  return (
    <g font-weight="bold">
      <rect width={layout.width} height={HEAD_HEIGHT} fill={ink.paper} />
      {lanes.map(({ column, name }, rank) => (
        <text
          key={column}
          class="lifeline"
          x={centreOf(layout, rank)}
          y={16}
          text-anchor="middle"
          fill={hueOf(column, ink)}
        >
          {fitted(name, layout.lane - 4)}
        </text>
      ))}
      <g transform={`translate(${aside})`}>
        <rect width={layout.gutter} height={HEAD_HEIGHT} fill={ink.paper} />
        {['step', 'delay', 'time'].map((title, at) => (
          <text key={title} x={layout.stops[at]} y={16} text-anchor="end" fill={ink.text}>
            {title}
          </text>
        ))}
      </g>
      <path d={`M0,${HEAD_HEIGHT - 0.5} H${layout.width}`} stroke={ink.line} />
    </g>
  );
}

function Steps({ content, layout, aside = 0 }: PartProps): VNode {
  const { rows, lanes, loopFrom, ink, selected, onSelect } = content;
  const { width, gutter, stops } = layout;
  const step = (row: Row, offset: number): VNode => {
    const repeats = isRepeated(row, loopFrom);
    const isSelected = offset === selected;
    return (
      <g
        key={row.index}
        class={`step${repeats ? ' repeats' : ''}${isSelected ? ' selected' : ''}`}
        data-step={row.index}
        transform={`translate(0 ${offset * ROW_HEIGHT})`}
        onClick={() => onSelect?.(BigInt(row.index))}
      >
        <title>{row.action}</title>
        {row.delay !== undefined && (
          <path d={`M${gutter},0.5 H${width}`} stroke={ink.faint} stroke-opacity={0.5} stroke-dasharray="2 4" />
        )}
        {row.move && <Move move={row.move} {...{ lanes, layout, ink }} />}
        {!row.move &&
          lanes.map(({ column }, rank) => (
            <Pill
              key={column}
              x={centreOf(layout, rank)}
              text={row.cells[column]}
              hue={hueOf(column, ink)}
              {...{ layout, ink }}
            />
          ))}
        <g transform={`translate(${aside})`}>
          <rect width={gutter} height={ROW_HEIGHT} fill={ink.paper} />
          {numbersOf(row).map((text, at) => (
            <text
              key={at}
              x={stops[at]}
              y={MIDDLE + 4}
              text-anchor="end"
              fill={at === 1 ? ink.text : ink.faint}
              font-weight={at === 1 ? 'bold' : 'normal'}
            >
              {text}
            </text>
          ))}
          {repeats && <rect width={3} height={ROW_HEIGHT} fill={ink.loop} />}
          {(row.folded || (repeats && BigInt(row.index) - 1n === loopFrom)) && (
            <text x={6} y={11} fill={row.folded ? ink.accent : ink.loop} font-style="italic">
              {row.folded ? row.action : 'repeats for ever'}
            </text>
          )}
        </g>
        <rect
          class="band"
          {...{ width }}
          height={ROW_HEIGHT}
          fill={repeats && !isSelected ? ink.loop : ink.accent}
          fill-opacity={isSelected ? 0.16 : repeats ? 0.08 : 0}
          stroke={isSelected ? ink.accent : 'none'}
        />
      </g>
    );
  };
  return (
    <>
      {lanes.map(({ column }, rank) => (
        <path
          key={column}
          d={`M${centreOf(layout, rank)},0 v${rows.length * ROW_HEIGHT}`}
          stroke={hueOf(column, ink)}
          stroke-opacity={0.55}
        />
      ))}
      {rows.map(step)}
    </>
  );
}

export function sequenceFile(content: ChartContent): VNode {
  const layout = layoutOf(content, 140 + 110 * content.lanes.length);
  return (
    <ChartFile width={layout.width} height={HEAD_HEIGHT + content.rows.length * ROW_HEIGHT + 4}>
      <Head {...{ content, layout }} />
      <g transform={`translate(0 ${HEAD_HEIGHT})`}>
        <Steps {...{ content, layout }} />
      </g>
    </ChartFile>
  );
}

/** A lifeline for each process, with the locations that it enters, and an arrow for each synchronisation. */
export function SequenceChart(props: RowsProps & { lanes: readonly Lane[] }): VNode {
  const { lanes, loopFrom, onSelect } = props;
  const { scroller, size, span, skipped, rows, selected, aside, error } = useRowWindow(
    props,
    'down',
    ROW_HEIGHT,
    HEAD_HEIGHT,
  );
  const content = { rows, lanes, loopFrom, selected, onSelect, ink: THEME_INK };
  const layout = layoutOf(content, size?.width ?? 0);

  const moving = lanesMoving(lanes, rows[selected ?? -1]);
  useLayoutEffect(() => {
    const box = scroller.ref.current;
    if (box && moving)
      box.scrollLeft = Math.min(
        moving[0] * layout.lane,
        Math.max(box.scrollLeft, layout.gutter + (moving[1] + 1) * layout.lane - box.clientWidth),
      );
  }, [`${moving}`, props.position]);

  return (
    <div class="chart sequence" aria-label="Sequence chart" {...scroller}>
      {error !== undefined && <Notice tone="error">{error}</Notice>}
      <div style={{ height: `${span * ROW_HEIGHT + HEAD_HEIGHT + 2}px`, width: `${layout.width}px` }}>
        <svg class="head" width={layout.width} height={HEAD_HEIGHT}>
          <Head {...{ content, layout, aside }} />
        </svg>
        <svg
          width={layout.width}
          height={rows.length * ROW_HEIGHT + 1}
          style={{ marginTop: `${skipped * ROW_HEIGHT}px` }}
        >
          <Steps {...{ content, layout, aside }} />
        </svg>
      </div>
    </div>
  );
}
