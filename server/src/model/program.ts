import type { Interval } from '../util/arithmetic';
import type { Comparison } from './constraint';

/** The expressions and statements of a network, with every name resolved and every array laid out as cells. */

export type Store = 'integers' | 'locals' | 'constants' | 'clocks' | 'channels';

/** What can go wrong at run time may carry a `site`: the number of its place in the text. */
interface Sited {
  readonly site?: number;
}

/** A cell of a declared array. A scalar is an array of one. */
export interface Access {
  readonly name: string;
  readonly store: Store;
  /** Where the array begins in its store. */
  readonly offset: number;
  readonly size: number;
  readonly index: Term;
}

/** `<?` and `>?` are minimum and maximum, and `,` gives its right side. `&&` and `||` stop early. */
export type Operator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '**'
  | '<<'
  | '>>'
  | '&'
  | '|'
  | '^'
  | '<?'
  | '>?'
  | '&&'
  | '||'
  | ','
  | '!='
  | Comparison;

/** An integer expression. As a condition, any value but zero is true. */
export type Term =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'cell'; readonly access: Access }
  /** Evaluated from left to right, so that a long sum is not a deep tree. */
  | ({ readonly kind: 'chain'; readonly first: Term; readonly rest: readonly (readonly [Operator, Term])[] } & Sited)
  | { readonly kind: 'if'; readonly condition: Term; readonly then: Term; readonly otherwise: Term }
  /** The position of `index` among the indices of the array `name`. */
  | ({ readonly kind: 'position'; readonly name: string; readonly index: Term; readonly indices: Interval } & Sited)
  /** With an operator, as in `+=`. It gives the new value or, as in `i++`, the old one. */
  | ({
      readonly kind: 'assign';
      readonly target: Access;
      readonly operator?: Operator;
      readonly value: Term;
      readonly givesOld?: boolean;
    } & Sited)
  | ({ readonly kind: 'copy'; readonly target: Access; readonly source: Access; readonly length: number } & Sited)
  /** Sets a clock to `value`, or to the clock `source` plus `value`. */
  | ({ readonly kind: 'setClock'; readonly clock: Access; readonly source?: Access; readonly value: Term } & Sited)
  | ({ readonly kind: 'call'; readonly routine: number; readonly inputs: readonly Term[] } & Sited)
  /** The local cell `variable` takes each of `values` in turn. */
  | {
      readonly kind: 'quantified';
      readonly quantifier: 'forall' | 'exists' | 'sum';
      readonly variable: number;
      readonly values: Interval;
      readonly body: Term;
    }
  | { readonly kind: 'at'; readonly process: number; readonly location: number };

export type Statement =
  | { readonly kind: 'evaluate'; readonly term: Term }
  /** Fills a local array with one value. */
  | { readonly kind: 'local'; readonly offset: number; readonly size: number; readonly value: Term }
  | {
      readonly kind: 'if';
      readonly condition: Term;
      readonly then: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | ({ readonly kind: 'while'; readonly condition: Term; readonly body: readonly Statement[] } & Sited)
  | { readonly kind: 'return' };

export interface ClockTest {
  readonly kind: 'clock';
  readonly clock: Access;
  readonly minus?: Access;
  readonly comparison: Comparison;
  readonly bound: Term;
}

/** A Boolean mix of data and clocks. Parts are read from left to right, and only while the data leave it open. */
export type Predicate =
  | { readonly kind: 'data'; readonly term: Term }
  | ClockTest
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Predicate[] }
  | { readonly kind: 'not'; readonly part: Predicate }
  | { readonly kind: 'deadlock' };

export interface Cell extends Interval {
  readonly name: string;
}

export interface BoundedInteger extends Cell {
  readonly initial: bigint;
  readonly isBoolean?: boolean;
  /** Declared `meta`. Unless a move or the question depends on it, a search forgets it even if it could overflow. */
  readonly isMeta?: boolean;
}

/** No function calls itself, so its parameters, locals and result can have fixed cells. */
export interface Routine {
  readonly name: string;
  readonly parameters: readonly number[];
  readonly result?: number;
  readonly body: readonly Statement[];
}

