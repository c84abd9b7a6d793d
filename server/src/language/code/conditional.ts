import { constant, type Term } from '../../model/program';
import { checkAgreement } from './agreement';
import { toNumber } from './coercions';
import { isIgnored } from './ignored';
import { ignoredChoice } from './ignored-operators';
import { allowsUnions, connective, effectOf, negation, spanning } from './operators';
import { accessTo, allocateLocal, copying, positioned } from './places';
import { choosing, isAssignment, isChoice, standingFor, writable } from './references';
import { ZERO, applied, chosen, inSequence } from './terms';
import { partOf, perPart, sameShape } from './types';
import type { Unit } from './unit';
import { INVALID, numberValue, type Frame, type Operand, type Value, type VariableRef } from './values';

/** What `? :` does with each kind of value. */

/** One of two variables of the same store, as a place that can be read, indexed or assigned. */
function eitherPlace(condition: Term, then: VariableRef, otherwise: VariableRef, unit: Unit): VariableRef | undefined {
  const [first, second] = [then.storage, otherwise.storage];
  if (
    first.dataStore !== second.dataStore ||
    !sameShape(then.type, otherwise.type) ||
    (first.constants && partOf(then.type))
  )
    return undefined;
  const accesses = perPart((part) => [then, otherwise].map((place) => accessTo(place, part, unit)));
  const offsets = perPart((part) => Math.min(...accesses[part].map(({ offset }) => offset)));
  const counts = perPart(
    (part) => Math.max(...accesses[part].map(({ offset, size }) => offset + size)) - offsets[part],
  );
  const positions = perPart((part) => {
    const [whenTrue, whenFalse] = accesses[part].map(({ offset, index }) =>
      applied(index, '+', constant(offset - offsets[part])),
    );
    return chosen(condition, whenTrue, whenFalse);
  });
  const type = then.type.kind === 'bool' ? otherwise.type : then.type;
  return {
    ...then,
    type,
    storage: { dataStore: first.dataStore, offsets, counts },
    positions,
    isReadOnly: then.isReadOnly || otherwise.isReadOnly,
  };
}

function chosenValue(test: Operand, then: Operand, otherwise: Operand, frame: Frame): Value {
  if ([test, then, otherwise].some(({ value }) => value.kind === 'predicate')) {
    const message = 'Outside a query, `? :` cannot choose by or between clock tests. Write one edge for each case.';
    if (!allowsUnions(frame, spanning(test, otherwise), message)) return INVALID;
    const untaken = { ...test, value: negation(test, frame) };
    const [first, second] = [connective(test, '&&', then, frame), connective(untaken, '&&', otherwise, frame)];
    return connective({ ...then, value: first }, '||', { ...otherwise, value: second }, frame);
  }
  const condition = toNumber(test.value, frame, test.span, 'a condition')?.term;
  if (!condition) return INVALID;
  const [a, b] = [then.value, otherwise.value];
  const place = a.kind === 'place' && b.kind === 'place' ? eitherPlace(condition, a, b, frame.unit) : undefined;
  if (place) return place;
  if (a.kind === 'place' && b.kind === 'place' && !partOf(a.type) && sameShape(a.type, b.type)) {
    const kept = allocateLocal(a.name, a.type, true, frame.unit, spanning(then, otherwise));
    const [first, second] = [a, b].map((side) => copying(kept, side, frame.unit, test.span));
    return positioned(kept, inSequence([chosen(condition, first, second), ZERO]));
  }
  if (a.kind === 'effect' || b.kind === 'effect')
    return {
      kind: 'effect',
      term: chosen(condition, effectOf(a, frame, then.span), effectOf(b, frame, otherwise.span)),
    };
  const [first, second] = [then, otherwise].map(({ value, span }) => toNumber(value, frame, span));
  if (!first || !second) return INVALID;
  return numberValue(chosen(condition, first.term, second.term), first.type.kind === 'bool' ? second.type : first.type);
}

const isVariable = (value: Value): boolean =>
  value.kind === 'place' || isChoice(value) || (isIgnored(value) && !value.isReadOnly);

export function conditional(test: Operand, then: Operand, otherwise: Operand, frame: Frame): Value {
  const [a, b] = [then.value, otherwise.value];
  if ('type' in a && 'type' in b && sameShape(a.type, b.type))
    checkAgreement(a.type, b.type, frame, spanning(then, otherwise));
  const value = ignoredChoice(test, a, b, frame) ?? chosenValue(test, then, otherwise, frame);
  // The test is constant.
  if (value === a || value === b) return value;
  if (isAssignment(a) || isAssignment(b)) {
    const written = ({ value: branch, span }: Operand): Operand => ({ value: writable(branch), span });
    return standingFor(() => conditional(test, written(then), written(otherwise), frame), value);
  }
  // One place will do, unless one side is a Boolean, which stores a value in its own way.
  const isOnePlace =
    value.kind === 'place' && !value.isReadOnly && 'type' in a && 'type' in b && a.type.kind === b.type.kind;
  return isVariable(a) && isVariable(b) && (!isOnePlace || isChoice(a) || isChoice(b))
    ? choosing(() => ({ test, then: a, otherwise: b }), value)
    : value;
}
