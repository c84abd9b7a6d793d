import type { AstNode } from 'langium';
import type { Term } from '../../model/program';
import type { Parameter } from '../generated/ast';
import { checkArgument } from './agreement';
import { storable, toNumber } from './coercions';
import { referredPlace, type ParameterType } from './parameters';
import { mayBeChangedBy, snapshotOf } from './places';
import { fixedValue } from './terms';
import { PARTS, cellCounts, partOf, type StorageKind } from './types';
import type { Unit } from './unit';
import type { Argument, Frame, Storage, VariableRef } from './values';

/** How one argument reaches a routine: as a number, or as the position of a place within its variable. */
export type Passing =
  { readonly number: Term } | { readonly place: VariableRef; readonly parts: readonly StorageKind[] };

export const isWritten = ({ isReference, isConstant }: ParameterType): boolean => isReference && !isConstant;

export function passingOf(
  parameter: Parameter,
  declared: ParameterType,
  input: Argument,
  frame: Frame,
): Passing | undefined {
  const { type, isReference, isConstant } = declared;
  if (partOf(type) === 'data' && (!isReference || (isConstant && input.value.kind !== 'place'))) {
    const number = toNumber(input.value, frame, input.node);
    if (number) checkArgument(type, number.type, frame, input.node);
    return number && { number: storable(number, type) };
  }
  const place = referredPlace(parameter, { type, isConstant: isConstant || !isReference }, input, frame);
  const isPassed = (part: StorageKind): boolean =>
    cellCounts(type)[part] > 0 && (part !== 'clocks' || place?.positions.clocks.kind !== 'constant');
  return place && { place, parts: PARTS.filter(isPassed) };
}

export const inputsOf = (passing: Passing): Term[] =>
  'number' in passing ? [passing.number] : passing.parts.map((part) => passing.place.positions[part]);

/** A routine copies an array or a struct when it starts. That is too late if a later argument changes it. */
export function copiedInTurn(
  passings: readonly Passing[],
  types: readonly ParameterType[],
  unit: Unit,
  node: AstNode,
): Passing[] {
  return passings.map((passing, index) => {
    if (!('place' in passing) || types[index].isReference) return passing;
    const isChanged = mayBeChangedBy(passings.slice(index + 1).flatMap(inputsOf), passing.place, unit);
    return isChanged ? { ...passing, place: snapshotOf(passing.place, unit, node) } : passing;
  });
}

const storageNumbers = new WeakMap<Storage, number>();
let storageCount = 0;

/** Calls share a routine if their references lie in the same variables. A fixed clock is part of the routine itself. */
export function keyOf(passings: readonly Passing[]): string {
  const keys = passings.map((passing) => {
    if ('number' in passing) return '';
    const { storage, positions } = passing.place;
    if (!storageNumbers.has(storage)) storageNumbers.set(storage, storageCount++);
    return `${storageNumbers.get(storage)} ${passing.parts.join('+')} ${fixedValue(positions.clocks)}`;
  });
  return keys.join();
}
