import type { AstNode } from 'langium';
import { quoted } from '../../formats/problem';
import type { Statement, Term } from '../../model/program';
import type { FunctionNode, Parameter } from '../generated/ast';
import { mayChangeState } from './assignment';
import { storable, toNumber } from './coercions';
import { declaredType } from './declared-types';
import { lowerExpression } from './expressions';
import { checkArity, madeUpArgument, parameterType, referredPlace, type ParameterType } from './parameters';
import { allocateLocal, cellTerm, copying, positioned } from './places';
import { lowerStatement } from './statements';
import { ZERO, evaluating, fixedValue, inSequence } from './terms';
import { INT, PARTS, cellCounts, isInvalid, isOnlyData, partOf, perPart, type StorageKind, type Type } from './types';
import type { Unit } from './unit';
import { Frame, INVALID, numberValue, type Argument, type VariableRef, type Storage, type Value } from './values';

/** How one argument reaches a routine: as a number, or as the position of a place within its variable. */
type Passing = { readonly number: Term } | { readonly place: VariableRef; readonly parts: readonly StorageKind[] };

interface Specialisation {
  readonly routine: number;
  readonly result: VariableRef | undefined;
  readonly changesState: boolean;
}

const storageNumbers = new WeakMap<Storage, number>();
let storageCount = 0;

/** Calls share a routine if their references lie in the same variables. A fixed clock is part of the routine itself. */
function keyOf(passings: readonly Passing[]): string {
  const keys = passings.map((passing) => {
    if ('number' in passing) return '';
    const { storage, positions } = passing.place;
    if (!storageNumbers.has(storage)) storageNumbers.set(storage, storageCount++);
    return `${storageNumbers.get(storage)} ${passing.parts.join('+')} ${fixedValue(positions.clocks)}`;
  });
  return keys.join();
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
    const passings = parameters.map((parameter, index) => this.passing(parameter, types[index], inputs[index], frame));
    if (!passings.every((passing) => passing !== undefined)) return INVALID;

    const known = this.specialisations.get(unit) ?? new Map<string, Specialisation>();
    this.specialisations.set(unit, known);
    const key = keyOf(passings);
    const specialise = (): Specialisation => this.specialise(types, passings, inner);
    const { routine, result, changesState } =
      known.get(key) ?? (frame.context.kind === 'query' ? unit.onBehalfOf(node, specialise) : specialise());
    known.set(key, { routine, result, changesState });
    if (changesState && !mayChangeState(frame, node, `${quoted(name)} does`)) return INVALID;

    const terms = passings.flatMap((passing) =>
      'number' in passing ? passing.number : passing.parts.map((part) => passing.place.positions[part]),
    );
    const term: Term = { kind: 'call', routine, inputs: terms, site: unit.siteOf(node) };
    if (!result) return { kind: 'effect', term };
    if (partOf(result.type) === 'data' || isInvalid(result.type)) return numberValue(term, result.type);
    // A later call would overwrite the result, so this call keeps a copy of its own.
    const kept = allocateLocal(result.name, result.type, true, unit, node);
    return positioned(kept, inSequence([term, copying(kept, result, unit, node), ZERO]));
  }

  private passing(parameter: Parameter, declared: ParameterType, input: Argument, frame: Frame): Passing | undefined {
    const { type, isReference, isConstant } = declared;
    if (partOf(type) === 'data' && (!isReference || (isConstant && input.value.kind !== 'place'))) {
      const number = toNumber(input.value, frame, input.node);
      return number && { number: storable(number, type) };
    }
    const place = referredPlace(parameter, { type, isConstant: isConstant || !isReference }, input, frame);
    const isPassed = (part: StorageKind): boolean =>
      cellCounts(type)[part] > 0 && (part !== 'clocks' || place?.positions.clocks.kind !== 'constant');
    return place && { place, parts: PARTS.filter(isPassed) };
  }

  private specialise(types: readonly ParameterType[], passings: readonly Passing[], frame: Frame): Specialisation {
    const { node } = this;
    const { unit } = frame;
    const cells: number[] = [];
    const prologue: Statement[] = [];
    const receive = (parameter: Parameter, type: Type, isConstant: boolean): VariableRef => {
      const cell = allocateLocal(parameter.name, type, isConstant, unit, parameter);
      cells.push(cell.storage.offsets.data);
      return cell;
    };
    node.parameters.forEach((parameter, index) => {
      const [{ type, isConstant, isReference }, passing] = [types[index], passings[index]];
      if ('number' in passing) return void frame.bind(parameter, receive(parameter, type, isConstant));
      const positions = perPart((part) => {
        if (passing.parts.includes(part)) return cellTerm(receive(parameter, INT, true), unit);
        return part === 'clocks' ? passing.place.positions.clocks : ZERO;
      });
      const referred = { ...passing.place, name: parameter.name, positions };
      const place = isReference ? referred : allocateLocal(parameter.name, type, isConstant, unit, parameter);
      if (!isReference) prologue.push(evaluating(copying(place, referred, unit, parameter)));
      frame.bind(parameter, place);
    });
    const { type, isConstant } = declaredType(node.$container.type, frame, lowerExpression);
    const result =
      type.kind === 'void' ? undefined : allocateLocal(`the result of ${node.name}`, type, isConstant, unit, node);
    if (!isOnlyData(type)) unit.report('type', node.$container.type, 'A function cannot return a clock or a channel.');
    this.isBeingLowered = true;
    try {
      const body = [...prologue, ...lowerStatement(node.body, frame, result)];
      const { routines } = unit.library;
      routines.push({ name: node.name, parameters: cells, result: result?.storage.offsets.data, body });
      return { routine: routines.length - 1, result, changesState: frame.context.changesState ?? false };
    } finally {
      this.isBeingLowered = false;
    }
  }
}
