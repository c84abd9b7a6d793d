/** What a panel asks about a result or a model, and the replies. Numbers that may be large are decimal strings. */

// Pictures

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface PictureNode extends Box {
  readonly id: number;
  readonly lines: readonly string[];
  readonly initial: boolean;
  readonly target: boolean;
}

export interface PictureEdge {
  readonly id: number;
  /** A cubic spline: the first point, then three for each piece. */
  readonly spline: readonly Point[];
  /** Where the arrow's head ends, just past the spline. */
  readonly tip: Point;
  readonly lines: readonly string[];
  readonly labelAt: Point;
  /** The label in full. */
  readonly title: string;
}

/** A laid-out diagram, with y growing downwards. Boxes are given by their centres. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
  readonly groups: readonly (Box & { readonly label: string })[];
  /** Present if only a neighbourhood is drawn: how many locations there are in all. */
  readonly partOf?: number;
}

// The run view

export interface Column {
  readonly name: string;
  readonly role: 'location' | 'value' | 'clock' | 'decoded' | 'forall' | 'exists' | 'sum';
  readonly bound?: string;
}

export interface Row {
  /** The number of steps taken, or of a play less one. */
  readonly index: string;
  readonly action: string;
  readonly cells: readonly string[];
  readonly changed: readonly boolean[];
  readonly heading?: string;
  /** The row stands for the later turns of a loop, and shows the state after the last. */
  readonly folded?: boolean;
  readonly depth: number;
}

export interface Obstacle {
  readonly text: string;
  readonly edge?: number;
}

/** How a run ends, and why that answers its question. */
export interface Ending {
  readonly kind: 'state' | 'deadlock' | 'dead end' | 'endless wait' | 'loop';
  /** Whole sentences. The first says what kind of ending it is. */
  readonly notes: readonly string[];
  /** For a loop: the number of steps before it. The later steps can repeat for ever. */
  readonly loopFrom?: string;
  /** The simplest parts of the query, in the last state. */
  readonly conditions: readonly { readonly text: string; readonly holds: boolean }[];
  /** In a state that is stuck: why each edge out of it cannot fire. */
  readonly obstacles: readonly Obstacle[];
}

/** The answer, in words. */
export interface VerdictSummary {
  readonly question: string;
  readonly verdict: string;
  readonly tone: 'yes' | 'no' | 'unknown';
  readonly notes: readonly string[];
  readonly ending?: Ending;
  /** Present if a run that takes the least time can be asked for: whether this is one. */
  readonly fastest?: boolean;
  readonly canSave: boolean;
}

export interface Summary extends VerdictSummary {
  readonly name: string;
  readonly kind: string;
  readonly table?: {
    readonly of: 'steps' | 'plays';
    readonly columns: readonly Column[];
    /** Rows with loops spelled out, and with loops folded. */
    readonly rows: string;
    readonly foldedRows: string;
  };
  /** The levels that `moment` describes. */
  readonly levels: readonly { readonly label: string; readonly title: string }[];
  readonly simulator: 'steps' | 'plays';
}

export interface Knowledge {
  readonly complete: boolean;
  readonly reached: readonly { readonly id: number; readonly location: string; readonly values: string }[];
  readonly obstacles: readonly Obstacle[];
}

export interface NamedValue {
  readonly name: string;
  readonly value: string;
}

export interface Place {
  readonly locations: readonly number[];
  readonly edges: readonly number[];
  readonly values: readonly NamedValue[];
}

export interface Moment extends Place {
  /** Its row among the folded rows, unless it is hidden in a fold. */
  readonly foldedRow?: string;
  readonly levels: readonly (readonly NamedValue[])[];
}

/** Samples for drawing only; every other number in this file is exact. */
export interface Plot {
  readonly axis: 'step' | 'time';
  readonly end: string;
  readonly sampled: boolean;
  /** The step that each sample belongs to, and its place along the axis from 0 to 1. */
  readonly steps: readonly string[];
  readonly positions: readonly number[];
  readonly series: readonly {
    readonly name: string;
    readonly top: string;
    readonly topIsBound: boolean;
    readonly isClock: boolean;
    readonly varies: boolean;
    /** From 0 to 1 of the way to `top`. */
    readonly heights: readonly number[];
  }[];
}

export interface SimulationOption {
  readonly move: readonly number[];
  readonly label: string;
  /** Why it cannot be taken, if it cannot. */
  readonly disabled?: string;
  readonly delays?: { readonly text: string; readonly suggestion: string };
}

export interface SimulationState extends Place {
  /** Opaque; hand it back to go on from here. */
  readonly token: string;
  readonly action: string;
  readonly status?: string;
  readonly options: readonly SimulationOption[];
}

export type Side = 'forall' | 'exists';

export type SimulationRequest = { readonly side: Side } & (
  | { readonly do: 'start'; readonly index?: string }
  | { readonly do: 'fire'; readonly token: string; readonly move: readonly number[]; readonly delay?: string }
  | { readonly do: 'walk'; readonly token: string; readonly steps: number; readonly seed: number }
);

export interface RowRange {
  readonly first: string;
  readonly count: number;
  readonly folded: boolean;
}

/** What a panel may ask about the result that it shows: for each request, its argument and its reply. */
export interface ViewRequests {
  summary: [null, Summary];
  rows: [RowRange, Row[]];
  moment: [{ readonly index: string }, Moment];
  picture: [{ readonly around: readonly number[] }, Picture];
  plot: [null, Plot];
  knowledge: [null, Knowledge];
  /** The states passed, in order. */
  simulate: [SimulationRequest, SimulationState[]];
  table: [
    {
      readonly format: 'csv' | 'latex';
      readonly folded: boolean;
      readonly columns: readonly number[];
      readonly first: string;
    },
    { text: string; note?: string },
  ];
  json: [null, string];
}

export type ViewRequest = {
  [Name in keyof ViewRequests]: { name: Name; argument: ViewRequests[Name][0] };
}[keyof ViewRequests];

/** A part of a declaration that can be shown in the editor. */
export interface SourcePart {
  readonly kind: 'edge' | 'location';
  readonly id: number;
}
