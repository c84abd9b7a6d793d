import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Row } from '../../../server/src/view-protocol';
import { ChartFile, fitted, lanesMoving, widthOf, type ChartContent, type Lane } from './chart';
import { THEME_INK, hueOf } from './ink';
import { Notice, short } from './parts';
import { isRepeated, useRowWindow, type RowsProps } from './row-window';

const [LANE_HEIGHT, BAR_HEIGHT, AXIS_HEIGHT] = [26, 18, 36];
/** Each state gets `PITCH` pixels on average, and `LEAST_WIDTH` even if no time passes in it. */
const [PITCH, LEAST_WIDTH] = [44, 30];
const PRECISION = 10n ** 9n;

const gutterOf = (lanes: readonly Lane[]): number =>
  Math.ceil(
    Math.min(
      140,
      lanes.reduce((widest, { name }) => Math.max(widest, widthOf(name)), widthOf('time')),
    ) + 16,
  );
const heightOf = (lanes: readonly Lane[]): number => AXIS_HEIGHT + lanes.length * LANE_HEIGHT + 2;

function approximateTime({ time = '0' }: Row): bigint {
  const [numerator, denominator = '1'] = time.split('/');
  return (BigInt(numerator) * PRECISION) / BigInt(denominator);
}

/** Where each state begins, and where the last ends. What room the least widths leave is shared out by duration. */
function boundariesOf(rows: readonly Row[], left: number, right: number): number[] {
  const times = rows.map(approximateTime);
  const duration = (times.at(-1) ?? 0n) - (times.at(0) ?? 0n);
  // The last state has no duration here, so it is given the room for a name.
  const spare = right - left - (rows.length - 1) * LEAST_WIDTH - PITCH;
  const shareAt = (at: number): number =>
    duration === 0n
      ? at / Math.max(1, rows.length - 1)
      : Number(((times[at] - times[0]) * 10_000n) / duration) / 10_000;
  const even =
    duration === 0n ? Math.min(spare, (right - left) * (1 - 1 / rows.length) - (rows.length - 1) * LEAST_WIDTH) : spare;
  return [...rows.map((_, at) => Math.round(left + at * LEAST_WIDTH + even * shareAt(at))), right];
}

