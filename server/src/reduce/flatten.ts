import type { TimedAutomaton, TimedEdge } from '../model/automata';
import { constraintKey, type Constraint } from '../model/constraint';
import { NameSupply, legalName } from '../model/names';
import type { Network } from '../model/network';
import { forLabels } from '../model/question';
import { semanticsOf } from '../semantics/machines';
import {
  preimage,
  type DiscreteState,
  type Move,
  type Requirement,
  type Semantics,
  type Step,
} from '../semantics/semantics';
import { convexCases } from '../semantics/valuations';
import type { Budget } from '../util/budget';
import { ModelFault, UserError, unless } from '../util/errors';
import { Numbering } from '../util/graph';
import { limitOutput } from '../util/limits';
import { rational } from '../util/rational';
import { substitute, type Run } from '../semantics/runs/run';
import type { RunWitness } from '../witness/witness';

/** States of a network that become a target, at a location of that name. */
export interface FlatGoal {
  readonly name: string;
  at(discrete: DiscreteState): Requirement;
}

export interface Flattening {
  /** Target `i` asks for the `i`-th goal. */
  readonly model: TimedAutomaton;
  /** Some move was left out because it faults. The result is right only if clocks rule out every such move. */
  readonly droppedFaults: boolean;
  up(run: Run): RunWitness;
  /** Undefined for the start and the goals. */
  placeOf(location: number): FlatLocation | undefined;
  movesOf(edge: number): readonly Move[];
}

/** A clock that was set to `c` is kept as a clock that was reset, and an offset of `c`. */
export interface FlatLocation {
  readonly discrete: DiscreteState;
  readonly offsets: readonly bigint[];
}

/** Moves made at one instant, as a test of the clocks before the first of them and the resets made since. */
interface Burst extends FlatLocation {
  readonly start?: DiscreteState;
  readonly moves: readonly Move[];
  readonly guard: readonly Constraint[];
  readonly resets: readonly number[];
}

/** Adds a requirement on the clocks as they are now, and gives a burst for each convex case of it that can hold. */
function demanding(burst: Burst, required: Requirement, budget: Budget): Burst[] {
  if (typeof required === 'string') return [];
  const { offsets, resets } = burst;
  const updates = offsets.map((value, register) => ({ register, sets: resets.includes(register), value }));
  return Array.from(convexCases(preimage(required, updates)), (tests) => {
    budget.tick(5 + (offsets.length >> 3) * (1 + tests.length));
    return {
      ...burst,
      guard: [...new Map([...burst.guard, ...tests].map((test) => [constraintKey(test), test])).values()],
    };
  });
}

function extended(semantics: Semantics, burst: Burst, move: Move, budget: Budget): Burst[] {
  const cases = demanding(burst, semantics.guard(burst.discrete, move), budget);
  if (cases.length === 0) return [];
  const { to, updates } = semantics.outcome(burst.discrete, move);
  const offsets = [...burst.offsets];
  for (const { register, value, source } of updates) {
    if (source !== undefined)
      throw new UserError(
        'This model cannot be flattened: it copies one clock to another, and a timed automaton only resets them.',
      );
    offsets[register] = value;
  }
  const resets = [...new Set([...burst.resets, ...updates.map(({ register }) => register)])].sort((a, b) => a - b);
  const moves = [...burst.moves, move];
  return cases.flatMap((enabled) =>
    demanding({ ...enabled, discrete: to, offsets, resets, moves }, semantics.invariant(to), budget),
  );
}

const [START, FIRST_GOAL] = [0, 1];

/**
 * The product of a network's processes and integers as one timed automaton with the same clocks. Time cannot pass in
 * urgent and committed locations, so a path through them becomes a single edge.
 */
