import { render, type ComponentChildren, type VNode } from 'preact';
import type { Row } from '../../../server/src/view-protocol';
import { PRINT_INK, type Ink } from './ink';

export const CHARACTER_WIDTH = 6.7;
export const widthOf = (text: string): number => text.length * CHARACTER_WIDTH;

/** As much of `text` as fits in `width` pixels. */
export function fitted(text: string, width: number): string {
  const most = Math.floor(width / CHARACTER_WIDTH);
  return text.length <= most ? text : most < 2 ? '' : `${[...text].slice(0, most - 1).join('')}…`;
}

/** A process in a chart. The cell of a row at `column` is its location. */
export interface Lane {
  readonly column: number;
  readonly name: string;
  readonly locations: readonly string[];
}

/** What a chart draws, on the page or in a file. */
export interface ChartContent {
  readonly rows: readonly Row[];
  readonly lanes: readonly Lane[];
  readonly loopFrom: bigint | undefined;
  readonly ink: Ink;
  readonly selected?: number;
  onSelect?(index: bigint): void;
}

export function ChartFile({
  width,
  height,
  children,
}: {
  width: number;
  height: number;
  children: ComponentChildren;
}): VNode {
  return (
    <svg {...{ width, height }} viewBox={`0 0 ${width} ${height}`} font-family="monospace" font-size={11}>
      <rect {...{ width, height }} fill={PRINT_INK.paper} />
      {children}
    </svg>
  );
}

/** The text of an SVG file. The serialiser does the escaping. */
export function svgText(chart: VNode): string {
  const holder = document.createElement('div');
  render(chart, holder);
  const text = new XMLSerializer().serializeToString(holder.children[0]);
  render(null, holder);
  return `${text}\n`;
}

/** The first and the last lane that take part in a row's move, if any do. */
export function lanesMoving(lanes: readonly Lane[], row: Row | undefined): [number, number] | undefined {
  const moves = ({ column }: Lane): boolean => Boolean(row?.move?.edges.some(({ process }) => process === column));
  return lanes.some(moves) ? [lanes.findIndex(moves), lanes.findLastIndex(moves)] : undefined;
}
