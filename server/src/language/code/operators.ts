import type { AstNode } from 'langium';
import type { Span } from '../../formats/problem';
import type { Operator, Predicate, Term } from '../../model/program';
import type { Where } from '../reporter';
import { checkAgreement } from './agreement';
import { clockComparison, summedClocks } from './clock-sums';
import { isClockValue, mismatch, toClockSum, toInteger, toNumber, toPredicate } from './coercions';
import { ignoredResult, isIgnored } from './ignored';
import { besideClock, ignoredOperation } from './ignored-operators';
import { cellTerms, mayBeChangedBy, snapshotOf } from './places';
import { readable } from './references';
import { ONE, ZERO, applied, asTruth, inSequence } from './terms';
import { INT, isOnlyData, sameShape, typeInWords } from './types';
import {
  INVALID,
  isInvalidValue,
  numberValue,
  termsOfOperand,
  truthValue,
  type ClockSum,
  type Frame,
  type Operand,
  type Value,
  type VariableRef,
} from './values';

/** What UPPAAL's operators do with each kind of value. */

const ORDERINGS: readonly string[] = ['<', '<=', '>=', '>'];
export const CONNECTIVES: readonly string[] = ['&&', '||', 'imply', 'xor'];

const predicateValue = (predicate: Predicate): Value => ({ kind: 'predicate', predicate });
export const spanning = (left: Operand, right: Operand): Span => ({ start: left.span.start, end: right.span.end });

function joined(kind: 'all' | 'any', parts: readonly Predicate[]): Value {
  return predicateValue({ kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : part)) });
}

/** Outside a query, the clock values at which a condition holds must form one zone. */
export function allowsUnions(frame: Frame, where: Where, message: string): boolean {
  if (frame.context.kind === 'query') return true;
  return frame.unit.report('type', where, message) ?? false;
}

const NEGATED_CLOCK =
  'Outside a query, a clock test cannot be negated. Write the opposite comparison, or one edge for each case.';

export function negation({ value, span }: Operand, frame: Frame): Value {
  if (value.kind === 'predicate')
    return allowsUnions(frame, span, NEGATED_CLOCK) ? predicateValue({ kind: 'not', part: value.predicate }) : INVALID;
  if (isIgnored(value)) return ignoredResult(INT, [value], value.cause, frame);
  const number = toNumber(value, frame, span, 'a condition');
  return number ? truthValue(applied(number.term, '==', ZERO)) : INVALID;
}

export function connective(left: Operand, operator: string, right: Operand, frame: Frame): Value {
  if (operator === 'imply') return connective({ ...left, value: negation(left, frame) }, '||', right, frame);
  const [first, second] = [left, right].map(({ value, span }) => toPredicate(value, frame, span));
  if (!first || !second) return INVALID;
  if (first.kind === 'data' && second.kind === 'data') {
    if (operator === 'xor') return truthValue(applied(asTruth(first.term), '!=', asTruth(second.term)));
    return truthValue(applied(first.term, operator as Operator, second.term));
  }
  if (operator === '&&') return joined('all', [first, second]);
  const message = 'Outside a query, only one side of `||` may test clocks. Write one edge for each case.';
  const isUnion = operator === 'xor' || (first.kind !== 'data' && second.kind !== 'data');
  if (isUnion && !allowsUnions(frame, spanning(left, right), message)) return INVALID;
  if (operator === '||') return joined('any', [first, second]);
  const only = (one: Predicate, other: Predicate): Predicate => ({
    kind: 'all',
    parts: [one, { kind: 'not', part: other }],
  });
  return joined('any', [only(first, second), only(second, first)]);
}

function clockSum(left: Operand, operator: '+' | '-', right: Operand, frame: Frame): ClockSum | undefined {
  const [first, second] = [left, right].map(({ value, span }) => toClockSum(value, frame, span));
  if (!first || !second) return undefined;
  const offset = applied(first.offset, operator, second.offset);
  return { kind: 'clocks', ...summedClocks(first, operator, second), offset };
}

