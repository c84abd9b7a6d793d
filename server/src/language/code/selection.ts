import type { Reference } from 'langium';
import type { Span } from '../../formats/problem';
import { constant, type Term } from '../../model/program';
import type { Suffix } from '../generated/ast';
import { checkIndex } from './agreement';
import { mismatch, toNumber } from './coercions';
import { conditional } from './conditional';
import { isIgnored } from './ignored';
import { ignoredPart } from './ignored-operators';
import { declarationOf } from './names';
import { elementOfArray, fieldOfStruct } from './places';
import { ONE, fixedValue } from './terms';
import type { Type } from './types';
import { INVALID, isInvalidValue, type Frame, type Operand, type Value } from './values';

/** The elements of arrays, the fields of structs and the members of processes. */

const typeOfVariable = (value: Value): Type | undefined =>
  value.kind === 'place' ? value.type : isIgnored(value) ? value.shape : undefined;

export function elementOf({ value: array, span }: Operand, index: Operand, frame: Frame, whole: Span): Value {
  const position = isIgnored(index.value) ? undefined : toNumber(index.value, frame, index.span);
  const type = typeOfVariable(array);
  if (type?.kind !== 'array') return mismatch(array, 'an array', frame, span) ?? INVALID;
  if (!position && !isIgnored(index.value)) return INVALID;
  if (position) checkIndex(type, position.type, frame, whole);
  const fixed = position && fixedValue(position.term);
  const number = fixed === undefined ? undefined : Number(fixed - type.indices.low);
  const ignored = ignoredPart(array, { type: type.element, suffix: `[${fixed ?? '…'}]`, number }, [index.value], frame);
  if (ignored || array.kind !== 'place') return ignored ?? INVALID;
  const at = (term: Term): Value => elementOfArray(array, type, term, () => frame.unit.siteOf(whole));
  if (position) return at(position.term);
  // An index that is left out chooses among all the elements. This term stands for any, as it is not worked out.
  frame.unit.countOperands(whole, 2);
  const low = constant(type.indices.low);
  const any = { span: whole, value: at({ kind: 'if', condition: ONE, then: low, otherwise: low }) };
  return conditional(index, any, any, frame);
}

export function memberOf(owner: Value, member: Reference, suffix: Suffix, frame: Frame, before: Span): Value {
  if (isInvalidValue(owner) && !member.ref) return INVALID;
  const type = typeOfVariable(owner);
  const fields = type?.kind === 'struct' ? type.fields : undefined;
  if (!fields && owner.kind !== 'process') return mismatch(owner, 'a struct or one process', frame, before) ?? INVALID;
  const declaration = declarationOf(member, suffix, frame, fields ? 'field' : 'location or variable');
  if (!declaration) return INVALID;
  if (owner.kind === 'process') return owner.members.get(declaration) ?? INVALID;
  const number = fields?.findIndex(({ name }) => name === member.$refText) ?? -1;
  if (!fields || number < 0) return INVALID;
  const ignored = ignoredPart(owner, { type: fields[number].type, suffix: `.${member.$refText}`, number }, [], frame);
  return ignored ?? (owner.kind === 'place' ? fieldOfStruct(owner, fields, number) : INVALID);
}
