import type { Operand, Value } from './values';

/**
 * In UPPAAL, as in C++, an assignment stands for its variable, and so does a choice between variables. Most are only read
 * or evaluated, so what they stand for is worked out on demand, and kept beside the value.
 */

/** A choice between variables that do not lie in one store, and so cannot be one place. */
export interface Choice {
  readonly test: Operand;
  readonly then: Value;
  readonly otherwise: Value;
}

const assigned = new WeakMap<Value, () => Value>();
const choices = new WeakMap<Value, () => Choice>();

/** Notes that `value` stands for a variable. Evaluating the position of that variable makes the assignment. */
export const standingFor = (variable: () => Value, value: Value): Value =>
  value.kind === 'invalid' ? value : (assigned.set(value, variable), value);
export const choosing = (choice: () => Choice, value: Value): Value =>
  value.kind === 'invalid' ? value : (choices.set(value, choice), value);

export const isAssignment = (value: Value): boolean => assigned.has(value);
export const isChoice = (value: Value): boolean => choices.has(value);
export const choiceIn = (value: Value): Choice | undefined => choices.get(value)?.();

/** For a value that is to be written. */
export const writable = (value: Value): Value => assigned.get(value)?.() ?? value;
/** For a value that is to be read. The assignment of a number gives that number anyway. */
export const readable = (value: Value): Value => (value.kind === 'effect' ? writable(value) : value);

/** An element or a field of a value, which can be assigned if the value can. */
export function partOfValue(value: Value, select: (whole: Value) => Value): Value {
  const whole = readable(value);
  const choice = choiceIn(whole);
  if (!choice) return select(whole);
  const { test, then, otherwise } = choice;
  return choosing(
    () => ({ test, then: partOfValue(then, select), otherwise: partOfValue(otherwise, select) }),
    select(whole),
  );
}
