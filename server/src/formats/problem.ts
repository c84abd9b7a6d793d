import { grouped } from '../util/limits';

/** Offsets into a text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Replacement extends Span {
  readonly text: string;
}

export type Fix =
  | { readonly title: string; readonly edits: readonly Replacement[] }
  | { readonly title: string; readonly regenerate: string; readonly paperPacking?: boolean }
  | { readonly title: string; readonly openRun: { readonly name: string; readonly counter: number } };

export const SEVERITIES = {
  syntax: 'error',
  'unknown-name': 'error',
  duplicate: 'error',
  circular: 'error',
  type: 'error',
  limit: 'error',
  'stack-test': 'error',
  'stack-reset': 'error',
  'bound-exceeded': 'error',
  unbounded: 'error',
  'bound-unproved': 'info',
  'out-of-range': 'error',
  'model-fault': 'error',
  'dead-transition': 'warning',
  'unreachable-location': 'warning',
  stale: 'warning',
  'beyond-bound': 'warning',
  'no-start': 'warning',
  'empty-clause': 'warning',
  header: 'warning',
  'unknown-attribute': 'warning',
  'weak-guard': 'warning',
  'unmatched-channel': 'warning',
  unsupported: 'warning',
  ambiguous: 'warning',
} as const;

export type ProblemCode = keyof typeof SEVERITIES;

export interface Problem extends Span {
  readonly code: ProblemCode;
  readonly message: string;
  readonly fixes?: readonly Fix[];
  /** It is a warning whatever its code, since the model can do without the part that it is in. */
  readonly isMild?: boolean;
}

export const severityOf = ({ code, isMild }: Problem): (typeof SEVERITIES)[ProblemCode] =>
  isMild ? 'warning' : SEVERITIES[code];
export const isError = (problem: Problem): boolean => severityOf(problem) === 'error';

/** A reader gives up after this many errors. */
export const MOST_ERRORS = 200;

/** Long text with its middle left out. */
export function abridged(text: string, longest = 40): string {
  if (text.length <= longest) return text;
  const kept = Math.floor((longest - 1) / 2);
  return `${text.slice(0, kept)}…${text.slice(-kept)}`.replace(/\p{Surrogate}/gu, '');
}

export const quoted = (text: string): string => `\`${abridged(text.trimEnd())}\``;

export const counted = (count: number | bigint, noun: string): string =>
  `${grouped(count)} ${noun}${BigInt(count) === 1n ? '' : 's'}`;

/** A fix that rewrites one word. */
export const changeTo = ({ start, end }: Span, text: string): Fix => ({
  title: `Change to \`${text}\``,
  edits: [{ start, end, text }],
});
