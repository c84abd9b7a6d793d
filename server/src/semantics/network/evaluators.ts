import type { Operator } from '../../model/program';
import type { Control, Int } from '../semantics';
import { EvaluationFault, OPERATORS } from './operators';

export type Evaluator = (control: Control) => Int;

/** Compares one place of a control with a constant. Undefined if the operator is no comparison. */
export function cellTestOf(place: number, operator: Operator, value: Int): Evaluator | undefined {
  const tests: Partial<Record<Operator, Evaluator>> = {
    '==': (control) => (control[place] === value ? 1 : 0),
    '!=': (control) => (control[place] === value ? 0 : 1),
    '<': (control) => (control[place] < value ? 1 : 0),
    '<=': (control) => (control[place] <= value ? 1 : 0),
    '>': (control) => (control[place] > value ? 1 : 0),
    '>=': (control) => (control[place] >= value ? 1 : 0),
  };
  return tests[operator];
}

/** A sum of doubles is exact if it is this small. */
const isSmall = (result: number): boolean => result < 2 ** 52 && result > -(2 ** 52);

/** The commonest operators get closures of their own, which the engine can specialise. */
export function binaryEvaluator(
  left: Evaluator,
  operator: Operator,
  right: Evaluator,
  apply: (a: Int, b: Int) => Int,
): Evaluator {
  switch (operator) {
    case '&&':
      return (control) => (left(control) !== 0 && right(control) !== 0 ? 1 : 0);
    case '||':
      return (control) => (left(control) !== 0 || right(control) !== 0 ? 1 : 0);
    case '==':
      return (control) => (left(control) === right(control) ? 1 : 0);
    case '!=':
      return (control) => (left(control) === right(control) ? 0 : 1);
    case '<':
      return (control) => (left(control) < right(control) ? 1 : 0);
    case '<=':
      return (control) => (left(control) <= right(control) ? 1 : 0);
    case '>':
      return (control) => (left(control) > right(control) ? 1 : 0);
    case '>=':
      return (control) => (left(control) >= right(control) ? 1 : 0);
    case '+':
      return (control) => {
        const a = left(control);
        const b = right(control);
        return typeof a === 'number' && typeof b === 'number' && isSmall(a + b) ? a + b : apply(a, b);
      };
    case '-':
      return (control) => {
        const a = left(control);
        const b = right(control);
        return typeof a === 'number' && typeof b === 'number' && isSmall(a - b) ? a - b : apply(a, b);
      };
    default:
      return (control) => apply(left(control), right(control));
  }
}

/** An operator whose faults know their place. */
export function applying(operator: Operator, site: number | undefined): (a: Int, b: Int) => Int {
  const apply = OPERATORS[operator];
  if (site === undefined) return apply;
  return (a, b) => {
    try {
      return apply(a, b);
    } catch (error) {
      if (error instanceof EvaluationFault) error.site = site;
      throw error;
    }
  };
}
