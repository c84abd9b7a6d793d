// The library's public types. They import nothing, so that their declarations can be shipped alone.

/** A text, and the name of its file. The name gives the language, and is used in messages. The file is never opened. */
export interface Source {
  readonly fileName: string;
  readonly text: string;
}

export interface ModelSource extends Source {
  /** The `.q` files that belong to it. `solve` asks their queries of a network that has none of its own. */
  readonly queryFiles?: readonly Source[];
}

export interface CommonOptions {
  /** Seconds for each question or declaration. */
  readonly timeout?: number;
  /** Megabytes for each question or declaration. */
  readonly memory?: number;
  /** New values for global constants: `{ N: 5 }`, or `'N=5'` once or in a list. */
  readonly const?: Readonly<Record<string, string | number | bigint | boolean>> | string | readonly string[];
  readonly signal?: AbortSignal;
  /** Hears what the command prints to standard error. */
  readonly onWarning?: (text: string) => void;
  /** Hears what `--verbose` adds to that. */
  readonly onLog?: (line: string) => void;
}

export interface QuestionOptions extends CommonOptions {
  /** Use only the declaration of this name. */
  readonly name?: string;
  /** For a TChecker model: the labels to reach together. */
  readonly labels?: string | readonly string[];
  /** Ask these and nothing else. A string is one query, and a source is a `.q` file. */
  readonly queries?: readonly (string | Source)[];
  readonly query?: string | readonly string[];
}

export interface SearchOptions extends CommonOptions {
  readonly direct?: boolean;
  readonly fastest?: boolean;
  readonly proof?: boolean;
  readonly threads?: number;
  /** `symmetry: false` and `noSymmetry: true` are both `--no-symmetry`. */
  readonly symmetry?: boolean;
  readonly noSymmetry?: boolean;
}

export interface SolveOptions extends QuestionOptions, SearchOptions {
  /** Hears each result as soon as it is known, which may be before an earlier one. */
  readonly onResult?: (result: ResultJson, index: number) => void;
}

export interface ReplayOptions extends CommonOptions {
  /** A verdict that was not checked whole does not hold. */
  readonly strict?: boolean;
  readonly onResult?: (result: ReplayedJson, index: number) => void;
}

export interface ReduceOptions extends QuestionOptions {
  readonly to: 'game' | 'stack' | 'counter' | 'timed' | 'alternating' | 'base' | 'unguarded';
  readonly keep?: boolean;
  readonly packing?: 'tight' | 'paper';
  readonly assumeBounds?: boolean;
}

export interface ExportOptions extends QuestionOptions {
  readonly format: 'tck' | 'uppaal' | 'xta' | 'promela' | 'dot' | 'svg' | 'tikz';
  /** XTA holds no queries, so this is given the text of the `.q` file, if there are any. */
  readonly onQueryFile?: (text: string) => void;
}

export interface Diagnostic {
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly severity: 'error' | 'warning' | 'info';
  readonly code: string;
  readonly message: string;
}

/** Large numbers are decimal strings. */
export interface ExtremeJson {
  readonly value: string;
  readonly attained: boolean;
  readonly witness?: Readonly<Record<string, unknown>>;
}

/** Values that a `bounds` query has found. An end belongs to it unless it is strict. */
export interface IntervalJson {
  readonly low: string;
  /** It may be `"infinity"`. */
  readonly high: string;
  readonly lowStrict?: boolean;
  readonly highStrict?: boolean;
}

interface VerdictJson {
  readonly name: string;
  readonly target?: number;
  readonly labels?: readonly string[];
  readonly query?: string;
  readonly verdict: 'reachable' | 'unreachable' | 'true' | 'false' | 'value' | 'unknown';
  /** The values that replaced those of the model's own constants. */
  readonly constants?: Readonly<Record<string, string>>;
}

/** The manual's page on the command line describes each field. */
export interface ResultJson extends VerdictJson {
  readonly engine: string;
  readonly reason?: string;
  readonly states?: number;
  /** If time or memory ran out: how fast the search still grew, and what took the most values in a sample of its states. */
  readonly growth?: {
    readonly statesPerSecond: number;
    readonly waiting?: number;
    readonly largest: readonly {
      readonly kind: 'variable' | 'clock' | 'process';
      readonly name: string;
      readonly values: number;
      readonly countsUp?: boolean;
    }[];
  };
  readonly values?: readonly ExtremeJson[];
  readonly intervals?: readonly (readonly IntervalJson[])[];
  readonly fastest?: ExtremeJson;
  readonly shortest?: boolean;
  readonly variables?: readonly string[];
  readonly witness?: Readonly<Record<string, unknown>>;
  readonly furtherRuns?: readonly Readonly<Record<string, unknown>>[];
  readonly source?: Readonly<Record<string, unknown>>;
  readonly proof?: { readonly kind: string } & Readonly<Record<string, unknown>>;
  readonly unproved?: string;
}

export interface SavedResults {
  readonly version: number;
  readonly results: readonly ResultJson[];
}

export interface ReplayedJson extends VerdictJson {
  readonly holds: boolean;
  /** How much was checked; or else the evidence `failed`, or its check was left `unfinished`. */
  readonly checked: 'replayed' | 'at source' | 'proved' | 'prefix' | 'attained' | 'unchecked' | 'failed' | 'unfinished';
  /** What the command prints for it. */
  readonly message: string;
}

export interface ReplayReport {
  /** Whether the command would exit with 0. */
  readonly holds: boolean;
  readonly results: readonly ReplayedJson[];
}
