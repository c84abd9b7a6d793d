import type { AstNode, Reference } from 'langium';
import { abridged, quoted } from '../../formats/problem';
import { abs, max, type Interval } from '../../util/arithmetic';
import { LIMITS } from '../../util/limits';
import type { Dimension, Expr, TypeSpec } from '../generated/ast';
import { toConstant } from './coercions';
import { valueOfName } from './names';
import { DOUBLE, INT, INVALID_TYPE, typeInWords, valuesOf, type Type } from './types';
import { valueInWords, type Frame, type Value } from './values';

/** Lowers an expression. It is passed in, because expressions hold types and types hold expressions. */
export type Lower = (expression: Expr, frame: Frame) => Value;

export interface DeclaredType {
  readonly type: Type;
  readonly isConstant: boolean;
  readonly isMeta?: boolean;
}

/** UPPAAL 3's `const N 5`. */
export const isUntyped = ({ base }: TypeSpec): boolean => (base as string | undefined)?.trimEnd() === 'const';

function boundedInteger(
  low: bigint | undefined,
  high: bigint | undefined,
  frame: Frame,
  node: AstNode,
): Interval | undefined {
  if (low === undefined || high === undefined) return undefined;
  return low <= high
    ? { low, high }
    : frame.unit.reportValue(
        'out-of-range',
        node,
        `The range from ${abridged(`${low}`)} to ${abridged(`${high}`)} is empty.`,
      );
}

function builtInType(spec: TypeSpec, frame: Frame, lower: Lower): Type {
  const constantOf = (expression: Expr): bigint | undefined => toConstant(lower(expression, frame), frame, expression);
  if (spec.qualifiers.includes('hybrid')) return { kind: 'ignored', construct: 'a hybrid clock' };
  switch (spec.base) {
    case 'int': {
      if (!spec.low || !spec.high) return INT;
      const range = boundedInteger(constantOf(spec.low), constantOf(spec.high), frame, spec);
      return range ? { kind: 'int', range } : INVALID_TYPE;
    }
    case 'scalar': {
      const size = spec.size && constantOf(spec.size);
      const range = boundedInteger(0n, size === undefined ? size : size - 1n, frame, spec);
      return range ? { kind: 'int', range, scalarSet: spec } : INVALID_TYPE;
    }
    case 'struct': {
      const fields = spec.fields.flatMap(({ type, declarators }) => {
        const base = declaredType(type, frame, lower).type;
        return declarators.map(({ name, dimensions }) => ({
          name,
          type: withDimensions(base, dimensions, frame, lower),
        }));
      });
      return { kind: 'struct', fields, spec };
    }
    case 'double':
      return DOUBLE;
    case 'string':
      return { kind: 'ignored', construct: 'a string' };
    case 'chan':
      return { kind: 'chan', broadcast: false, urgent: false, spec };
    case 'bool':
    case 'clock':
    case 'void':
      return { kind: spec.base };
    default:
      return INT;
  }
}

/** The type that a name stands for, if it names one. */
function namedType(reference: Reference, node: AstNode, frame: Frame): DeclaredType {
  const value = valueOfName(reference, node, frame, 'type');
  if (value.kind === 'type') return value;
  if (value.kind !== 'invalid')
    frame.unit.report('type', reference, `${quoted(reference.$refText)} is ${valueInWords(value)}, and not a type.`);
  return { type: INVALID_TYPE, isConstant: false };
}

export function declaredType(spec: TypeSpec, frame: Frame, lower: Lower): DeclaredType {
  const { qualifiers, alias } = spec;
  const { type, isConstant, isMeta }: DeclaredType = alias
    ? namedType(alias, spec, frame)
    : { type: builtInType(spec, frame, lower), isConstant: isUntyped(spec) };
  const [broadcast, urgent] = [qualifiers.includes('broadcast'), qualifiers.includes('urgent')];
  if ((broadcast || urgent) && type.kind !== 'chan' && type.kind !== 'invalid')
    frame.unit.report('type', spec, `Only a channel can be \`${broadcast ? 'broadcast' : 'urgent'}\`.`);
  return {
    type:
      type.kind === 'chan'
        ? { kind: 'chan', broadcast: broadcast || type.broadcast, urgent: urgent || type.urgent, spec }
        : type,
    isConstant: isConstant || qualifiers.includes('const'),
    isMeta: isMeta || qualifiers.includes('meta'),
  };
}

/** The values of a type that is walked through or used as an index. */
export function finiteValues(type: Type, frame: Frame, node: AstNode): Interval | undefined {
  const values = valuesOf(type);
  if (values || type.kind === 'invalid') return values;
  return frame.unit.report('type', node, `This is ${typeInWords(type)}, but a range of integers is needed here.`);
}

type Indexing = Pick<Extract<Type, { kind: 'array' }>, 'indices' | 'scalarSet'>;

function indexingOf(dimension: Dimension, frame: Frame, lower: Lower): Indexing | undefined {
  const { type, size } = dimension;
  const by = (index: Type): Indexing | undefined => {
    const indices = finiteValues(index, frame, dimension);
    return indices && { indices, scalarSet: index.kind === 'int' ? index.scalarSet : undefined };
  };
  if (!size) return type && by(declaredType(type, frame, lower).type);
  const value = lower(size, frame);
  if (value.kind === 'type') return by(value.type);
  const length = toConstant(value, frame, size);
  if (length === undefined || length > 0n)
    return length === undefined ? length : { indices: { low: 0n, high: length - 1n } };
  return frame.unit.reportValue(
    'out-of-range',
    size,
    `An array has at least one element, and this size is ${abridged(`${length}`)}.`,
  );
}

export function withDimensions(element: Type, dimensions: readonly Dimension[], frame: Frame, lower: Lower): Type {
  const all = dimensions.map((dimension) => indexingOf(dimension, frame, lower));
  // A length or an index of an array is a machine integer from here on, and this keeps it far within their range.
  for (const [at, indices] of all.map((indexing) => indexing?.indices).entries())
    if (indices)
      frame.unit.checkLimit(
        Number(max(indices.high - indices.low + 1n, max(abs(indices.low), indices.high) >> 10n)),
        LIMITS.constantCells,
        'elements in one array',
        dimensions[at],
      );
  return all.reduceRight<Type>(
    (inner, indexing) => (indexing ? { kind: 'array', ...indexing, element: inner } : INVALID_TYPE),
    element,
  );
}
