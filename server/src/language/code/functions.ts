import type { AstNode } from 'langium';
import { quoted } from '../../formats/problem';
import type { Routine, Term } from '../../model/program';
import type { FunctionNode } from '../generated/ast';
import { spanOf } from '../reporter';
import { mayChangeState } from './assignment';
import { conditional } from './conditional';
import { declaredType } from './declared-types';
import { mayHaveEffects } from './effects';
import { lowerExpression } from './expressions';
import { causeInType, ignoredVariable, isIgnored } from './ignored';
import type { Marks } from './ignored-variables';
import { checkArity, isWritten, madeUpArgument, parameterType, type ParameterType } from './parameters';
import { bindParameters, copiedInTurn, inputsOf, keyOf, passingOf, type Passing } from './passing';
import { allocateLocal, copying, mayBeChangedBy, positioned } from './places';
import { choiceIn, isChoice, readable, writable } from './references';
import { lowerStatement, type Result } from './statements';
import { ZERO, inSequence } from './terms';
import { isInvalid, isOnlyData, partOf } from './types';
import type { Unit } from './unit';
import { Frame, INVALID, numberValue, termsOfOperand, type Argument, type Value } from './values';

interface Specialisation {
  readonly routine: number;
  readonly result: Result;
  readonly changesState: boolean;
}

/** Whether a call may change any of the variables that a value stands for. */
function mayChange(call: Term, value: Value, unit: Unit): boolean {
  const choice = choiceIn(value);
  if (choice) return [choice.then, choice.otherwise].some((branch) => mayChange(call, branch, unit));
  return value.kind === 'place' && mayBeChangedBy([call], value, unit);
}

/** A function of a model or of one process. It becomes a routine for each choice of the variables that it is given. */
export class DefinedFunction {
  readonly kind = 'callable';
  readonly noun = 'a function';
  private readonly specialisations = new Map<Unit, Map<string, Specialisation>>();
  private isBeingLowered = false;

  constructor(
    readonly node: FunctionNode,
    private readonly home: Frame,
  ) {}

  get isUsed(): boolean {
    return this.specialisations.size > 0;
  }

  /** Checks the body of a function that nothing calls. */
  check(): void {
    const frame = new Frame(this.home.unit.trial(), { kind: 'function', noun: '' }, this.home);
    this.call(
      this.node.parameters.map((parameter) => madeUpArgument(parameter, parameterType(parameter, frame), frame)),
      frame,
      this.node,
    );
  }

  call(inputs: readonly Argument[], frame: Frame, node: AstNode): Value {
    const { name, parameters } = this.node;
    const { unit } = frame;
    if (this.isBeingLowered)
      return unit.report('circular', node, `${quoted(name)} calls itself, and UPPAAL has no recursion.`) ?? INVALID;
    if (!checkArity(name, parameters, inputs, frame, node)) return INVALID;
    const inner = new Frame(unit, { kind: 'function', noun: '' }, this.home);
    const types = parameters.map((parameter) => parameterType(parameter, inner));
    const given = inputs.map((input, index) => ({
      ...input,
      value: (types[index].isReference ? writable : readable)(input.value),
    }));
    const chosen = given.findIndex(({ value }, index) => isWritten(types[index]) && isChoice(value));
    if (chosen >= 0) return this.callForEachCase(given, chosen, frame, node);
    const direct = parameters.map((parameter, index) => passingOf(parameter, types[index], given[index], frame));
    if (!direct.every((passing) => passing !== undefined)) return INVALID;
    const passings = copiedInTurn(direct, types, unit, node);

    const known = this.specialisations.get(unit) ?? new Map<string, Specialisation>();
    this.specialisations.set(unit, known);
    const key = keyOf(passings);
    const specialise = (): Specialisation => this.specialise(types, passings, unit);
    const { routine, result, changesState } =
      known.get(key) ?? (frame.context.kind === 'query' ? unit.onBehalfOf(node, specialise) : specialise());
    known.set(key, { routine, result, changesState });
    if (changesState && !mayChangeState(frame, node, `${quoted(name)} does`)) return INVALID;

    const term: Term = { kind: 'call', routine, inputs: passings.flatMap(inputsOf), site: unit.siteOf(node) };
    // A constant reference gets a copy of a choice, which will do unless the call changes the variable.
    const stale = given.findIndex(
      ({ value }, index) => types[index].isReference && isChoice(value) && mayChange(term, value, unit),
    );
    if (stale >= 0) return this.callForEachCase(given, stale, frame, node);
    if (!result) return { kind: 'effect', term };
    if (isIgnored(result)) return { ...result, isReadOnly: true, effects: unit.ignored.withEffects([term]) };
    if (partOf(result.type) === 'data' || isInvalid(result.type)) return numberValue(term, result.type);
    // A later call would overwrite the result, so this call keeps a copy of its own.
    const kept = allocateLocal(result.name, result.type, true, unit, node);
    return positioned(kept, inSequence([term, copying(kept, result, unit, node), ZERO]));
  }

