import type { Span } from '../../formats/problem';
import { ALWAYS, constant, type Term } from '../../model/program';
import { isClockValue, mismatch, numberIn } from './coercions';
import { folded, type Double, type Known } from './doubles';
import {
  OF_DOUBLES,
  causeInType,
  doubleOf,
  doubleValue,
  ignoredResult,
  isDouble,
  isIgnored,
  keptEffectsOf,
  markVariable,
  wholeNumberOf,
} from './ignored';
import type { Cause } from './ignored-variables';
import { ONE, ZERO, applied, chosen, fixedValue, inSequence } from './terms';
import { DOUBLE, INT, ignoredPartOf, type Type } from './types';
import {
  INVALID,
  isInvalidValue,
  numberValue,
  termsOfOperand,
  truthValue,
  type Frame,
  type Operand,
  type Value,
} from './values';

/** What the operators do where an operand is left out. As a rule so is the result, and only the effects are kept. */

const COMPARISONS: readonly string[] = ['<', '<=', '==', '!=', '>=', '>'];
const SHORT_CIRCUITS: readonly string[] = ['&&', '||', 'imply'];
const OF_RATES: Cause = { construct: 'a stopwatch or clock rate' };
const OF_CLOCKS_IN_FUNCTIONS: Cause = { construct: 'a function that reads a clock' };

/** False, with a report, for what is no number of any kind. */
export function checkNumeric({ value, span }: Operand, frame: Frame): boolean {
  const isNumeric = isIgnored(value) || isClockValue(value) || value.kind === 'predicate' || numberIn(value, frame);
  return Boolean(isNumeric ?? mismatch(value, 'a number', frame, span));
}

/** `x'`, which means something only in an invariant, and on one side of `==`. */
export function rateOf(clock: Operand, frame: Frame): Value {
  const { value, span } = clock;
  if (!isIgnored(value) && !(value.kind === 'place' && value.type.kind === 'clock'))
    return mismatch(value, 'a clock', frame, span) ?? INVALID;
  return { ...ignoredResult(DOUBLE, [value], OF_RATES, frame), rateOf: value };
}

/** A clock with any rate but 1 is left out, and then its rate holds nothing up. */
function withRate(clock: Value, rate: Operand, frame: Frame): Value {
  if (!checkNumeric(rate, frame)) return INVALID;
  if (wholeNumberOf(rate.value, frame) !== 1n)
    markVariable(clock, { ...OF_RATES, origin: clock.kind === 'place' ? clock.name : undefined }, frame);
  return { kind: 'predicate', predicate: ALWAYS };
}

/** An integer compares with 2.5 as twice that integer does with 5. Any other fraction lies between the same integers. */
function comparedWithFraction(left: Term | Double, operator: string, right: Term | Double): Value | undefined {
  const [first, second] = [left, right].map((side) => {
    if ('kind' in side) return applied(side, '*', constant(2));
    const [floor, ceiling] = ['floor', 'ceil'].map((name) => folded(name, [side])?.value);
    return floor === undefined || ceiling === undefined ? undefined : constant(BigInt(floor) + BigInt(ceiling));
  });
  return first && second && truthValue(applied(first, operator as '<', second));
}

function comparedWithConstant(left: Value, operator: string, right: Value, frame: Frame): Value | undefined {
  const [first, second] = [left, right].map((side) =>
    isIgnored(side) ? doubleOf(side, frame) : numberIn(side, frame)?.term,
  );
  return first && second && comparedWithFraction(first, operator, second);
}

function shortCircuit(left: Value, operator: string, right: Value, frame: Frame): Value {
  const term = numberIn(left, frame)?.term;
  const fixed = term && fixedValue(term);
  if (fixed !== undefined && (fixed !== 0n) === (operator === '||')) return truthValue(operator === '&&' ? ZERO : ONE);
  const result = ignoredResult(INT, [left, right], OF_DOUBLES, frame);
  frame.unit.ignored.markWrites(termsOfOperand(right), result.cause);
  return { ...result, effects: keptEffectsOf(left, frame) };
}

/** Why an operation on values that are kept has a result that is not. */
function causeInOperation(left: Value, operator: string, right: Value, frame: Frame): Cause | undefined {
  const compared = left.kind === 'place' ? ignoredPartOf(left.type) : undefined;
  if (compared && COMPARISONS.includes(operator)) return { construct: compared.construct };
  if ((!isClockValue(left) && !isClockValue(right)) || operator === '+' || operator === '-') return undefined;
  if (frame.context.kind === 'function') return OF_CLOCKS_IN_FUNCTIONS;
  // Where there are doubles or rates, a clock is a number like any other.
  return frame.unit.ignored.isNeeded && !COMPARISONS.includes(operator) ? OF_DOUBLES : undefined;
}

/** A clock can be compared with a constant such as 2.0, as with an integer. */
export function besideClock(operand: Operand, operator: string, other: Operand, frame: Frame): Operand {
  const isCompared = isIgnored(operand.value) && isClockValue(other.value) && COMPARISONS.includes(operator);
  const whole = isCompared ? wholeNumberOf(operand.value, frame) : undefined;
  return whole === undefined ? operand : { ...operand, value: numberValue(constant(whole)) };
}

