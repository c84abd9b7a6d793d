import type { Network } from '../../model/network';
import type { Access, Library, Operator, Store, Term } from '../../model/program';
import { hull, max, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { TRUTH, appliedToSpans, spanOf } from '../spans';
import { cellsNamedBy } from './indexing';
import { cellsFrom, forEachPart, touchesOf } from './touches';

/** Undefined where nothing is known. */
export type Range = Interval | undefined;

type Write = Extract<Term, { kind: 'assign' | 'copy' }>;

const TESTS: readonly Operator[] = ['==', '!=', '<', '<=', '>', '>=', '&&', '||'];

const only = (value: bigint): Interval => ({ low: value, high: value });
const joined = (a: Range, b: Range): Range => a && b && hull(a, b);

const rangeAfter = (a: Range, operator: Operator, b: Range): Range =>
  TESTS.includes(operator) ? TRUTH : a && b && appliedToSpans(spanOf(a), operator, spanOf(b));

/** Bounds on the values of terms, wherever each integer lies within its own bounds. */
export class Ranges {
  readonly ofAccess = memoized((access: Access): Range => this.ofCells(access.store, cellsNamedBy(access)));

  constructor(
    readonly integers: readonly Interval[],
    private readonly library: Library,
  ) {}

  ofCells(store: Store, cells: readonly number[]): Range {
    const { locals, constants } = this.library;
    const ofCell = (cell: number): Range =>
      store === 'constants' ? only(constants[cell]) : (store === 'integers' ? this.integers : locals).at(cell);
    return cells.length > 0 ? cells.map(ofCell).reduce(joined) : undefined;
  }

  of(term: Term): Range {
    switch (term.kind) {
      case 'constant':
        return only(term.value);
      case 'cell':
        return this.ofAccess(term.access);
      case 'chain':
        return term.rest.reduce(
          (left, [operator, operand]) => rangeAfter(left, operator, this.of(operand)),
          this.of(term.first),
        );
      case 'if':
        return joined(this.of(term.then), this.of(term.otherwise));
      case 'position':
        return { low: 0n, high: term.indices.high - term.indices.low };
      case 'assign':
        return this.ofAccess(term.target);
      case 'call': {
        const { result } = this.library.routines[term.routine];
        return result === undefined ? only(0n) : this.ofCells('locals', [result]);
      }
      case 'quantified':
        return term.quantifier === 'sum' ? undefined : TRUTH;
      case 'at':
        return TRUTH;
      default:
        return undefined;
    }
  }

  /** Bounds on what an assignment or a copy tries to store. */
  storedBy(term: Write): Range {
    if (term.kind === 'copy') return this.ofCells(term.source.store, cellsFrom(term.source.offset, term.source.size));
    const { target, operator, value } = term;
    return operator ? rangeAfter(this.ofAccess(target), operator, this.of(value)) : this.of(value);
  }
}

/**
 * Bounds on each integer that hold at the start, and that no statement can break. They are the declared ones, except
 * that an integer which nothing writes keeps its first value, and one that is given no negative value has none.
 */
export function invariantBounds(network: Network, budget: Pick<Budget, 'tick'>): Interval[] {
  const { integers, library, edges } = network;
  const writes: { term: Write; cells: readonly number[] }[] = [];
  const code = [...edges.flatMap(({ statements }) => statements), ...library.routines.flatMap(({ body }) => body)];
  forEachPart(code, (term) => {
    if (term.kind !== 'assign' && term.kind !== 'copy') return;
    for (const { store, cells, writes: isWrite } of touchesOf(term))
      if (isWrite && store === 'integers') writes.push({ term, cells });
  });
  const written = new Set(writes.flatMap(({ cells }) => cells));
  const bounds = integers.map(({ low, high, initial }, cell) =>
    written.has(cell) ? { low: initial < 0n ? low : max(low, 0n), high } : only(initial),
  );
  for (let isStable = false; !isStable;) {
    isStable = true;
    const ranges = new Ranges([...bounds], library);
    for (const { term, cells } of writes) {
      budget.tick(cells.length);
      const stored = ranges.storedBy(term);
      if (stored && stored.low >= 0n) continue;
      for (const cell of cells) {
        isStable &&= bounds[cell].low === integers[cell].low;
        bounds[cell] = integers[cell];
      }
    }
  }
  return bounds;
}
