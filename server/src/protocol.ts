/** What the extension, the panel and the server say to each other. Numbers that may be large are decimal strings. */

export const DESTINATIONS = ['game', 'stack', 'counter', 'timed', 'alternating', 'base', 'unguarded'] as const;
export type Destination = (typeof DESTINATIONS)[number];

/** `paper` gives every counter the same number of bits; `tight` gives each the radix `bound + 1`. */
export const PACKINGS = ['tight', 'paper'] as const;
export type Packing = (typeof PACKINGS)[number];

export const EXPORT_FORMATS = {
  tck: { title: 'TChecker', extension: 'tck' },
  uppaal: { title: 'UPPAAL', extension: 'xml' },
  promela: { title: 'Promela', extension: 'pml' },
  dot: { title: 'DOT', extension: 'dot' },
  svg: { title: 'SVG', extension: 'svg' },
  tikz: { title: 'TikZ', extension: 'tex' },
} as const;
export type ExportFormat = keyof typeof EXPORT_FORMATS;

export const LANGUAGE_IDS = ['twoclock', 'qdimacs', 'tchecker'] as const;
export type LanguageId = (typeof LANGUAGE_IDS)[number];

export interface Settings {
  readonly solveSeconds: number;
  readonly memoryMegabytes: number;
  readonly analysisSeconds: number;
}

export const DEFAULT_SETTINGS: Settings = { solveSeconds: 60, memoryMegabytes: 2048, analysisSeconds: 10 };

export interface Progress {
  readonly states: number;
  readonly seconds: number;
}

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

/** How a question is written in a request or a saved result: `labels` if they are there, and otherwise the `target`. */
export interface QuestionFields {
  readonly target: number;
  readonly labels?: readonly string[];
}

/** A question of a document. `excess` asks instead for the run that takes a stack counter past its bound. */
export interface QuestionRef extends QuestionFields {
  readonly uri: string;
  readonly name: string;
  readonly excess?: number;
  readonly direct?: boolean;
  /** Which entry of a file of saved results is meant. By default, the first that answers this question. */
  readonly entry?: number;
}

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

export interface Summary {
  readonly name: string;
  readonly kind: string;
  readonly question: string;
  readonly verdict: string;
  readonly tone: 'yes' | 'no' | 'unknown';
  readonly notes: readonly string[];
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
  readonly canSave: boolean;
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

export interface TextRange {
  readonly start: { readonly line: number; readonly character: number };
  readonly end: { readonly line: number; readonly character: number };
}

export interface ReductionOffer {
  readonly title: string;
  readonly to: Destination;
  readonly packing?: Packing;
}

export interface DeclarationInfo {
  readonly name: string;
  readonly kind: string;
  readonly range: TextRange;
  readonly valid: boolean;
  readonly questions: readonly { readonly text: string; readonly line: number }[];
  readonly labels?: readonly string[];
  readonly reductions: readonly ReductionOffer[];
  /** Changes exactly when the model does. */
  readonly fingerprint: string;
}

export interface Opened {
  readonly session: string;
  readonly question: QuestionRef;
  readonly fingerprint: string;
}

export interface ReduceArguments {
  readonly uri: string;
  /** The text for which the reduction was offered. */
  readonly version?: number;
  readonly name: string;
  readonly to: Destination;
  readonly packing?: Packing;
  readonly labels?: readonly string[];
}

/** The server's own requests: for each, its parameters and its reply. */
export interface ServerRequests {
  'twoclock/declarations': [{ readonly uri: string }, DeclarationInfo[]];
  /**
   * Solves, or with `saved` replays, or with `unsolved` only loads the model. `foundFor` is the fingerprint of the model
   * that a kept result was found for; if the model is another by now, it is solved again.
   */
  'twoclock/open': [
    {
      readonly question: QuestionRef;
      readonly ticket: string;
      readonly saved?: string;
      readonly foundFor?: string;
      readonly unsolved?: boolean;
    },
    Opened,
  ];
  'twoclock/view': [{ readonly session: string; readonly request: ViewRequest }, unknown];
  'twoclock/close': [{ readonly session: string }, null];
  'twoclock/savedQuestions': [{ readonly uri: string; readonly saved: string }, QuestionRef[]];
  'twoclock/picture': [{ readonly uri: string; readonly name: string; readonly line?: number }, Picture];
  'twoclock/locate': [{ readonly uri: string; readonly name: string; readonly part: SourcePart }, TextRange | null];
  'twoclock/export': [
    { readonly uri: string; readonly name: string; readonly format: ExportFormat },
    { text: string; warnings: readonly string[] },
  ];
  /** Inserts the result in a `.tca` file; for other files, the reply is the text of a new one. */
  'twoclock/reduce': [ReduceArguments, { text?: string }];
  'twoclock/base': [{ readonly rounds: number }, { text: string }];
}

export const PROGRESS_NOTIFICATION = 'twoclock/progress';
export interface ProgressNotice extends Progress {
  readonly ticket: string;
}

/** Between the extension and a panel. */
export type PanelCommand = 'next' | 'previous' | 'play' | 'jump' | 'simulate' | 'csv' | 'latex';

export type ToPanel =
  | { readonly type: 'solving'; readonly question: QuestionRef; readonly progress?: Progress }
  | { readonly type: 'opened'; readonly opened: Opened }
  | { readonly type: 'failed'; readonly question: QuestionRef; readonly message: string }
  | { readonly type: 'stale'; readonly stale: boolean }
  | { readonly type: 'reply'; readonly id: number; readonly value?: unknown; readonly error?: string }
  | { readonly type: 'command'; readonly command: PanelCommand }
  | {
      readonly type: 'preview';
      readonly uri: string;
      readonly name: string;
      readonly picture?: Picture;
      readonly problem?: string;
    };

export type FromPanel =
  | { readonly type: 'ready' }
  | { readonly type: 'request'; readonly id: number; readonly request: ViewRequest }
  | { readonly type: 'reveal'; readonly part: SourcePart; readonly focus?: boolean }
  | { readonly type: 'stop' | 'solve' | 'save' }
  | { readonly type: 'copy'; readonly text: string }
  | { readonly type: 'export'; readonly text: string; readonly extension: string; readonly note?: string };