/** What terms use apart from the state. A local cell that is not listed has no range. */
export interface Library {
  readonly routines: readonly Routine[];
  readonly locals: readonly Cell[];
  readonly constants: readonly bigint[];
}

export const NO_LIBRARY: Library = { routines: [], locals: [], constants: [] };
export const ALWAYS: Predicate = { kind: 'all', parts: [] };

export const constant = (value: bigint | number): Term => ({ kind: 'constant', value: BigInt(value) });

/** Each clock test of a predicate, and whether it stands under a negation. */
export function clockTestsOf(predicate: Predicate, negated = false): { test: ClockTest; negated: boolean }[] {
  if (predicate.kind === 'clock') return [{ test: predicate, negated }];
  if (predicate.kind === 'not') return clockTestsOf(predicate.part, !negated);
  return 'parts' in predicate ? predicate.parts.flatMap((part) => clockTestsOf(part, negated)) : [];
}

export function mentionsDeadlock(predicate: Predicate): boolean {
  if (predicate.kind === 'not') return mentionsDeadlock(predicate.part);
  return predicate.kind === 'deadlock' || ('parts' in predicate && predicate.parts.some(mentionsDeadlock));
}

function withDeadlock(predicate: Predicate, value: Predicate): Predicate {
  if (predicate.kind === 'deadlock') return value;
  if (predicate.kind === 'not') return { kind: 'not', part: withDeadlock(predicate.part, value) };
  return 'parts' in predicate
    ? { ...predicate, parts: predicate.parts.map((part) => withDeadlock(part, value)) }
    : predicate;
}

/** What is left of a predicate once `deadlock` is true, and once it is false. */
export const withDeadlockDecided = (predicate: Predicate): Predicate[] =>
  [ALWAYS, { kind: 'not', part: ALWAYS } as const].map((value) => withDeadlock(predicate, value));

/** The terms that a term is made of, one level down. */
export function operandsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'constant':
    case 'at':
      return [];
    case 'cell':
      return [term.access.index];
    case 'chain':
      return [term.first, ...term.rest.map(([, operand]) => operand)];
    case 'if':
      return [term.condition, term.then, term.otherwise];
    case 'position':
      return [term.index];
    case 'assign':
      return [term.target.index, term.value];
    case 'copy':
      return [term.target.index, term.source.index];
    case 'setClock':
      return [term.clock.index, ...(term.source ? [term.source.index] : []), term.value];
    case 'call':
      return term.inputs;
    case 'quantified':
      return [term.body];
  }
}

/** Visits a term and all that it is made of. It does not follow calls. */
export function forEachTerm(term: Term, visit: (term: Term) => void): void {
  visit(term);
  for (const operand of operandsOf(term)) forEachTerm(operand, visit);
}

export function termsOf(statements: readonly Statement[]): Term[] {
  return statements.flatMap((statement): Term[] => {
    if (statement.kind === 'if')
      return [statement.condition, ...termsOf(statement.then), ...termsOf(statement.otherwise)];
    if (statement.kind === 'while') return [statement.condition, ...termsOf(statement.body)];
    return statement.kind === 'return' ? [] : [statement.kind === 'local' ? statement.value : statement.term];
  });
}

/** The outermost terms of a predicate, with the indices of its clocks. */
export function termsOfPredicate(predicate: Predicate): Term[] {
  if (predicate.kind === 'not') return termsOfPredicate(predicate.part);
  if (predicate.kind === 'clock') return [predicate.clock.index, predicate.minus?.index ?? [], predicate.bound].flat();
  return predicate.kind === 'data'
    ? [predicate.term]
    : 'parts' in predicate
      ? predicate.parts.flatMap(termsOfPredicate)
      : [];
}

export function termCount(predicate: Predicate): number {
  if (predicate.kind === 'not') return termCount(predicate.part);
  if ('parts' in predicate) return predicate.parts.reduce((count, part) => count + termCount(part), 0);
  let count = 1;
  if (predicate.kind === 'data') forEachTerm(predicate.term, () => count++);
  return count;
}
