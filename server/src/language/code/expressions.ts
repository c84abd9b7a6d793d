import { AstUtils } from 'langium';
import { constant } from '../../model/program';
import { floorDiv, isSafe, type Interval } from '../../util/arithmetic';
import { LIMITS } from '../../util/limits';
import { isUnary, type Binder, type Expr, type Suffix, type Unary } from '../generated/ast';
import { spanOf } from '../reporter';
import { assignment, stepped } from './assignment';
import { mismatch, toNumber } from './coercions';
import { conditional } from './conditional';
import { declaredType, finiteValues } from './declared-types';
import { doubleValue, ignoredResult, isIgnored } from './ignored';
import { rateOf } from './ignored-operators';
import { valueOfName } from './names';
import { CONNECTIVES, binary, negation } from './operators';
import { allocateLocal } from './places';
import { ambiguitiesIn, mayBeAmbiguous } from './precedence';
import { partOfValue } from './references';
import { signOf } from './scanner';
import { elementOf, memberOf } from './selection';
import { ONE, ZERO } from './terms';
import { lengthOf, type Type } from './types';
import { INVALID, numberValue, truthValue, type CodeContext, type Frame, type Operand, type Value } from './values';

/** From the loosest to the tightest. The first, of assignments and `?`, groups to the right; the others to the left. */
const LEVELS: readonly (readonly string[])[] = [
  [],
  ['||', 'xor', 'imply'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>=', '>'],
  ['<?', '>?'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const LEVEL_OF = new Map(LEVELS.flatMap((signs, level) => signs.map((sign) => [sign, level])));
const TCA_SIGNS: Readonly<Partial<Record<string, string>>> = { '^': '**', '=': '==' };
const LONGEST_RIGHT_CHAIN = 5 * LIMITS.nesting;
/** A quantifier over more values than this stays a loop, unless it tests clocks or names processes. */
const MOST_UNROLLED = 16;

/** Lowers one flat expression, by splitting it at its loosest operators. */
class ExpressionLowerer {
  private readonly signs: string[];

  constructor(
    private readonly expression: Expr,
    private readonly frame: Frame,
  ) {
    this.signs = expression.operators.map(
      ({ symbol }) => (frame.context.isTca && TCA_SIGNS[signOf(symbol)]) || signOf(symbol),
    );
  }

  /** The operands from `first` to `last`, and the operators between them. */
  stretch(first: number, last: number, depth = 0): Operand {
    const { operands, operators } = this.expression;
    const { signs, frame } = this;
    const span = { start: spanOf(operands[first]).start, end: spanOf(operands[last]).end };
    if (first === last) return { span, value: lowerUnary(operands[first], frame) };
    const levels = signs.slice(first, last).map((sign) => LEVEL_OF.get(sign) ?? 0);
    const level = levels.reduce((a, b) => Math.min(a, b));
    const cuts = [...levels.keys()].filter((index) => levels[index] === level).map((index) => first + index);
    if (level === 0 || (signs[cuts[0]] === '**' && frame.context.isTca)) {
      frame.unit.checkLimit(depth, LONGEST_RIGHT_CHAIN, 'assignments, choices or powers in a row', operators[cuts[0]]);
      return { span, value: this.groupedRight(first, cuts[0], last, depth + 1) };
    }
    const isConnective = CONNECTIVES.includes(signs[cuts[0]]);
    const part = (from: number, to: number): Operand =>
      isConnective ? noted(this.stretch(from, to), frame) : this.stretch(from, to);
    return cuts.reduce(
      (left, cut, index) => {
        const right = part(cut + 1, cuts[index + 1] ?? last);
        return {
          span: { start: span.start, end: right.span.end },
          value: binary(left, signs[cut], right, frame, operators[cut]),
        };
      },
      part(first, cuts[0]),
    );
  }

  private groupedRight(first: number, cut: number, last: number, depth: number): Value {
    const { operands, operators } = this.expression;
    const { signs, frame } = this;
    const { middle } = operators[cut];
    if (signs[cut] === '**') {
      // In `.tca`, a sign before a power belongs to the whole power.
      const base = { span: spanOf(operands[first]), value: lowerPrimary(operands[first], frame) };
      const power = binary(base, '**', this.stretch(cut + 1, last, depth), frame, operators[cut]);
      return prefixed(operands[first], power, frame);
    }
    const left = this.stretch(first, cut);
    const then = middle && operandOf(middle, frame);
    const right = this.stretch(cut + 1, last, depth);
    return then ? conditional(left, then, right, frame) : assignment(left, signs[cut], right, frame);
  }
}

export function operandOf(expression: Expr, frame: Frame): Operand {
  if (!frame.context.isTca && mayBeAmbiguous(expression))
    for (const { span, message, fixes } of ambiguitiesIn(expression)) frame.unit.warn(span, message, fixes);
  return new ExpressionLowerer(expression, frame).stretch(0, expression.operands.length - 1);
}

export const lowerExpression = (expression: Expr, frame: Frame): Value => operandOf(expression, frame).value;

/** Tells a query of one of its conditions. */
export function noted(operand: Operand, frame: Frame): Operand {
  frame.context.noteAtom?.(operand.span, operand.value);
  return operand;
}

function prefixed(node: Unary, inner: Value, frame: Frame): Value {
  const span = spanOf(node);
  return node.prefixes.map(signOf).reduceRight((value, sign): Value => {
    const operand = { value, span };
    if (sign === '!') return negation(operand, frame);
    if (sign === '+' || sign === '-') return binary({ value: numberValue(ZERO), span }, sign, operand, frame, node);
    return stepped(operand, sign, span, false, frame);
  }, inner);
}

export function lowerUnary(node: Unary, frame: Frame): Value {
  if (node.prefixes.includes('spawn')) return frame.unit.refuse(node, 'a dynamic process') ?? INVALID;
  frame.unit.checkLimit(
    node.prefixes.length + node.suffixes.length,
    LIMITS.nesting,
    'signs and indices on one operand',
    node,
  );
  return prefixed(node, lowerPrimary(node, frame), frame);
}

/** An operand with its indices, members and arguments, but without the signs before it. */
function lowerPrimary(node: Unary, frame: Frame): Value {
  frame.unit.countOperands(node);
  if (node.body) return quantified(node, node.body, frame);
  return node.suffixes.reduce((value, suffix) => suffixed(value, suffix, frame), atomOf(node, frame));
}

function atomOf(node: Unary, frame: Frame): Value {
  const { inner, target, word, foreign, number = '0' } = node;
  if (inner) return lowerExpression(inner, frame);
  if (target) return valueOfName(target, node, frame);
  if (word === 'deadlock') return { kind: 'predicate', predicate: { kind: 'deadlock' } };
  if (word) return truthValue(word.trimEnd() === 'true' ? ONE : ZERO);
  if (foreign?.startsWith('"'))
    return ignoredResult({ kind: 'ignored', construct: 'a string' }, [], { construct: 'a string' }, frame);
  if (foreign !== undefined) return doubleValue({ value: Number(foreign) }, [], frame);
  frame.unit.checkLimit(number.length, LIMITS.digits, 'digits in one number', node);
  return numberValue(constant(BigInt(number.replaceAll('_', ''))));
}

function suffixed(value: Value, suffix: Suffix, frame: Frame): Value {
  const { index, member, inputs, sign } = suffix;
  const before = { start: spanOf(suffix.$container).start, end: spanOf(suffix).start };
  const whole = { start: before.start, end: spanOf(suffix).end };
  if (sign === "'") return rateOf({ value, span: before }, frame);
  if (sign) return stepped({ value, span: before }, sign, spanOf(suffix), true, frame);
  if (member) return partOfValue(value, (owner) => memberOf(owner, member, suffix, frame, before));
  if (index) {
    const position = operandOf(index, frame);
    return partOfValue(value, (array) => elementOf({ value: array, span: before }, position, frame, whole));
  }
  const given = inputs.map((input) => ({ value: lowerExpression(input, frame), node: input }));
  return value.kind === 'callable'
    ? value.call(given, frame, suffix.$container)
    : (mismatch(value, 'a function', frame, before) ?? INVALID);
}

/** The values that a `select`, a `for` or a quantifier walks through, and their type. */
export function binderRange({ type: spec }: Binder, frame: Frame): { type: Type; values: Interval } | undefined {
  const { type } = declaredType(spec, frame, lowerExpression);
  const values = finiteValues(type, frame, spec);
  if (values && !(isSafe(values.low) && isSafe(values.high + 1n)))
    frame.unit.checkLimit(Infinity, Number.MAX_SAFE_INTEGER, 'as a value to walk through', spec);
  return values && { type, values };
}

function quantified(node: Unary, body: Expr, frame: Frame): Value {
  const [{ unit }, [binder]] = [frame, node.binders];
  const quantifier = node.quantifier as NonNullable<Unary['quantifier']>;
  const range = binderRange(binder, frame);
  if (!range) return INVALID;
  const { type, values } = range;
  const namesProcess =
    frame.context.kind === 'query' &&
    AstUtils.streamAst(body).some((node) => isUnary(node) && node.suffixes.some(({ member }) => member));
  if (lengthOf(values) > MOST_UNROLLED && !namesProcess) {
    const variable = allocateLocal(binder.name, type, true, unit, node);
    const inner = frame.nested({ ...frame.context, noteAtom: undefined }).bind(binder, variable);
    const value = lowerExpression(body, inner);
    frame.context.changesState ||= inner.context.changesState;
    if (isIgnored(value)) {
      unit.ignored.markWrites(value.effects, value.cause);
      return { ...ignoredResult(value.shape, [value], value.cause, frame), effects: [] };
    }
    if (value.kind !== 'predicate') {
      const term = toNumber(value, frame, body)?.term;
      if (!term) return INVALID;
      return (quantifier === 'sum' ? numberValue : truthValue)({
        kind: 'quantified',
        quantifier,
        variable: variable.storage.offsets.data,
        values,
        body: term,
      });
    }
  }
  const sign = { forall: '&&', exists: '||', sum: '+' }[quantifier];
  unit.countOperands(node, lengthOf(values));
  // Halving keeps the result shallow, and the order of evaluation as it is.
  const over = (low: bigint, high: bigint): Operand => {
    if (low < high) {
      const middle = floorDiv(low + high, 2n);
      return { span: spanOf(body), value: binary(over(low, middle), sign, over(middle + 1n, high), frame, node) };
    }
    const { noteAtom } = frame.context;
    const noteBound: CodeContext['noteAtom'] = (span, value, bound = []) =>
      noteAtom?.(span, value, [`${binder.name} = ${low}`, ...bound]);
    const context = noteAtom ? { ...frame.context, noteAtom: noteBound } : frame.context;
    const inner = frame.nested(context).bind(binder, numberValue(constant(low), type));
    const operand = operandOf(body, inner);
    return quantifier === 'sum' ? operand : noted(operand, inner);
  };
  const neutral = { span: spanOf(node), value: numberValue(quantifier === 'forall' ? ONE : ZERO) };
  return binary(neutral, sign, over(values.low, values.high), frame, node);
}
