import type { AstNode } from 'langium';
import { counted, quoted } from '../../formats/problem';
import { constant } from '../../model/program';
import { max, min } from '../../util/arithmetic';
import type { Parameter } from '../generated/ast';
import { checkArgument } from './agreement';
import { mismatch } from './coercions';
import { declaredType, withDimensions, type DeclaredType } from './declared-types';
import { lowerExpression } from './expressions';
import { causeInType, ignoredVariable, isIgnored, markVariable } from './ignored';
import type { Cause } from './ignored-variables';
import { allocateState } from './places';
import { typeSpecOf } from './scope';
import { INVALID_TYPE, cellCounts, isInvalid, isOnlyData, partOf, sameShape, typeInWords, valuesOf } from './types';
import { INVALID, constantPlace, numberValue, type Argument, type Frame, type VariableRef } from './values';

export interface ParameterType extends DeclaredType {
  readonly isReference: boolean;
}

/** Clocks and channels can only go by reference. In UPPAAL 3, so does all that is not constant. */
export function parameterType(parameter: Parameter, frame: Frame, isOldSyntax = false): ParameterType {
  const spec = typeSpecOf(parameter);
  if (!spec) frame.unit.report('syntax', parameter, `The parameter ${quoted(parameter.name)} needs a type before it.`);
  const { type: element, isConstant } = spec
    ? declaredType(spec, frame, lowerExpression)
    : { type: INVALID_TYPE, isConstant: false };
  const type = withDimensions(element, parameter.dimensions, frame, lowerExpression);
  const isReference = parameter.isReference || !isOnlyData(type) || (isOldSyntax && !isConstant);
  return { type, isConstant, isReference };
}

export const isWritten = ({ isReference, isConstant }: ParameterType): boolean => isReference && !isConstant;

export function checkArity(
  name: string,
  parameters: readonly Parameter[],
  inputs: readonly Argument[],
  { unit }: Frame,
  node: AstNode,
): boolean {
  if (parameters.length === inputs.length) return true;
  const message = `${quoted(name)} takes ${counted(parameters.length, 'argument')}, but is given ${inputs.length}.`;
  return unit.report('type', node, message) ?? false;
}

/** The variable that an argument names, seen as the parameter's type. A channel stays as it was declared. */
export function referredPlace(
  { name }: Parameter,
  { type, isConstant }: DeclaredType,
  { value, node }: Argument,
  frame: Frame,
): VariableRef | undefined {
  if (isInvalid(type)) return undefined;
  if (value.kind !== 'place' || !sameShape(type, value.type))
    return mismatch(
      value,
      `${partOf(type) === 'data' ? 'a variable' : typeInWords(type)} for ${quoted(name)}`,
      frame,
      node,
    );
  if (value.isReadOnly && !isConstant)
    return frame.unit.report('type', node, `${quoted(value.name)} is a constant, but ${quoted(name)} may change it.`);
  checkArgument(type, value.type, frame, node);
  return { ...value, type: cellCounts(type).channels > 0 ? value.type : type, isReadOnly: isConstant };
}

/** Why a parameter is left out, by its type or its argument. A variable that it may write is then left out too. */
export function causeInArgument(
  { name }: Parameter,
  declared: ParameterType,
  { value }: Argument,
  frame: Frame,
): Cause | undefined {
  const cause = isIgnored(value) ? value.cause : causeInType(declared.type, name);
  if (cause && isWritten(declared)) markVariable(value, cause, frame);
  return cause;
}

/** Stands in for an argument, so that code which nothing uses can be checked. */
export function madeUpArgument(parameter: Parameter, declared: ParameterType, frame: Frame): Argument {
  const [{ type, isReference }, { unit }] = [declared, frame];
  if (isInvalid(type)) return { value: INVALID, node: parameter };
  const cause = causeInType(type);
  if (cause)
    return {
      value: ignoredVariable(parameter.name, { type, isConstant: !isReference }, cause, frame),
      node: parameter,
    };
  const values = !isReference && valuesOf(type);
  if (values) return { value: numberValue(constant(max(values.low, min(values.high, 1n))), type), node: parameter };
  unit.countConstants(parameter, cellCounts(type).data);
  const place = isReference
    ? allocateState(parameter.name, { type }, undefined, unit, parameter)
    : constantPlace(parameter.name, type, new Array<bigint>(cellCounts(type).data).fill(1n));
  return { value: place, node: parameter };
}