/** Undefined if nothing in the operation is left out. */
export function ignoredOperation(left: Operand, operator: string, right: Operand, frame: Frame): Value | undefined {
  const [a, b] = [left.value, right.value];
  const cause = isIgnored(a) || isIgnored(b) ? OF_DOUBLES : causeInOperation(a, operator, b, frame);
  if (!cause) return undefined;
  if (isInvalidValue(a) || isInvalidValue(b)) return INVALID;
  if (operator === '==' && frame.context.kind === 'invariant') {
    if (isIgnored(a) && a.rateOf) return withRate(a.rateOf, right, frame);
    if (isIgnored(b) && b.rateOf) return withRate(b.rateOf, left, frame);
  }
  const isOfAggregates = (operator === '==' || operator === '!=') && [a, b].some(({ kind }) => kind === 'place');
  if (!isOfAggregates && !(checkNumeric(left, frame) && checkNumeric(right, frame))) return INVALID;
  if (SHORT_CIRCUITS.includes(operator)) return shortCircuit(a, operator, b, frame);
  const known = [a, b].some(isDouble) ? folded(operator, [doubleOf(a, frame), doubleOf(b, frame)]) : undefined;
  if (!COMPARISONS.includes(operator))
    return { ...ignoredResult([a, b].some(isDouble) ? DOUBLE : INT, [a, b], cause, frame), known };
  if (known) return truthValue(constant(known.value));
  const isHalfConstant = isIgnored(a) !== isIgnored(b);
  return (
    (isHalfConstant ? comparedWithConstant(a, operator, b, frame) : undefined) ??
    ignoredResult(INT, [a, b], cause, frame)
  );
}

const shapeOf = (value: Value): Type => (isIgnored(value) ? value.shape : 'type' in value ? value.type : INT);

/** `? :`, if any of its parts is left out. */
export function ignoredChoice(test: Operand, then: Value, otherwise: Value, frame: Frame): Value | undefined {
  const parts = [test.value, then, otherwise];
  if (!parts.some(isIgnored)) return undefined;
  if (parts.some(isInvalidValue) || !checkNumeric(test, frame)) return INVALID;
  const { ignored } = frame.unit;
  const hasDouble = isDouble(then) || isDouble(otherwise);
  const condition = numberIn(test.value, frame)?.term;
  if (condition?.kind === 'constant') {
    const taken = condition.value === 0n ? otherwise : then;
    return hasDouble && !isIgnored(taken) ? doubleValue(doubleOf(taken, frame), [taken], frame) : taken;
  }
  const result = ignoredResult(hasDouble ? DOUBLE : shapeOf(then), parts, OF_DOUBLES, frame);
  const [first, second] = [then, otherwise].map(termsOfOperand);
  if (!condition) ignored.markWrites([...first, ...second], result.cause);
  const effects = condition
    ? [chosen(condition, inSequence(ignored.withEffects(first)), inSequence(ignored.withEffects(second)))]
    : termsOfOperand(test.value);
  return { ...result, effects: ignored.withEffects(effects) };
}

/**
 * The element or field numbered `number` of a value, if it is left out: because the whole is, or because it has only
 * doubles. `indices` are evaluated after the whole.
 */
export function ignoredPart(
  whole: Value,
  part: { readonly type: Type; readonly suffix: string; readonly number: number | undefined },
  indices: readonly Value[],
  frame: Frame,
): Value | undefined {
  if (whole.kind !== 'place' && !isIgnored(whole)) return undefined;
  const name = `${whole.name ?? ''}${part.suffix}`;
  const cause = isIgnored(whole) ? whole.cause : causeInType(part.type, name);
  if (!cause) return undefined;
  const parts = isIgnored(whole) && Array.isArray(whole.known) ? (whole.known as readonly (Known | undefined)[]) : [];
  return {
    ...ignoredResult(part.type, [whole, ...indices], cause, frame),
    ...{ cause, name: isIgnored(whole) ? whole.name : name, isReadOnly: whole.isReadOnly },
    known: parts[part.number ?? -1],
  };
}

/** An assignment to a variable that is left out. A number is handed on, as in `x = cost = 0`. */
export function ignoredAssignment(
  target: Extract<Value, { kind: 'ignored' }>,
  operator: string,
  right: Operand,
  frame: Frame,
  where: Span,
): Value {
  const { shape } = target;
  const isAggregate = shape.kind === 'array' || shape.kind === 'struct';
  if (isInvalidValue(right.value) || (!isAggregate && !checkNumeric(right, frame))) return INVALID;
  if (target.isReadOnly) return frame.reject(where, 'Only a variable can be assigned, and this is none.');
  const isHandedOn = operator === '=' && shape.kind !== 'bool' && ignoredPartOf(shape)?.construct !== 'a double';
  const number = isHandedOn ? numberIn(right.value, frame) : undefined;
  if (number) return numberValue(inSequence([...target.effects, number.term]));
  const known = operator === '=' && isDouble(target) ? doubleOf(right.value, frame) : undefined;
  return { ...ignoredResult(shape, [target, right.value], target.cause, frame), known };
}