function clockTest(left: Operand, operator: string, right: Operand, frame: Frame): Value {
  const where = spanning(left, right);
  const sum = clockSum(left, '-', right, frame);
  if (!sum) return INVALID;
  const { added, subtracted, offset } = sum;
  if (added.length > 1 || subtracted.length > 1)
    return frame.reject(where, 'Only a clock, or the difference of two, can be compared with an integer.');
  const message = 'Outside a query, a clock cannot be tested with `!=`. Write one edge with `<` and one with `>`.';
  if (operator === '!=' && !allowsUnions(frame, where, message)) return INVALID;
  return predicateValue(clockComparison(sum, operator, added.length > 0 ? applied(ZERO, '-', offset) : offset));
}

function aggregatesEqual(left: VariableRef, right: Operand, frame: Frame, node: AstNode): Term | undefined {
  const other = right.value;
  if (other.kind !== 'place' || !sameShape(left.type, other.type) || !isOnlyData(left.type))
    return mismatch(other, `${typeInWords(left.type)} of the same shape, with data only,`, frame, right.span);
  checkAgreement(left.type, other.type, frame, node);
  const kept = mayBeChangedBy([other.positions.data], left, frame.unit) ? snapshotOf(left, frame.unit, node) : left;
  const [cells, others] = [kept, other].map((place) => cellTerms(place, frame, node));
  return cells.reduce((all, term, cell) => applied(all, '&&', applied(term, '==', others[cell])), ONE);
}

function equality(left: Operand, operator: '==' | '!=', right: Operand, frame: Frame, node: AstNode): Value {
  if (left.value.kind === 'predicate' || right.value.kind === 'predicate') {
    const differs = connective(left, 'xor', right, frame);
    return operator === '!=' ? differs : negation({ value: differs, span: spanning(left, right) }, frame);
  }
  if (left.value.kind === 'place' && (left.value.type.kind === 'array' || left.value.type.kind === 'struct')) {
    const same = aggregatesEqual(left.value, right, frame, node);
    return same ? truthValue(applied(same, operator, ONE)) : INVALID;
  }
  const [first, second] = [left, right].map(({ value, span }) => toNumber(value, frame, span));
  if (!first || !second) return INVALID;
  checkAgreement(first.type, second.type, frame, spanning(left, right));
  return truthValue(applied(first.term, operator, second.term));
}

/** Any operator with two operands that assigns nothing. `node` is the operator's. */
export function binary(before: Operand, operator: string, after: Operand, frame: Frame, node: AstNode): Value {
  const [one, other] = [before, after].map(({ value, span }) => ({ value: readable(value), span }));
  const [left, right] = [besideClock(one, operator, other, frame), besideClock(other, operator, one, frame)];
  const ignored = ignoredOperation(left, operator, right, frame);
  if (ignored) return ignored;
  if (CONNECTIVES.includes(operator)) return connective(left, operator, right, frame);
  if (isInvalidValue(left.value) || isInvalidValue(right.value)) return INVALID;
  const isEquality = operator === '==' || operator === '!=';
  if (isClockValue(left.value) || isClockValue(right.value)) {
    if (operator === '+' || operator === '-') return clockSum(left, operator, right, frame) ?? INVALID;
    if (isEquality || ORDERINGS.includes(operator)) return clockTest(left, operator, right, frame);
  }
  if (isEquality) return equality(left, operator, right, frame, node);
  const [first, second] = [left, right].map(({ value, span }) => toInteger(value, frame, span));
  if (!first || !second) return INVALID;
  const term = applied(first, operator as Operator, second, () => frame.unit.siteOf(node));
  return ORDERINGS.includes(operator) ? truthValue(term) : numberValue(term);
}

/** What evaluating a value does, when the value itself is not wanted. */
export function effectOf(value: Value, frame: Frame, where: Where): Term {
  if (value.kind === 'effect' || value.kind === 'number') return value.term;
  if (value.kind === 'place' || isIgnored(value)) return inSequence(termsOfOperand(value));
  return mismatch(value, 'an assignment or a call', frame, where) ?? ZERO;
}
