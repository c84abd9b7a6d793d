import type { AstNode } from 'langium';
import { abridged, counted, quoted } from '../../formats/problem';
import { constant, type Statement, type Term } from '../../model/program';
import type { Declarator, Definition, Initialiser } from '../generated/ast';
import { spanOfProperty } from '../reporter';
import { checkAgreement } from './agreement';
import { mismatch, storable, toConstant, toNumber, valueAtStart } from './coercions';
import { declaredType, withDimensions, type DeclaredType } from './declared-types';
import { lowerExpression } from './expressions';
import { accessTo, allocateLocal, allocateState, cellTerms, defaultValue } from './places';
import { readable } from './references';
import { ZERO, evaluating, fixedValue } from './terms';
import {
  cellCounts,
  cellsOf,
  isInvalid,
  isOnlyData,
  lengthOf,
  partOf,
  rangeOf,
  sameShape,
  typeInWords,
  type Type,
} from './types';
import { INVALID, constantPlace, numberValue, type Frame, type Value } from './values';

/** The term for each cell of data that an initialiser gives, in order. Elements that it leaves out are 0. */
function initialTerms(type: Type, { items, value }: Initialiser, frame: Frame, node: AstNode): Term[] | undefined {
  const { unit } = frame;
  if (isInvalid(type)) return undefined;
  if (value) return termsOfValue(type, lowerExpression(value, frame), frame, value);
  const parts = type.kind === 'struct' ? type.fields.length : type.kind === 'array' ? lengthOf(type.indices) : 0;
  if (parts === 0)
    return unit.report(
      'type',
      node,
      `A list in braces gives an array or a struct, but ${typeInWords(type)} is needed here.`,
    );
  const typeOfPart = (part: number): Type =>
    type.kind === 'struct' ? type.fields[part].type : type.kind === 'array' ? type.element : type;
  const given = new Map<number, Term[] | undefined>();
  let next = 0;
  for (const item of items) {
    if (item.field !== undefined)
      next = type.kind === 'struct' ? type.fields.findIndex(({ name }) => name === item.field) : -1;
    if (next < 0)
      return unit.report(
        'unknown-name',
        spanOfProperty(item, 'field'),
        `There is no field ${quoted(item.field ?? '')}.`,
      );
    if (next >= parts) return unit.reportValue('type', item, `There is room for only ${counted(parts, 'value')} here.`);
    given.set(next, initialTerms(typeOfPart(next++), item.value, frame, item));
  }
  if ([...given.values()].includes(undefined)) return undefined;
  return Array.from(
    { length: parts },
    (_, part) => given.get(part) ?? new Array<Term>(cellCounts(typeOfPart(part)).data).fill(ZERO),
  ).flat();
}

/** The term for each cell of data of a value that is given for this type. */
export function termsOfValue(type: Type, given: Value, frame: Frame, node: AstNode): Term[] | undefined {
  const value = readable(given);
  if ('type' in value && sameShape(type, value.type)) checkAgreement(type, value.type, frame, node);
  if (partOf(type) === 'data') {
    const number = toNumber(value, frame, node);
    return number && [storable(number, type)];
  }
  if (value.kind !== 'place' || !sameShape(type, value.type))
    return isInvalid(type) ? undefined : mismatch(value, `${typeInWords(type)} of the same shape`, frame, node);
  return cellTerms(value, frame, node);
}

/** The values of terms before the model starts, each checked against the range of its cell. */
function startValues(
  name: string,
  { type, isConstant }: DeclaredType,
  terms: readonly Term[],
  frame: Frame,
  node: AstNode,
): bigint[] | undefined {
  const values: bigint[] = [];
  for (const cell of cellsOf(name, type, 'data')) {
    const term = terms[values.length];
    const value = isConstant ? toConstant(numberValue(term), frame, node) : valueAtStart(term, frame, node);
    if (value === undefined) return undefined;
    const { low, high } = rangeOf(cell.type);
    const isUnbounded = isConstant && cell.type.kind === 'int' && !cell.type.range;
    if (!isUnbounded && (value < low || value > high))
      frame.unit.reportValue(
        'out-of-range',
        node,
        `${quoted(cell.name)} is given ${abridged(`${value}`)}, which is outside its range ${low}..${high}.`,
      );
    values.push(value);
  }
  return values;
}

