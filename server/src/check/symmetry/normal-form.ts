import type { Access, Operator, Predicate, Statement, Term } from '../../model/program';
import { OPERATORS, constantValue, fixedCell, toInt } from '../../semantics/network/operators';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import type { Code } from './code';
import { Harm, faultUnless, isTotal } from './footprint';
import { cellsNamedBy, elementsOf, indexingOf, type Indexing } from './indexing';
import type { Layers, Step } from './layers';
import { isWithin } from '../spans';
import type { Renaming } from './renaming';
import { cellsFrom, placeOf } from './touches';

/** Thrown where code may tell the members of a scalarset apart, as by doing arithmetic on a member's name. */
export class Asymmetry extends Error {}

/** Code with the renaming applied. Equal numbers mean code that does the same. */
export interface Form {
  readonly number: number;
  /** A `Harm`. */
  readonly harm: number;
  readonly operator?: string;
  readonly operands?: readonly Form[];
}

/** These stop early, so an operand that may fault must keep its place. */
const LAZY: readonly string[] = ['&&', '||', 'all', 'any'];
const ASSOCIATIVE: readonly string[] = [...LAZY, '+', '*', '<?', '>?', '&', '|', '^'];
const COMMUTING: readonly string[] = [...ASSOCIATIVE, '==', '!='];
const ORDERING: readonly Operator[] = ['<', '<=', '>', '>='];

/**
 * Brings code into a normal form, with a renaming applied. Each value is either a number, which must be the same in the
 * renamed state, or the name of a member, which must be renamed with it. As for any scalarset [HBLNV03], a name can
 * only be stored in a holder, compared for equality, or used as an index. It may also take a test that all names pass or
 * all fail, such as `owner >= 0`. Every method throws `Asymmetry` at any other use.
 */
export class NormalForms {
  private readonly tables = new Map<string, number>();
  private readonly routineForm = memoized((routine: number): Form => {
    const { parameters, result, body } = this.code.library.routines[routine];
    const cells = [...parameters, result].map((cell) => (cell === undefined ? '' : this.cellText('locals', cell)));
    return this.form(`routine ${cells}`, [this.body(body)]);
  });

