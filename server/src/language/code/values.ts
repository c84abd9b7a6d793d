import type { AstNode } from 'langium';
import type { Span } from '../../formats/problem';
import { termsOfPredicate, type Predicate, type Term } from '../../model/program';
import type { Where } from '../reporter';
import type { SummedClocks } from './clock-sums';
import type { Known } from './doubles';
import type { Cause, Marks } from './ignored-variables';
import { ZERO } from './terms';
import {
  INT,
  PARTS,
  cellCounts,
  isInvalid,
  perPart,
  typeInWords,
  type Storage,
  type StorageKind,
  type Type,
} from './types';
import type { Unit } from './unit';

/** A variable, or an element or field of one. */
export interface VariableRef {
  readonly kind: 'place';
  readonly name: string;
  readonly type: Type;
  readonly storage: Storage;
  /** Where it begins within the variable's cells. */
  readonly positions: Readonly<Record<StorageKind, Term>>;
  readonly isReadOnly: boolean;
}

export interface NumberValue {
  readonly kind: 'number';
  readonly term: Term;
  readonly type: Type;
}

/** Clocks added and subtracted, plus an integer. It means something only in a comparison or a copy. */
export interface ClockSum extends SummedClocks {
  readonly kind: 'clocks';
  readonly offset: Term;
}

/** A double or the like, or a value that depends on one. The model leaves it out, and is refused if it needs it. */
export interface IgnoredValue {
  readonly kind: 'ignored';
  readonly shape: Type;
  readonly cause: Cause;
  /** The variable that it is, or the first that it is worked out from. */
  readonly name?: string;
  readonly isReadOnly: boolean;
  /** What evaluating it does to the variables that are kept. */
  readonly effects: readonly Term[];
  /** The value of a constant. */
  readonly known?: Known;
  /** For `x'`, the clock. */
  readonly rateOf?: Value;
}

export interface Operand {
  readonly value: Value;
  readonly span: Span;
}

/** An argument, with its text for messages. */
export interface Argument {
  readonly value: Value;
  readonly node: AstNode;
}

/** What an expression or a name stands for, at the time when the model is put together. */
export type Value =
  | VariableRef
  | NumberValue
  | ClockSum
  | IgnoredValue
  | { readonly kind: 'predicate'; readonly predicate: Predicate }
  /** A call or an assignment that gives nothing. */
  | { readonly kind: 'effect'; readonly term: Term }
  | { readonly kind: 'type'; readonly type: Type; readonly isConstant: boolean }
  /** A function, or the processes that a template gives for each value of its parameters. */
  | {
      readonly kind: 'callable';
      readonly noun: string;
      call(inputs: readonly Argument[], frame: Frame, node: AstNode): Value;
    }
  | { readonly kind: 'process'; readonly members: Pick<Frame, 'get'> }
  | { readonly kind: 'invalid' };

export const INVALID: Value = { kind: 'invalid' };
export const numberValue = (term: Term, type: Type = INT): NumberValue => ({ kind: 'number', term, type });
export const truthValue = (term: Term): NumberValue => numberValue(term, { kind: 'bool' });

export function wholeVariable(name: string, type: Type, storage: Storage, isReadOnly: boolean): VariableRef {
  return { kind: 'place', name, type, storage, positions: perPart(() => ZERO), isReadOnly };
}

/** A variable of the state, whose cells begin at `offset` among the integers or the clocks. */
export function variableAt(name: string, type: Type, offset: number): VariableRef {
  const offsets = { data: offset, clocks: offset, channels: 0 };
  return wholeVariable(name, type, { dataStore: 'integers', offsets, counts: cellCounts(type) }, false);
}

export function constantPlace(name: string, type: Type, constants: readonly bigint[]): VariableRef {
  const offsets = perPart(() => 0);
  return wholeVariable(name, type, { dataStore: 'constants', offsets, counts: cellCounts(type), constants }, true);
}

export function valueInWords(value: Value): string {
  if (value.kind === 'place' || value.kind === 'number') return typeInWords(value.type);
  if (value.kind === 'ignored') return typeInWords(value.shape);
  if (value.kind === 'callable') return value.noun;
  const words = {
    clocks: 'a sum with clocks',
    predicate: 'a test of clocks',
    effect: 'a call that returns nothing',
    type: 'a type',
    process: 'a process',
    invalid: 'something unknown',
  };
  return words[value.kind];
}

/** The terms that are evaluated for a value. */
export function termsOfOperand(value: Value): Term[] {
  if (value.kind === 'place') {
    // The position of each part evaluates all the indices, so one will do.
    const part = PARTS.find((candidate) => cellCounts(value.type)[candidate] > 0);
    return [value.positions[part ?? 'data']];
  }
  if (value.kind === 'clocks')
    return [...[...value.added, ...value.subtracted].map(({ index }) => index), value.offset];
  if (value.kind === 'predicate') return termsOfPredicate(value.predicate);
  if (value.kind === 'ignored') return [...value.effects];
  return 'term' in value ? [value.term] : [];
}

export const isInvalidValue = (value: Value): boolean =>
  value.kind === 'invalid' || ((value.kind === 'place' || value.kind === 'number') && isInvalid(value.type));

/** The names that are in force at some place of the text, and what code there may do. */
export class Frame {
  private readonly values = new Map<AstNode, Value>();

  constructor(
    readonly unit: Unit,
    readonly context: CodeContext,
    private readonly outer?: Pick<Frame, 'get'>,
  ) {}

  get(declaration: AstNode): Value | undefined {
    return this.values.get(declaration) ?? this.outer?.get(declaration);
  }

  bind(declaration: AstNode, value: Value): this {
    this.values.set(declaration, value);
    return this;
  }

  /** Reports an error of type, and gives the value of the expression that has it. */
  reject(where: Where, message: string): Value {
    return this.unit.report('type', where, message) ?? INVALID;
  }

  nested(context = this.context): Frame {
    return new Frame(this.unit, context, this);
  }
}

/** What a piece of code is, which decides what it may do. */
export interface CodeContext {
  readonly kind: 'declaration' | 'guard' | 'invariant' | 'update' | 'function' | 'query';
  /** What to call it, as in "A guard cannot change a variable". */
  readonly noun: string;
  /** In a label that is read while its process stands still: the location at which it stands. */
  readonly location?: AstNode;
  /** In a function: set once its body is seen to change the state. */
  changesState?: boolean;
  /** In a function: the locals and parameters that are left out, and the function itself if its result is. */
  readonly ignoredLocals?: Marks;
  /** In a function: set once a `return` depends on a value that is left out, as all that follows then does. */
  mayHaveReturned?: Cause;
  /** In a query on a `.tca` file, where `^` is a power and `=` compares. */
  readonly isTca?: boolean;
  /** In a query: hears of each condition, with the values of the quantifiers around it. */
  noteAtom?(span: Span, value: Value, bound?: readonly string[]): void;
}
