import {
  clockTestsOf,
  forEachTerm,
  termsOf,
  type Access,
  type Library,
  type Predicate,
  type Routine,
  type Term,
} from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';

/** The cells that code may read and write, in the functions that it calls too. */

function visitThroughCalls(terms: readonly Term[], { routines }: Library, visit: (term: Term) => void): void {
  const called = new Set<Routine>();
  const walk = (term: Term): void =>
    forEachTerm(term, (part) => {
      visit(part);
      if (part.kind === 'call') called.add(routines[part.routine]);
    });
  terms.forEach(walk);
  for (const { body } of called) termsOf(body).forEach(walk);
}

export function writesOf(terms: readonly Term[], library: Library): Access[] {
  const writes: Access[] = [];
  visitThroughCalls(terms, library, (term) => {
    if (term.kind === 'assign') writes.push(term.target);
    if (term.kind === 'copy') writes.push(anyCellOf(term.target));
    if (term.kind === 'setClock') writes.push(term.clock);
  });
  return writes;
}

export function readsOf(terms: readonly Term[], library: Library): Access[] {
  const reads: Access[] = [];
  visitThroughCalls(terms, library, (term) => {
    if (term.kind === 'cell') reads.push(term.access);
    if (term.kind === 'copy') reads.push(anyCellOf(term.source));
  });
  return reads;
}

/** The access with any index. That stands for a copy, which goes on past the cell that it names. */
export const anyCellOf = (access: Access): Access => ({ ...access, index: { kind: 'cell', access } });

export const clocksIn = (predicate: Predicate): Access[] =>
  clockTestsOf(predicate).flatMap(({ test: { clock, minus } }) => (minus ? [clock, minus] : clock));

/** The cells that an access may name run from `first` up to, but not including, `end`. */
export function extentOf(access: Access): { first: number; end: number } {
  const fixed = fixedCell(access);
  return fixed === undefined
    ? { first: access.offset, end: access.offset + access.size }
    : { first: fixed, end: fixed + 1 };
}

export function mayOverlap(a: Access, b: Access): boolean {
  if (a.store !== b.store) return false;
  const [one, other] = [extentOf(a), extentOf(b)];
  return one.first < other.end && other.first < one.end;
}

/** It errs towards true, since it counts the cells that a function has to itself. */
export const mayHaveEffects = (terms: readonly Term[], library: Library): boolean =>
  writesOf(terms, library).length > 0;
