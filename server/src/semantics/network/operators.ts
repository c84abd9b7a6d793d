import type { Operator, Term } from '../../model/program';
import { bitLength, isSafe } from '../../util/arithmetic';
import { LIMITS, grouped } from '../../util/limits';
import type { Int } from '../semantics';

/** A fault that does not yet know which edge or location it belongs to. */
export class EvaluationFault extends Error {}

export function toInt(value: bigint): Int {
  if (isSafe(value)) return Number(value);
  if (bitLength(value) > 3.33 * LIMITS.digits) {
    throw new EvaluationFault(`a value grows past ${grouped(LIMITS.digits)} digits`);
  }
  return value;
}

/** A double is used only if the result is a safe integer, and then it is exact. */
function exactly(fast: (a: number, b: number) => number, slow: (a: bigint, b: bigint) => bigint) {
  return (a: Int, b: Int): Int => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = fast(a, b);
      if (Number.isSafeInteger(result)) return result + 0;
    }
    return toInt(slow(BigInt(a), BigInt(b)));
  };
}

function dividing(divide: (a: Int, b: Int) => Int) {
  return (a: Int, b: Int): Int => {
    if (b === 0) throw new EvaluationFault(`${a} is divided by zero`);
    return divide(a, b);
  };
}

export const OPERATORS: Readonly<Record<Operator, (a: Int, b: Int) => Int>> = {
  '+': exactly(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': exactly(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': exactly(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': dividing(
    exactly(
      (a, b) => (a - (a % b)) / b,
      (a, b) => a / b,
    ),
  ),
  '%': dividing(
    exactly(
      (a, b) => a % b,
      (a, b) => a % b,
    ),
  ),
  '&&': (a, b) => (a !== 0 && b !== 0 ? 1 : 0),
  '==': (a, b) => (a === b ? 1 : 0),
  '!=': (a, b) => (a === b ? 0 : 1),
  '<': (a, b) => (a < b ? 1 : 0),
  '<=': (a, b) => (a <= b ? 1 : 0),
  '>=': (a, b) => (a >= b ? 1 : 0),
  '>': (a, b) => (a > b ? 1 : 0),
};

/** The value of a term that reads no variable and cannot fault. */
export function constantValue(term: Term): bigint | undefined {
  if (term.kind === 'constant') return term.value;
  if (term.kind !== 'chain') return undefined;
  let value = constantValue(term.first);
  for (const [operator, operand] of term.rest) {
    const right = constantValue(operand);
    if (value === undefined || right === undefined) return undefined;
    try {
      value = BigInt(OPERATORS[operator](toInt(value), toInt(right)));
    } catch (error) {
      if (error instanceof EvaluationFault) return undefined;
      throw error;
    }
  }
  return value;
}
