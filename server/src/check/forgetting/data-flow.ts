import {
  forEachTerm,
  operandsOf,
  termsOf,
  termsOfPredicate,
  type Access,
  type BoundedInteger,
  type Library,
  type Predicate,
  type Statement,
  type Term,
} from '../../model/program';
import { possibleCells } from '../../semantics/network/operators';
import { max, min } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { lazily, memoized } from '../../util/data';
import { TRUTH, appliedToSpans, hullOf, isWithin, spanOf, type Span } from '../spans';

type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** What some code does with the integers of the state. */
export class Usage {
  /** Those that it may read, and those among them that it may read before it has written them. */
  readonly read = new Set<number>();
  readonly exposed = new Set<number>();
  /** Those that it may write, and those that it has surely written by its end. */
  readonly changed = new Set<number>();
  written = new Set<number>();
}

/** The code that is being walked. */
interface Walk {
  readonly usage: Usage;
  /** The values of the parameters that nothing assigns. */
  readonly inputs: ReadonlyMap<number, Span>;
  /** What has surely been written at each `return` so far. */
  readonly atReturns: Set<number>[];
}

/** Hears of an assignment that was left out, because all that it may write is ignored. */
export type SkipListener = (targets: readonly number[], sources: ReadonlySet<number>) => void;

/** Nested calls could double them at each level. Past this many, nothing is assumed of a routine's inputs. */
const MOST_VERSIONS = 64;

const common = (sets: readonly Set<number>[]): Set<number> =>
  new Set([...sets[0]].filter((cell) => sets.every((set) => set.has(cell))));

/**
 * Finds the `Usage` of the code of one library. An assignment to ignored integers reads nothing, if it has no other effect
 * and cannot fault. That of a `meta` variable may leave its range, since UPPAAL does not explore its values either.
 */
export class DataFlow {
  /** For each routine, its usage by what is known of its inputs. */
  private readonly versionsOf = memoized<number, Map<string, Usage>>(() => new Map());
  private readonly assignedLocals = lazily(() => {
    const cells = new Set<number>();
    for (const top of this.library.routines.flatMap(({ body }) => termsOf(body)))
      forEachTerm(top, (term) => {
        if ((term.kind !== 'assign' && term.kind !== 'copy') || term.target.store !== 'locals') return;
        const { offset, size } = term.target;
        for (let cell = offset; cell < offset + size; cell++) cells.add(cell);
      });
    return cells;
  });

  constructor(
    private readonly integers: readonly BoundedInteger[],
    private readonly library: Library,
    private readonly isIgnored: (cell: number) => boolean,
    private readonly budget: Pick<Budget, 'tick'>,
    private readonly skipped?: SkipListener,
  ) {}

  ofStatements(statements: readonly Statement[], inputs: Walk['inputs'] = new Map()): Usage {
    const walk: Walk = { usage: new Usage(), inputs, atReturns: [] };
    this.statements(statements, walk);
    walk.usage.written = common([walk.usage.written, ...walk.atReturns]);
    return walk.usage;
  }

  /** The integers that any of the terms or predicates may read. */
  readBy(predicates: readonly Predicate[], terms: readonly Term[] = []): Set<number> {
    const walk: Walk = { usage: new Usage(), inputs: new Map(), atReturns: [] };
    for (const term of [...predicates.flatMap(termsOfPredicate), ...terms]) this.term(term, walk);
    return walk.usage.read;
  }

  private statements(statements: readonly Statement[], walk: Walk): void {
    for (const statement of statements) {
      if (statement.kind === 'return') walk.atReturns.push(new Set(walk.usage.written));
      else if (statement.kind === 'local') this.term(statement.value, walk);
      else if (statement.kind === 'evaluate') this.evaluate(statement.term, walk);
      else {
        this.term(statement.condition, walk);
        const branches = statement.kind === 'if' ? [statement.then, statement.otherwise] : [statement.body, []];
        this.oneOf(branches, (branch) => this.statements(branch, walk), walk);
      }
    }
  }

