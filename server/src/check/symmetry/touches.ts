import type { Network } from '../../model/network';
import {
  forEachTerm,
  termsOfPredicate,
  type Access,
  type Library,
  type Statement,
  type Store,
  type Term,
} from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';
import type { Budget } from '../../util/budget';
import { memoized } from '../../util/data';
import { cellsNamedBy } from './indexing';

/** Cells that a term or a statement may read or write by itself, apart from its operands and the code that it calls. */
export interface Touch {
  readonly store: Store;
  readonly cells: readonly number[];
  readonly writes: boolean;
}

/** One name for a cell of any store. */
export const placeOf = (store: Store, cell: number): string => `${store} ${cell}`;
export const placesOf = ({ store, cells }: Pick<Touch, 'store' | 'cells'>): string[] =>
  cells.map((cell) => placeOf(store, cell));
export const cellsFrom = (offset: number, length: number): number[] => Array.from({ length }, (_, at) => offset + at);

/** The place that an access always names. */
export function fixedPlace(access: Access): string | undefined {
  const cell = fixedCell(access);
  return cell === undefined ? undefined : placeOf(access.store, cell);
}

export function touchesOf(code: Term | Statement): Touch[] {
  const named = (access: Access, writes: boolean): Touch => ({
    store: access.store,
    cells: cellsNamedBy(access),
    writes,
  });
  const whole = ({ store, offset, size }: Omit<Access, 'name' | 'index'>, writes: boolean): Touch => ({
    store,
    cells: cellsFrom(offset, size),
    writes,
  });
  switch (code.kind) {
    case 'cell':
      return [named(code.access, false)];
    case 'assign':
      return [...(code.operator || code.givesOld ? [named(code.target, false)] : []), named(code.target, true)];
    case 'copy':
      return [whole(code.source, false), whole(code.target, true)];
    case 'setClock':
      return [...(code.source ? [named(code.source, false)] : []), named(code.clock, true)];
    case 'quantified':
      return [{ store: 'locals', cells: [code.variable], writes: true }];
    case 'local':
      return [whole({ ...code, store: 'locals' }, true)];
    default:
      return [];
  }
}

export const evaluating = (term: Term): Statement => ({ kind: 'evaluate', term });

/** Visits each statement and each term in them. It does not follow calls. */
export function forEachPart(statements: readonly Statement[], visit: (code: Term | Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    if (statement.kind === 'evaluate') forEachTerm(statement.term, visit);
    if (statement.kind === 'local') forEachTerm(statement.value, visit);
    if ('condition' in statement) forEachTerm(statement.condition, visit);
    if (statement.kind === 'if') forEachPart([...statement.then, ...statement.otherwise], visit);
    if (statement.kind === 'while') forEachPart(statement.body, visit);
  }
}

/** All the code of a network outside its functions. */
export function codeOf({ processes, edges }: Network): Statement[] {
  return [
    ...processes.flatMap(({ locations }) =>
      locations.flatMap(({ invariant }) => termsOfPredicate(invariant.predicate)),
    ),
    ...edges.flatMap(({ guard, sync }) => [
      ...termsOfPredicate(guard.predicate),
      ...(sync ? [sync.channel.index] : []),
    ]),
  ]
    .map(evaluating)
    .concat(edges.flatMap(({ statements }) => statements));
}

/** The places that some code and the functions that it calls may read, and those that they may write. */
export interface Touched {
  readonly read: ReadonlySet<string>;
  readonly written: ReadonlySet<string>;
}

export function touchedIn(
  library: Library,
  budget: Pick<Budget, 'tick'>,
): (statements: readonly Statement[]) => Touched {
  const byRoutine = memoized((routine: number) => touchedBy(library.routines[routine].body));
  function touchedBy(statements: readonly Statement[]): Touched {
    const [read, written, called] = [new Set<string>(), new Set<string>(), new Set<number>()];
    forEachPart(statements, (code) => {
      for (const touch of touchesOf(code)) {
        budget.tick(touch.cells.length >> 1);
        for (const place of placesOf(touch)) (touch.writes ? written : read).add(place);
      }
      if (code.kind === 'call') called.add(code.routine);
    });
    for (const routine of called) {
      for (const place of byRoutine(routine).read) read.add(place);
      for (const place of byRoutine(routine).written) written.add(place);
      for (const cell of library.routines[routine].parameters) written.add(placeOf('locals', cell));
    }
    return { read, written };
  }
  return touchedBy;
}

/** Whether a term only reads, which shows without looking into any function. */
export function onlyReads(term: Term): boolean {
  let isPlain = true;
  forEachTerm(term, ({ kind }) => (isPlain &&= !['assign', 'copy', 'setClock', 'call', 'quantified'].includes(kind)));
  return isPlain;
}
