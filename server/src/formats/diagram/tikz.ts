import type { Picture, Point } from '../../view-protocol';
import { escapeTex } from '../escape';

const POINTS_PER_UNIT = 0.6;
/** TeX cannot compute with lengths above 16,383 pt, and arrow tips need some room below that. */
const LONGEST_SIDE = 8_000;

/** A document that compiles alone. Its `tikzpicture` needs no TikZ library, so it can be pasted into a paper. */
export function toTikz(picture: Picture): string {
  const scale = Math.min(POINTS_PER_UNIT, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const length = (units: number): string => `${(units * scale).toFixed(1)}pt`;
  const at = ({ x, y }: Point): string => `(${length(x)},${length(picture.height - y)})`;
  const text = (lines: readonly string[]): string => `{${lines.map((line) => `{${escapeTex(line)}}`).join('\\\\')}}`;

  const groups = picture.groups.flatMap(({ x, y, width, height, label }) => {
    const corner = at({ x: x - width / 2, y: y - height / 2 });
    return [
      `\\draw[gray, dashed, rounded corners] ${corner} rectangle ${at({ x: x + width / 2, y: y + height / 2 })};`,
      `\\node[gray, anchor=north west, inner sep=3pt] at ${corner} ${text([label])};`,
    ];
  });
  const nodes = picture.nodes.flatMap((node) => {
    const shape = `minimum width=${length(node.width)}, minimum height=${length(node.height)}${node.target ? ', double' : ''}`;
    const left = node.x - node.width / 2;
    return [
      `\\node[location, ${shape}] at ${at(node)} ${text(node.lines)};`,
      ...(node.initial ? [`\\draw[->] ${at({ x: left - 20, y: node.y })} -- ${at({ x: left, y: node.y })};`] : []),
    ];
  });
  const edges = picture.edges.flatMap(({ spline, tip, lines, labelAt }) => {
    const path = spline.map(
      (point, index) => (index === 0 ? '' : [' .. ', ' .. controls ', ' and '][index % 3]) + at(point),
    );
    return [
      `\\draw[->] ${path.join('')} -- ${at(tip)};`,
      ...(lines.length > 0 ? [`\\node at ${at(labelAt)} ${text(lines)};`] : []),
    ];
  });
  return [
    '\\documentclass{article}',
    `\\usepackage[paperwidth=${length(picture.width + 60)}, paperheight=${length(picture.height + 60)}, margin=${length(20)}]{geometry}`,
    '\\usepackage{tikz}',
    '\\pagestyle{empty}',
    '\\begin{document}',
    '\\noindent',
    `\\begin{tikzpicture}[>=stealth, font=\\scriptsize, align=center, inner sep=0pt, location/.style={draw, rounded corners=${length(18.5)}}]`,
    ...[...groups, ...nodes, ...edges].map((line) => `  ${line}`),
    '\\end{tikzpicture}',
    '\\end{document}',
    '',
  ].join('\n');
}
