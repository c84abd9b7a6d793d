import type { PictureEdge, PictureNode, Point } from '../../view-protocol';
import { LINE_HEIGHT } from './metrics';

/** SVG geometry that the exported picture and the panel share. */

export const round = (value: number): number => Math.round(value * 10) / 10;
const pair = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

export function splinePath({ spline: [first, ...rest] }: PictureEdge): string {
  return `M${pair(first)} C${rest.map(pair).join(' ')}`;
}

function headPath(base: Point, tip: Point): string {
  const across = { x: (tip.y - base.y) * 0.38, y: (base.x - tip.x) * 0.38 };
  return `M${pair(tip)} L${pair({ x: base.x + across.x, y: base.y + across.y })} L${pair({ x: base.x - across.x, y: base.y - across.y })} Z`;
}

export const arrowHeadPath = ({ spline, tip }: PictureEdge): string => headPath(spline[spline.length - 1], tip);

/** The arrow that marks an initial location. */
export function entryPath({ x, y, width }: PictureNode): string {
  const left = x - width / 2;
  return `M${pair({ x: left - 20, y })} H${round(left - 8)} ${headPath({ x: left - 10, y }, { x: left - 2, y })}`;
}

/** The attributes of a node's `rect`, made larger on each side by `outset`. */
export function outline(
  { x, y, width, height }: PictureNode,
  outset = 0,
): Record<'x' | 'y' | 'width' | 'height' | 'rx', number> {
  const [wide, high] = [round(width + 2 * outset), round(height + 2 * outset)];
  return { x: round(x - wide / 2), y: round(y - high / 2), width: wide, height: high, rx: 19 + outset };
}

/** Each line with its anchor, so that the block is centred on `centre`. */
export function placedLines(lines: readonly string[], centre: Point): (Point & { text: string })[] {
  return lines.map((text, index) => ({
    text,
    x: round(centre.x),
    y: round(centre.y + 4 + (index - (lines.length - 1) / 2) * LINE_HEIGHT),
  }));
}
