import { AstUtils, type AstNode, type Reference } from 'langium';
import { changeTo, quoted, type Problem, type Replacement } from '../../formats/problem';
import { constant, type Term } from '../../model/program';
import { EvaluationFault } from '../../semantics/network/operators';
import { LIMITS } from '../../util/limits';
import { readsState } from '../code/coercions';
import type { DeclaredType } from '../code/declared-types';
import { lowerExpression } from '../code/expressions';
import { DefinedFunction } from '../code/functions';
import { ignoredVariable, isIgnored } from '../code/ignored';
import { initialOfValue } from '../code/initialisers';
import { declarationOf } from '../code/names';
import { causeInArgument, checkArity, madeUpArgument, parameterType, referredPlace } from '../code/parameters';
import { parametersOf } from '../code/scope';
import { ZERO } from '../code/terms';
import { PARTS, isInvalid, lengthOf, valuesOf } from '../code/types';
import { INVALID, numberValue, type Argument, type Frame, type Value } from '../code/values';
import { defineVariables, variableStartingAt } from '../code/variables';
import {
  isDefinition,
  isInstantiation,
  isParameter,
  isSystemNode,
  isTemplate,
  isUnary,
  type Definition,
  type Instantiation,
  type Parameter,
  type Template,
} from '../generated/ast';
import { insertion, spanOf, spanOfProperty } from '../reporter';

/** What the `system` line may name. */
export type Blueprint = Template | Instantiation;

/** A template with its parameters and its own variables bound. */
export interface Instance {
  readonly template: Template;
  readonly frame: Frame;
}

const ampersandFor = (parameter: Parameter, sign: string): Replacement =>
  insertion(spanOfProperty(parameter, 'name').start, sign);

/** No version of UPPAAL takes an argument such as `n + 1`. It gets the value that it has at the start. */
function checkComputable(terms: readonly Term[], { node }: Argument, { unit }: Frame): void {
  if (terms.length > 1 || !terms.some((term) => readsState(term, unit.library))) return;
  const value = unit.initialValueOf(terms[0]);
  if (value instanceof EvaluationFault || unit.isTrial) return;
  // With a parameter in it, the argument has another value in each instance.
  const varies = AstUtils.streamAst(node).some((part) => isUnary(part) && isParameter(part.target?.ref));
  const message = `UPPAAL rejects an argument that reads a variable. Twoclock takes its first value${varies ? '' : `, ${value}`}.`;
  unit.warn(node, message, varies ? [] : [changeTo(spanOf(node), `${value}`)]);
}

/** Gives the parameters and declarations of templates their cells and values. */
export class Instantiator {
  readonly functions: DefinedFunction[] = [];
  readonly used = new Set<Blueprint>();
  readonly faults: Problem[] = [];
  /** The parameters with no `&`, by what their instances give them. */
  private readonly givenVariables = new Set<Parameter>();
  private readonly givenValues = new Set<Parameter>();

  constructor(
    private readonly isOldSyntax: boolean,
    private readonly isXml: boolean,
  ) {}

  define(definition: Definition, frame: Frame, prefix = ''): void {
    if (!definition.routine) return void defineVariables(definition, frame, prefix);
    const defined = new DefinedFunction(definition.routine, frame);
    frame.bind(definition.routine, defined);
    this.functions.push(defined);
  }

  blueprintOf(reference: Reference, container: AstNode, frame: Frame): Blueprint | undefined {
    const node = declarationOf(reference, container, frame, 'template or process');
    if (!node || isTemplate(node) || isInstantiation(node)) return node;
    return frame.unit.report('type', reference, `${quoted(reference.$refText)} is no template and no process.`);
  }

  instantiate(
    name: string,
    blueprint: Blueprint,
    inputs: readonly Argument[],
    globals: Frame,
    depth = 0,
  ): Instance | undefined {
    const frame = globals.nested();
    frame.unit.checkLimit(depth, LIMITS.nesting, 'instantiations of one another', blueprint);
    this.used.add(blueprint);
    parametersOf(blueprint).forEach((parameter, index) =>
      frame.bind(parameter, this.argumentValue(`${name}.${parameter.name}`, parameter, inputs[index], frame)),
    );
    if (isTemplate(blueprint)) {
      for (const definition of blueprint.members.filter(isDefinition)) this.define(definition, frame, `${name}.`);
      return { template: blueprint, frame };
    }
    const inner = this.blueprintOf(blueprint.template, blueprint, frame);
    const given = blueprint.inputs.map((node) => ({ value: lowerExpression(node, frame), node }));
    // Its parameters may be missing because they could not be read.
    if (inner && parametersOf(inner).length === 0 && frame.unit.reporter.hasErrorIn(spanOf(inner))) return undefined;
    return inner && checkArity(inner.name ?? '', parametersOf(inner), given, frame, blueprint)
      ? this.instantiate(name, inner, given, globals, depth + 1)
      : undefined;
  }

