import type { Arc } from '../util/graph';

/** The texts and the drawing of a UPPAAL model, from which either of its file forms can be written. */

export interface Position {
  readonly x: number;
  readonly y: number;
}

/** The kinds are those of UPPAAL's XML. */
export const LABEL_KINDS = [
  'select',
  'guard',
  'synchronisation',
  'assignment',
  'probability',
  'invariant',
  'exponentialrate',
  'comments',
] as const;

export interface SourceLabel {
  readonly kind: (typeof LABEL_KINDS)[number];
  readonly text: string;
  /** Of its top left corner. */
  readonly position?: Position;
}

export interface SourceLocation {
  /** A location that its author gave no name has one made from its id. */
  readonly name: string;
  readonly isNamed: boolean;
  readonly kind: 'plain' | 'urgent' | 'committed' | 'branchpoint';
  readonly labels: readonly SourceLabel[];
  readonly position?: Position;
  readonly namePosition?: Position;
  readonly color?: string;
}

export interface SourceEdge extends Arc {
  readonly controllable: boolean;
  readonly labels: readonly SourceLabel[];
  /** The points at which it bends. */
  readonly nails: readonly Position[];
  readonly color?: string;
}

export interface SourceTemplate {
  readonly name: string;
  readonly parameters: string;
  readonly declarations: string;
  /** The locations in the order of a process's own, and then the branchpoints. */
  readonly locations: readonly SourceLocation[];
  readonly initial: number;
  readonly edges: readonly SourceEdge[];
  /** It is written as text within the global or the system declarations of XML, and so is exported with them. */
  readonly isInline?: boolean;
}

export interface UppaalSource {
  readonly declarations: string;
  readonly templates: readonly SourceTemplate[];
  readonly system: string;
  readonly queries: readonly { readonly formula: string; readonly comment: string; readonly expected?: string }[];
}
