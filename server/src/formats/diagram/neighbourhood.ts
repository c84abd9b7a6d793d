import { groupedBy } from '../../util/data';
import { hasAuthorLayout } from './author-layout';
import type { Drawing, DrawingEdge } from './parts';

const WHOLE = { nodes: 80, edges: 200, placedEdges: 1000 };
const NEIGHBOURHOOD = { nodes: 16, edges: 40 };

/** The whole drawing if it can be read, and otherwise the nodes nearest to those in `around`. */
export function readablePart(drawing: Drawing, around: readonly number[]): Drawing {
  const { nodes, edges, plan } = drawing;
  const isSmall = nodes.length <= WHOLE.nodes && edges.length <= WHOLE.edges;
  if (isSmall || (Math.max(nodes.length, edges.length) <= WHOLE.placedEdges && (plan || hasAuthorLayout(drawing))))
    return drawing;
  const [leaving, entering] = [groupedBy(edges, ({ from }) => from), groupedBy(edges, ({ to }) => to)];
  const wanted = nodes.filter(({ id }) => around.includes(id));
  const centres = wanted.length > 0 ? wanted : nodes.filter(({ initial }) => initial);
  const kept = new Set(centres.slice(0, NEIGHBOURHOOD.nodes).map(({ id }) => id));
  const mostNodes = NEIGHBOURHOOD.nodes + kept.size;
  const shown = new Set<DrawingEdge>();
  for (const node of kept) {
    const [out, back] = [leaving.get(node) ?? [], entering.get(node) ?? []];
    // Some edges of each direction come first, so that a hub shows both.
    for (const edge of [...out.slice(0, 8), ...back.slice(0, 8), ...out, ...back]) {
      const isInside = kept.has(edge.from) && kept.has(edge.to);
      if (shown.size === NEIGHBOURHOOD.edges || (!isInside && kept.size >= mostNodes)) continue;
      kept.add(edge.from).add(edge.to);
      shown.add(edge);
    }
  }
  return { nodes: nodes.filter(({ id }) => kept.has(id)), edges: [...shown], partOf: nodes.length };
}
