import type { AstNode } from 'langium';
import { constant, type Access, type Term } from '../../model/program';
import { contains, max, min, type Interval } from '../../util/arithmetic';
import { LIMITS } from '../../util/limits';
import type { Where } from '../reporter';
import { anyCellOf, mayOverlap, writesOf } from './effects';
import { ZERO, applied, fixedValue, inSequence } from './terms';
import { INT, cellCounts, cellsOf, perPart, rangeOf, type StructField, type StorageKind, type Type } from './types';
import type { Unit } from './unit';
import { wholeVariable, type Frame, type VariableRef } from './values';

/** Reading and writing variables, and giving them cells. */

export function accessTo({ name, storage, positions }: VariableRef, part: StorageKind, unit: Unit): Access {
  const { dataStore, offsets, counts, constants } = storage;
  const offset = part === 'data' && constants ? unit.offsetOfConstants(constants) : offsets[part];
  return { name, store: part === 'data' ? dataStore : part, offset, size: counts[part], index: positions[part] };
}

/** The `cell`-th of a place's data. */
export function cellTerm(place: VariableRef, unit: Unit, cell = 0): Term {
  const index = applied(place.positions.data, '+', constant(cell));
  const fixed = fixedValue(index);
  const { constants } = place.storage;
  if (constants && fixed !== undefined) return constant(constants[Number(fixed)] ?? 0n);
  return { kind: 'cell', access: { ...accessTo(place, 'data', unit), index } };
}

/** Stores a value in a place of one cell. */
export function storing(place: VariableRef, value: Term, unit: Unit): Term {
  return { kind: 'assign', target: accessTo(place, 'data', unit), value };
}

/** The place, with another term for where a part of it begins. */
export function positioned(place: VariableRef, position: Term, part: StorageKind = 'data'): VariableRef {
  return { ...place, positions: { ...place.positions, [part]: position } };
}

/** A term for use in several places: the `first` keeps its value in a cell, which the `later` ones read. */
export function evaluatedOnce(term: Term, unit: Unit, where: Where): { first: Term; later: Term } {
  if (term.kind === 'constant') return { first: term, later: term };
  const kept = allocateLocal('position', INT, true, unit, where);
  return { first: storing(kept, term, unit), later: cellTerm(kept, unit) };
}

/** A copy of a place's data, which is made when the position of the copy is evaluated. */
export function snapshotOf(place: VariableRef, unit: Unit, where: Where): VariableRef {
  const kept = allocateLocal(place.name, place.type, true, unit, where);
  return positioned(kept, inSequence([copying(kept, place, unit, where), ZERO]));
}

/** Whether evaluating the terms may change a variable, or any cell of it. */
export function mayBeChangedBy(terms: readonly Term[], place: VariableRef, unit: Unit): boolean {
  if (place.storage.constants) return false;
  const whole = anyCellOf(accessTo(place, 'data', unit));
  return writesOf(terms, unit.library).some((write) => mayOverlap(write, whole));
}

/** A term for each cell of a place's data, to be evaluated in order. Only the first makes the calls in its position. */
export function cellTerms(place: VariableRef, { unit, context }: Frame, node: AstNode): Term[] {
  const { data } = cellCounts(place.type);
  unit.countOperands(node, data);
  const mayHaveEffects =
    (context.kind === 'function' || context.kind === 'update') && place.positions.data.kind !== 'constant';
  const kept = mayHaveEffects ? allocateLocal('position', INT, true, unit, node) : undefined;
  const first = kept ? positioned(place, storing(kept, place.positions.data, unit)) : place;
  const later = kept ? positioned(place, cellTerm(kept, unit)) : place;
  return Array.from({ length: data }, (_, cell) => cellTerm(cell === 0 ? first : later, unit, cell));
}

function moved(place: VariableRef, name: string, type: Type, distance: (part: StorageKind) => Term): VariableRef {
  const positions = perPart((part) =>
    cellCounts(type)[part] === 0 ? ZERO : applied(place.positions[part], '+', distance(part)),
  );
  return { ...place, name, type, positions };
}

export function elementOfArray(
  place: VariableRef,
  { indices, element }: Extract<Type, { kind: 'array' }>,
  index: Term,
  site: () => number,
): VariableRef {
  const fixed = fixedValue(index);
  const position: Term =
    fixed !== undefined && contains(indices, fixed)
      ? constant(fixed - indices.low)
      : { kind: 'position', name: place.name, index, indices, site: site() };
  return moved(place, `${place.name}[${fixed ?? '…'}]`, element, (part) =>
    applied(position, '*', constant(cellCounts(element)[part])),
  );
}

export function fieldOfStruct(place: VariableRef, fields: readonly StructField[], number: number): VariableRef {
  const before = (part: StorageKind): number =>
    fields.slice(0, number).reduce((total, { type }) => total + cellCounts(type)[part], 0);
  return moved(place, `${place.name}.${fields[number].name}`, fields[number].type, (part) => constant(before(part)));
}

/** What a variable starts at if it is given no value: 0, or else the nearest value in its range. */
export const defaultValue = ({ low, high }: Interval): bigint => max(low, min(high, 0n));

/** Cells of the state. `initial` has a value for each cell of data, if the variable is given any. */
export function allocateState(
  name: string,
  { type, isMeta }: { readonly type: Type; readonly isMeta?: boolean },
  initial: readonly bigint[] | undefined,
  unit: Unit,
  node: AstNode,
): VariableRef {
  const counts = cellCounts(type);
  const offsets = { data: unit.integers.length, clocks: unit.clocks.length, channels: unit.channels.length };
  unit.checkLimit(offsets.data + counts.data, LIMITS.cells, 'cells of integers', node);
  unit.checkLimit(offsets.clocks + counts.clocks, LIMITS.clocks, 'clocks', node);
  unit.checkLimit(offsets.channels + counts.channels, LIMITS.cells, 'channels', node);
  for (const cell of cellsOf(name, type, 'data')) {
    const range = rangeOf(cell.type);
    const value = initial?.[unit.integers.length - offsets.data] ?? defaultValue(range);
    unit.integers.push({
      name: cell.name,
      ...range,
      initial: value,
      ...(cell.type.kind === 'bool' && { isBoolean: true }),
      ...(isMeta && { isMeta }),
    });
  }
  for (const cell of cellsOf(name, type, 'clocks')) unit.clocks.push(cell.name);
  for (const cell of cellsOf(name, type, 'channels')) unit.channels.push(cell.name);
  return wholeVariable(name, type, { dataStore: 'integers', offsets, counts }, false);
}

/** Cells that last only while a function runs. */
export function allocateLocal(name: string, type: Type, isReadOnly: boolean, unit: Unit, node: Where): VariableRef {
  const { locals } = unit.library;
  const offsets = perPart(() => locals.length);
  unit.checkLimit(locals.length + cellCounts(type).data, LIMITS.cells, 'cells for the locals of functions', node);
  for (const cell of cellsOf(name, type, 'data')) locals.push({ name: cell.name, ...rangeOf(cell.type, isReadOnly) });
  return wholeVariable(name, type, { dataStore: 'locals', offsets, counts: cellCounts(type) }, isReadOnly);
}

export function copying(target: VariableRef, source: VariableRef, unit: Unit, node: Where): Term {
  const length = cellCounts(target.type).data;
  return {
    kind: 'copy',
    target: accessTo(target, 'data', unit),
    source: accessTo(source, 'data', unit),
    length,
    site: unit.siteOf(node),
  };
}
