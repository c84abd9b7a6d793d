import type { CounterAutomaton, StackAutomaton } from '../model/automata';
import { registerNames } from '../model/models';
import type { Network, NetworkEdge } from '../model/network';
import { ALWAYS, NO_LIBRARY, constant, type Access, type Predicate, type Statement, type Term } from '../model/program';
import { semanticsOf } from '../semantics/machines';
import { constraintsOf } from '../semantics/valuations';
import { max, sum } from '../util/arithmetic';
import type { Budget } from '../util/budget';

/** No search takes this many steps. */
const MOST_STEPS = 2n ** 64n;

/**
 * The automaton as one process in which no time passes, with its counters as integers and its edges in their order.
 * A stack counter past its greatest test never comes down, so with `merges` all those values become one.
 */
export function asNetwork(automaton: CounterAutomaton | StackAutomaton, merges: boolean, budget: Budget): Network {
  const [semantics, names] = [semanticsOf(automaton, budget), registerNames(automaton)];
  const cell = (offset: number): Access => ({
    name: names[offset],
    store: 'integers',
    offset,
    size: 1,
    index: constant(0),
  });
  const high =
    automaton.kind === 'counter'
      ? automaton.bound
      : MOST_STEPS * sum(automaton.edges.flatMap(({ increments }) => increments.map(({ amount }) => amount)));
  const tops = names.map(() => 1n);
  for (const { register, value } of automaton.kind === 'stack' ? automaton.edges.flatMap(({ guard }) => guard) : [])
    tops[register] = max(tops[register], value + 1n);
  const added = (register: number, value: bigint): Term => ({
    kind: 'chain',
    first: { kind: 'cell', access: cell(register) },
    rest: [
      ['+', constant(value)],
      ...(merges && automaton.kind === 'stack' ? [['<?', constant(tops[register])] as const] : []),
    ],
  });
  const edges = automaton.edges.map(({ from, to }, edge): NetworkEdge => {
    const guard = semantics.guard([from], [edge]);
    const parts = (typeof guard === 'string' ? [] : constraintsOf(guard)).map(
      ({ register, comparison, value }): Predicate => ({
        kind: 'data',
        term: { kind: 'chain', first: { kind: 'cell', access: cell(register) }, rest: [[comparison, constant(value)]] },
      }),
    );
    const statements = semantics.outcome([from], [edge]).updates.map(({ register, sets, value }): Statement => ({
      kind: 'evaluate',
      term: { kind: 'assign', target: cell(register), value: sets ? constant(value) : added(register, value) },
    }));
    return {
      process: 0,
      from,
      to,
      event: '',
      guard: { predicate: { kind: 'all', parts }, text: '' },
      statements,
      statementText: '',
      line: 0,
    };
  });
  const locations = automaton.locations.map((name, location) => ({
    ...{ name, initial: location === automaton.initial, committed: false, urgent: true },
    ...{ labels: [], invariant: { predicate: ALWAYS, text: '' }, line: 0 },
  }));
  return {
    ...{ kind: 'network', dialect: 'TChecker', clocks: [], syncs: [], channels: [], library: NO_LIBRARY, edges },
    integers: names.map((name) => ({ name, low: 0n, high, initial: 0n })),
    processes: [{ name: '', locations }],
  };
}
