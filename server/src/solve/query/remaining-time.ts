import type { Conjunction } from '../../model/constraint';
import type { Network, NetworkEdge } from '../../model/network';
import { forEachTerm, termsOf, type Predicate, type Statement, type Term } from '../../model/program';
import { constantValue, fixedCell, possibleCells } from '../../semantics/network/operators';
import { fixedSet } from '../../semantics/network/predicate';
import { constraintsOf } from '../../semantics/valuations';
import { max } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { groupedBy, memoized } from '../../util/data';
import { INACTIVE } from '../timed/active-clocks';
import type { ActiveZone } from '../timed/active-zone';
import type { Bound } from '../timed/bound';

type Place = Extract<Term, { kind: 'at' }>;
type Setting = Extract<Term, { kind: 'setClock' }>;

/** The locations that a condition plainly needs, if it is to have the value `wanted`. */
function placesNeededByTerm(term: Term, wanted: boolean): Place[] {
  if (term.kind === 'at') return wanted ? [term] : [];
  if (term.kind !== 'chain') return [];
  const [operator, last] = term.rest[term.rest.length - 1];
  const before: Term = term.rest.length > 1 ? { ...term, rest: term.rest.slice(0, -1) } : term.first;
  if (operator === (wanted ? '&&' : '||')) return [before, last].flatMap((part) => placesNeededByTerm(part, wanted));
  const isAgainstZero = (operator === '==' || operator === '!=') && constantValue(last) === 0n;
  return isAgainstZero ? placesNeededByTerm(before, wanted === (operator === '!=')) : [];
}

function placesNeeded(predicate: Predicate, wanted = true): Place[] {
  if (predicate.kind === 'data') return placesNeededByTerm(predicate.term, wanted);
  if (predicate.kind === 'not') return placesNeeded(predicate.part, !wanted);
  const needsEach = 'parts' in predicate && ((predicate.kind === 'all') === wanted || predicate.parts.length === 1);
  return needsEach ? predicate.parts.flatMap((part) => placesNeeded(part, wanted)) : [];
}

const fixedTestsOf = (guard: Predicate): Conjunction =>
  guard.kind === 'all' ? guard.parts.flatMap(fixedTestsOf) : constraintsOf(fixedSet(guard) ?? []);

/** The goal is at least `fromReset` after the moment at which a clock was 0, and at least `fromNow` after the present one. */
interface Wait {
  readonly fromReset: bigint;
  readonly fromNow: bigint;
}

/** What one edge does with one clock. */
interface Passage extends Pick<NetworkEdge, 'from' | 'to'> {
  /** The clock is at least this when the edge is taken. */
  readonly least: bigint;
  readonly effect: 'keeps' | 'resets' | 'may set';
}

/** For each location, a wait that every path from there to `goal` needs. Undefined where there is no path. */
function waitsFor(goal: number, passages: readonly Passage[], budget: Budget): (Wait | undefined)[] {
  const waits: (Wait | undefined)[] = [];
  const entering = groupedBy(passages, ({ to }) => to);
  waits[goal] = { fromReset: 0n, fromNow: 0n };
  const changed = [goal];
  for (const location of changed)
    for (const { from, least, effect } of entering.get(location) ?? []) {
      budget.tick();
      const after = waits[location] as Wait;
      const fromNow = effect === 'resets' ? max(after.fromReset, after.fromNow) : after.fromNow;
      const fromReset = max(least + fromNow, effect === 'keeps' ? after.fromReset : 0n);
      const known = waits[from] ?? { fromReset, fromNow };
      if (waits[from] && known.fromReset <= fromReset && known.fromNow <= fromNow) continue;
      waits[from] = {
        fromReset: known.fromReset < fromReset ? known.fromReset : fromReset,
        fromNow: known.fromNow < fromNow ? known.fromNow : fromNow,
      };
      changed.push(from);
    }
  return waits;
}

/** For each process that the goal needs somewhere, and each clock that it alone sets: the waits in its locations. */
function waitsOfProcesses(
  { edges, library }: Network,
  goal: Predicate,
  budget: Budget,
): { process: number; clock: number; waits: (Wait | undefined)[] }[] {
  const settingsIn = memoized((statements: readonly Statement[]): Setting[] => {
    const found = new Set<Setting>();
    for (const top of termsOf(statements))
      forEachTerm(top, (term) => {
        if (term.kind === 'setClock') found.add(term);
        if (term.kind === 'call') for (const inner of settingsIn(library.routines[term.routine].body)) found.add(inner);
      });
    return [...found];
  });
  const setters = memoized<number, Set<number>>(() => new Set());
  for (const { process, statements } of edges)
    for (const clock of settingsIn(statements).flatMap((setting) => possibleCells(setting.clock)))
      setters(clock).add(process);
  const passageOf = ({ from, to, guard, statements }: NetworkEdge, clock: number): Passage => {
    const lowers = fixedTestsOf(guard.predicate).filter(
      ({ register, minus, comparison }) => register === clock && minus === undefined && comparison[0] !== '<',
    );
    const settings = settingsIn(statements).filter((setting) => possibleCells(setting.clock).includes(clock));
    const isReset = (setting: Setting): boolean =>
      fixedCell(setting.clock) === clock &&
      !setting.source &&
      constantValue(setting.value) === 0n &&
      statements.some((statement) => statement.kind === 'evaluate' && statement.term === setting);
    const effect = settings.length === 0 ? 'keeps' : settings.every(isReset) ? 'resets' : 'may set';
    return { from, to, least: lowers.map(({ value }) => value).reduce(max, 0n), effect };
  };
  const edgesOf = groupedBy(edges, ({ process }) => process);
  return placesNeeded(goal).flatMap(({ process, location }) => {
    const own = edgesOf.get(process) ?? [];
    const tested = new Set(own.flatMap(({ guard }) => fixedTestsOf(guard.predicate).map(({ register }) => register)));
    return [...tested]
      .filter((clock) => [...setters(clock)].every((setter) => setter === process))
      .map((clock) => {
        const passages = own.map((edge) => passageOf(edge, clock));
        return { process, clock, waits: waitsFor(location, passages, budget) };
      });
  });
}

/**
 * Gives the bound on minus the clock `time`, counted from 1, that holds whenever a run from a zone gets to the goal. It adds
 * to the zone's own the waits that the guards of single processes force. It is `-Infinity` if no run can get there.
 */
export function earliestArrival(
  network: Network,
  goal: Predicate,
  time: number,
  budget: Budget,
): (state: Int32Array, zone: ActiveZone) => Bound {
  const tables = waitsOfProcesses(network, goal, budget);
  return (state, { zone: { bounds, size, arithmetic }, active: { rows } }) => {
    const column = rows[time];
    let least = bounds[column];
    for (const { process, clock, waits } of tables) {
      const wait = waits[state[process]];
      if (wait === undefined) return -Infinity;
      const row = rows[clock + 1];
      const sinceReset = row === INACTIVE ? arithmetic.infinity : bounds[row * size + column];
      const byNow = arithmetic.add(bounds[column], arithmetic.encode(wait.fromNow, -1, false));
      const byReset =
        sinceReset === arithmetic.infinity
          ? byNow
          : arithmetic.add(sinceReset, arithmetic.encode(wait.fromReset, -1, false));
      if (byNow < least) least = byNow;
      if (byReset < least) least = byReset;
    }
    return least;
  };
}
