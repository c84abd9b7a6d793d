import type { Picture, Point } from '../../view-protocol';
import { escapeTex } from '../escape';
import { PRINT_STYLES } from './print-style';
import { ENTRY_LENGTH, hasEntryArrow, nodeLines, outline, placedLines, ringOf, type PlacedLine } from './shapes';

const POINTS_PER_UNIT = 0.6;
/** TeX cannot compute with lengths above 16,383 pt, and arrow tips need some room below that. */
const LONGEST_SIDE = 8_000;

const FACES = { bold: '\\bfseries', italic: '\\itshape' };

/** TeX would join the signs of `i--` into a dash. */
const withoutDashes = (text: string): string => text.replace(/-(?=-)/g, '-{}');

function colorOf(hex: string): string {
  const [red, green, blue] = (hex.match(/[\da-f]{2}/gi) ?? []).map((digits) => parseInt(digits, 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** A document that compiles alone. Its `tikzpicture` needs no TikZ library, so it can be pasted into a paper. */
export function toTikz(picture: Picture): string {
  const scale = Math.min(POINTS_PER_UNIT, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const length = (units: number): string => `${(units * scale).toFixed(1)}pt`;
  const at = ({ x, y }: Point): string => `(${length(x)},${length(picture.height - y)})`;

  const groups = picture.groups.flatMap(({ x, y, width, height, label }) => {
    const corner = at({ x: x - width / 2, y: y - height / 2 });
    return [
      `\\draw[gray, dashed, rounded corners] ${corner} rectangle ${at({ x: x + width / 2, y: y + height / 2 })};`,
      `\\node[gray, anchor=north west, inner sep=3pt] at ${corner} {${escapeTex(label)}};`,
    ];
  });
  const label = (line: PlacedLine): string =>
    `\\node[${line.role} line] at ${at(line)} {${withoutDashes(escapeTex(line.text))}};`;
  const nodes = picture.nodes.flatMap((node) => {
    const shape = [
      `minimum width=${length(node.width)}, minimum height=${length(node.height)}`,
      `rounded corners=${length(outline(node).rx - 0.5)}`,
      ...(ringOf(node) ? ['double'] : []),
      ...(node.color ? [`fill=${colorOf(node.color)}, fill opacity=0.55`] : []),
    ];
    const left = node.x - node.width / 2;
    return [
      `\\node[location, ${shape.join(', ')}] at ${at(node)} {};`,
      ...nodeLines(node).map(label),
      ...(hasEntryArrow(node)
        ? [`\\draw[->] ${at({ x: left - ENTRY_LENGTH, y: node.y })} -- ${at({ x: left, y: node.y })};`]
        : []),
    ];
  });
  const edges = picture.edges.flatMap((edge) => {
    const path = edge.spline.map(
      (point, index) => (index === 0 ? '' : [' .. ', ' .. controls ', ' and '][index % 3]) + at(point),
    );
    return [
      `\\draw[->${edge.color ? `, color=${colorOf(edge.color)}` : ''}] ${path.join('')} -- ${at(edge.tip)};`,
      ...placedLines(edge).map(label),
    ];
  });
  const styles = Object.entries(PRINT_STYLES).map(
    ([role, { color, face }]) =>
      `${role} line/.style={text=${colorOf(color)}, font=\\scriptsize${face ? FACES[face] : ''}}`,
  );
  return [
    '\\documentclass{article}',
    `\\usepackage[paperwidth=${length(picture.width + 60)}, paperheight=${length(picture.height + 60)}, margin=${length(20)}]{geometry}`,
    '\\usepackage{tikz}',
    '\\pagestyle{empty}',
    '\\begin{document}',
    '\\noindent',
    `\\begin{tikzpicture}[>=stealth, font=\\scriptsize, inner sep=0pt, location/.style={draw},`,
    `    ${styles.join(',\n    ')}]`,
    ...[...groups, ...nodes, ...edges].map((line) => `  ${line}`),
    '\\end{tikzpicture}',
    '\\end{document}',
    '',
  ].join('\n');
}
