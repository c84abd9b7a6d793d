import { constant, type Access, type Library, type Operator, type Statement, type Term } from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';
import { TRUTH, isWithin } from '../spans';
import type { Ranges } from './ranges';
import { cellsNamedBy } from './indexing';
import { evaluating, fixedPlace, forEachPart, onlyReads, touchesOf } from './touches';

/**
 * A statement whose only use of `target` is to change it in some `way`. Any changes of one cell in the same way leave
 * the same value in either order, and either both orders leave its range or neither does.
 */
export interface Accumulation {
  readonly target: Access;
  readonly way: string;
  /** What else it evaluates. */
  readonly operands: readonly Term[];
  /** The cell's value decides whether the operands are evaluated, so they must be harmless. */
  readonly isLazy?: boolean;
}

interface Operation {
  readonly left: Term;
  readonly operator: Operator;
  readonly right: Term;
}

/** The same for equal code at different places of the text. */
const textOf = (code: Term): string =>
  JSON.stringify(code, (key, value: unknown) => {
    if (key === 'access') return fixedPlace(value as Access) ?? value;
    return key === 'site' || key === 'name' ? undefined : typeof value === 'bigint' ? `${value}` : value;
  });
const reading = (access: Access): Term => ({ kind: 'cell', access });
const isSame = (a: Term, b: Term): boolean => a.kind === b.kind && textOf(a) === textOf(b);

/** A chain, split at its last operator. */
function lastOperation(term: Term): Operation | undefined {
  if (term.kind !== 'chain' || term.rest.length === 0) return undefined;
  const [operator, right] = term.rest[term.rest.length - 1];
  return { left: term.rest.length > 1 ? { ...term, rest: term.rest.slice(0, -1) } : term.first, operator, right };
}

/** `condition ? then : otherwise` as a minimum or a maximum, if it is one. */
function extreme(condition: Term, then: Term, otherwise: Term): Operation | undefined {
  const test = lastOperation(condition);
  if (!test || !['<', '<=', '>', '>='].includes(test.operator) || !onlyReads(condition)) return undefined;
  const givesLeft = isSame(test.left, then) && isSame(test.right, otherwise);
  if (!givesLeft && !(isSame(test.right, then) && isSame(test.left, otherwise))) return undefined;
  return { ...test, operator: test.operator.startsWith('>') === givesLeft ? '>?' : '<?' };
}

/** The value that these statements return at once. */
function returned(statements: readonly Statement[], result: number): Term | undefined {
  const first = statements.at(1)?.kind === 'return' ? statements[0] : undefined;
  if (first?.kind !== 'evaluate' || first.term.kind !== 'assign') return undefined;
  const { target, operator, value } = first.term;
  return !operator && target.store === 'locals' && fixedCell(target) === result ? value : undefined;
}

/** The minimum or maximum that the body of a function does nothing but return. */
function returnedExtreme(body: readonly Statement[], result: number): Operation | undefined {
  const [first, value] = [body.at(0), returned(body, result)];
  if (first?.kind !== 'if')
    return value?.kind === 'if' ? extreme(value.condition, value.then, value.otherwise) : undefined;
  const [then, otherwise] = [first.then, first.otherwise].map((branch) =>
    returned([...branch, ...body.slice(1)], result),
  );
  return then && otherwise && extreme(first.condition, then, otherwise);
}

/** Recognises counts, sums, minima and maxima, conjunctions and disjunctions, and the setting of flags. */
export class Accumulations {
  constructor(
    private readonly library: Library,
    private readonly ranges: Ranges,
  ) {}

  of(statement: Statement): Accumulation | undefined {
    if (statement.kind === 'if') return this.ofChoice(statement);
    if (statement.kind !== 'evaluate') return undefined;
    const { term } = statement;
    if (term.kind === 'setClock') return term.source ? undefined : this.setting(term.clock, term.value);
    if (term.kind !== 'assign') return undefined;
    const { target, operator, value } = term;
    if (operator) return this.applying(target, operator, value);
    return this.ofAssignment(target, value) ?? this.setting(target, value);
  }