  /** A routine knows the store of each reference, so a choice between two stores makes two calls. */
  private callForEachCase(inputs: readonly Argument[], chosen: number, frame: Frame, node: AstNode): Value {
    const { value, node: written } = inputs[chosen];
    const choice = choiceIn(value);
    if (!choice) return INVALID;
    // The test is then evaluated before the earlier arguments.
    const reordered = [choice.test, ...inputs.slice(0, chosen)].flatMap((input) => termsOfOperand(input.value));
    if (chosen > 0 && mayHaveEffects(reordered, frame.unit.library))
      return frame.unit.refuse(written, 'a choice of references after an argument with effects') ?? INVALID;
    frame.unit.countOperands(node, inputs.length);
    const [then, otherwise] = [choice.then, choice.otherwise].map((branch) => ({
      span: spanOf(written),
      value: this.call(inputs.with(chosen, { value: branch, node: written }), frame, node),
    }));
    return conditional(choice.test, then, otherwise, frame);
  }

  /** The body is lowered again for as long as more of its locals are found to depend on what is left out. */
  private specialise(types: readonly ParameterType[], passings: readonly Passing[], unit: Unit): Specialisation {
    const { routines, locals } = unit.library;
    const ignoredLocals: Marks = new Map();
    for (;;) {
      const [marked, firstLocal] = [ignoredLocals.size, locals.length];
      const frame = new Frame(unit, { kind: 'function', noun: '', ignoredLocals }, this.home);
      this.isBeingLowered = true;
      try {
        const { routine, result } = this.lower(types, passings, frame);
        if (ignoredLocals.size === marked)
          return { routine: routines.push(routine) - 1, result, changesState: frame.context.changesState ?? false };
      } finally {
        this.isBeingLowered = false;
        unit.ignored.releaseLocals(firstLocal);
      }
    }
  }

  private lower(
    types: readonly ParameterType[],
    passings: readonly Passing[],
    frame: Frame,
  ): { routine: Routine; result: Result } {
    const { node } = this;
    const { unit } = frame;
    const { cells, prologue } = bindParameters(node.parameters, types, passings, frame);
    const declared = declaredType(node.$container.type, frame, lowerExpression);
    const { type, isConstant } = declared;
    const cause = causeInType(type) ?? frame.context.ignoredLocals?.get(node);
    let result: Result;
    if (cause) result = ignoredVariable(`${node.name}()`, declared, cause, frame);
    else if (type.kind !== 'void') {
      const place = allocateLocal(`the result of ${node.name}`, type, isConstant, unit, node);
      result = unit.ignored.own(place, node, frame.context.ignoredLocals);
    }
    if (!isOnlyData(type)) unit.report('type', node.$container.type, 'A function cannot return a clock or a channel.');
    const body = [...prologue, ...lowerStatement(node.body, frame, result)];
    const cell = result?.kind === 'place' ? result.storage.offsets.data : undefined;
    return { routine: { name: node.name, parameters: cells, result: cell, body }, result };
  }
}
