import { quoted, type Span } from '../../formats/problem';
import { constant, forEachTerm, type Operator, type Term } from '../../model/program';
import type { Where } from '../reporter';
import { checkAgreement } from './agreement';
import { mismatch, storable, toClockSum, toInteger, toNumber } from './coercions';
import { conditional } from './conditional';
import { mayHaveEffects } from './effects';
import { ignoredResult, isIgnored, markVariable } from './ignored';
import { besideClock, ignoredAssignment } from './ignored-operators';
import type { Cause } from './ignored-variables';
import { effectOf } from './operators';
import { accessTo, cellTerm, copying, evaluatedOnce, positioned } from './places';
import { choiceIn, readable, standingFor, writable, type Choice } from './references';
import { ONE, ZERO, applied, asTruth, fixedValue, inSequence } from './terms';
import { cellCounts, partOf, sameShape, typeInWords } from './types';
import {
  INVALID,
  isInvalidValue,
  numberValue,
  termsOfOperand,
  type Frame,
  type Operand,
  type Value,
  type VariableRef,
} from './values';

/** Notes that code changes the state. False, with a report, if it may not. */
export function mayChangeState(frame: Frame, where: Where, how: string): boolean {
  const { context } = frame;
  context.changesState = true;
  if (context.kind === 'update' || context.kind === 'function') return true;
  return frame.unit.report('type', where, `${context.noun} cannot change anything, but ${how}.`) ?? false;
}

/** What is assigned, and how. */
interface Assigned {
  /** `=`, or one like `+=`. */
  readonly operator: string;
  readonly right: Operand;
  /** It is `++` or `--`, which gives the old value if it stands after the variable. */
  readonly isStep?: boolean;
  readonly givesOld: boolean;
  readonly where: Span;
}

/** Leaves a variable out from the next round on, since it is given a value that is left out. */
function leavingOut(target: VariableRef, cause: Cause, frame: Frame): Value {
  markVariable(target, cause, frame);
  return ignoredResult(target.type, [], cause, frame);
}

function clockAssignment(clock: VariableRef, { operator, right, where }: Assigned, frame: Frame): Value {
  const { unit } = frame;
  if (operator !== '=')
    return frame.reject(where, 'A clock can only be set with `=`. It grows by itself as time passes.');
  const sum = toClockSum(right.value, frame, right.span);
  if (!sum) return INVALID;
  if (sum.added.length > 1 || sum.subtracted.length > 0)
    return frame.reject(right.span, 'A clock can be set to an integer, or to another clock.');
  const source = sum.added.at(0);
  if (source && (fixedValue(sum.offset) ?? -1n) < 0n)
    return leavingOut(
      clock,
      { construct: 'a clock copy that adds anything but a natural constant', origin: clock.name },
      frame,
    );
  const target = accessTo(clock, 'clocks', unit);
  const term: Term = { kind: 'setClock', clock: target, source, value: sum.offset, site: unit.siteOf(where) };
  // In `x = y = 0` the inner assignment gives its value on.
  return source ? { kind: 'effect', term } : numberValue(term);
}

function clockCopies(target: VariableRef, source: VariableRef, { unit }: Frame, where: Span): Term[] {
  const [to, from] = [target, source].map((place) => accessTo(place, 'clocks', unit));
  const [toIndex, fromIndex] = [to, from].map(({ index }) => evaluatedOnce(index, unit, where));
  unit.countOperands(where, cellCounts(target.type).clocks);
  const copies = Array.from({ length: cellCounts(target.type).clocks }, (_, cell): Term => ({
    kind: 'setClock',
    clock: { ...to, index: applied(toIndex.later, '+', constant(cell)) },
    source: { ...from, index: applied(fromIndex.later, '+', constant(cell)) },
    value: ZERO,
    site: unit.siteOf(where),
  }));
  return [toIndex.first, fromIndex.first, ...copies];
}

function aggregateAssignment(target: VariableRef, { operator, right, where }: Assigned, frame: Frame): Value {
  const [{ unit }, { name, type }, source] = [frame, target, right.value];
  const { data, clocks, channels } = cellCounts(type);
  if (operator !== '=' || channels > 0)
    return frame.reject(where, `${quoted(name)} is ${typeInWords(type)}, and cannot be assigned in this way.`);
  if (source.kind !== 'place' || !sameShape(type, source.type))
    return mismatch(source, `${typeInWords(type)} of the same shape`, frame, right.span) ?? INVALID;
  checkAgreement(type, source.type, frame, where);
  if (clocks === 0) return { kind: 'effect', term: copying(target, source, unit, where) };
  // The position of the clocks and that of the data each evaluate the indices.
  if (data > 0 && mayHaveEffects([target.positions.data, source.positions.data], unit.library))
    return frame.reject(where, 'This copies both clocks and data, so its sides cannot assign anything. Do that first.');
  const copies = [
    ...clockCopies(target, source, frame, where),
    ...(data > 0 ? [copying(target, source, unit, where)] : []),
  ];
  return { kind: 'effect', term: inSequence(copies) };
}

