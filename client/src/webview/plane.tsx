import type { VNode } from 'preact';
import type { Plane, Point, Region } from '../../../server/src/view-protocol';
import { widthOf } from './chart';
import { useRunReply } from './host';
import { short } from './parts';

const [SIDE, TOP, BOTTOM, RIGHT] = [190, 18, 20, 30];
const LONGEST_TICK = 10;

type Tick = Plane['axes'][number]['ticks'][number];

/** The ticks that have room, taken in order of importance. */
function spaced(ticks: readonly Tick[], lengthOf: (text: string) => number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    if (kept.every(({ at, text }) => 2 * SIDE * Math.abs(at - tick.at) > lengthOf(text) + lengthOf(tick.text)))
      kept.push(tick);
  }
  return kept;
}

const titleOf = ({ kind, name }: Region, hasStep: boolean): string =>
  kind === 'invariant' ? 'Invariant' : `Guard of ${short(name, 60)}${kind === 'other' && hasStep ? ', not taken' : ''}`;

/** The selected step among its guard and invariant. Waiting moves along a diagonal, and a reset, drawn dashed, jumps off it. */
export function PlaneView({ index }: { index: bigint }): VNode | null {
  const { value: plane } = useRunReply('plane', { index: `${index}` });
  if (!plane) return null;
  const {
    axes: [across, up],
    path,
    regions,
    diagonal,
    difference,
  } = plane;
  const [columns, lines] = [
    spaced(across.ticks, (text) => widthOf(short(text, LONGEST_TICK)) + 6),
    spaced(up.ticks, () => 13),
  ];
  const left = 8 + Math.max(0, ...lines.map(({ text }) => widthOf(short(text, LONGEST_TICK))));
  const [xOf, yOf] = [(x: number): number => left + x * SIDE, (y: number): number => TOP + (1 - y) * SIDE];
  const through = (points: readonly Point[]): string =>
    points.map(({ x, y }, at) => `${at === 0 ? 'M' : 'L'}${xOf(x)},${yOf(y)}`).join(' ');
  const [now, fired] = [path[path.length - 1], path.at(-2)];
  const name = `${across.name} − ${up.name}`;
  return (
    <figure class="plane">
      <svg
        width={left + SIDE + RIGHT}
        height={TOP + SIDE + BOTTOM}
        role="img"
        aria-label={`The path in the ${across.name}–${up.name} plane`}
      >
        {columns.map(({ at, text }) => (
          <g key={text}>
            <title>{text}</title>
            <path class="grid" d={`M${xOf(at)},${TOP} v${SIDE + 3}`} />
            <text x={xOf(at)} y={TOP + SIDE + 14} text-anchor="middle">
              {short(text, LONGEST_TICK)}
            </text>
          </g>
        ))}
        {lines.map(({ at, text }) => (
          <g key={text}>
            <title>{text}</title>
            <path class="grid" d={`M${left - 3},${yOf(at)} h${SIDE + 3}`} />
            <text x={left - 5} y={yOf(at) + 4} text-anchor="end">
              {short(text, LONGEST_TICK)}
            </text>
          </g>
        ))}
        <path class="axis" d={`M${left},${TOP} v${SIDE} h${SIDE}`} />
        <text class="name" x={left} y={11}>
          {up.name}
        </text>
        <text class="name" x={left + SIDE + RIGHT} y={TOP + SIDE - 5} text-anchor="end">
          {across.name}
        </text>
        {/* Its top and right edges are cut off, so that a region that goes on beyond the view is left open. */}
        <svg
          x={0}
          y={TOP + 2}
          width={left + SIDE - 2}
          height={SIDE + BOTTOM}
          viewBox={`0 ${TOP + 2} ${left + SIDE - 2} ${SIDE + BOTTOM}`}
        >
          {regions.map(({ kind, polygons }, at) => (
            <path key={at} class={`region ${kind}`} d={polygons.map((polygon) => `${through(polygon)} Z`).join(' ')} />
          ))}
        </svg>
        <path class="diagonal" d={through(diagonal)} />
        {path.slice(1).map((point, at) => (
          <path
            key={at}
            class={`${at % 2 === 0 ? 'wait' : 'reset'}${at >= path.length - 3 ? ' latest' : ''}`}
            d={through([path[at], point])}
          />
        ))}
        {fired && <circle class="fired" cx={xOf(fired.x)} cy={yOf(fired.y)} r={4} />}
        <circle class="now" cx={xOf(now.x)} cy={yOf(now.y)} r={4} />
      </svg>
      <figcaption>
        {regions.map((region, at) => (
          <span key={at}>
            <span class={`key region ${region.kind}`} /> {titleOf(region, fired !== undefined)}:{' '}
            <code>{region.text}</code>
          </span>
        ))}
        {fired && (
          <span>
            <span class="key wait" />{' '}
            {fired.x === now.x && fired.y === now.y
              ? 'The step waits until ●.'
              : 'The step waits until ○, and resets to ●.'}
          </span>
        )}
        <span title={difference}>
          <span class="key diagonal" />{' '}
          <code>
            {name} = {short(difference)}
          </code>{' '}
          while time passes. Only a reset changes it.
        </span>
      </figcaption>
    </figure>
  );
}
