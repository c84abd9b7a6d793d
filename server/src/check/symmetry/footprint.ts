import {
  operandsOf,
  type Access,
  type Cell,
  type Library,
  type Operator,
  type Statement,
  type Term,
} from '../../model/program';
import { constantValue } from '../../semantics/network/operators';
import { contains } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { Accumulations } from './accumulation';
import { cellsNamedBy, indexingOf } from './indexing';
import type { Locals } from './locals';
import { isWithin } from '../spans';
import type { Range, Ranges } from './ranges';
import { cellsFrom, fixedPlace, placesOf, touchesOf } from './touches';

/** The ways to use a place, beside those of an `Accumulation`. */
export const [READ, WRITE] = ['read', 'write'];

/** Whether two uses of one place may be made in either order. */
export const commute = (way: string, other: string): boolean => way === other && way !== WRITE;

/** The worst that evaluating some code may do. */
export const Harm = { None: 0, Fault: 1, Change: 2 } as const;
export const faultUnless = (isSafe: boolean): number => (isSafe ? Harm.None : Harm.Fault);

/** What some code may do. */
class Footprint {
  /** The way in which it uses each place. A mix of ways is `WRITE`. */
  readonly uses = new Map<string, string>();
  /** The places whose earlier values it may read, and those that it has set whenever it runs to its end. */
  readonly exposed = new Set<string>();
  readonly defined = new Set<string>();
  /** For each `return` that it may meet, the constant that it gives, or '' if that was stored like any other value. */
  readonly exits = new Set<string>();
  alwaysReturns = false;
  /** It cannot fault, and it ends. */
  isSafe = true;

  get harm(): number {
    return [...this.uses.values()].every((way) => way === READ) ? faultUnless(this.isSafe) : Harm.Change;
  }

  use(places: Iterable<string>, way: string, reads = way !== WRITE): void {
    for (const place of places) {
      this.uses.set(place, (this.uses.get(place) ?? way) === way ? way : WRITE);
      if (reads && !this.defined.has(place)) this.exposed.add(place);
    }
  }

  /** Adds code that may run next, without its use of the places that are hidden. */
  add(next: Footprint, isHidden?: (place: string) => boolean): this {
    for (const [place, way] of next.uses) if (!isHidden?.(place)) this.use([place], way, next.exposed.has(place));
    for (const exit of next.exits) this.exits.add(exit);
    this.isSafe &&= next.isSafe;
    return this;
  }
}

/** Whether an operator gives a value for any left operand, and any right one in this range. */
export const isTotal = (operator: Operator, right: Range): boolean =>
  operator === '/' || operator === '%' ? !!right && !contains(right, 0n) : !['**', '<<', '>>'].includes(operator);

/** The footprints of the code of one library. */
export class Footprints {
  readonly of = memoized((statement: Statement): Footprint => this.ofStatement(statement));
  readonly harmOf = memoized((term: Term): number => this.ofTerms([term]).harm);
  private readonly ofRoutine = memoized((routine: number): Footprint => {
    const { result, body } = this.library.routines[routine];
    const whole = this.ofBlock(body);
    const seen = new Footprint().add(whole, (place) => this.locals.rankOf(place) !== undefined);
    seen.exits.clear();
    seen.isSafe &&= result === undefined || whole.alwaysReturns;
    return seen;
  });
  private readonly accumulations: Accumulations;