  /** A local may hold something else in each statement, even if no other statement writes it. */
  private setting(target: Access, value: Term): Accumulation | undefined {
    let readsLocal = false;
    forEachPart(
      [evaluating(value)],
      (code) => (readsLocal ||= touchesOf(code).some(({ store }) => store === 'locals')),
    );
    return onlyReads(value) && !readsLocal ? { target, way: `= ${textOf(value)}`, operands: [value] } : undefined;
  }

  private applying(target: Access, operator: Operator, operand: Term): Accumulation | undefined {
    const [own, range] = [this.ranges.ofAccess(target), this.ranges.of(operand)];
    const by = (way: string, isLazy = false): Accumulation => ({ target, way, operands: [operand], isLazy });
    if (operator === '<?' || operator === '>?') return by(operator);
    // Steps in one direction leave the range exactly if their sum does. Steps in both may leave it and come back.
    if ((operator === '+' || operator === '-') && range && (range.low >= 0n || range.high <= 0n))
      return by(range.low >= 0n === (operator === '+') ? 'up' : 'down');
    if (!cellsNamedBy(target).every((cell) => isWithin(TRUTH, this.ranges.ofCells(target.store, [cell]))))
      return undefined;
    if (operator === '&&' || operator === '||') return by(operator, true);
    return ['&', '|', '^'].includes(operator) && isWithin(own, TRUTH) && isWithin(range, TRUTH)
      ? by(operator)
      : undefined;
  }

  /** As in `n = n + 1`, `n = a[i] + n` and `n = max(n, a[i])`. */
  private ofAssignment(target: Access, value: Term): Accumulation | undefined {
    if (fixedCell(target) === undefined && !onlyReads(value)) return undefined;
    const isOwn = (term: Term): boolean => isSame(term, reading(target));
    if (value.kind === 'chain' && isOwn(value.first) && value.rest.every(([sign]) => sign === '+' || sign === '-'))
      return this.applying(target, '+', { ...value, first: constant(0) });
    const operation =
      value.kind === 'call'
        ? this.extremeByCall(value, target)
        : value.kind === 'if'
          ? extreme(value.condition, value.then, value.otherwise)
          : lastOperation(value);
    if (!operation) return undefined;
    const { left, operator, right } = operation;
    if (isOwn(left)) return this.applying(target, operator, right);
    return isOwn(right) && operator !== '-' ? this.applying(target, operator, left) : undefined;
  }

  /** A call of a function that gives the greater or the lesser of its two arguments, and can take any value of `target`. */
  private extremeByCall({ routine, inputs }: Extract<Term, { kind: 'call' }>, target: Access): Operation | undefined {
    const { parameters, result, body } = this.library.routines[routine];
    if (result === undefined || parameters.length !== 2) return undefined;
    const found = returnedExtreme(body, result);
    const cells = [found?.left, found?.right].map((side) =>
      side?.kind === 'cell' && side.access.store === 'locals' ? fixedCell(side.access) : undefined,
    );
    const fits = (cell: number): boolean =>
      isWithin(this.ranges.ofAccess(target), this.ranges.ofCells('locals', [cell]));
    if (!found || !parameters.every((cell) => cells.includes(cell)) || ![...parameters, result].every(fits))
      return undefined;
    return { left: inputs[0], operator: found.operator, right: inputs[1] };
  }

  /** As in `if (active[i] && a[i] > most) most = a[i]`. */
  private ofChoice({ condition, then, otherwise }: Extract<Statement, { kind: 'if' }>): Accumulation | undefined {
    const term = then.length === 1 && otherwise.length === 0 && then[0].kind === 'evaluate' ? then[0].term : undefined;
    if (term?.kind !== 'assign' || term.operator) return undefined;
    const last = lastOperation(condition);
    const [before, test] = last?.operator === '&&' ? [[last.left], last.right] : [[], condition];
    const found = extreme(test, term.value, reading(term.target));
    return found && { target: term.target, way: found.operator, operands: [...before, term.value] };
  }
}
