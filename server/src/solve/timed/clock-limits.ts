import type { TimedAutomaton } from '../../model/automata';
import type { Constraint } from '../../model/constraint';
import type { Condition, Network } from '../../model/network';
import type { Access, Term } from '../../model/program';
import { constantValue } from '../../semantics/network/operators';
import { fixedCell } from '../../semantics/network/program';
import type { Control } from '../../semantics/semantics';
import { abs, ascending, max } from '../../util/arithmetic';
import { arcsBy, type Arc } from '../../util/graph';
import type { Bound, BoundArithmetic, Bounds } from './bound';
import type { ClockLimits } from './zone';

/** A process seen only through its clocks. Each test has the greatest constant that it can ever use. */
interface ClockUse {
  readonly testsAt: Constraint[][];
  readonly edges: readonly (Arc & { readonly resets: readonly number[] })[];
}

function timedUse({ invariants, edges, targets }: TimedAutomaton): ClockUse {
  const testsAt = invariants.map((invariant) => [...invariant]);
  for (const { from, guard } of edges) testsAt[from].push(...guard);
  for (const { location, guard } of targets) testsAt[location].push(...guard);
  return { testsAt, edges };
}

function cellsOf(access: Access): number[] {
  const fixed = fixedCell(access);
  return fixed === undefined ? Array.from({ length: access.size }, (_, index) => access.offset + index) : [fixed];
}

/** No less than the absolute value of the term in any state. */
function magnitude(network: Network, term: Term): bigint {
  switch (term.kind) {
    case 'constant':
      return abs(term.value);
    case 'cell': {
      const { low, high } = network.integers[term.access.offset];
      return max(abs(low), abs(high));
    }
    case 'if':
      return max(magnitude(network, term.then), magnitude(network, term.otherwise));
    case 'chain':
      return term.rest.reduce(
        (left, [operator, operand]) => {
          if (operator === '+' || operator === '-') return left + magnitude(network, operand);
          return operator === '*' ? left * magnitude(network, operand) : max(left, 1n);
        },
        magnitude(network, term.first),
      );
  }
}

function networkUses(network: Network): ClockUse[] {
  const testsOf = ({ clockTests }: Condition): Constraint[] =>
    clockTests.flatMap(({ clock, comparison, bound }) =>
      cellsOf(clock).map((register) => ({
        register,
        comparison,
        value: constantValue(bound) ?? magnitude(network, bound),
      })),
    );
  const uses = network.processes.map(({ locations }) => ({
    testsAt: locations.map(({ invariant }) => testsOf(invariant)),
    edges: [] as ClockUse['edges'][number][],
  }));
  for (const { process, from, to, guard, statements } of network.edges) {
    uses[process].testsAt[from].push(...testsOf(guard));
    const resets = statements.flatMap((statement) =>
      statement.kind === 'assign' && statement.target.store === 'clocks' ? (fixedCell(statement.target) ?? []) : [],
    );
    uses[process].edges.push({ from, to, resets });
  }
  return uses;
}

/** For each location, the greatest constant of the chosen tests that each clock can meet before it is set. */
function spread({ testsAt, edges }: ClockUse, counts: (test: Constraint) => boolean): Map<number, bigint>[] {
  const entering = arcsBy('to', testsAt.length, edges);
  const greatest = testsAt.map(() => new Map<number, bigint>());
  const sources = testsAt.flatMap((tests, location) => tests.filter(counts).map((test) => ({ ...test, location })));
  for (const { location, register, value } of sources.sort((a, b) => ascending(b.value, a.value))) {
    const waiting = [location];
    for (const at of waiting) {
      if (greatest[at].has(register)) continue;
      greatest[at].set(register, max(0n, value));
      for (const edge of entering[at]) if (!edges[edge].resets.includes(register)) waiting.push(edges[edge].from);
    }
  }
  return greatest;
}

/** The limits for each control. The same object is refilled by every call. */
export function clockLimits(
  machine: TimedAutomaton | Network,
  arithmetic: BoundArithmetic,
): (control: Control) => ClockLimits {
  const uses = machine.kind === 'timed' ? [timedUse(machine)] : networkUses(machine);
  const side = (
    strict: boolean,
    ignored: '<' | '>',
  ): { clocks: number[]; bounds: Bounds; fill(control: Control): void } => {
    const table = uses.map((use) =>
      spread(use, ({ comparison }) => comparison[0] !== ignored).map((constants) =>
        [...constants].map(([register, value]) => ({
          clock: register + 1,
          bound: arithmetic.encode(value, -1, strict),
        })),
      ),
    );
    const clocks: number[] = [];
    const bounds = arithmetic.allocate(machine.clocks.length + 1);
    const none: Bound = arithmetic.infinity;
    for (let clock = 0; clock < bounds.length; clock++)
      bounds[clock] = clock > 0 ? none : arithmetic.encode(0n, -1, strict);
    const fill = (control: Control): void => {
      while (clocks.length > 1) bounds[clocks.pop() ?? 0] = none;
      clocks[0] = 0;
      for (let process = 0; process < table.length; process++) {
        for (const { clock, bound } of table[process][control[process] as number]) {
          if (bounds[clock] === none) clocks.push(clock);
          if (bound < bounds[clock]) bounds[clock] = bound;
        }
      }
    };
    return { clocks, bounds, fill };
  };
  const [lower, upper] = [side(true, '<'), side(false, '>')];
  const limits = { lowers: lower.clocks, uppers: upper.clocks, belowLower: lower.bounds, belowUpper: upper.bounds };
  return (control) => {
    lower.fill(control);
    upper.fill(control);
    return limits;
  };
}
