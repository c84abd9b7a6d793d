import type { Comparison } from './constraint';

/** A cell of a declared array. A scalar is an array of one. */
export interface Access {
  readonly name: string;
  readonly store: 'integers' | 'locals' | 'clocks';
  /** Where the array begins in its store. */
  readonly offset: number;
  readonly size: number;
  readonly index: Term;
}

export type Operator = '+' | '-' | '*' | '/' | '%' | '&&' | '!=' | Comparison;

/** An integer expression. As a condition, any value but zero is true. */
export type Term =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'cell'; readonly access: Access }
  /** Evaluated from left to right, so that a long sum is not a deep tree. */
  | { readonly kind: 'chain'; readonly first: Term; readonly rest: readonly (readonly [Operator, Term])[] }
  | { readonly kind: 'if'; readonly condition: Term; readonly then: Term; readonly otherwise: Term };

export type Statement =
  | { readonly kind: 'assign'; readonly target: Access; readonly value: Term }
  /** Fills a local array with one value. */
  | { readonly kind: 'local'; readonly offset: number; readonly size: number; readonly value: Term }
  | {
      readonly kind: 'if';
      readonly condition: Term;
      readonly then: readonly Statement[];
      readonly otherwise: readonly Statement[];
    }
  | { readonly kind: 'while'; readonly condition: Term; readonly body: readonly Statement[] };

export interface BoundedInteger {
  readonly name: string;
  readonly low: bigint;
  readonly high: bigint;
  readonly initial: bigint;
}
