import type { NetworkEdge } from '../../model/network';
import {
  constant,
  type Access,
  type Library,
  type Operator,
  type Predicate,
  type Routine,
  type Statement,
  type Term,
} from '../../model/program';
import { constantValue, fixedCell } from '../../semantics/network/operators';
import { contains, type Interval } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { choiceIn, linear } from './indexing';
import { isWithin } from '../spans';
import { evaluating, fixedPlace, forEachPart, onlyReads, placeOf, touchedIn, type Touched } from './touches';

/** The value that is known to be in each of some places. */
export type Facts = Map<string, bigint>;
type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;
type Loop = Extract<Statement, { kind: 'while' }>;

/** How an argument reaches a version of a function. Those with one `key` can share the version. */
interface Argument {
  readonly key: string;
  readonly input?: Term;
  /** What the version does first. */
  readonly start?: Statement;
  /** What it reads instead of the parameter. */
  readonly position?: Term;
}

/** The most turns that loops within loops are unrolled to, and the most cells that a copy is spelled out for. */
const MOST_UNROLLED = 4096;
/** The most calls within calls that get versions for what is known. Without a limit, they can double at each level. */
const MOST_CALLS = 1024;

const chain = (first: Term, operator: Operator, second: Term): Term => ({
  kind: 'chain',
  first,
  rest: [[operator, second]],
});
const storing = (target: Access, value: Term): Statement => evaluating({ kind: 'assign', target, value });
const local = (cell: number): Access => ({ name: '', store: 'locals', offset: cell, size: 1, index: constant(0) });

/**
 * Partial evaluation. It gives code that does the same, in which each value that is known beforehand is a constant:
 * that of an integer which never changes, of a constant argument, of a cell that was just set, and of a loop's counter.
 * So `for (i : id_t) f(i)` becomes a statement for each member, which names that member's cells. No store is left out.
 */
export class Specialiser {
  /** The functions that specialised code calls. */
  readonly library: Library;
  private readonly routines: Routine[] = [];
  private readonly versions = new Map<string, { routine: number; after: Facts }>();
  private readonly touchedBy: (statements: readonly Statement[]) => Touched;
  private readonly touchedByBody = memoized((body: readonly Statement[]) => this.touchedBy(body));
  private readonly writtenBy = memoized((statement: Statement) => this.touchedBy([statement]).written);
  private readonly touchedByResult: (statements: readonly Statement[]) => Touched;
  /** What stands for each parameter of the function in hand that is given a subscript instead of a position. */
  private positions = new Map<string, Term>();
  private readonly callsIn = memoized((body: readonly Statement[]) => {
    let calls = 0;
    forEachPart(body, ({ kind }) => kind === 'call' && calls++);
    return calls;
  });
  /** The shares of `MOST_UNROLLED` and of `MOST_CALLS` that the code in hand has. */
  private room = MOST_UNROLLED;
  private roomForCalls = MOST_CALLS;

