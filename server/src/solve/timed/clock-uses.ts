import type { TimedAutomaton } from '../../model/automata';
import { MIRRORED, type Comparison, type Conjunction } from '../../model/constraint';
import type { TimedMachine } from '../../model/models';
import { hasPriorities, optionalEdges, type Network } from '../../model/network';
import { clockTestsOf, forEachTerm, termsOf, type Predicate, type Statement, type Term } from '../../model/program';
import { constantValue, fixedCell, possibleCells } from '../../semantics/network/operators';
import { ascending } from '../../util/arithmetic';
import { memoized } from '../../util/data';
import { arcsBy, type Arc } from '../../util/graph';
import { cellsNamedBy } from '../../check/symmetry/indexing';

/** A clock test as far as the text tells. Its constant is undefined if only a run can tell. */
export interface StaticTest {
  readonly clock: number;
  readonly minus?: number;
  readonly isLower: boolean;
  readonly isUpper: boolean;
  readonly constant: bigint | undefined;
}

/** A process seen only through its clocks. `resets` are those that an edge is sure to set. */
export interface ClockUse {
  readonly testsAt: StaticTest[][];
  readonly edges: (Arc & { readonly resets: readonly number[] })[];
}

/** A test that is also met negated bounds its clock on both sides. */
function sides(comparison: Comparison, eitherWay: boolean): Pick<StaticTest, 'isLower' | 'isUpper'> {
  return { isLower: eitherWay || comparison[0] !== '<', isUpper: eitherWay || comparison[0] !== '>' };
}

/**
 * The clock tests that a predicate may make, for every cell that an index could name. With `eitherWay`, each counts as
 * both a lower and an upper bound.
 */
export function staticTestsOf(predicate: Predicate, eitherWay: boolean): StaticTest[] {
  return clockTestsOf(predicate).flatMap(({ test: { clock, minus, comparison, bound }, negated }) =>
    cellsNamedBy(clock).flatMap((cell) =>
      (minus ? cellsNamedBy(minus) : [undefined]).map((other) => ({
        clock: cell,
        minus: other,
        ...sides(negated ? MIRRORED[comparison] : comparison, eitherWay),
        constant: constantValue(bound),
      })),
    ),
  );
}

function automatonUse({ invariants, edges, targets }: TimedAutomaton): ClockUse {
  const testsOf = (guard: Conjunction): StaticTest[] =>
    guard.map(({ register, minus, comparison, value }) => ({
      clock: register,
      minus,
      ...sides(comparison, false),
      constant: value,
    }));
  const testsAt = invariants.map(testsOf);
  for (const { from, guard } of edges) testsAt[from].push(...testsOf(guard));
  for (const { location, guard } of targets) testsAt[location].push(...testsOf(guard));
  return { testsAt, edges: [...edges] };
}

function networkUses(network: Network): ClockUse[] {
  const [optional, prioritised] = [optionalEdges(network), hasPriorities(network)];
  const resetsOfTerm = (term: Term): readonly number[] => {
    if (term.kind === 'setClock') return [fixedCell(term.clock) ?? []].flat();
    return term.kind === 'call' ? resetsOfRoutine(term.routine) : [];
  };
  const resetsOf = (statements: readonly Statement[]): number[] =>
    statements.flatMap((statement) => (statement.kind === 'evaluate' ? resetsOfTerm(statement.term) : []));
  const resetsOfRoutine = memoized((routine: number): readonly number[] => {
    const { body } = network.library.routines[routine];
    const mayReturn = body.findIndex(({ kind }) => kind !== 'evaluate' && kind !== 'local');
    return [...new Set(resetsOf(mayReturn < 0 ? body : body.slice(0, mayReturn)))];
  });
  const uses = network.processes.map(({ locations }): ClockUse => ({
    testsAt: locations.map(({ invariant }) => staticTestsOf(invariant.predicate, prioritised)),
    edges: [],
  }));
  network.edges.forEach(({ process, from, to, guard, statements }, edge) => {
    uses[process].testsAt[from].push(...staticTestsOf(guard.predicate, prioritised || optional[edge]));
    uses[process].edges.push({ from, to, resets: resetsOf(statements) });
  });
  return uses;
}

export const clockUsesOf = (machine: TimedMachine): ClockUse[] =>
  machine.kind === 'timed' ? [automatonUse(machine)] : networkUses(machine);

/** The outermost terms of all the statements of a network, in its edges and in its functions. */
export const statementTermsOf = ({ edges, library }: Network): Term[] =>
  [...edges.map(({ statements }) => statements), ...library.routines.map(({ body }) => body)].flatMap(termsOf);

/** The clocks that are copied, or copied to. */
export function copiedClocks(machine: TimedMachine): Set<number> {
  const clocks = new Set<number>();
  if (machine.kind === 'timed') return clocks;
  for (const top of statementTermsOf(machine)) {
    forEachTerm(top, (term) => {
      if (term.kind === 'setClock' && term.source)
        for (const clock of [term.clock, term.source].flatMap(possibleCells)) clocks.add(clock);
    });
  }
  return clocks;
}

export function isNeverSet(machine: TimedMachine, clock: number): boolean {
  if (machine.kind === 'timed') return machine.edges.every(({ resets }) => !resets.includes(clock));
  let isSet = false;
  for (const top of statementTermsOf(machine))
    forEachTerm(top, (term) => (isSet ||= term.kind === 'setClock' && possibleCells(term.clock).includes(clock)));
  return !isSet;
}

/** A test needs at least `value` for `key`, from wherever it can be got to before one of `clocks` is set. */
export type Demand = Readonly<{ key: number; clocks: readonly number[]; value: bigint }>;

/**
 * For each location, the greatest value of each key among the demands that the process can get to before it sets one
 * of the demand's clocks.
 */
export function liveDemands(
  { testsAt, edges }: ClockUse,
  demandsOf: (test: StaticTest) => Demand[],
): Map<number, bigint>[] {
  const entering = arcsBy('to', testsAt.length, edges);
  const greatest = testsAt.map(() => new Map<number, bigint>());
  const sources = testsAt.flatMap((tests, location) =>
    tests.flatMap(demandsOf).map((demand) => ({ ...demand, location })),
  );
  // With the greatest first, the first value to reach a location is its last.
  for (const { location, key, clocks, value } of sources.sort((a, b) => ascending(b.value, a.value))) {
    const waiting = [location];
    for (const at of waiting) {
      if (greatest[at].has(key)) continue;
      greatest[at].set(key, value);
      for (const edge of entering[at]) {
        if (!clocks.some((clock) => edges[edge].resets.includes(clock))) waiting.push(edges[edge].from);
      }
    }
  }
  return greatest;
}
