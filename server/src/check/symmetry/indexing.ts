import type { Access, Term } from '../../model/program';
import { constantValue, fixedCell } from '../../semantics/network/operators';
import type { Interval } from '../../util/arithmetic';

/** A subscript that is not constant. Each next one of its `values` names the cell `stride` further on. */
export interface Key {
  readonly term: Term;
  readonly values: Interval;
  readonly stride: bigint;
}

/** How the cell of an access depends on its keys, in the order of evaluation. Their least values name the cell `first`. */
export interface Indexing {
  readonly keys: readonly Key[];
  readonly first: bigint;
}

/** The cell that one value for each key names. */
export interface Element {
  readonly values: readonly bigint[];
  readonly cell: number;
}

/** A term as a constant plus multiples of the positions of subscripts, if it is one. */
export function linear(term: Term): Indexing | undefined {
  const value = constantValue(term);
  if (value !== undefined) return { keys: [], first: value };
  if (term.kind === 'position') return { keys: [{ term: term.index, values: term.indices, stride: 1n }], first: 0n };
  if (term.kind !== 'chain') return undefined;
  let left = linear(term.first);
  for (const [operator, operand] of term.rest) {
    const right = linear(operand);
    if (!left || !right) return undefined;
    if (operator === '+') left = { keys: [...left.keys, ...right.keys], first: left.first + right.first };
    else if (operator !== '*' || right.keys.length > 0) return undefined;
    else {
      const keys = left.keys.map((key) => ({ ...key, stride: key.stride * right.first }));
      left = { keys, first: left.first * right.first };
    }
  }
  return left;
}

/** The indexing of an access. An index that is not linear in its subscripts is its own key. */
export function indexingOf({ offset, size, index }: Access): Indexing {
  const found = linear(index);
  if (found && found.first >= 0n && found.keys.every(({ stride }) => stride > 0n)) {
    const last = found.keys.reduce((sum, { values, stride }) => sum + (values.high - values.low) * stride, found.first);
    if (last < size) return { ...found, first: found.first + BigInt(offset) };
  }
  return { keys: [{ term: index, values: { low: 0n, high: BigInt(size - 1) }, stride: 1n }], first: BigInt(offset) };
}

/** The cell for each choice of values for the keys, in order. */
function cellsOf({ keys, first }: Indexing): number[] {
  let cells = [Number(first)];
  for (const { values, stride } of keys) {
    const [count, step, before] = [Number(values.high - values.low) + 1, Number(stride), cells];
    cells = [];
    for (const cell of before) for (let at = 0; at < count; at++) cells.push(cell + at * step);
  }
  return cells;
}

/** Each choice of values for the keys, in order. */
export function elementsOf(indexing: Indexing): Element[] {
  let choices: bigint[][] = [[]];
  for (const { low, high } of indexing.keys.map(({ values }) => values))
    choices = choices.flatMap((before) =>
      Array.from({ length: Number(high - low) + 1 }, (_, at) => [...before, low + BigInt(at)]),
    );
  return cellsOf(indexing).map((cell, at) => ({ values: choices[at], cell }));
}

/** `c ? a : b` is lowered to one access that spans both variables. This takes it apart again. */
export function choiceIn(access: Access): { condition: Term; then: Access; otherwise: Access } | undefined {
  const { index } = access;
  const choice = index.kind === 'chain' ? index.first : index;
  if (choice.kind !== 'if') return undefined;
  const by = (first: Term): Access => ({ ...access, index: index.kind === 'chain' ? { ...index, first } : first });
  return { condition: choice.condition, then: by(choice.then), otherwise: by(choice.otherwise) };
}

/** The cells that an access may name. Of a grid with one index fixed, that is one row or column. */
export function cellsNamedBy(access: Access): number[] {
  const [fixed, choice] = [fixedCell(access), choiceIn(access)];
  if (choice) return [...new Set([choice.then, choice.otherwise].flatMap(cellsNamedBy))];
  return fixed === undefined ? cellsOf(indexingOf(access)) : [fixed];
}
