import type { AstNode } from 'langium';
import { abridged, quoted } from '../../formats/problem';
import { constant, type Statement, type Term } from '../../model/program';
import type { Declarator, Definition } from '../generated/ast';
import { spanOfProperty } from '../reporter';
import { toConstant, valueAtStart } from './coercions';
import { declaredType, withDimensions, type DeclaredType } from './declared-types';
import { lowerExpression } from './expressions';
import { causeInType, ignoredVariable } from './ignored';
import type { Cause } from './ignored-variables';
import { initialOf, type Initial } from './initialisers';
import { accessTo, allocateLocal, allocateState, defaultValue } from './places';
import { ZERO, evaluating, fixedValue } from './terms';
import { cellCounts, cellsOf, ignoredPartOf, isInvalid, isOnlyData, lengthOf, rangeOf, type Type } from './types';
import { INVALID, constantPlace, numberValue, type Frame, type Value } from './values';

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

/** Undefined if the variable is kept. `mark` is what an earlier round has found. */
function asIgnored(
  name: string,
  declared: DeclaredType,
  initial: Initial | undefined,
  mark: Cause | undefined,
  frame: Frame,
): Value | undefined {
  const cause = causeInType(declared.type, name) ?? mark ?? initial?.cause;
  if (!cause) return undefined;
  const known = declared.isConstant && causeInType(declared.type) ? initial?.known : undefined;
  return { ...ignoredVariable(name, declared, cause, frame), known };
}

/** A constant, or a variable of the state. */
export function variableStartingAt(
  name: string,
  declared: DeclaredType,
  initial: Initial | undefined,
  frame: Frame,
  node: AstNode,
): Value {
  const { unit } = frame;
  const ignored = asIgnored(
    name,
    declared,
    initial,
    declared.isConstant ? undefined : unit.ignored.marks.get(name),
    frame,
  );
  if (ignored) return ignored;
  const values = initial && startValues(name, declared, initial.terms, frame, node);
  if (!declared.isConstant) return unit.ignored.own(allocateState(name, declared, values, unit, node));
  return values ? constantPlace(name, declared.type, values) : INVALID;
}

function localVariable(
  node: Declarator,
  { type, isConstant }: DeclaredType,
  initial: Initial | undefined,
  frame: Frame,
): [Value, Statement[]] {
  const { unit, context } = frame;
  const [{ name }, terms] = [node, initial?.terms];
  if (!isOnlyData(type)) return [frame.reject(node, 'A function cannot declare a clock or a channel.'), []];
  const ignored = asIgnored(name, { type, isConstant }, initial, context.ignoredLocals?.get(node), frame);
  if (ignored)
    return [ignored, unit.ignored.withEffects([...(terms ?? []), ...(initial?.effects ?? [])]).map(evaluating)];
  if (isConstant && terms?.every(({ kind }) => kind === 'constant'))
    return [variableStartingAt(name, { type, isConstant }, initial, frame, node), []];
  const place = unit.ignored.own(allocateLocal(name, type, isConstant, unit, node), node, context.ignoredLocals);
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

/** How many doubles and the like a type has. They have no cells, but a list for them takes as much work. */
function ignoredCount(type: Type): number {
  if (!ignoredPartOf(type)) return 0;
  if (type.kind === 'struct') return type.fields.reduce((total, field) => total + ignoredCount(field.type), 0);
  return type.kind === 'array' ? lengthOf(type.indices) * ignoredCount(type.element) : 1;
}

function checkVariableType({ type, isConstant }: DeclaredType, declarator: Declarator, { unit }: Frame): boolean {
  const { data, clocks, channels } = cellCounts(type);
  const name = spanOfProperty(declarator, 'name');
  if (isInvalid(type)) return false;
  if (data + clocks + channels === 0 && type.kind !== 'struct' && !causeInType(type))
    return unit.report('type', name, 'Only a function can be `void`.') ?? false;
  if (channels > 0 && declarator.value)
    return unit.report('type', declarator.value, 'A channel has no value.') ?? false;
  if (isConstant && !declarator.value)
    return unit.report('type', name, `The constant ${quoted(declarator.name)} needs a value.`) ?? false;
  if (declarator.value) unit.countConstants(declarator, data + ignoredCount(type));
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
      frame.bind(declarator, variableStartingAt(name, declared, { terms: [constant(replaced)] }, frame, declarator));
      return [];
    }
    const initial = value && initialOf(declared.type, value, frame, value);
    const [variable, statements] =
      frame.context.kind === 'function'
        ? localVariable(declarator, declared, initial, frame)
        : [variableStartingAt(prefix + name, declared, initial, frame, value ?? declarator), []];
    frame.bind(declarator, variable);
    return statements;
  });
}