  /** Each integer stays within its `bounds`. A loop of more than `mostTurns` stays a loop. */
  constructor(
    private readonly original: Library,
    private readonly bounds: readonly Interval[],
    private readonly mostTurns: number,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {
    this.library = { ...original, routines: this.routines };
    this.touchedBy = touchedIn(original, budget);
    this.touchedByResult = touchedIn(this.library, budget);
  }

  edge(edge: NetworkEdge): NetworkEdge {
    const { sync, guard, statements } = edge;
    return {
      ...edge,
      sync: sync && { ...sync, channel: this.access(sync.channel, new Map()) },
      guard: { ...guard, predicate: this.predicate(guard.predicate) },
      statements: this.statements(statements, new Map()),
    };
  }

  predicate(predicate: Predicate): Predicate {
    const none: Facts = new Map();
    if (predicate.kind === 'data') return { kind: 'data', term: this.term(predicate.term, none) };
    if (predicate.kind === 'not') return { kind: 'not', part: this.predicate(predicate.part) };
    if ('parts' in predicate) return { ...predicate, parts: predicate.parts.map((part) => this.predicate(part)) };
    if (predicate.kind === 'deadlock') return predicate;
    const [clock, minus] = [this.access(predicate.clock, none), predicate.minus && this.access(predicate.minus, none)];
    return { ...predicate, clock, minus, bound: this.term(predicate.bound, none) };
  }

  /** `facts` hold before the statements, and are changed to hold after the last. */
  statements(statements: readonly Statement[], facts: Facts): Statement[] {
    return statements.flatMap((statement) => {
      this.budget.tick(2 + facts.size);
      const before = new Map(facts);
      for (const place of before.keys()) if (this.writtenBy(statement).has(place)) facts.delete(place);
      return (
        (statement.kind === 'while' && this.unrolled(statement, before, facts)) || this.statement(statement, facts)
      );
    });
  }

  /** The term must be of the original code, and must not write a place of which there is a fact. */
  term(term: Term, facts: Facts): Term {
    this.budget.tick();
    switch (term.kind) {
      case 'constant':
      case 'at':
        return term;
      case 'cell':
        return this.cell(term.access, facts);
      case 'chain':
        return this.chain(term, facts);
      case 'if': {
        const condition = this.term(term.condition, facts);
        if (condition.kind === 'constant') return this.term(condition.value === 0n ? term.otherwise : term.then, facts);
        return { ...term, condition, then: this.term(term.then, facts), otherwise: this.term(term.otherwise, facts) };
      }
      case 'position': {
        const index = this.term(term.index, facts);
        const isFixed = index.kind === 'constant' && contains(term.indices, index.value);
        return isFixed ? constant(index.value - term.indices.low) : { ...term, index };
      }
      case 'assign':
        return { ...term, target: this.access(term.target, facts), value: this.term(term.value, facts) };
      case 'copy':
        return { ...term, target: this.access(term.target, facts), source: this.access(term.source, facts) };
      case 'setClock': {
        const [clock, source] = [this.access(term.clock, facts), term.source && this.access(term.source, facts)];
        return { ...term, clock, source, value: this.term(term.value, facts) };
      }
      case 'call':
        return this.call(term, facts).term;
      case 'quantified':
        return this.spelledOut(term, facts) ?? { ...term, body: this.term(term.body, facts) };
    }
  }

  private access(access: Access, facts: Facts): Access {
    return { ...access, index: this.term(access.index, facts) };
  }

  private cell(original: Access, facts: Facts): Term {
    const choice = choiceIn(original);
    if (choice) {
      const [then, otherwise] = [choice.then, choice.otherwise].map((access): Term => ({ kind: 'cell', access }));
      return this.term({ kind: 'if', condition: choice.condition, then, otherwise }, facts);
    }
    const access = this.access(original, facts);
    const cell = fixedCell(access);
    if (cell === undefined) return { kind: 'cell', access };
    if (access.store === 'constants') return constant(this.original.constants[cell]);
    if (access.store === 'integers' && this.bounds[cell].low === this.bounds[cell].high)
      return constant(this.bounds[cell].low);
    const place = placeOf(access.store, cell);
    const value = facts.get(place);
    return value === undefined ? (this.positions.get(place) ?? { kind: 'cell', access }) : constant(value);
  }

  private chain(term: TermOf<'chain'>, facts: Facts): Term {
    let first = this.term(term.first, facts);
    const rest: [Operator, Term][] = [];
    for (const [operator, operand] of term.rest) {
      const left = rest.length === 0 && first.kind === 'constant' ? first.value : undefined;
      const isDecided = left !== undefined && operator === (left === 0n ? '&&' : '||');
      const right = isDecided ? first : this.term(operand, facts);
      const value = left === undefined ? undefined : constantValue(chain(first, operator, right));
      if (value === undefined) rest.push([operator, right]);
      else first = constant(value);
    }
    return rest.length === 0 ? first : { ...term, first, rest };
  }

  /**
   * A call of a version that stores its constant arguments by itself. A reference such as `box[owner]` is passed as its
   * position, and the version is given `owner` instead, and finds the position by itself. `after` holds once it is over.
   */
  private call(term: TermOf<'call'>, facts: Facts): { term: Term; after: Facts } {
    const routine = this.original.routines[term.routine];
    const { parameters, body } = routine;
    const { roomForCalls } = this;
    const given = term.inputs.map((input, at) => this.argument(this.term(input, facts), parameters[at]));
    const known = [...facts].filter(([place]) => roomForCalls > 0 && this.touchedByBody(body).read.has(place));
    const share = Math.floor(roomForCalls / Math.max(this.callsIn(body), 1));
    const key = `${term.routine} ${this.room} ${this.callsIn(body) && share} ${given.map(({ key }) => key)} ${known}`;
    let version = this.versions.get(key);
    if (!version) {
      const [after, outer] = [new Map(known), this.positions];
      [this.positions, this.roomForCalls] = [new Map<string, Term>(), share];
      const prologue = this.statements(
        given.flatMap(({ start }) => start ?? []),
        after,
      );
      given.forEach(({ position }, at) => position && this.positions.set(placeOf('locals', parameters[at]), position));
      const specialised = [...prologue, ...this.statements(body, after)];
      [this.positions, this.roomForCalls] = [outer, roomForCalls];
      forEachPart(specialised, ({ kind }) => kind === 'return' && after.clear());
      const kept = parameters.filter((_, at) => given[at].input);
      version = { routine: this.routines.push({ ...routine, parameters: kept, body: specialised }) - 1, after };
      this.versions.set(key, version);
    }
    const inputs = given.flatMap(({ input }) => input ?? []);
    return { term: { ...term, routine: version.routine, inputs }, after: version.after };
  }

  private argument(input: Term, parameter: number): Argument {
    if (this.roomForCalls === 0) return { key: '', input };
    const cell = local(parameter);
    if (input.kind === 'constant') return { key: `${input.value}`, start: storing(cell, input) };
    // Only a reference gives such a term. Its parameter has no name in the text, so the function does nothing but read it.
    const { keys, first } = linear(input) ?? { keys: [], first: 0n };
    if (keys.length !== 1 || !isWithin(keys[0].values, this.original.locals.at(parameter))) return { key: '', input };
    const [{ term, values, stride }] = keys;
    const found: Term = { kind: 'position', name: '', index: { kind: 'cell', access: cell }, indices: values };
    const position = chain(chain(found, '*', constant(stride)), '+', constant(first));
    return { key: [values.low, values.high, stride, first].join(' '), input: term, start: evaluating(found), position };
  }

  /** The statement must not write a place of which there is a fact. It adds those that it makes true. */
  private statement(statement: Statement, facts: Facts): Statement[] {
    const nested = (statements: readonly Statement[]): Statement[] => this.statements(statements, new Map(facts));
    switch (statement.kind) {
      case 'evaluate':
        return this.evaluation(statement.term, facts);
      case 'local': {
        const value = this.term(statement.value, facts);
        if (value.kind === 'constant') facts.set(placeOf('locals', statement.offset), value.value);
        return [{ ...statement, value }];
      }
      case 'if': {
        const condition = this.term(statement.condition, facts);
        if (condition.kind === 'constant') return nested(condition.value === 0n ? statement.otherwise : statement.then);
        return [{ kind: 'if', condition, then: nested(statement.then), otherwise: nested(statement.otherwise) }];
      }
      case 'while':
        return [{ ...statement, condition: this.term(statement.condition, facts), body: nested(statement.body) }];
      case 'return':
        return [statement];
    }
  }

  private evaluation(original: Term, facts: Facts): Statement[] {
    if (original.kind === 'call') {
      const { term, after } = this.call(original, facts);
      for (const [place, value] of after) if (place.startsWith('integers')) facts.set(place, value);
      return [evaluating(term)];
    }
    const term = this.term(original, facts);
    if (term.kind === 'assign' && !term.operator && term.value.kind === 'constant') {
      const place = fixedPlace(term.target);
      if (place !== undefined) facts.set(place, term.value.value);
    }
    return original.kind === 'copy' && this.canSpellOut(term) ? this.cellByCell(original, facts) : [evaluating(term)];
  }

  /** Whether a specialised term is a short copy, and finding its ends again for each cell makes no difference. */
  private canSpellOut(copy: Term): boolean {
    if (copy.kind !== 'copy' || copy.length === 0 || copy.length > MOST_UNROLLED) return false;
    const indices = [copy.target.index, copy.source.index];
    if (!indices.every(onlyReads)) return false;
    const { written } = this.touchedByResult([evaluating(copy)]);
    return ![...this.touchedByResult(indices.map(evaluating)).read].some((place) => written.has(place));
  }

  /** A copy as one assignment for each cell. It must not be specialised yet, or `positions` would be put in twice. */
  private cellByCell({ target, source, length }: TermOf<'copy'>, facts: Facts): Statement[] {
    const moved = (access: Access, by: number): Access => ({
      ...access,
      index: chain(access.index, '+', constant(by)),
    });
    return Array.from({ length }, (_, at) =>
      storing(this.access(moved(target, at), facts), this.term({ kind: 'cell', access: moved(source, at) }, facts)),
    );
  }

  /** Specialises each turn, with a share of the room. */
  private eachTurn<T>(values: readonly bigint[], turn: (value: bigint, at: number) => T): T[] {
    const { room } = this;
    this.room = Math.floor(room / Math.max(values.length, 1));
    const turns = values.map(turn);
    this.room = room;
    return turns;
  }

  /**
   * A loop that ends each turn by stepping a counter whose values are all known, as one block for each turn. `facts` are
   * those of `before` that the loop cannot change.
   */
  private unrolled(loop: Loop, before: Facts, facts: Facts): Statement[] | undefined {
    const [body, last] = [loop.body.slice(0, -1), loop.body.at(-1)];
    if (last?.kind !== 'evaluate' || last.term.kind !== 'assign') return undefined;
    const { target, operator, value: operand } = last.term;
    const counter = fixedPlace(target);
    if (counter === undefined || body.some((statement) => this.writtenBy(statement).has(counter))) return undefined;
    const next = operator ? chain({ kind: 'cell', access: target }, operator, operand) : operand;
    const at = (value: bigint): Facts => new Map(facts).set(counter, value);
    const values: bigint[] = [];
    for (let value = before.get(counter); value !== undefined; value = constantValue(this.term(next, at(value)))) {
      const goesOn = constantValue(this.term(loop.condition, at(value)));
      if (goesOn === 0n) {
        const turns = this.eachTurn(values, (own, turn): Statement[] => [
          { kind: 'if', condition: constant(1), then: this.statements(body, at(own)), otherwise: [] },
          storing(target, constant(values.at(turn + 1) ?? value)),
        ]);
        facts.set(counter, value);
        return turns.flat();
      }
      if (goesOn === undefined || values.push(value) > Math.min(this.mostTurns, this.room)) break;
    }
    return undefined;
  }

  /** A quantifier as a chain, if its variable is then no longer needed. */
  private spelledOut({ quantifier, variable, values, body }: TermOf<'quantified'>, facts: Facts): Term | undefined {
    const [length, place] = [Number(values.high - values.low) + 1, placeOf('locals', variable)];
    if (length > Math.min(this.mostTurns, this.room) || this.touchedBy([evaluating(body)]).written.has(place))
      return undefined;
    const terms = this.eachTurn(
      Array.from({ length }, (_, at) => values.low + BigInt(at)),
      (value) => this.term(body, new Map(facts).set(place, value)),
    );
    if (this.touchedByResult(terms.map(evaluating)).read.has(place)) return undefined;
    const operator = ({ forall: '&&', exists: '||', sum: '+' } as const)[quantifier];
    return {
      kind: 'chain',
      first: constant(quantifier === 'forall' ? 1 : 0),
      rest: terms.map((term) => [operator, term]),
    };
  }
}