  /** `integers` have their declared ranges, which decide whether a store faults. */
  constructor(
    private readonly integers: readonly Cell[],
    private readonly library: Library,
    private readonly ranges: Ranges,
    private readonly locals: Locals,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {
    this.accumulations = new Accumulations(library, ranges);
  }

  ofBlock(statements: readonly Statement[]): Footprint {
    const all = new Footprint();
    for (let at = 0; at < statements.length; at++) {
      const given = statements.at(at + 1)?.kind === 'return' ? this.constantResult(statements[at]) : undefined;
      if (given !== undefined) {
        all.exits.add(given);
        all.alwaysReturns = true;
        break;
      }
      const next = this.of(statements[at]);
      this.budget.tick(next.uses.size);
      all.add(next);
      for (const place of next.defined) all.defined.add(place);
      all.alwaysReturns ||= next.alwaysReturns;
    }
    return all;
  }

  ofTerms(terms: readonly Term[]): Footprint {
    const all = new Footprint();
    for (const term of terms) this.addTerm(term, all);
    return all;
  }

  /** Whether the access cannot fail for an index that is out of range. Its subscripts themselves may still fault. */
  isInRange(access: Access): boolean {
    return indexingOf(access).keys.every(({ term, values }) => isWithin(this.ranges.of(term), values));
  }

  private canHold(store: Access['store'], cells: readonly number[], range: Range): boolean {
    return cells.every((cell) => isWithin(range, (store === 'locals' ? this.library.locals : this.integers).at(cell)));
  }

  /** The constant, if the statement stores one as the value of its function. */
  private constantResult(statement: Statement): string | undefined {
    if (statement.kind !== 'evaluate' || statement.term.kind !== 'assign' || statement.term.operator) return undefined;
    const isResult = this.locals.isResult(fixedPlace(statement.term.target) ?? '') && this.of(statement).isSafe;
    return isResult ? constantValue(statement.term.value)?.toString() : undefined;
  }

  private addTerm(term: Term, all: Footprint): void {
    for (const operand of operandsOf(term)) this.addTerm(operand, all);
    for (const touch of touchesOf(term)) {
      this.budget.tick(touch.cells.length);
      all.use(placesOf(touch), touch.writes ? WRITE : READ);
    }
    if (term.kind === 'call') {
      const { parameters } = this.library.routines[term.routine];
      const shared = placesOf({ store: 'locals', cells: parameters }).filter(
        (at) => this.locals.rankOf(at) === undefined,
      );
      all.use(shared, WRITE);
      this.budget.tick(this.ofRoutine(term.routine).uses.size >> 2);
      all.add(this.ofRoutine(term.routine));
    }
    all.isSafe &&= this.isSafeItself(term);
  }

  private isSafeItself(term: Term): boolean {
    const { ranges } = this;
    switch (term.kind) {
      case 'cell':
        return this.isInRange(term.access);
      case 'chain':
        return term.rest.every(([operator, operand]) => isTotal(operator, ranges.of(operand)));
      case 'position':
        return isWithin(ranges.of(term.index), term.indices);
      case 'assign':
        return (
          this.isInRange(term.target) &&
          isTotal(term.operator ?? ',', ranges.of(term.value)) &&
          this.canHold(term.target.store, cellsNamedBy(term.target), ranges.storedBy(term))
        );
      case 'call': {
        const { parameters } = this.library.routines[term.routine];
        return term.inputs.every((input, at) => this.canHold('locals', [parameters[at]], ranges.of(input)));
      }
      default:
        return term.kind !== 'copy' && term.kind !== 'setClock';
    }
  }

  private ofStatement(statement: Statement): Footprint {
    const plain = this.ofPlain(statement);
    const accumulation = this.accumulations.of(statement);
    if (!accumulation) return plain;
    const { target, way, operands, isLazy } = accumulation;
    const all = this.ofTerms([target.index, ...operands]);
    const places = placesOf({ store: target.store, cells: cellsNamedBy(target) });
    // In `n = n + f()`, a change that `f` makes to `n` is overwritten, and yet it may leave the range.
    if ((isLazy && all.harm !== Harm.None) || places.some((place) => all.uses.has(place))) return plain;
    for (const place of places) all.use([place], way, plain.exposed.has(place));
    for (const place of plain.defined) all.defined.add(place);
    all.isSafe = plain.isSafe;
    return all;
  }

  private ofPlain(statement: Statement): Footprint {
    switch (statement.kind) {
      case 'evaluate': {
        const { term } = statement;
        const all = this.ofTerms([term]);
        const place = term.kind === 'assign' ? fixedPlace(term.target) : undefined;
        if (place !== undefined) all.defined.add(place);
        return all;
      }
      case 'local': {
        const all = this.ofTerms([statement.value]);
        const places = placesOf({ store: 'locals', cells: cellsFrom(statement.offset, statement.size) });
        all.use(places, WRITE);
        for (const place of places) all.defined.add(place);
        return all;
      }
      case 'if': {
        const [then, otherwise] = [this.ofBlock(statement.then), this.ofBlock(statement.otherwise)];
        const all = this.ofTerms([statement.condition]).add(then).add(otherwise);
        for (const place of then.defined) if (otherwise.defined.has(place)) all.defined.add(place);
        all.alwaysReturns = then.alwaysReturns && otherwise.alwaysReturns;
        return all;
      }
      case 'while':
        return Object.assign(this.ofTerms([statement.condition]).add(this.ofBlock(statement.body)), { isSafe: false });
      case 'return':
        return Object.assign(new Footprint(), { exits: new Set(['']), alwaysReturns: true });
    }
  }
}
