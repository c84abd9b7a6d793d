import { quoted } from '../../formats/problem';
import type { Term } from '../../model/program';
import type { Where } from '../reporter';
import type { Double, Known } from './doubles';
import { anyCellOf } from './effects';
import type { Cause } from './ignored-variables';
import { accessTo, cellTerm } from './places';
import { choiceIn } from './references';
import { fixedValue } from './terms';
import { DOUBLE, PARTS, cellCounts, ignoredPartOf, partOf, type Type } from './types';
import { termsOfOperand, type Frame, type IgnoredValue, type Value } from './values';

/** Values that the model leaves out: doubles, hybrid clocks, stopwatches and strings, and what depends on them. */

export const isIgnored = (value: Value): value is IgnoredValue => value.kind === 'ignored';
export const isDouble = (value: Value): boolean => isIgnored(value) && value.shape.kind === 'ignored';

/** Why a variable of this type is left out as a whole. A struct that has other fields too keeps those. */
export function causeInType(type: Type, origin?: string): Cause | undefined {
  const construct = ignoredPartOf(type)?.construct;
  return construct && PARTS.every((part) => cellCounts(type)[part] === 0) ? { construct, origin } : undefined;
}

export function ignoredVariable(
  name: string,
  { type, isConstant }: { readonly type: Type; readonly isConstant: boolean },
  cause: Cause,
  { unit }: Frame,
): IgnoredValue {
  unit.ignored.isNeeded = true;
  return { kind: 'ignored', shape: type, cause, name, isReadOnly: isConstant, effects: [] };
}

export const OF_DOUBLES: Cause = { construct: 'a double' };

/** What must still be evaluated of a value that goes into one that is left out. */
export function keptEffectsOf(value: Value, { unit: { ignored } }: Frame): readonly Term[] {
  if (isIgnored(value)) return value.effects;
  if (value.kind !== 'predicate' && value.kind !== 'clocks') return ignored.withEffects(termsOfOperand(value));
  // These keep neither the order of their terms nor whether each is evaluated, as in `x > 1 && next()`.
  ignored.markWrites(termsOfOperand(value), OF_DOUBLES);
  return [];
}

/** A value that is worked out from `operands`, in their order. `cause` holds if none of them is left out for a better one. */
export function ignoredResult(shape: Type, operands: readonly Value[], cause: Cause, frame: Frame): IgnoredValue {
  frame.unit.ignored.isNeeded = true;
  const ignored = operands.filter(isIgnored);
  const source = ignored.find(({ known }) => !known) ?? ignored.find(({ name }) => name);
  const effects = operands.flatMap((operand) => keptEffectsOf(operand, frame));
  return { kind: 'ignored', shape, cause: source?.cause ?? cause, name: source?.name, isReadOnly: true, effects };
}

export const doubleValue = (known: Double | undefined, operands: readonly Value[], frame: Frame): IgnoredValue => ({
  ...ignoredResult(DOUBLE, operands, OF_DOUBLES, frame),
  known,
});

/** The value of a constant number of either kind, or of a constant made of doubles. */
export function knownOf(value: Value, { unit }: Frame): Known | undefined {
  if (isIgnored(value)) return value.effects.length === 0 ? value.known : undefined;
  const isConstant = value.kind === 'place' && partOf(value.type) === 'data' && value.storage.constants;
  const term = isConstant ? cellTerm(value, unit) : value.kind === 'number' ? value.term : undefined;
  const fixed = term && fixedValue(term);
  return fixed === undefined ? undefined : { value: Number(fixed) };
}

export function doubleOf(value: Value, frame: Frame): Double | undefined {
  const known = knownOf(value, frame);
  return known && 'value' in known ? known : undefined;
}

/** The integer that a constant double is equal to, if there is one. */
export function wholeNumberOf(value: Value, frame: Frame): bigint | undefined {
  const known = doubleOf(value, frame);
  return known && !known.isRough && Number.isInteger(known.value) ? BigInt(known.value) : undefined;
}

/** Leaves out each variable that a value may stand for. */
export function markVariable(value: Value, cause: Cause, frame: Frame): void {
  const { unit } = frame;
  const choice = choiceIn(value);
  if (choice) return [choice.then, choice.otherwise].forEach((branch) => markVariable(branch, cause, frame));
  if (value.kind !== 'place') return;
  const parts = PARTS.filter((part) => cellCounts(value.type)[part] > 0);
  unit.ignored.mark(
    parts.map((part) => anyCellOf(accessTo(value, part, unit))),
    cause,
  );
}

/** For a place that needs the value after all. */
export function refuseIgnored({ cause, name }: IgnoredValue, { unit, context }: Frame, where: Where): undefined {
  const { construct, origin } = cause;
  const names = [...new Set([name ?? [], origin ?? []].flat())].map(quoted);
  if (context.kind === 'query')
    unit.unsupported ??= `the query depends on ${[...names.slice(0, 1), construct].join(', and so on ')}, which is not supported`;
  return unit.refuse(where, construct, names.length > 0 ? `This depends on ${names.join(', and so on ')}.` : undefined);
}