  /** Walks code of which only one branch runs. A later turn of a loop has written no less than its first. */
  private oneOf<Branch>(branches: readonly Branch[], walkOne: (branch: Branch) => void, { usage }: Walk): void {
    const before = usage.written;
    this.budget.tick(before.size / 8);
    usage.written = common(
      branches.map((branch) => ((usage.written = new Set(before)), walkOne(branch), usage.written)),
    );
  }

  private evaluate(term: Term, walk: Walk): void {
    const isStore = (term.kind === 'assign' || term.kind === 'copy') && term.target.store === 'integers';
    const targets = isStore ? this.cellsOf(term.target, walk, term.kind === 'copy' ? term.length : 1) : [];
    if (!isStore || !targets.every(this.isIgnored) || !this.isHarmless(term, targets, walk))
      return this.term(term, walk);
    const alone: Walk = { ...walk, usage: new Usage() };
    this.term(term, alone);
    this.skipped?.(targets, alone.usage.read);
    for (const cell of targets) walk.usage.changed.add(cell);
  }

  private isHarmless(term: TermOf<'assign' | 'copy'>, targets: readonly number[], walk: Walk): boolean {
    const fits = (span: Span | undefined, cell: number): boolean =>
      span !== undefined && (this.integers[cell].isMeta === true || isWithin(span, this.integers[cell]));
    if (term.kind === 'copy') {
      const [to, from] = [term.target, term.source].map((access) => this.safeIndex(access, walk, term.length));
      if (to?.step !== 0n || from?.step !== 0n) return false;
      const first = term.source.offset + Number(from.low);
      return targets.every((cell, at) => fits(this.valuesOf(term.source, [first + at], walk), cell));
    }
    const value = this.safeIndex(term.target, walk) && this.safeSpan(term.value, walk);
    const resultIn = (cell: number): Span | undefined =>
      value && term.operator ? appliedToSpans(spanOf(this.integers[cell]), term.operator, value) : value;
    return value !== undefined && targets.every((cell) => fits(resultIn(cell), cell));
  }

  private term(term: Term, walk: Walk): void {
    const maybe = (operand: Term): void =>
      this.oneOf([[operand], []], (some) => some.forEach((it) => this.term(it, walk)), walk);
    this.budget.tick(1 / 4);
    if (term.kind === 'chain') {
      this.term(term.first, walk);
      for (const [operator, operand] of term.rest)
        if (operator === '&&' || operator === '||') maybe(operand);
        else this.term(operand, walk);
    } else if (term.kind === 'if') {
      this.term(term.condition, walk);
      this.oneOf([term.then, term.otherwise], (branch) => this.term(branch, walk), walk);
    } else if (term.kind === 'quantified') maybe(term.body);
    else for (const operand of operandsOf(term)) this.term(operand, walk);

    if (term.kind === 'cell') this.reads(term.access, walk);
    if (term.kind === 'assign' && (term.operator || term.givesOld)) this.reads(term.target, walk);
    if (term.kind === 'copy') this.reads(term.source, walk, term.length);
    if (term.kind === 'assign' || term.kind === 'copy')
      this.writes(term.target, walk, term.kind === 'copy' ? term.length : 1);
    if (term.kind === 'call') this.call(term, walk);
  }

  private reads(access: Access, walk: Walk, length = 1): void {
    const { read, exposed, written } = walk.usage;
    for (const cell of access.store === 'integers' ? this.cellsOf(access, walk, length) : []) {
      read.add(cell);
      if (!written.has(cell)) exposed.add(cell);
    }
  }

  private writes(access: Access, walk: Walk, length: number): void {
    const cells = access.store === 'integers' ? this.cellsOf(access, walk, length) : [];
    for (const cell of cells) {
      walk.usage.changed.add(cell);
      if (cells.length === length) walk.usage.written.add(cell);
    }
  }