  /** With made-up arguments, so that what the `system` line leaves out is checked too. */
  instantiateOnTrial(blueprint: Blueprint, globals: Frame): Instance | undefined {
    const scratch = globals.nested();
    const inputs = parametersOf(blueprint).map((parameter) => {
      const argument = madeUpArgument(parameter, parameterType(parameter, scratch, this.isOldSyntax), scratch);
      scratch.bind(parameter, argument.value);
      return argument;
    });
    return this.instantiate(blueprint.name ?? '', blueprint, inputs, globals);
  }

  /** Each combination of values for the parameters that the `system` line leaves free, with the first changing slowest. */
  freeValues(blueprint: Blueprint, reference: Reference, globals: Frame): bigint[][] {
    let combinations: bigint[][] = [[]];
    for (const parameter of parametersOf(blueprint)) {
      const { type, isReference } = parameterType(parameter, globals);
      const values = !isReference && (type.kind !== 'int' || type.range) && valuesOf(type);
      if (!values) {
        const message = `The parameter ${quoted(parameter.name)} is left free, so it must be a bounded integer, passed by value. Give it a range, or write \`P = ${blueprint.name}(…);\`.`;
        if (!isInvalid(type)) globals.unit.report('type', reference, message);
        return [];
      }
      globals.unit.checkLimit(combinations.length * lengthOf(values), LIMITS.processes, 'processes', parameter);
      combinations = combinations.flatMap((prefix) =>
        Array.from({ length: lengthOf(values) }, (_, step) => [...prefix, values.low + BigInt(step)]),
      );
    }
    return combinations;
  }

  /** UPPAAL opens a model whose arguments fault, and so do we. */
  private unlessFaulty(term: Term, name: string, { node }: Argument, { unit }: Frame): Term {
    const value = unit.initialValueOf(term);
    if (!(value instanceof EvaluationFault) || unit.isTrial) return term;
    this.faults.push({
      code: 'model-fault',
      ...spanOf(node),
      message: `In the argument for ${quoted(name)}, ${value.message}.`,
    });
    unit.unsupported ??= `the model faults before it starts: ${value.message}`;
    return ZERO;
  }

  /** UPPAAL 3 passes such a variable by reference, and later versions reject it. None copies it. */
  private takeAsReference(parameter: Parameter, { node }: Argument, { unit }: Frame): void {
    this.givenVariables.add(parameter);
    const message = `${quoted(parameter.name)} has no \`&\`, but is given a variable. Twoclock passes it by reference, as UPPAAL 3 does; later versions reject it.`;
    const edits = [ampersandFor(parameter, this.isXml ? '&amp;' : '&')];
    unit.warn(node, message, [{ title: `Make \`${parameter.name}\` a reference`, edits }]);
  }

  /** The edits that mark the parameters which are references in all their instances. */
  referenceEdits(): Replacement[] {
    return [...this.givenVariables]
      .filter((parameter) => !this.givenValues.has(parameter))
      .map((parameter) => ampersandFor(parameter, '&'));
  }

  private argumentValue(name: string, parameter: Parameter, input: Argument, frame: Frame): Value {
    const declared = parameterType(parameter, frame, this.isOldSyntax);
    const { value } = input;
    const isVariable = (value.kind === 'place' || isIgnored(value)) && !value.isReadOnly;
    const mayBeValue = declared.isConstant || (this.isOldSyntax && valuesOf(declared.type));
    if (isVariable && !declared.isReference && !declared.isConstant) this.takeAsReference(parameter, input, frame);
    else if (!declared.isReference || (mayBeValue && !isVariable))
      return this.copied(name, parameter, declared, input, frame);
    const cause = causeInArgument(parameter, { ...declared, isReference: true }, input, frame);
    if (cause && isVariable) return ignoredVariable(value.name ?? name, declared, cause, frame);
    const place = referredPlace(parameter, declared, input, frame);
    if (!place || PARTS.every((part) => place.positions[part].kind === 'constant')) return place ?? INVALID;
    return (
      frame.unit.reportValue('type', input.node, 'An index in an argument must be a constant, and within its array.') ??
      INVALID
    );
  }

  private copied(name: string, parameter: Parameter, declared: DeclaredType, input: Argument, frame: Frame): Value {
    if (!frame.unit.isTrial) this.givenValues.add(parameter);
    // An instantiation only hands its parameters on.
    const isConstant = declared.isConstant || isInstantiation(parameter.$container);
    // The `system` line gives a free parameter the values of its own type.
    const { value, node } = input;
    const given = value.kind === 'number' && isSystemNode(node) ? { ...value, type: declared.type } : value;
    const initial = initialOfValue(declared.type, given, frame, node);
    if (!initial) return INVALID;
    const terms = initial.terms.map((term) => this.unlessFaulty(term, name, input, frame));
    if (!isConstant && !this.isOldSyntax) checkComputable(terms, input, frame);
    return variableStartingAt(name, { ...declared, isConstant }, { ...initial, terms }, frame, node);
  }
}

export const argumentsOf = (values: readonly bigint[], node: AstNode): Argument[] =>
  values.map((value) => ({ value: numberValue(constant(value)), node }));