/** `c ^= 2` is `c = c ^ 2`: the result is made a Boolean, and not the operand. */
function booleanCompound(target: VariableRef, operator: Operator, operand: Term, { unit }: Frame, where: Span): Value {
  const hasEffects = mayHaveEffects([target.positions.data, operand], unit.library);
  const [position, right] = [target.positions.data, operand].map((term) =>
    hasEffects ? evaluatedOnce(term, unit, where) : { first: ZERO, later: term },
  );
  const site = unit.siteOf(where);
  const old = cellTerm(positioned(target, position.later), unit);
  const value = asTruth(applied(old, operator, right.later, () => site));
  const term: Term = {
    kind: 'assign',
    target: accessTo(positioned(target, position.later), 'data', unit),
    value,
    site,
  };
  return numberValue(inSequence([position.first, right.first, term]), target.type);
}

function numberAssignment(target: VariableRef, assigned: Assigned, frame: Frame, span: Span): Value {
  const [{ unit }, { type }, { operator, right, givesOld, where }] = [frame, target, assigned];
  if (type.kind === 'bool' && (operator === '+=' || assigned.isStep))
    return frame.reject(where, `${quoted(target.name)} is a Boolean, and has no arithmetic.`);
  if (operator !== '=' && !toInteger(target, frame, span)) return INVALID;
  const number = toNumber(right.value, frame, right.span);
  if (!number) return INVALID;
  checkAgreement(type, number.type, frame, where);
  const combining = operator === '=' ? undefined : (operator.slice(0, -1) as Operator);
  if (type.kind === 'bool' && combining && !(number.type.kind === 'bool' && '&|^'.includes(combining)))
    return booleanCompound(target, combining, number.term, frame, where);
  const [value, site] = [storable(number, type), unit.siteOf(where)];
  return numberValue(
    { kind: 'assign', target: accessTo(target, 'data', unit), operator: combining, value, givesOld, site },
    type,
  );
}

/** The target of an assignment, as a place whose position makes that assignment. */
function placeAfter(target: VariableRef, assign: (target: VariableRef) => Value, frame: Frame, where: Span): Value {
  const { data, clocks } = cellCounts(target.type);
  const parts = [...(data > 0 ? ['data' as const] : []), ...(clocks > 0 ? ['clocks' as const] : [])];
  return parts.reduce((place, part) => {
    const { first, later } = evaluatedOnce(target.positions[part], frame.unit, where);
    const effect = effectOf(assign(positioned(target, later, part)), frame, where);
    return positioned(place, inSequence([first, effect, later]), part);
  }, target);
}

/** Each branch gets the whole assignment, and only one of them is evaluated. */
function choiceAssignment({ test, then, otherwise }: Choice, assigned: Assigned, frame: Frame, span: Span): Value {
  const { value } = assigned.right;
  if ('term' in value) forEachTerm(value.term, () => frame.unit.countOperands(span));
  const [first, second] = [then, otherwise].map((branch) => ({
    span,
    value: assignTo({ value: branch, span }, assigned, frame),
  }));
  return conditional(test, first, second, frame);
}

const assigning = (name: string | undefined, operator: string): string =>
  `this assigns ${name === undefined ? 'a variable' : quoted(name)}${operator === '=' ? '. To compare, write `==`' : ''}`;

function assignTo(left: Operand, assigned: Assigned, frame: Frame): Value {
  const { operator, givesOld, where } = assigned;
  const target = writable(left.value);
  if (isInvalidValue(target)) return INVALID;
  const choice = choiceIn(target);
  if (choice) return choiceAssignment(choice, assigned, frame, left.span);
  if (isIgnored(target)) {
    if (frame.context.kind !== 'function' && !mayChangeState(frame, where, assigning(target.name, operator)))
      return INVALID;
    const value = ignoredAssignment(target, operator, assigned.right, frame, left.span);
    return givesOld ? value : standingFor(() => ({ ...target, effects: termsOfOperand(value) }), value);
  }
  if (target.kind !== 'place') return frame.reject(left.span, 'Only a variable can be assigned, and this is none.');
  if (target.isReadOnly)
    return frame.reject(left.span, `${quoted(target.name)} is a constant, and cannot be assigned.`);
  if (target.storage.dataStore === 'integers' && !mayChangeState(frame, where, assigning(target.name, operator)))
    return INVALID;
  const assign = (place: VariableRef): Value => {
    const { value } = assigned.right;
    if (isIgnored(value)) return leavingOut(place, value.cause, frame);
    if (place.type.kind === 'clock') return clockAssignment(place, assigned, frame);
    return partOf(place.type) === 'data'
      ? numberAssignment(place, assigned, frame, left.span)
      : aggregateAssignment(place, assigned, frame);
  };
  return givesOld ? assign(target) : standingFor(() => placeAfter(target, assign, frame, where), assign(target));
}

const spanning = ({ span: a }: Operand, { span: b }: Operand): Span => ({
  start: Math.min(a.start, b.start),
  end: Math.max(a.end, b.end),
});

/** `operator` is `=`, or one like `+=`. */
export function assignment(left: Operand, operator: string, { value, span }: Operand, frame: Frame): Value {
  // A clock can be set to a constant such as 0.0, as to an integer.
  const right = besideClock({ value: readable(value), span }, operator === '=' ? '==' : operator, left, frame);
  return assignTo(left, { operator, right, givesOld: false, where: spanning(left, right) }, frame);
}

/** `sign` is `++` or `--`, and stands at `span`. */
export function stepped(left: Operand, sign: string, span: Span, givesOld: boolean, frame: Frame): Value {
  const right = { value: numberValue(ONE), span };
  return assignTo(
    left,
    { operator: `${sign[0]}=`, right, isStep: true, givesOld, where: spanning(left, right) },
    frame,
  );
}
