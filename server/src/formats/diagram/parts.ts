import type { SourceLocation } from '../../model/uppaal-source';
import type { GadgetPlan } from '../../reduce/gadget';
import type { Arc } from '../../util/graph';
import type { LineRole, PictureEdge, PictureNode, Point } from '../../view-protocol';

/** Where an author put the top left corner of each label. */
export type Corners = Readonly<Partial<Record<LineRole, Point>>>;

export interface DrawingNode extends Pick<PictureNode, 'id' | 'lines' | 'roles' | 'initial' | 'target' | 'color'> {
  readonly group?: string;
  readonly sketch?: { readonly at: Point; readonly kind: SourceLocation['kind']; readonly corners: Corners };
}

/** `from` and `to` are ids of nodes. */
export interface DrawingEdge extends Arc, Pick<PictureEdge, 'id' | 'copies' | 'lines' | 'roles' | 'title' | 'color'> {
  readonly sketch?: { readonly nails: readonly Point[]; readonly corners: Corners };
}

/** What to draw, before it has a layout. */
export interface Drawing {
  readonly nodes: readonly DrawingNode[];
  readonly edges: readonly DrawingEdge[];
  /** Present if the nodes are those of a gadget. */
  readonly plan?: GadgetPlan;
  readonly partOf?: number;
}

export type Route = Pick<PictureEdge, 'spline' | 'tip'>;

/** What a picture keeps of a node or an edge, whatever its layout. */
export const nodeFields = ({ id, lines, roles, initial, target, color }: DrawingNode): DrawingNode => ({
  id,
  lines,
  roles,
  initial,
  target,
  color,
});
export const edgeFields = ({ id, copies, lines, roles, title, color }: DrawingEdge): Omit<DrawingEdge, keyof Arc> => ({
  id,
  copies,
  lines,
  roles,
  title,
  color,
});
