import type { AstNode } from 'langium';
import { counted, quoted } from '../../formats/problem';
import type { Term } from '../../model/program';
import type { Initialiser } from '../generated/ast';
import { spanOf, spanOfProperty } from '../reporter';
import { checkAgreement } from './agreement';
import { mismatch, storable, toNumber } from './coercions';
import type { Known } from './doubles';
import { lowerExpression } from './expressions';
import { OF_DOUBLES, causeInType, isIgnored, keptEffectsOf, knownOf, wholeNumberOf } from './ignored';
import { checkNumeric } from './ignored-operators';
import type { Cause } from './ignored-variables';
import { cellTerms } from './places';
import { readable } from './references';
import { ZERO } from './terms';
import { cellCounts, isInvalid, lengthOf, partOf, sameShape, typeInWords, type Type } from './types';
import { isInvalidValue, type Frame, type Value } from './values';

/** What a variable or a parameter is given. */
export interface Initial {
  /** One for each cell of data, in order. */
  readonly terms: readonly Term[];
  /** Why the whole variable must be left out, if it must. */
  readonly cause?: Cause;
  /** Of the values that are left out: what evaluating them does, and what they are if they are constant. */
  readonly effects?: readonly Term[];
  readonly known?: Known;
}

const zeros = (type: Type): Term[] => new Array<Term>(cellCounts(type).data).fill(ZERO);

export function initialOfValue(type: Type, given: Value, frame: Frame, node: AstNode): Initial | undefined {
  const value = readable(given);
  if (isInvalid(type) || isInvalidValue(value)) return undefined;
  if (causeInType(type)) {
    if (!checkNumeric({ value, span: spanOf(node) }, frame)) return undefined;
    return { terms: [], effects: keptEffectsOf(value, frame), known: knownOf(value, frame) };
  }
  if (cellCounts(type).clocks > 0 && wholeNumberOf(value, frame) === 0n) return { terms: zeros(type) };
  if (cellCounts(type).clocks > 0) return { terms: zeros(type), cause: { construct: 'a clock with a first value' } };
  if (isIgnored(value)) return { terms: zeros(type), cause: value.cause, effects: value.effects };
  if ('type' in value && sameShape(type, value.type)) checkAgreement(type, value.type, frame, node);
  if (partOf(type) === 'data') {
    const number = toNumber(value, frame, node);
    return number && { terms: [storable(number, type)] };
  }
  if (value.kind !== 'place' || !sameShape(type, value.type))
    return mismatch(value, `${typeInWords(type)} of the same shape`, frame, node);
  return { terms: cellTerms(value, frame, node) };
}

/** Elements that a list leaves out are 0. */
export function initialOf(type: Type, { items, value }: Initialiser, frame: Frame, node: AstNode): Initial | undefined {
  const { unit } = frame;
  if (isInvalid(type)) return undefined;
  if (value) return initialOfValue(type, lowerExpression(value, frame), frame, value);
  const count = type.kind === 'struct' ? type.fields.length : type.kind === 'array' ? lengthOf(type.indices) : 0;
  if (count === 0)
    return unit.report(
      'type',
      node,
      `A list in braces gives an array or a struct, but ${typeInWords(type)} is needed here.`,
    );
  const typeOfPart = (part: number): Type =>
    type.kind === 'struct' ? type.fields[part].type : type.kind === 'array' ? type.element : type;
  const given = new Map<number, Initial | undefined>();
  let next = 0;
  for (const item of items) {
    if (item.field !== undefined)
      next = type.kind === 'struct' ? type.fields.findIndex(({ name }) => name === item.field) : -1;
    if (next < 0)
      return unit.report(
        'unknown-name',
        spanOfProperty(item, 'field'),
        `There is no field ${quoted(item.field ?? '')}.`,
      );
    if (next >= count) return unit.reportValue('type', item, `There is room for only ${counted(count, 'value')} here.`);
    given.set(next, initialOf(typeOfPart(next++), item.value, frame, item));
  }
  if ([...given.values()].includes(undefined)) return undefined;
  const parts = Array.from({ length: count }, (_, part) => given.get(part) ?? { terms: zeros(typeOfPart(part)) });
  const cause = parts.find((part) => part.cause)?.cause;
  // The effects have no place among the terms of the cells, so what they change is left out too.
  unit.ignored.markWrites(
    parts.flatMap(({ effects = [] }) => effects),
    cause ?? OF_DOUBLES,
  );
  return { terms: parts.flatMap(({ terms }) => terms), cause, known: parts.map(({ known }) => known) };
}