/** `aside` is how far the lanes are scrolled under the axis. */
function Lanes({ content, width, aside = 0 }: { content: ChartContent; width: number; aside?: number }): VNode {
  const { rows, lanes, loopFrom, ink, selected, onSelect } = content;
  const [gutter, height] = [gutterOf(lanes), heightOf(lanes)];
  const xs = boundariesOf(rows, gutter, width - 4);
  const isTimed = rows.at(0)?.time !== undefined;
  const isInstant = (at: number): boolean => isTimed && rows[at].time === rows.at(at + 1)?.time;

  const lane = ({ column, name, locations }: Lane, rank: number): VNode => {
    const entersAt = (row: Row, at: number): boolean =>
      at === 0 ||
      row.cells[column] !== rows[at - 1].cells[column] ||
      Boolean(row.move?.edges.some(({ process }) => process === column));
    const starts = [...rows.keys()].filter((at) => entersAt(rows[at], at));
    return (
      <g key={column} class="lane" transform={`translate(0 ${AXIS_HEIGHT + rank * LANE_HEIGHT + 4})`}>
        <text x={6} y={13} font-weight="bold" fill={hueOf(column, ink)}>
          {fitted(name, gutter - 10)}
        </text>
        {starts.map((start, next) => {
          const [x, location] = [xs[start], rows[start].cells[column]];
          const length = xs[starts.at(next + 1) ?? rows.length] - x;
          const hue = hueOf(
            locations.includes(location)
              ? locations.indexOf(location)
              : [...new Set(rows.map(({ cells }) => cells[column]))].sort().indexOf(location),
            ink,
          );
          return (
            <g key={start} class="stay">
              <rect
                x={x}
                width={length - 1}
                height={BAR_HEIGHT}
                rx={3}
                fill={hue}
                fill-opacity={0.22}
                stroke={hue}
                stroke-opacity={0.7}
              />
              <text x={x + 3} y={13} fill={ink.text}>
                {fitted(location, length - 3)}
              </text>
            </g>
          );
        })}
      </g>
    );
  };

  /** Numbers are left out where they would run into the one before. */
  const ticks = (textAt: (at: number) => string | undefined, y: number, fill: string): VNode[] => {
    let free = 0;
    return rows.flatMap((_, at) => {
      const text = short(textAt(at) ?? '', 20);
      if (text === '' || xs[at] < free || (at > 0 && xs[at] + widthOf(text) > width)) return [];
      free = xs[at] + widthOf(text) + 6;
      return (
        <text key={at} x={xs[at] + 3} {...{ y, fill }}>
          {text}
        </text>
      );
    });
  };
  const loopAt = rows.findIndex((row) => isRepeated(row, loopFrom));

  return (
    <>
      {rows.map(
        (_, at) =>
          isInstant(at) && (
            <rect
              key={at}
              x={xs[at]}
              width={xs[at + 1] - xs[at]}
              height={height}
              fill={ink.faint}
              fill-opacity={0.13}
            />
          ),
      )}
      {lanes.map(lane)}
      {rows.map(
        ({ folded, action }, at) =>
          folded &&
          at > 0 && (
            <g key={at} class="fold">
              <rect
                x={xs[at - 1] + 2}
                width={xs[at] - xs[at - 1] - 3}
                height={height}
                fill={ink.paper}
                stroke={ink.faint}
                stroke-dasharray="3 3"
              />
              <text x={xs[at - 1] + 6} y={aside + AXIS_HEIGHT + 17} fill={ink.faint} font-style="italic">
                {fitted(action, xs[at] - xs[at - 1] - 8)}
              </text>
            </g>
          ),
      )}
      <g class="axis" transform={`translate(0 ${aside})`}>
        <rect width={width} height={AXIS_HEIGHT} fill={ink.paper} />
        {rows.map(
          (_, at) =>
            isInstant(at) && (
              <rect
                key={at}
                x={xs[at]}
                width={xs[at + 1] - xs[at]}
                height={AXIS_HEIGHT}
                fill={ink.faint}
                fill-opacity={0.13}
              />
            ),
        )}
        <text x={6} y={14} fill={ink.faint}>
          step
        </text>
        {isTimed && (
          <text x={6} y={30} fill={ink.text}>
            time
          </text>
        )}
        {ticks((at) => rows[at].index, 14, ink.faint)}
        {ticks((at) => (at > 0 && isInstant(at - 1) ? undefined : rows[at].time), 30, ink.text)}
        <path
          d={`M${gutter},${AXIS_HEIGHT - 0.5} H${width} ${xs
            .slice(0, -1)
            .map((x, at) => `M${x},${AXIS_HEIGHT} v${at > 0 && isInstant(at - 1) ? -4 : -14}`)
            .join(' ')}`}
          stroke={ink.faint}
        />
        {loopAt >= 0 && (
          <g class="repeats">
            <title>These steps repeat for ever.</title>
            <path
              d={`M${width - 5},12 V3 H${xs[Math.max(0, loopAt - 1)] + 1} m6,-3 l-6,3 l6,3`}
              fill="none"
              stroke={ink.loop}
              stroke-width={2}
            />
            <rect
              x={xs[Math.max(0, loopAt - 1)]}
              width={width - 4 - xs[Math.max(0, loopAt - 1)]}
              height={height}
              fill={ink.loop}
              fill-opacity={0.08}
            />
          </g>
        )}
      </g>
      {rows.map((row, at) => (
        <rect
          key={row.index}
          class={at === selected ? 'step band selected' : 'step band'}
          data-step={row.index}
          x={xs[at]}
          y={1}
          width={xs[at + 1] - xs[at]}
          height={height - 2}
          fill={ink.accent}
          fill-opacity={at === selected ? 0.1 : 0}
          stroke={at === selected ? ink.accent : 'none'}
          stroke-width={1.5}
          onClick={() => onSelect?.(BigInt(row.index))}
        >
          <title>{`${row.index}: ${row.action}`}</title>
        </rect>
      ))}
    </>
  );
}

export function timelineFile(content: ChartContent): VNode {
  const width = gutterOf(content.lanes) + Math.max(500, 1.5 * PITCH * content.rows.length);
  return (
    <ChartFile width={width} height={heightOf(content.lanes)}>
      <Lanes {...{ content, width }} />
    </ChartFile>
  );
}

/** Each process's locations over time, a window of steps at a time. */
export function Timeline(props: RowsProps & { lanes: readonly Lane[] }): VNode {
  const { lanes, loopFrom, onSelect } = props;
  const { scroller, size, span, visible, rows, top, selected, aside, error } = useRowWindow(
    props,
    'across',
    PITCH,
    gutterOf(lanes),
  );
  const width = Math.floor(size?.width ?? 0);
  const shown = top < 0 ? [] : rows.slice(top, top + visible);
  const content = {
    rows: shown,
    lanes,
    loopFrom,
    onSelect,
    ink: THEME_INK,
    selected: selected === undefined ? undefined : selected - top,
  };

  const moving = lanesMoving(lanes, rows[selected ?? -1]);
  useLayoutEffect(() => {
    const box = scroller.ref.current;
    if (box && moving)
      box.scrollTop = Math.min(
        moving[0] * LANE_HEIGHT,
        Math.max(box.scrollTop, AXIS_HEIGHT + (moving[1] + 1) * LANE_HEIGHT - box.clientHeight),
      );
  }, [`${moving}`, props.position]);

  return (
    <>
      <div class="chart timeline" aria-label="Timeline" {...scroller}>
        {error !== undefined && <Notice tone="error">{error}</Notice>}
        <div style={{ width: `calc(100% + ${Math.max(0, span - visible) * PITCH}px)` }}>
          <svg width={width} height={heightOf(lanes)}>
            {width > 0 && <Lanes {...{ content, width, aside }} />}
          </svg>
        </div>
      </div>
      {props.table.isTimed && <p class="faint legend">No time passes in the grey columns.</p>}
    </>
  );
}
