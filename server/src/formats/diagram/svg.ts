import type { Picture, Point } from '../../view-protocol';
import { escapeXml } from '../escape';
import { FONT_SIZE } from './metrics';
import { arrowHeadPath, entryPath, outline, placedLines, round, splinePath } from './shapes';

function element(name: string, attributes: Readonly<Record<string, string | number>>, content = ''): string {
  const listed = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${value}"`)
    .join('');
  return content === '' ? `<${name}${listed}/>` : `<${name}${listed}>${content}</${name}>`;
}

const textBlock = (lines: readonly string[], centre: Point): string[] =>
  placedLines(lines, centre).map(({ x, y, text }) => element('text', { x, y }, escapeXml(text)));

export function toSvg(name: string, picture: Picture): string {
  const [width, height] = [round(picture.width), round(picture.height)];
  const hollow = { fill: 'none', stroke: 'black' };
  const parts = [
    element('title', {}, escapeXml(name)),
    element('rect', { width, height, fill: 'white' }),
    ...picture.groups.flatMap((group) => {
      const [x, y] = [round(group.x - group.width / 2), round(group.y - group.height / 2)];
      return [
        element('rect', {
          x,
          y,
          width: round(group.width),
          height: round(group.height),
          rx: 8,
          fill: 'none',
          stroke: 'gray',
          'stroke-dasharray': '4 4',
        }),
        element('text', { x: x + 10, y: y + 16, fill: 'gray', 'text-anchor': 'start' }, escapeXml(group.label)),
      ];
    }),
    ...picture.edges.flatMap((edge) => [
      element('path', { d: splinePath(edge), ...hollow }),
      element('path', { d: arrowHeadPath(edge) }),
      ...textBlock(edge.lines, edge.labelAt),
    ]),
    ...picture.nodes.flatMap((node) => [
      ...(node.initial ? [element('path', { d: entryPath(node), stroke: 'black' })] : []),
      ...(node.target ? [element('rect', { ...outline(node, 3), ...hollow })] : []),
      element('rect', { ...outline(node), fill: 'white', stroke: 'black' }),
      ...textBlock(node.lines, node),
    ]),
  ];
  const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { 'font-family': 'monospace', 'font-size': FONT_SIZE, 'text-anchor': 'middle' };
  return `${element('svg', { ...root, ...style }, `\n${parts.join('\n')}\n`)}\n`;
}
