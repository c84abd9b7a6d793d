import { dotString } from '../escape';
import type { Drawing, DrawingNode } from './parts';
import { FONT_SIZE } from './metrics';

/** Node `i` is named `n<i>`, and an edge carries its number as its `id`. */
export function toDot(name: string, { nodes, edges }: Drawing): string {
  const nodeLine = ({ id, lines, target }: DrawingNode): string =>
    `n${id} [label=${dotString(lines)}${target ? ', peripheries=2' : ''}];`;
  const groups = [...new Set(nodes.map(({ group }) => group))];
  const body = groups.flatMap((group, index) => {
    const members = nodes.filter((node) => node.group === group).map(nodeLine);
    if (group === undefined) return members;
    return [
      `subgraph cluster_${index} {`,
      `  label=${dotString([group])}; labeljust=l; margin=22;`,
      ...members.map((line) => `  ${line}`),
      '}',
    ];
  });
  const entries = nodes.filter(({ initial }) => initial);
  const font = `fontname="Courier", fontsize=${FONT_SIZE}`;
  const lines = [
    `graph [rankdir=LR, nodesep=0.35, ranksep=0.3, ${font}];`,
    `node [shape=box, style=rounded, ${font}];`,
    `edge [arrowsize=0.9, ${font}];`,
    ...body,
    ...entries.map(({ id }) => `start${id} [shape=point]; start${id} -> n${id};`),
    ...edges.map(
      ({ id, from, to, lines: label }) =>
        `n${from} -> n${to} [id=${id}, label=${dotString(label.map((line) => ` ${line} `))}];`,
    ),
  ];
  return `digraph ${dotString([name])} {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
