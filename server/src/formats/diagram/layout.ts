import type { Viz } from '@viz-js/viz';
import type { Box, Picture, PictureEdge, Point } from '../../view-protocol';
import { toDot } from './dot';
import type { Drawing } from './drawing';
import { gadgetLayout } from './gadget-layout';
import { nodeSize } from './metrics';

/** The parts of Graphviz's `json0` output that are used here. */
interface GraphvizOutput {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly pos?: string; readonly bb?: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string; readonly lp?: string }[];
}

const MARGIN = 28;
let graphviz: Promise<Viz> | undefined;

async function graphvizLayout(drawing: Drawing): Promise<Picture> {
  graphviz ??= import('@viz-js/viz').then((module) => module.instance());
  const output = JSON.parse(
    (await graphviz).renderString(toDot('', drawing, true), { format: 'json0' }),
  ) as GraphvizOutput;
  const [, , width, height] = output.bb.split(',').map(Number);
  const pointAt = (text = '0,0'): Point => {
    const [x, y] = text.split(',').slice(-2).map(Number);
    return { x: x + MARGIN, y: height - y + MARGIN };
  };
  const boxAt = (text: string): Box => {
    const [left, bottom, right, top] = text.split(',').map(Number);
    return { ...pointAt(`${(left + right) / 2},${(bottom + top) / 2}`), width: right - left, height: top - bottom };
  };
  const objects = new Map(output.objects?.map((object) => [object.name, object]));
  const routes = new Map(output.edges?.map((edge) => [Number(edge.id), edge]));

  const edges = drawing.edges.flatMap(({ id, lines, title }): PictureEdge[] => {
    const route = routes.get(id);
    if (!route?.pos) return [];
    const [tip, ...spline] = route.pos.split(' ').map(pointAt);
    return [{ id, lines, title, spline, tip, labelAt: route.lp ? pointAt(route.lp) : tip }];
  });
  const groups = [...new Set(drawing.nodes.map(({ group }) => group))].flatMap((label, index) => {
    const bounds = objects.get(`cluster_${index}`)?.bb;
    return label !== undefined && bounds ? [{ label, ...boxAt(bounds) }] : [];
  });
  const nodes = drawing.nodes.map(({ id, lines, initial, target }) => ({
    ...{ id, lines, initial, target },
    ...nodeSize(lines),
    ...pointAt(objects.get(`n${id}`)?.pos),
  }));
  return { width: width + 2 * MARGIN, height: height + 2 * MARGIN, nodes, edges, groups, partOf: drawing.partOf };
}

export async function layOut(drawing: Drawing): Promise<Picture> {
  return (drawing.plan && gadgetLayout(drawing, drawing.plan)) ?? graphvizLayout(drawing);
}