/** A constant, or a variable of the state, that starts at `terms`. */
export function variableStartingAt(
  name: string,
  declared: DeclaredType,
  terms: readonly Term[] | undefined,
  frame: Frame,
  node: AstNode,
): Value {
  const values = terms && startValues(name, declared, terms, frame, node);
  if (!declared.isConstant) return allocateState(name, declared, values, frame.unit, node);
  return values ? constantPlace(name, declared.type, values) : INVALID;
}

function localVariable(
  node: Declarator,
  { type, isConstant }: DeclaredType,
  terms: readonly Term[] | undefined,
  frame: Frame,
): [Value, Statement[]] {
  const { unit } = frame;
  const { name } = node;
  if (!isOnlyData(type)) return [frame.reject(node, 'A function cannot declare a clock or a channel.'), []];
  if (isConstant && terms?.every(({ kind }) => kind === 'constant'))
    return [variableStartingAt(name, { type, isConstant }, terms, frame, node), []];
  const place = allocateLocal(name, type, isConstant, unit, node);
  const target = accessTo(place, 'data', unit);
  const starts = terms ?? unit.library.locals.slice(target.offset).map((range) => constant(defaultValue(range)));
  if (!terms && starts.every((term) => fixedValue(term) === 0n))
    return [place, [{ kind: 'local', offset: target.offset, size: cellCounts(type).data, value: ZERO }]];
  const site = unit.siteOf(node);
  return [
    place,
    starts.map((value, cell) =>
      evaluating({ kind: 'assign', target: { ...target, index: constant(cell) }, value, site }),
    ),
  ];
}

function checkVariableType({ type, isConstant }: DeclaredType, declarator: Declarator, { unit }: Frame): boolean {
  const { data, clocks, channels } = cellCounts(type);
  const name = spanOfProperty(declarator, 'name');
  if (isInvalid(type)) return false;
  if (data + clocks + channels === 0 && type.kind !== 'struct')
    return unit.report('type', name, 'Only a function can be `void`.') ?? false;
  if (clocks > 0 && declarator.value && !/^0+$/.test(declarator.value.$cstNode?.text ?? ''))
    return unit.refuse(declarator.value, 'a clock with a first value') ?? false;
  if (channels > 0 && declarator.value)
    return unit.report('type', declarator.value, 'A channel has no value.') ?? false;
  if (isConstant && !declarator.value)
    return unit.report('type', name, `The constant ${quoted(declarator.name)} needs a value.`) ?? false;
  if (declarator.value) unit.countConstants(declarator, data);
  return true;
}

/**
 * Binds the types, constants and variables of a definition in `frame`. `prefix` goes before the names of a process's
 * own. In a function, it gives the statements that start the variables.
 */
export function defineVariables(
  { type: spec, isType, declarators }: Definition,
  frame: Frame,
  prefix = '',
): Statement[] {
  const { type: element, ...qualifiers } = declaredType(spec, frame, lowerExpression);
  return declarators.flatMap((declarator) => {
    const declared = { type: withDimensions(element, declarator.dimensions, frame, lowerExpression), ...qualifiers };
    if (isType || !checkVariableType(declared, declarator, frame)) {
      frame.bind(declarator, isType ? { kind: 'type', ...declared } : INVALID);
      return [];
    }
    const { value, name } = declarator;
    const replaced = frame.unit.replacedConstants?.valueFor(declarator, declared);
    if (replaced !== undefined) {
      frame.bind(declarator, variableStartingAt(name, declared, [constant(replaced)], frame, declarator));
      return [];
    }
    const terms =
      value && declared.type.kind !== 'clock' ? initialTerms(declared.type, value, frame, value) : undefined;
    const [variable, statements] =
      frame.context.kind === 'function'
        ? localVariable(declarator, declared, terms, frame)
        : [variableStartingAt(prefix + name, declared, terms, frame, value ?? declarator), []];
    frame.bind(declarator, variable);
    return statements;
  });
}
