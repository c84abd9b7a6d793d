import type { Box, LineRole, PictureEdge, PictureNode, Point } from '../../view-protocol';
import { FONT_SIZE, LINE_HEIGHT, textSize } from './metrics';

/** SVG geometry that the exported picture and the panel share. */

/** At this scale, text is just over ten pixels high. No picture is first shown smaller. */
export const READABLE_SCALE = 10.05 / FONT_SIZE;
export const ENTRY_LENGTH = 20;
/** From the middle of a line of text down to its baseline. */
export const BASELINE = 4;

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
  return `M${pair({ x: left - ENTRY_LENGTH, y })} H${round(left - 8)} ${headPath({ x: left - 10, y }, { x: left - 2, y })}`;
}

/** The attributes of a node's `rect`, made larger on each side by `outset`. */
export function outline(
  { x, y, width, height }: PictureNode,
  outset = 0,
): Record<'x' | 'y' | 'width' | 'height' | 'rx', number> {
  const [wide, high] = [round(width + 2 * outset), round(height + 2 * outset)];
  return {
    x: round(x - wide / 2),
    y: round(y - high / 2),
    width: wide,
    height: high,
    rx: Math.min(19, height / 2) + outset,
  };
}

/** The second outline: round a target, or, as in UPPAAL, inside an initial dot. */
export function ringOf(node: PictureNode): ReturnType<typeof outline> | undefined {
  return node.target ? outline(node, 3) : node.dot && node.initial ? outline(node, -3) : undefined;
}

export const hasEntryArrow = ({ initial, dot }: PictureNode): boolean => initial && !dot;

export interface PlacedLine extends Point {
  readonly text: string;
  readonly role: LineRole;
}

/** Each line with its centre. */
export function placedLines(part: PictureNode | PictureEdge): PlacedLine[] {
  const { lines, roles, places } = part;
  const centre = 'labelAt' in part ? part.labelAt : part;
  return lines.map((text, index) => {
    const { x, y } = places?.[index] ?? { x: centre.x, y: centre.y + (index - (lines.length - 1) / 2) * LINE_HEIGHT };
    return { text, role: roles[index], x: round(x), y: round(y) };
  });
}

export const lineBox = ({ x, y, text }: PlacedLine): Box => ({ x, y, ...textSize([text]) });

/** A node's lines, and the letter inside an urgent or committed dot. */
export function nodeLines(node: PictureNode): PlacedLine[] {
  const letter = node.dot === 'urgent' ? 'U' : node.dot === 'committed' ? 'C' : undefined;
  const inside: PlacedLine[] = letter ? [{ text: letter, role: 'name', x: round(node.x), y: round(node.y) }] : [];
  return [...placedLines(node), ...inside];
}
