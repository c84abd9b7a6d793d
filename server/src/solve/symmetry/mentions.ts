import type { Network, NetworkEdge } from '../../model/network';
import {
  operandsOf,
  termsOf,
  type Access,
  type Predicate,
  type Statement,
  type Store,
  type Term,
} from '../../model/program';
import { constantValue, fixedCell } from '../../semantics/network/operators';
import { cellsNamedBy, indexingOf } from '../../check/symmetry/indexing';
import { fixedPlace } from '../../check/symmetry/touches';

export interface Cells {
  /** Within a loop, its counter is a cell of its own. Another loop may use the same variable for something else. */
  readonly store: Store | `counter ${number}`;
  readonly cells: readonly number[];
}

/** Something that a piece of code names, in the order in which it does. */
export type Mention =
  /** `sources` has those of each key of its indexing. */
  | { readonly kind: 'access'; readonly access: Access; readonly sources: readonly (readonly Cells[])[] }
  | ({ readonly kind: 'cells' } & Cells)
  /** Cells that take, give or are compared with one another's values, and perhaps with a constant. */
  | { readonly kind: 'link'; readonly linked: readonly Cells[]; readonly value: bigint | undefined };

export const cellsAccessed = (access: Access): Cells => ({ store: access.store, cells: cellsNamedBy(access) });

/** Collects the mentions of some code, and once those of each function that it calls. */
export class Mentions {
  readonly all: Mention[] = [];
  private readonly called = new Set<number>();
  private counters = new Map<string | undefined, Cells>();

  constructor(private readonly network: Network) {}

  /** The cells whose values a term passes on. */
  private sourcesOf(term: Term): Cells[] {
    if (term.kind === 'cell') return [this.counters.get(fixedPlace(term.access)) ?? cellsAccessed(term.access)];
    if (term.kind === 'assign') return [cellsAccessed(term.target)];
    if (term.kind === 'if') return [term.then, term.otherwise].flatMap((branch) => this.sourcesOf(branch));
    const result = term.kind === 'call' ? this.network.library.routines[term.routine].result : undefined;
    return result === undefined ? [] : [{ store: 'locals', cells: [result] }];
  }

  edge({ sync, guard, statements }: NetworkEdge): this {
    if (sync) this.access(sync.channel);
    return this.predicate(guard.predicate).statements(statements);
  }

  predicate(predicate: Predicate): this {
    if (predicate.kind === 'data') this.term(predicate.term);
    if (predicate.kind === 'not') this.predicate(predicate.part);
    if ('parts' in predicate) for (const part of predicate.parts) this.predicate(part);
    if (predicate.kind !== 'clock') return this;
    for (const clock of [predicate.clock, predicate.minus]) if (clock) this.access(clock);
    this.term(predicate.bound);
    return this;
  }

  private statements(statements: readonly Statement[]): this {
    for (const statement of statements) {
      if (statement.kind === 'if')
        this.statements([{ kind: 'evaluate', term: statement.condition }, ...statement.then, ...statement.otherwise]);
      else if (statement.kind === 'while') this.loop(statement);
      else for (const term of termsOf([statement])) this.term(term);
      if (statement.kind === 'local')
        this.store(
          { store: 'locals', cells: Array.from({ length: statement.size }, (_, at) => statement.offset + at) },
          statement.value,
        );
    }
    return this;
  }

  private loop({ condition, body, site = 0 }: Extract<Statement, { kind: 'while' }>): void {
    const [outer, last] = [this.counters, body.at(-1)];
    const step = last?.kind === 'evaluate' && last.term.kind === 'assign' ? last.term : undefined;
    const cell = step && (step.operator ?? step.value.kind === 'chain') ? fixedCell(step.target) : undefined;
    if (step && cell !== undefined)
      this.counters = new Map(outer).set(fixedPlace(step.target), { store: `counter ${site}`, cells: [cell] });
    this.statements([{ kind: 'evaluate', term: condition }, ...body]);
    this.counters = outer;
  }

  private note(access: Access): void {
    this.all.push({ kind: 'access', access, sources: indexingOf(access).keys.map(({ term }) => this.sourcesOf(term)) });
  }

  private access(access: Access): void {
    this.note(access);
    this.term(access.index);
  }

  private store(target: Cells, value: Term): void {
    this.all.push(
      { kind: 'cells', ...target },
      { kind: 'link', linked: [target, ...this.sourcesOf(value)], value: constantValue(value) },
    );
  }

  private term(term: Term): void {
    if (term.kind === 'cell') return this.access(term.access);
    for (const operand of operandsOf(term)) this.term(operand);
    if (term.kind === 'assign') {
      this.note(term.target);
      this.store(cellsAccessed(term.target), term.value);
    } else if (term.kind === 'setClock' || term.kind === 'copy') {
      for (const access of [term.kind === 'copy' ? term.target : term.clock, term.source])
        if (access) this.note(access);
    } else if (term.kind === 'quantified') {
      this.all.push({ kind: 'cells', store: 'locals', cells: [term.variable] });
    } else if (term.kind === 'chain' && ['==', '!='].includes(term.rest.at(0)?.[0] ?? '')) {
      const sides = [term.first, term.rest[0][1]];
      this.all.push({
        kind: 'link',
        linked: sides.flatMap((side) => this.sourcesOf(side)),
        value: constantValue(sides[0]) ?? constantValue(sides[1]),
      });
    } else if (term.kind === 'call') {
      const { parameters, body } = this.network.library.routines[term.routine];
      term.inputs.forEach((input, at) => this.store({ store: 'locals', cells: [parameters[at]] }, input));
      if (!this.called.has(term.routine) && this.called.add(term.routine)) this.statements(body);
    }
  }
}