  private call({ routine, inputs }: TermOf<'call'>, walk: Walk): void {
    const { parameters, body } = this.library.routines[routine];
    const known = parameters.flatMap((cell, at) => {
      const span = this.assignedLocals().has(cell) ? undefined : this.span(inputs[at], walk, false);
      return span ? [[cell, span] as const] : [];
    });
    const versions = this.versionsOf(routine);
    const described = `${known.map(([cell, { low, high, step }]) => [cell, low, high, step])}`;
    const key = versions.has(described) || versions.size < MOST_VERSIONS ? described : '';
    const callee = versions.get(key) ?? this.ofStatements(body, new Map(key === '' ? [] : known));
    versions.set(key, callee);
    const { read, exposed, changed, written } = walk.usage;
    this.budget.tick((callee.read.size + callee.changed.size) / 8);
    for (const cell of callee.read) read.add(cell);
    for (const cell of callee.exposed) if (!written.has(cell)) exposed.add(cell);
    for (const cell of callee.changed) changed.add(cell);
    for (const cell of callee.written) written.add(cell);
  }

  /** In order, the cells that an access may touch if it does not fault. It covers `length` cells from its index on. */
  private cellsOf(access: Access, walk: Walk, length = 1): number[] {
    const last = BigInt(access.size - 1);
    const { low, high, step } = this.span(access.index, walk, false) ?? spanOf({ low: 0n, high: last });
    const [first, stride] = low < 0n ? [0, 1] : [Number(low), Number(max(step, 1n))];
    const cells = new Set<number>();
    for (let index = first; index <= min(high, last); index += stride)
      for (let cell = index; cell < Math.min(index + length, access.size); cell++) cells.add(access.offset + cell);
    this.budget.tick((cells.size * length) / 8);
    return [...cells];
  }

  /** The values of an access's index, if it has no effect and surely lies in the array. */
  private safeIndex(access: Access, walk: Walk, length = 1): Span | undefined {
    const span = this.safeSpan(access.index, walk);
    return isWithin(span, { low: 0n, high: BigInt(access.size - length) }) ? span : undefined;
  }

  private safeSpan(term: Term, walk: Walk): Span | undefined {
    return this.span(term, walk, true);
  }

  /** Holds each value that the term can have. With `isSafe`, it is undefined also if the term may fault or has an effect. */
  private span(term: Term, walk: Walk, isSafe: boolean): Span | undefined {
    const of = (part: Term): Span | undefined => this.span(part, walk, isSafe);
    switch (term.kind) {
      case 'constant':
        return spanOf({ low: term.value, high: term.value });
      case 'at':
        return TRUTH;
      case 'cell':
        if (isSafe && !this.safeIndex(term.access, walk)) return undefined;
        return this.valuesOf(term.access, possibleCells(term.access), walk);
      case 'position': {
        const [index, { low, high }] = [of(term.index), term.indices];
        if (isWithin(index, term.indices)) return index && { ...index, low: index.low - low, high: index.high - low };
        return isSafe ? undefined : spanOf({ low: 0n, high: high - low });
      }
      case 'chain':
        return term.rest.reduce((left, [operator, operand]) => {
          const right = of(operand);
          return operator === ',' && !isSafe ? right : left && right && appliedToSpans(left, operator, right);
        }, of(term.first));
      case 'if': {
        const [then, otherwise] = [of(term.then), of(term.otherwise)];
        return then && otherwise && (!isSafe || of(term.condition)) ? hullOf(then, otherwise) : undefined;
      }
      default:
        return undefined;
    }
  }

  private valuesOf({ store }: Access, cells: readonly number[], { inputs }: Walk): Span | undefined {
    const { locals, constants } = this.library;
    this.budget.tick(cells.length / 8);
    const spans = cells.map((cell) => {
      if (store === 'constants') return spanOf({ low: constants[cell], high: constants[cell] });
      const range = store === 'locals' ? locals.at(cell) : this.integers[cell];
      return (store === 'locals' && inputs.get(cell)) || (range && spanOf(range));
    });
    return spans.length > 0 && spans.every((span) => span !== undefined) ? spans.reduce(hullOf) : undefined;
  }
}
