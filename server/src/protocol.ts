import type { Picture, SourcePart, ViewRequest } from './view-protocol';

/** What the extension and the server say to each other. Numbers that may be large are decimal strings. */

export const DESTINATIONS = ['game', 'stack', 'counter', 'timed', 'alternating', 'base', 'unguarded'] as const;
export type Destination = (typeof DESTINATIONS)[number];

/** `paper` gives every counter the same number of bits; `tight` gives each the radix `bound + 1`. */
export const PACKINGS = ['tight', 'paper'] as const;
export type Packing = (typeof PACKINGS)[number];

export const EXPORT_FORMATS = {
  tck: { title: 'TChecker', extension: 'tck' },
  uppaal: { title: 'UPPAAL', extension: 'xml' },
  xta: { title: 'UPPAAL text (XTA)', extension: 'xta' },
  promela: { title: 'Promela', extension: 'pml' },
  dot: { title: 'DOT', extension: 'dot' },
  svg: { title: 'SVG', extension: 'svg' },
  tikz: { title: 'TikZ', extension: 'tex' },
} as const;
export type ExportFormat = keyof typeof EXPORT_FORMATS;

export const LANGUAGE_IDS = ['twoclock', 'qdimacs', 'tchecker', 'uppaal', 'uppaal-xml', 'uppaal-query'] as const;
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

/** How a question is written in a request or a saved result: a `query`, or else `labels`, or else the `target`. */
export interface QuestionFields {
  readonly target: number;
  readonly labels?: readonly string[];
  readonly query?: string;
}

/** A question of a document. `excess` asks instead for the run that takes a stack counter past its bound. */
export interface QuestionRef extends QuestionFields {
  readonly uri: string;
  readonly name: string;
  readonly excess?: number;
  readonly direct?: boolean;
  /** Asks for a run that takes the least time. */
  readonly fastest?: boolean;
  /** Which entry of a file of saved results is meant. By default, the first that answers this question. */
  readonly entry?: number;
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
