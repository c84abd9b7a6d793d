import { forEachTerm, operandsOf, type Access, type Library, type Statement, type Term } from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';

const [UNUSED, IN_MEMORY] = [-1, -2];

/**
 * For each local cell, the routine that can keep it in a variable, or a negative number if none can. That routine must be
 * the only code to use the cell, and must always name it by a fixed index. A call writes a local before it reads it, so
 * nothing is lost between calls.
 */
export function ownersOfLocals({ routines, locals }: Library): Int32Array {
  const owners = new Int32Array(locals.length).fill(UNUSED);
  const use = (cell: number, user: number): void => {
    owners[cell] = owners[cell] === UNUSED || owners[cell] === user ? user : IN_MEMORY;
  };
  const inAccess = (access: Access, user: number): void => {
    if (access.store !== 'locals') return;
    const fixed = user === IN_MEMORY ? undefined : fixedCell(access);
    if (fixed === undefined) owners.fill(IN_MEMORY, access.offset, access.offset + access.size);
    else use(fixed, user);
  };
  const inTerm = (term: Term, user: number): void => {
    if (term.kind === 'cell') inAccess(term.access, user);
    if (term.kind === 'assign') inAccess(term.target, user);
    if (term.kind === 'copy') for (const access of [term.target, term.source]) inAccess(access, IN_MEMORY);
    if (term.kind === 'quantified') use(term.variable, IN_MEMORY);
    // A quantifier becomes a function of its own.
    for (const operand of operandsOf(term)) inTerm(operand, term.kind === 'quantified' ? IN_MEMORY : user);
  };
  const inStatement = (statement: Statement, user: number): void => {
    if (statement.kind === 'return') return;
    if (statement.kind === 'evaluate') return inTerm(statement.term, user);
    if (statement.kind === 'local') {
      const { offset, size, value } = statement;
      if (size === 1) use(offset, user);
      else owners.fill(IN_MEMORY, offset, offset + size);
      return inTerm(value, user);
    }
    inTerm(statement.condition, user);
    for (const inner of statement.kind === 'if' ? [...statement.then, ...statement.otherwise] : statement.body)
      inStatement(inner, user);
  };
  routines.forEach(({ parameters, result, body }, routine) => {
    for (const cell of parameters) use(cell, routine);
    // A result that is a struct is read by the caller.
    if (result !== undefined) use(result, IN_MEMORY);
    for (const statement of body) inStatement(statement, routine);
  });
  return owners;
}

/** The cells of each local variable that the terms name and, if `inRoutine` is given, those of the routines that they call. */
export function localsNamedBy(
  terms: readonly Term[],
  inRoutine?: (routine: number) => ReadonlySet<number>,
): Set<number> {
  const cells = new Set<number>();
  for (const top of terms)
    forEachTerm(top, (term) => {
      const accesses =
        term.kind === 'cell'
          ? [term.access]
          : term.kind === 'assign'
            ? [term.target]
            : term.kind === 'copy'
              ? [term.target, term.source]
              : [];
      for (const { store, offset, size } of accesses)
        for (let cell = offset; store === 'locals' && cell < offset + size; cell++) cells.add(cell);
      if (term.kind === 'call') for (const cell of inRoutine?.(term.routine) ?? []) cells.add(cell);
    });
  return cells;
}
