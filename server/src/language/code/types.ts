import { counted } from '../../formats/problem';
import type { Interval } from '../../util/arithmetic';
import type { TypeSpec } from '../generated/ast';
import { perNode } from '../scope';

export interface StructField {
  readonly name: string;
  readonly type: Type;
}

export interface ChannelType {
  readonly kind: 'chan';
  readonly broadcast: boolean;
  readonly urgent: boolean;
  readonly spec: TypeSpec;
}

export type Type =
  /** With no range it is a plain `int`. Scalars of one declaration share a `scalarSet`. */
  | { readonly kind: 'int'; readonly range?: Interval; readonly scalarSet?: TypeSpec }
  | { readonly kind: 'bool' | 'clock' | 'void' }
  | ChannelType
  | { readonly kind: 'array'; readonly indices: Interval; readonly element: Type; readonly scalarSet?: TypeSpec }
  | { readonly kind: 'struct'; readonly fields: readonly StructField[]; readonly spec: TypeSpec }
  /** It has no cells, since symbolic checking leaves it out. */
  | { readonly kind: 'ignored'; readonly construct: 'a double' | 'a hybrid clock' | 'a string' }
  /** It has an error, or is refused, and that has been reported. Whatever uses it says nothing more. */
  | { readonly kind: 'invalid' };

export const INT: Type = { kind: 'int' };
export const DOUBLE: Type = { kind: 'ignored', construct: 'a double' };
export const INVALID_TYPE: Type = { kind: 'invalid' };
export const INT_RANGE: Interval = { low: -32768n, high: 32767n };
/** For a `const int`, which has no range, and for cells that the lowering itself uses. */
export const ANY_VALUE: Interval = { low: -(2n ** 63n), high: 2n ** 63n };

/** A variable has cells in up to three stores, since a struct may hold clocks beside data. */
export const PARTS = ['data', 'clocks', 'channels'] as const;
export type StorageKind = (typeof PARTS)[number];

/** Where a variable's cells lie. Constants have no cells until an index that is not constant needs them. */
export interface Storage {
  readonly dataStore: 'integers' | 'locals' | 'constants';
  readonly offsets: Readonly<Record<StorageKind, number>>;
  readonly counts: Readonly<Record<StorageKind, number>>;
  readonly constants?: readonly bigint[];
}

export const perPart = <T>(compute: (part: StorageKind) => T): Record<StorageKind, T> => ({
  data: compute('data'),
  clocks: compute('clocks'),
  channels: compute('channels'),
});

export const lengthOf = ({ low, high }: Interval): number => Number(high - low) + 1;

export function partOf({ kind }: Type): StorageKind | undefined {
  if (kind === 'int' || kind === 'bool') return 'data';
  return kind === 'clock' ? 'clocks' : kind === 'chan' ? 'channels' : undefined;
}

/** The number of cells of a value, in each part. It is exact up to any limit, and beyond that only large. */
export const cellCounts = perNode((type: Type): Record<StorageKind, number> =>
  perPart((part) => {
    if (type.kind === 'struct') return type.fields.reduce((total, field) => total + cellCounts(field.type)[part], 0);
    if (type.kind !== 'array') return Number(partOf(type) === part);
    const each = cellCounts(type.element)[part];
    return each && Math.min(2 ** 40, lengthOf(type.indices) * each);
  }),
);

export const isOnlyData = (type: Type): boolean => cellCounts(type).clocks + cellCounts(type).channels === 0;

/** The first double, hybrid clock or string in a type. */
export const ignoredPartOf = perNode((type: Type): Extract<Type, { kind: 'ignored' }> | undefined => {
  if (type.kind === 'struct') return type.fields.map((field) => ignoredPartOf(field.type)).find(Boolean);
  return type.kind === 'array' ? ignoredPartOf(type.element) : type.kind === 'ignored' ? type : undefined;
});

/** The cells of one part of a variable, in order, under the names that its author would write. */
export function* cellsOf(name: string, type: Type, part: StorageKind): Generator<StructField> {
  if (cellCounts(type)[part] === 0) return;
  if (type.kind === 'struct')
    for (const field of type.fields) yield* cellsOf(`${name}.${field.name}`, field.type, part);
  else if (type.kind !== 'array') yield { name, type };
  else
    for (let index = type.indices.low; index <= type.indices.high; index++)
      yield* cellsOf(`${name}[${index}]`, type.element, part);
}

export function rangeOf(type: Type, isConstant = false): Interval {
  return type.kind === 'bool'
    ? { low: 0n, high: 1n }
    : (type.kind === 'int' && type.range) || (isConstant ? ANY_VALUE : INT_RANGE);
}

/** The values of a type that can index an array, or be walked through. */
export function valuesOf(type: Type): Interval | undefined {
  return type.kind === 'int' || type.kind === 'bool' ? rangeOf(type) : undefined;
}

export function isInvalid(type: Type): boolean {
  return type.kind === 'array'
    ? isInvalid(type.element)
    : type.kind === 'invalid' || (type.kind === 'struct' && type.fields.some((field) => isInvalid(field.type)));
}

/** Whether a value of one type can stand for the other, cell by cell. Ranges are checked when a cell is written. */
export function sameShape(a: Type, b: Type): boolean {
  if (a === b || a.kind === 'invalid' || b.kind === 'invalid') return true;
  if (a.kind === 'array')
    return b.kind === 'array' && lengthOf(a.indices) === lengthOf(b.indices) && sameShape(a.element, b.element);
  if (a.kind === 'ignored') return b.kind === 'ignored';
  if (a.kind !== 'struct') return partOf(a) !== undefined && partOf(a) === partOf(b);
  return (
    b.kind === 'struct' &&
    a.fields.length === b.fields.length &&
    a.fields.every((field, index) => sameShape(field.type, b.fields[index].type))
  );
}

/** With its article, as in "an array of 3 clocks". */
export function typeInWords(type: Type): string {
  switch (type.kind) {
    case 'int':
      return type.scalarSet ? 'a scalar' : 'an integer';
    case 'ignored':
      return type.construct;
    case 'array':
      return `an array of ${counted(lengthOf(type.indices), typeInWords(type.element).replace(/^an? (\w+).*/, '$1'))}`;
    default:
      return {
        bool: 'a Boolean',
        clock: 'a clock',
        chan: 'a channel',
        struct: 'a struct',
        void: 'nothing',
        invalid: 'something unknown',
      }[type.kind];
  }
}

/** For two types of the same shape: whether an index names the same element in both. */
export function sameIndices(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === 'array' && b.kind === 'array')
    return a.indices.low === b.indices.low && sameIndices(a.element, b.element);
  if (a.kind !== 'struct' || b.kind !== 'struct') return true;
  return a.fields.every(({ type }, field) => sameIndices(type, b.fields[field].type));
}