  constructor(
    private readonly code: Code,
    readonly renaming: Renaming,
    private readonly numberOf: (text: string) => number,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {}

  private form(operator: string, parts: readonly Form[] = [], ownHarm: number = Harm.None): Form {
    this.budget.tick(2 + parts.length);
    const operands = ASSOCIATIVE.includes(operator)
      ? parts.flatMap((part) => (part.operator === operator ? (part.operands ?? []) : part))
      : parts;
    const harm = operands.reduce((worst, part) => Math.max(worst, part.harm), 0);
    const numbers = operands.map(({ number }) => number);
    const isInAnyOrder = COMMUTING.includes(operator) && harm <= (LAZY.includes(operator) ? Harm.None : Harm.Fault);
    if (isInAnyOrder || operator === 'layer') numbers.sort((a, b) => a - b);
    return { number: this.numberOf(`${operator}(${numbers})`), harm: Math.max(harm, ownHarm), operator, operands };
  }

  /** The form of a guard, an invariant or a query's condition. */
  predicate(predicate: Predicate): Form {
    switch (predicate.kind) {
      case 'data':
        return this.form('data', [this.condition(predicate.term)]);
      case 'clock': {
        const { clock, minus, comparison, bound } = predicate;
        return this.form(`clock ${comparison}`, [...this.accesses(clock, minus), this.term(bound)]);
      }
      case 'not':
        return this.form('not', [this.predicate(predicate.part)]);
      case 'deadlock':
        return this.form('deadlock');
      default:
        return this.form(
          predicate.kind,
          predicate.parts.map((part) => this.predicate(part)),
        );
    }
  }

  /** The form of an update, or of the body of a function. */
  body(statements: readonly Statement[]): Form {
    return this.layers(this.code.layersOf(statements));
  }

  /** The form of an access. If its index is not constant, that includes the renamed cell for each value. */
  access(access: Access): Form {
    const { store } = access;
    const fixed = fixedCell(access);
    if (fixed !== undefined) return this.form(this.cellText(store, fixed));
    const indexing = indexingOf(access);
    const { keys } = indexing;
    const byName = keys.map(({ term }) => this.isName(term));
    const shape = `${[store, indexing.first, ...byName, ...keys.flatMap(({ values, stride }) => [values.low, values.high, stride])]}`;
    const table = this.tables.get(shape) ?? this.table(store, indexing, byName);
    this.tables.set(shape, table);
    const parts = keys.map(({ term }, at) => this.term(term, byName[at]));
    return this.form(`from ${table}`, parts, faultUnless(this.code.footprints.isInRange(access)));
  }

  /** The form of a term. `asName` says whether its place needs the name of a member, or a number. */
  term(term: Term, asName = false): Form {
    const value = constantValue(term);
    if (value !== undefined) return this.form(`${asName ? this.renaming.ofName(value) : value}`);
    if (asName !== this.isName(term)) throw new Asymmetry();
    switch (term.kind) {
      case 'cell':
        return this.access(term.access);
      case 'chain':
        return this.chain(term.first, term.rest);
      case 'if':
        return this.form('?', [
          this.condition(term.condition),
          this.term(term.then, asName),
          this.term(term.otherwise, asName),
        ]);
      case 'position': {
        const harm = faultUnless(isWithin(this.code.ranges.of(term.index), term.indices));
        return this.form(`position ${term.indices.low} ${term.indices.high}`, [this.term(term.index)], harm);
      }
      case 'assign':
        if (asName && term.operator) throw new Asymmetry();
        return this.form(
          `assign ${term.operator} ${!!term.givesOld}`,
          [this.access(term.target), this.term(term.value, asName)],
          Harm.Change,
        );
      case 'copy': {
        const sides = [term.target, term.source].flatMap(({ store, offset, size, index }) => [
          this.block(store, offset, size),
          this.term(index),
        ]);
        return this.form(`copy ${term.length}`, sides, Harm.Change);
      }
      case 'setClock':
        return this.form('set', [...this.accesses(term.clock, term.source), this.term(term.value)], Harm.Change);
      case 'call': {
        const { parameters } = this.code.library.routines[term.routine];
        const inputs = term.inputs.map((input, at) =>
          this.term(input, this.renaming.holdsName('locals', parameters[at])),
        );
        return this.form(`call ${this.routineForm(term.routine).number}`, inputs, this.code.footprints.harmOf(term));
      }
      case 'quantified':
        return this.form(
          `${term.quantifier} ${term.values.low} ${term.values.high}`,
          [this.block('locals', term.variable, 1), this.term(term.body)],
          Harm.Fault,
        );
      case 'at':
        return this.form(`at ${this.renaming.of('processes', term.process)} ${term.location}`);
      case 'constant':
        return this.form(`${term.value}`);
    }
  }

  /** A number for the renamed cell that each choice of keys names, once those that are names are renamed too. */
  private table(store: Access['store'], indexing: Indexing, byName: readonly boolean[]): number {
    const { renaming } = this;
    if (indexing.keys.some(({ values }, at) => byName[at] && !renaming.keepsRange(values))) throw new Asymmetry();
    const entries = elementsOf(indexing).map(({ values, cell }) => {
      const images = values.map((value, at) => (byName[at] ? renaming.ofName(value) : value));
      return `${images}: ${this.cellText(store, cell)}`;
    });
    this.budget.tick(2 * entries.length);
    return this.numberOf(`${entries.sort()}`);
  }

  private accesses(first: Access, second: Access | undefined): Form[] {
    return second ? [this.access(first), this.access(second)] : [this.access(first)];
  }

  /** The form of a term of which it matters only whether it is zero. */
  private condition(term: Term): Form {
    return this.term(term, this.isName(term) && this.renaming.keeps((name) => name === 0n));
  }

  /** The forms of the two sides of a comparison, if it is one that may be made of names. */
  private comparedNames(left: Term, operator: Operator, right: Term): Form[] | undefined {
    const sides = [left, right];
    if (!sides.some((side) => this.isName(side))) return undefined;
    if (operator === '==' || operator === '!=') return sides.map((side) => this.term(side, true));
    const values = sides.map(constantValue);
    if (!ORDERING.includes(operator) || values.every((value) => value === undefined)) return undefined;
    const passes = (name: bigint): boolean =>
      OPERATORS[operator](toInt(values[0] ?? name), toInt(values[1] ?? name)) === 1;
    return this.renaming.keeps(passes) ? sides.map((side, at) => this.term(side, values[at] === undefined)) : undefined;
  }

  private chain(first: Term, rest: readonly (readonly [Operator, Term])[]): Form {
    const operand = (term: Term, sign?: Operator): Form =>
      sign === '&&' || sign === '||' ? this.condition(term) : this.term(term);
    const names = rest.length > 0 ? this.comparedNames(first, ...rest[0]) : undefined;
    let left = names ? this.form(rest[0][0], names) : operand(first, rest.at(0)?.[0]);
    for (let at = names ? 1 : 0; at < rest.length;) {
      const [sign, right] = rest[at];
      const parts = [left];
      do parts.push(operand(rest[at][1], sign));
      while (++at < rest.length && rest[at][0] === sign && ASSOCIATIVE.includes(sign));
      left =
        sign === '&&' || sign === '||'
          ? this.junction(sign, parts)
          : this.form(sign, parts, faultUnless(isTotal(sign, this.code.ranges.of(right))));
    }
    return left;
  }

  /**
   * Folds the constants in a conjunction or disjunction. An unrolled quantifier leaves one wherever it compares two of
   * its values, and that is at a different place for each member.
   */
  private junction(sign: '&&' | '||', parts: readonly Form[]): Form {
    const [neutral, deciding] = (sign === '&&' ? ['1', '0'] : ['0', '1']).map((text) => this.form(text));
    if (parts.every(({ harm }) => harm === Harm.None) && parts.some(({ number }) => number === deciding.number))
      return deciding;
    const open = parts.filter(({ number }) => number !== neutral.number);
    return open.length === 0 ? neutral : this.form(sign, open);
  }

  private layers(layers: Layers): Form {
    const formOf = (layer: readonly Step[]): Form =>
      this.form(
        'layer',
        layer.map((step) => this.step(step)),
      );
    return this.form('block', layers.map(formOf));
  }

  private step(statement: Step): Form {
    switch (statement.kind) {
      case 'evaluate': {
        const { term } = statement;
        const checksName =
          term.kind === 'position' && this.isName(term.index) && this.renaming.keepsRange(term.indices);
        if (!checksName) return this.term(term, this.isName(term));
        return this.form(`within ${term.indices.low} ${term.indices.high}`, [this.term(term.index, true)]);
      }
      case 'local': {
        const { offset, size, value } = statement;
        const isName = size === 1 && this.renaming.holdsName('locals', offset);
        return this.form('local', [
          isName ? this.form(this.cellText('locals', offset)) : this.block('locals', offset, size),
          this.term(value, isName),
        ]);
      }
      case 'if':
        return this.form('if', [
          this.condition(statement.condition),
          this.layers(statement.then),
          this.layers(statement.otherwise),
        ]);
      case 'while':
        return this.form('while', [this.condition(statement.condition), this.layers(statement.body)]);
      case 'return':
        return this.form('return');
    }
  }

  /** The form of consecutive cells that are used as a whole. None may hold a name. */
  private block(store: Access['store'], offset: number, size: number): Form {
    const cells = cellsFrom(offset, size);
    this.budget.tick(size);
    if (cells.some((cell) => this.renaming.holdsName(store, cell))) throw new Asymmetry();
    return this.form(`${cells.map((cell) => this.cellText(store, cell))}`);
  }

  /**
   * A cell's image with the cell's own range, so that a renaming which changes the range changes the form. A function's
   * own local goes by its rank, since it makes no difference where it lies.
   */
  private cellText(store: Access['store'], cell: number): string {
    const { integers, library, locals } = this.code;
    if (store === 'constants') return `constant ${library.constants[cell]}`;
    const range = store === 'integers' ? integers[cell] : store === 'locals' ? library.locals[cell] : undefined;
    const holdsName = this.renaming.holdsName(store, cell);
    if (holdsName && range && !this.renaming.keepsRange(range)) throw new Asymmetry();
    const rank = store === 'locals' ? locals.rankOf(placeOf(store, cell)) : undefined;
    const image = rank === undefined ? placeOf(store, this.renaming.of(store, cell)) : `own ${rank}`;
    return `${image} ${range?.low} ${range?.high} ${holdsName}`;
  }

  private isName(term: Term): boolean {
    if (term.kind === 'if') return this.isName(term.then) || this.isName(term.otherwise);
    if (term.kind === 'call')
      return this.renaming.holdsName('locals', this.code.library.routines[term.routine].result ?? -1);
    const access = term.kind === 'cell' ? term.access : term.kind === 'assign' ? term.target : undefined;
    if (!access) return false;
    const kinds = new Set(cellsNamedBy(access).map((cell) => this.renaming.holdsName(access.store, cell)));
    if (kinds.size > 1) throw new Asymmetry();
    return kinds.has(true);
  }
}
