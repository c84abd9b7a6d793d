import { quoted } from '../../formats/problem';
import { forEachTerm, termsOf, type Library, type Predicate, type Term } from '../../model/program';
import { EvaluationFault } from '../../semantics/network/operators';
import type { Where } from '../reporter';
import { isIgnored, refuseIgnored } from './ignored';
import { accessTo, cellTerm } from './places';
import { ZERO, asTruth } from './terms';
import { partOf, type Type } from './types';
import {
  isInvalidValue,
  numberValue,
  valueInWords,
  type ClockSum,
  type Frame,
  type NumberValue,
  type Value,
} from './values';

/** Takes a value for what its place in the text needs, or reports why it cannot be. */

export function mismatch(value: Value, wanted: string, frame: Frame, where: Where): undefined {
  if (isInvalidValue(value)) return undefined;
  if (isIgnored(value)) return refuseIgnored(value, frame, where);
  const subject = value.kind === 'place' ? quoted(value.name) : 'This';
  return frame.unit.report('type', where, `${subject} is ${valueInWords(value)}, but ${wanted} is needed here.`);
}

export const isClockValue = (value: Value): boolean =>
  value.kind === 'clocks' || (value.kind === 'place' && value.type.kind === 'clock');

/** The integer or Boolean that a value is, if it is one. */
export function numberIn(value: Value, frame: Frame): NumberValue | undefined {
  if (value.kind === 'number') return value.type.kind === 'invalid' ? undefined : value;
  return value.kind === 'place' && partOf(value.type) === 'data'
    ? numberValue(cellTerm(value, frame.unit), value.type)
    : undefined;
}

export function toNumber(value: Value, frame: Frame, where: Where, wanted = 'an integer'): NumberValue | undefined {
  const number = numberIn(value, frame);
  if (number) return number;
  // UPPAAL takes this for its statistical engine alone.
  if (frame.context.kind === 'function' && isClockValue(value))
    return frame.unit.refuse(where, 'a function that reads a clock');
  // Where clocks have rates or there are doubles, a clock is a number like any other.
  if (frame.unit.ignored.isNeeded && isClockValue(value))
    return frame.unit.refuse(where, 'a double', 'The value of a clock is one.');
  return mismatch(value, wanted, frame, where);
}

/** For arithmetic and order, which scalars do not have. */
export function toInteger(value: Value, frame: Frame, where: Where): Term | undefined {
  const number = toNumber(value, frame, where);
  if (number?.type.kind !== 'int' || !number.type.scalarSet) return number?.term;
  return frame.unit.report('type', where, 'A scalar can only be assigned, and compared by `==` or `!=`.');
}

/** The term to store in a cell of this type. Any true value is stored in a Boolean as 1. */
export function storable({ term, type }: NumberValue, cell: Type): Term {
  return cell.kind === 'bool' && type.kind !== 'bool' ? asTruth(term) : term;
}

export function toClockSum(value: Value, frame: Frame, where: Where): ClockSum | undefined {
  if (value.kind === 'clocks') return value;
  if (value.kind === 'place' && value.type.kind === 'clock')
    return { kind: 'clocks', added: [accessTo(value, 'clocks', frame.unit)], subtracted: [], offset: ZERO };
  const offset = toInteger(value, frame, where);
  return offset && { kind: 'clocks', added: [], subtracted: [], offset };
}

export function toPredicate(value: Value, frame: Frame, where: Where): Predicate | undefined {
  if (value.kind === 'predicate') return value.predicate;
  const number = toNumber(value, frame, where, 'a condition');
  return number && { kind: 'data', term: number.term };
}

export function readsState(term: Term, library: Library, seen = new Set<number>()): boolean {
  let reads = false;
  forEachTerm(term, (part) => {
    reads ||=
      part.kind === 'at' ||
      (part.kind === 'cell' && part.access.store === 'integers') ||
      (part.kind === 'copy' && part.source.store === 'integers');
    if (part.kind !== 'call' || seen.has(part.routine)) return;
    seen.add(part.routine);
    reads ||= termsOf(library.routines[part.routine].body).some((inner) => readsState(inner, library, seen));
  });
  return reads;
}

/** Whether a term has the same value in every state. Locals count only if they belong to a call or a quantifier in it. */
export function isFixed(term: Term, frame: Frame): boolean {
  const bound = new Set<number>();
  let readsLocal = false;
  forEachTerm(term, (part) => {
    if (part.kind === 'quantified') bound.add(part.variable);
    readsLocal ||= part.kind === 'cell' && part.access.store === 'locals' && !bound.has(part.access.offset);
  });
  return !(readsLocal && frame.context.kind !== 'declaration') && !readsState(term, frame.unit.library);
}

/** The value of a term before the model starts. A fault is reported. */
export function valueAtStart(term: Term, frame: Frame, where: Where): bigint | undefined {
  const value = frame.unit.initialValueOf(term);
  return value instanceof EvaluationFault
    ? frame.unit.reportValue('out-of-range', where, `This cannot be worked out: ${value.message}.`)
    : value;
}

export function toConstant(value: Value, frame: Frame, where: Where): bigint | undefined {
  const term = toNumber(value, frame, where)?.term;
  if (!term || term.kind === 'constant') return term?.value;
  if (isFixed(term, frame)) return valueAtStart(term, frame, where);
  return frame.unit.report('type', where, 'This can change during a run, but a constant is needed here.');
}
