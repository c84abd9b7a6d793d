import { replayRun } from '../../check/runs/replay';
import { digitGoalsFor, readsCounters } from '../../check/stack/goals';
import type { CounterAutomaton, StackAutomaton } from '../../model/automata';
import type { Machine, TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import type { Predicate } from '../../model/program';
import { goalOf, isAboutStates, keptConditionOf, type Query } from '../../model/question';
import { asNetwork } from '../../reduce/as-network';
import { Conditions } from '../../semantics/conditions';
import { digitMachineOf, type DigitGoal } from '../../semantics/digits';
import { semanticsOf } from '../../semantics/machines';
import { stepOf, substitute } from '../../semantics/runs/run';
import type { Budget } from '../../util/budget';
import { BadProof, OutOfBudget, Unsupported } from '../../util/errors';
import { grouped } from '../../util/limits';
import type { Extreme, RunWitness, Witness } from '../../witness/witness';
import { findingOfExtremes, finish, type Engine, type Finding, type Plan } from '../engine';
import { forgettingFor } from '../forgetting/dead-variables';
import { runPlan } from '../scheduler';
import { digitPlan, everyState } from '../stack/plan';
import { isNeverSet } from '../timed/clock-uses';
import { timedPlan } from '../timed/plan';
import { greatestValue, leastValue } from './clock-extremes';
import { allStates, solveCounterQuery } from './counter';
import { exploreShortest, exploreStates } from './explore';
import { goalFrom } from './goal';
import { findIntervals } from './intervals';
import { leastTime } from './least-time';
import { findMaximalRun } from './liveness';
import type { SharedSearch } from './shared-search';
import { FaultAtRunEnd } from './watch';

const EXPLICIT_STATE_LIMIT = 2_000_000;

/** A clock that is never set tells the time, so its least value is the least time. Any run to the goal gives a first bound. */
function leastTimeTo(machine: TimedMachine, query: Query, budget: Budget): Extreme | undefined {
  const { witness } = runPlan(timedPlan(machine, query), budget);
  if (witness?.kind !== 'run') return undefined;
  return leastTime(machine, query, replayRun(semanticsOf(machine, budget), witness.run, budget, witness.start), budget);
}

function clockExtremes(machine: TimedMachine, query: Query, budget: Budget): Finding | undefined {
  const { property } = query;
  if (property.kind !== 'sup' && property.kind !== 'inf') return undefined;
  const conditions = new Conditions(machine, query, budget);
  const goal = {
    ...goalFrom(machine, conditions, property.condition),
    forgetting: forgettingFor(machine, [query], budget),
  };
  const extremeOf = (measure: (typeof property.measures)[number]): Extreme | undefined => {
    if (measure.kind === 'integer') {
      const alone = { ...query, property: { ...property, measures: [measure] } };
      const { values, witness } = finish(exploreStates(machine, alone, budget)) ?? {};
      return witness?.kind === 'run' && values ? { ...values[0], witness } : undefined;
    }
    const extreme =
      property.kind === 'sup'
        ? greatestValue(machine, conditions, goal, measure.clock, budget)
        : isNeverSet(machine, measure.clock)
          ? leastTimeTo(machine, { ...query, property: { kind: 'possibly', condition: property.condition } }, budget)
          : leastValue(machine, goal, measure.clock, budget);
    return !extreme || extreme.value === 'infinity' ? extreme : { ...extreme, value: extreme.value + measure.offset };
  };
  return findingOfExtremes(property.measures.flatMap((measure) => extremeOf(measure) ?? []));
}

function timedQueryPlan(machine: TimedMachine, query: Query, shared: SharedSearch | undefined): Plan {
  const only = (name: string, run: Engine['run']): Plan => ({ quick: [], thorough: [{ name, run }] });
  const kept = keptConditionOf(query.property);
  if (kept) return only('depth-first zones', (budget) => findMaximalRun(machine, query, kept, budget));
  if (query.property.kind === 'bounds') return only('zones', (budget) => findIntervals(machine, query, budget));
  if (!isAboutStates(query)) return only('zones', (budget) => clockExtremes(machine, query, budget));
  return timedPlan(machine, query, shared);
}

/** A run of `asNetwork` as one of the automaton itself. */
const untimed = (witness: RunWitness): RunWitness => ({
  ...witness,
  start: undefined,
  run: substitute(witness.run, ({ edges }) => edges.map(stepOf)),
});

/** Undefined if the network that stands for an automaton has too many states. */
function searchAsNetwork(network: Network, query: Query, budget: Budget): Finding | undefined {
  const kept = keptConditionOf(query.property);
  try {
    if (kept) return findMaximalRun(network, query, kept, budget);
    return query.property.kind === 'bounds'
      ? findIntervals(network, query, budget, EXPLICIT_STATE_LIMIT)
      : exploreShortest(network, query, EXPLICIT_STATE_LIMIT, budget);
  } catch (error) {
    throw error instanceof FaultAtRunEnd ? new FaultAtRunEnd(error, untimed(error.witness)) : error;
  }
}

/** Visits the states of a counter or stack automaton one by one. */
function explicitly(automaton: CounterAutomaton | StackAutomaton, query: Query, budget: Budget): Finding {
  const goal = plainGoalOf(query);
  const merges = goal !== undefined && !readsCounters(goal);
  const found = searchAsNetwork(asNetwork(automaton, merges, budget), query, budget);
  if (!found)
    throw new OutOfBudget(
      `this query needs the states one by one, and there are more than ${grouped(EXPLICIT_STATE_LIMIT)}`,
    );
  const runOf = (witness: Witness | undefined): RunWitness | undefined =>
    witness?.kind === 'run' ? untimed(witness) : undefined;
  return {
    ...found,
    prove: (later) =>
      automaton.kind === 'counter' ? allStates(automaton, later) : everyState(automaton, merges, later),
    witness: runOf(found.witness),
    furtherRuns: found.furtherRuns?.map(untimed),
    values: found.values?.map((extreme) => ({ ...extreme, witness: runOf(extreme.witness) })),
  };
}

const plainGoalOf = ({ property }: Query): Predicate | undefined =>
  'measures' in property ? undefined : goalOf(property);

/** The stack engines take a query that is about locations alone, one location at a time. */
function solveStackQuery(stack: StackAutomaton, query: Query, budget: Budget): Finding | undefined {
  const goals = plainGoalOf(query) && digitGoalsFor(stack, query, budget);
  if (!goals) return undefined;
  const machine = digitMachineOf(stack);
  const ask = (wanted: readonly DigitGoal[], within: Budget): Finding => runPlan(digitPlan(machine, wanted), within);
  let found: Finding | undefined;
  for (const goal of goals) if ((found = ask([goal], budget)).holds) return { ...found, shortest: false };
  // One proof must rule out all the locations.
  const prove: Finding['prove'] = (later) => {
    const together = found && goals.length === 1 ? found : ask(goals, later);
    if (!together.prove) throw new BadProof('a run reaches the goal');
    return together.prove(later);
  };
  return { holds: false, prove };
}

export function queryPlan(machine: Machine, query: Query, shared?: SharedSearch): Plan {
  if (query.property.kind === 'unanswered') throw new Unsupported(query.property.reason);
  if (machine.kind === 'timed' || machine.kind === 'network') return timedQueryPlan(machine, query, shared);
  const specialised: Engine = {
    name: `the ${machine.kind} engines`,
    run: (budget) =>
      machine.kind === 'counter' ? solveCounterQuery(machine, query, budget) : solveStackQuery(machine, query, budget),
  };
  return {
    quick: [specialised],
    thorough: [{ name: 'explicit search', run: (budget) => explicitly(machine, query, budget) }],
  };
}
