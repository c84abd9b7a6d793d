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

/** The elements with which a UPPAAL model may begin, inside its root. */
export const FIRST_ELEMENTS_OF_MODEL: readonly string[] = ['declaration', 'template', 'system'];
/** A location of a template, or a line such as `system P;`. Many other tools have a `project` with a `template` or a `system`. */
const SIGN_OF_MODEL = /<location\s[^<>]*\bid\s*=|\bsystem\s+\w+\s*(?:[,;]|&lt;)/;

/** Whether the root of an XML text is `nta`, or a `project` that holds a model. The editor and the server leave other XML alone. */
export function isUppaalXml(text: string): boolean {
  const start = text.slice(0, 100_000).replace(/<!--[^]*?(-->|$)/g, '');
  const [root, first] = start.match(/(?<=<)[A-Za-z_][\w:.-]*/g) ?? [];
  if (root !== 'project') return root === 'nta';
  return FIRST_ELEMENTS_OF_MODEL.includes(first) && SIGN_OF_MODEL.test(text);
}

export interface Settings {
  readonly solveSeconds: number;
  readonly memoryMegabytes: number;
  readonly analysisSeconds: number;
  /** With 0, one for each core. */
  readonly threads: number;
}

export const DEFAULT_SETTINGS: Settings = { solveSeconds: 60, memoryMegabytes: 2048, analysisSeconds: 10, threads: 0 };

export interface Progress {
  /** Stored so far. */
  readonly states: number;
  /** Stored and not yet expanded, where the engine tells. */
  readonly waiting?: number;
  /** What the search has added to the process. */
  readonly megabytes?: number;
  readonly seconds: number;
}

/** How a question is written in a request or a saved result: a `query`, or else `labels`, or else the `target`. */
export interface QuestionFields {
  readonly target: number;
  readonly labels?: readonly string[];
  readonly query?: string;
}

/** A question of a document. `excess` asks instead for the run that takes that stack counter past its bound, or a network to its fault. */
export interface QuestionRef extends QuestionFields {
  readonly uri: string;
  readonly name: string;
  readonly excess?: number;
  readonly direct?: boolean;
  /** Asks for a run that takes the least time. */
  readonly fastest?: boolean;
  /** What a query is marked with in the file that it stands in. */
  readonly expected?: string;
  /** Which entry of a file of saved results is meant. By default, the first that answers this question. */
  readonly entry?: number;
}

export interface TextRange {
  readonly start: { readonly line: number; readonly character: number };
  readonly end: { readonly line: number; readonly character: number };
}

/** A question as it stands in a text. That of a `.q` file refers to the model's document. */
export interface QuestionInfo {
  readonly question: QuestionRef;
  readonly text: string;
  readonly range: TextRange;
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
  /** Changes too when a constant or function does that only a query may use. Absent if it takes no queries. */
  readonly queryFingerprint?: string;
}

export interface Opened {
  readonly session: string;
  readonly question: QuestionRef;
  readonly fingerprint: string;
  /** The verdict's proof is being sought behind it. */
  readonly isProving?: boolean;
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
  /** All that has a lens, and the document of the model that it is about. */
  'twoclock/questions': [
    { readonly uri: string },
    { readonly model: string; readonly questions: readonly QuestionInfo[] },
  ];
  'twoclock/tests': [{ readonly uri: string }, QuestionInfo[]];
  /** `uri` is the model's. Each outcome comes as a notification. */
  'twoclock/runTests': [
    { readonly uri: string; readonly questions: readonly QuestionRef[]; readonly ticket: string },
    null,
  ];
  /** Each completion is the whole text. */
  'twoclock/completeQuery': [
    { readonly uri: string; readonly name: string; readonly text: string },
    { readonly problem?: string; readonly completions: readonly string[] },
  ];
  'twoclock/view': [{ readonly session: string; readonly request: ViewRequest }, unknown];
  /** It replies once the search for the session's proof has ended, and cancelling it ends that search. */
  'twoclock/proof': [{ readonly session: string }, null];
  'twoclock/close': [{ readonly session: string }, null];
  'twoclock/savedQuestions': [{ readonly uri: string; readonly saved: string }, QuestionRef[]];
  'twoclock/picture': [{ readonly uri: string; readonly name: string; readonly line?: number }, Picture];
  'twoclock/locate': [{ readonly uri: string; readonly name: string; readonly part: SourcePart }, TextRange | null];
  'twoclock/export': [
    { readonly uri: string; readonly name: string; readonly format: ExportFormat },
    { text: string; warnings: readonly string[]; queries?: string },
  ];
  /** Inserts the result in a `.tca` file; for other files, the reply is the text of a new one. */
  'twoclock/reduce': [ReduceArguments, { text?: string }];
  'twoclock/base': [{ readonly rounds: number }, { text: string }];
}

export const PROGRESS_NOTIFICATION = 'twoclock/progress';
export interface ProgressNotice extends Progress {
  readonly ticket: string;
}

export const TESTED_NOTIFICATION = 'twoclock/tested';
export interface TestNotice {
  readonly ticket: string;
  readonly index: number;
  readonly outcome: 'passed' | 'failed' | 'unknown';
  readonly message: string;
  readonly milliseconds: number;
}
