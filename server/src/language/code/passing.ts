import type { AstNode } from 'langium';
import type { Statement, Term } from '../../model/program';
import type { Parameter } from '../generated/ast';
import { checkArgument } from './agreement';
import { storable, toNumber } from './coercions';
import { ignoredVariable, keptEffectsOf } from './ignored';
import type { Cause } from './ignored-variables';
import { causeInArgument, referredPlace, type ParameterType } from './parameters';
import { allocateLocal, cellTerm, copying, mayBeChangedBy, snapshotOf } from './places';
import { ZERO, evaluating, fixedValue, inSequence } from './terms';
import { INT, PARTS, cellCounts, partOf, perPart, type Storage, type StorageKind, type Type } from './types';
import type { Unit } from './unit';
import { isInvalidValue, type Argument, type Frame, type Value, type VariableRef } from './values';

/** How one argument reaches a routine: as a number, or as the position of a place within its variable. One that is left out is the number 0, after its effects. */
export type Passing =
  | { readonly number: Term; readonly cause?: Cause }
  | { readonly place: VariableRef; readonly parts: readonly StorageKind[] };

export function passingOf(
  parameter: Parameter,
  declared: ParameterType,
  input: Argument,
  frame: Frame,
): Passing | undefined {
  const { type, isReference, isConstant } = declared;
  const cause = causeInArgument(parameter, declared, input, frame);
  if (cause) {
    if (isInvalidValue(input.value)) return undefined;
    return { number: inSequence([...keptEffectsOf(input.value, frame), ZERO]), cause };
  }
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
    if ('number' in passing) return passing.cause ? `${passing.cause.construct} ${passing.cause.origin}` : '';
    const { storage, positions } = passing.place;
    if (!storageNumbers.has(storage)) storageNumbers.set(storage, storageCount++);
    return `${storageNumbers.get(storage)} ${passing.parts.join('+')} ${fixedValue(positions.clocks)}`;
  });
  return keys.join();
}

/** Binds the parameters in the frame of a routine. It gives the cells that a call fills, and the copies to make first. */
export function bindParameters(
  parameters: readonly Parameter[],
  types: readonly ParameterType[],
  passings: readonly Passing[],
  frame: Frame,
): { cells: number[]; prologue: Statement[] } {
  const { unit, context } = frame;
  const cells: number[] = [];
  const prologue: Statement[] = [];
  const receive = (parameter: Parameter, type: Type, isConstant: boolean): VariableRef => {
    const cell = allocateLocal(parameter.name, type, isConstant, unit, parameter);
    cells.push(cell.storage.offsets.data);
    return cell;
  };
  const valueOf = (parameter: Parameter, declared: ParameterType, passing: Passing): Value => {
    const { type, isConstant, isReference } = declared;
    const cause = ('number' in passing ? passing.cause : undefined) ?? context.ignoredLocals?.get(parameter);
    const owned = (place: VariableRef): Value => unit.ignored.own(place, parameter, context.ignoredLocals);
    const ignored = cause && ignoredVariable(parameter.name, declared, cause, frame);
    if ('number' in passing) {
      const cell = passing.cause ? receive(parameter, INT, true) : receive(parameter, type, isConstant);
      return ignored ?? owned(cell);
    }
    const positions = perPart((part) => {
      if (passing.parts.includes(part)) return cellTerm(receive(parameter, INT, true), unit);
      return part === 'clocks' ? passing.place.positions.clocks : ZERO;
    });
    const referred = { ...passing.place, name: parameter.name, positions };
    if (ignored || isReference) return ignored ?? referred;
    const copy = allocateLocal(parameter.name, type, isConstant, unit, parameter);
    prologue.push(evaluating(copying(copy, referred, unit, parameter)));
    return owned(copy);
  };
  parameters.forEach((parameter, index) => frame.bind(parameter, valueOf(parameter, types[index], passings[index])));
  return { cells, prologue };
}
