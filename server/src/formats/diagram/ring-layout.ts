import { groupedBy } from '../../util/data';
import type { Box, Picture, PictureNode, Point, Size } from '../../view-protocol';
import { directRoutes } from './direct-routes';
import { crosses, distance, flattened, grown, middleOf, overlap, toward } from './geometry';
import { framed, placeLabels } from './label-placement';
import { nodeSize, textSize } from './metrics';
import { edgeFields, nodeFields, type Drawing, type DrawingNode, type Route } from './parts';

const MOST_NODES = 14;
const PARALLEL_GAP = 18;
/** The room that an arrow needs between two nodes, on the side of each. */
const BERTH = 7;
/** A label that must move further than this could be taken for another edge's. */
const FARTHEST_LABEL = 10;
const WIDEST: Size = { width: 320, height: 190 };

/** Depth first from the initial nodes, so that a cycle goes round the ring. */
function inOrderOfVisit({ nodes, edges }: Drawing): DrawingNode[] {
  const leaving = groupedBy(edges, ({ from }) => from);
  const order: number[] = [];
  const visit = (id: number): void => {
    if (order.includes(id)) return;
    order.push(id);
    for (const { to } of leaving.get(id) ?? []) visit(to);
  };
  for (const { id } of [...nodes.filter(({ initial }) => initial), ...nodes]) visit(id);
  return nodes.toSorted((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
}

/** At the middle of a route, on the side to which it bends, or else on the side of the ring's `centre`. */
function labelBeside(route: Route & { labelAt?: Point }, size: Size, centre: Point): Box {
  if (route.labelAt) return { ...route.labelAt, ...size };
  const [start, middle] = [route.spline[0], middleOf(flattened(route))];
  const normal = toward({ x: 0, y: 0 }, { x: start.y - route.tip.y, y: route.tip.x - start.x }, 1);
  const offsetOf = ({ x, y }: Point): number => (x - start.x) * normal.x + (y - start.y) * normal.y;
  const side = Math.sign(Math.abs(offsetOf(middle)) > 1 ? offsetOf(middle) : offsetOf(centre)) || 1;
  const reach = side * ((Math.abs(normal.x) * size.width + Math.abs(normal.y) * size.height) / 2 + 4);
  return { x: middle.x + reach * normal.x, y: middle.y + reach * normal.y, ...size };
}

/** A few nodes in a ring that fills `room`. Undefined if they would be in each other's way. */
export function ringLayout(drawing: Drawing, room: Size): Picture | undefined {
  const { edges } = drawing;
  if (drawing.nodes.length < 3 || drawing.nodes.length > MOST_NODES) return undefined;
  const ordered = inOrderOfVisit(drawing).map((node) => ({ ...nodeFields(node), ...nodeSize(node.lines, true) }));
  const angles = ordered.map((_, rank) => Math.PI * (1 + (2 * rank + 1) / ordered.length));
  const [xs, ys] = [angles.map(Math.cos), angles.map(Math.sin)];
  const along = (values: readonly number[], rank: number): number =>
    (values[rank] - Math.min(...values)) / (Math.max(...values) - Math.min(...values));
  let areLabelsNear = true;
  const pictureOf = ({ width, height }: Size): Picture => {
    const nodes = ordered.map((node, rank): PictureNode => ({
      ...node,
      x: along(xs, rank) * width,
      y: along(ys, rank) * height,
    }));
    const routes = directRoutes(edges, nodes, PARALLEL_GAP);
    const wanted = routes.map((route, index) =>
      labelBeside(route, textSize(edges[index].lines), { x: width / 2, y: height / 2 }),
    );
    const labels = placeLabels(wanted, nodes, routes);
    areLabelsNear = labels.every((label, index) => distance(label, wanted[index]) <= FARTHEST_LABEL);
    return framed(
      nodes,
      edges.map((edge, index) => ({
        ...edgeFields(edge),
        ...routes[index],
        labelAt: { x: labels[index].x, y: labels[index].y },
      })),
    );
  };
  // What stands out beyond the nodes' centres is measured on a first try.
  const wanted = { width: Math.min(room.width, WIDEST.width), height: Math.min(room.height, WIDEST.height) };
  const first = pictureOf(wanted);
  const spanOf = (side: keyof Size): number => Math.min(wanted[side], room[side] - (first[side] - wanted[side]) - 2);
  if (spanOf('width') <= 0 || spanOf('height') <= 0) return undefined;
  const picture = pictureOf({ width: spanOf('width'), height: spanOf('height') });

  const { nodes } = picture;
  const areApart = nodes.every((node, rank) =>
    nodes.slice(0, rank).every((other) => !overlap(grown(node, BERTH), grown(other, BERTH))),
  );
  const passesClear = picture.edges.every((route, index) => {
    const points = flattened(route);
    const others = nodes.filter(({ id }) => id !== edges[index].from && id !== edges[index].to);
    return others.every((node) => points.slice(1).every((to, at) => !crosses(points[at], to, grown(node, -1))));
  });
  return areApart && passesClear && areLabelsNear ? picture : undefined;
}