export function flattenFor(network: Network, goals: readonly FlatGoal[], budget: Budget): Flattening {
  const semantics = semanticsOf(network, budget);
  const places = new Numbering<FlatLocation>(({ discrete, offsets }) => `${discrete.join()} ${offsets.join()}`);
  const firstPlace = FIRST_GOAL + goals.length;
  const edges: TimedEdge[] = [];
  const bursts: Burst[] = [];
  let droppedFaults = false;

  const addEdge = (from: number, to: number, burst: Burst): void => {
    edges.push({ from, to, guard: burst.guard, resets: burst.resets });
    limitOutput({ edges: bursts.push(burst) });
  };
  const unlessFaulty = (compute: () => Burst[]): Burst[] => {
    const found = unless(ModelFault, compute);
    droppedFaults ||= !found;
    return found ?? [];
  };
  const explore = (from: number, first: Burst): void => {
    const seen = new Numbering<Burst>(({ discrete, offsets, guard, resets }) =>
      [discrete, offsets, guard.map(constraintKey).sort(), resets].join(' '),
    );
    const arrive = (burst: Burst): void => {
      if (semantics.mayWait(burst.discrete)) addEdge(from, firstPlace + places.numberOf(burst), burst);
      else limitOutput({ edges: seen.numberOf(burst) });
    };
    if (from === START) arrive(first);
    else seen.numberOf(first);
    for (const burst of seen.items) {
      budget.countStates();
      goals.forEach(({ at }, target) => {
        for (const met of demanding(burst, at(burst.discrete), budget)) addEdge(from, FIRST_GOAL + target, met);
      });
      for (const move of semantics.moves(burst.discrete))
        unlessFaulty(() => extended(semantics, burst, move, budget)).forEach(arrive);
    }
  };

  const zeros = network.clocks.map(() => 0n);
  for (const start of semantics.starts()) {
    budget.tick();
    const burst = { start, discrete: start, offsets: zeros, moves: [], guard: [], resets: [...zeros.keys()] };
    for (const first of unlessFaulty(() => demanding(burst, semantics.invariant(start), budget))) explore(START, first);
  }
  const atRest = ({ discrete, offsets }: FlatLocation): Burst => ({
    discrete,
    offsets,
    moves: [],
    guard: [],
    resets: [],
  });
  for (const [index, place] of places.items.entries()) explore(firstPlace + index, atRest(place));

  const [locationNames, clockNames] = [new NameSupply(), new NameSupply()];
  const nameOf = ({ discrete }: FlatLocation): string =>
    network.processes.map(({ locations }, process) => locations[Number(discrete[process])].name).join('_');
  const fixed = ['start', ...goals.map(({ name }) => name)];
  const model: TimedAutomaton = {
    kind: 'timed',
    clocks: network.clocks.map((name) => clockNames.fresh(legalName(name))),
    locations: [...fixed, ...places.items.map(nameOf)].map((name) => locationNames.fresh(legalName(name))),
    initial: START,
    invariants: [
      ...fixed.map(() => []),
      ...places.items.map(
        (place) => demanding(atRest(place), semantics.invariant(place.discrete), budget).at(0)?.guard ?? [],
      ),
    ],
    edges,
    targets: goals.map((_, target) => ({ location: FIRST_GOAL + target, guard: [] })),
  };

  const up = (run: Run): RunWitness => {
    let start: DiscreteState | undefined;
    const steps = substitute(run, ({ edges: [edge], delay }): Step[] => {
      const burst = bursts.at(edge ?? bursts.length);
      start ??= burst?.start;
      // Every clock is reset on leaving `start`, so a delay there means nothing.
      const waited = delay && !burst?.start ? delay : rational(0n);
      if (burst?.moves.length)
        return burst.moves.map((move, at) => ({ edges: move, delay: at === 0 ? waited : rational(0n) }));
      return waited.numerator > 0n ? [{ edges: [], delay: waited }] : [];
    });
    return { kind: 'run', run: steps, start: start?.slice(0, network.processes.length) };
  };
  const placeOf = (location: number): FlatLocation | undefined => places.items[location - firstPlace];
  return { model, droppedFaults, up, placeOf, movesOf: (edge) => bursts[edge].moves };
}

/** The flattening with one target for each set of labels. */
export function flatten(network: Network, labelSets: readonly (readonly string[])[], budget: Budget): Flattening {
  const semantics = semanticsOf(network, budget);
  const goals = labelSets.map((labels): FlatGoal => ({
    name: ['goal', ...labels].join('_'),
    at: (discrete) => semantics.goal(discrete, forLabels(labels)),
  }));
  return flattenFor(network, goals, budget);
}
