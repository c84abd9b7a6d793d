import type { Conjunction, Constraint } from '../../model/constraint';
import { edgeName, hasPriorities, placesLabelled, type Network, type NetworkLocation } from '../../model/network';
import type { LabelsQuestion, Question } from '../../model/question';
import type { Budget } from '../../util/budget';
import { lastResult } from '../../util/data';
import { ModelFault } from '../../util/errors';
import {
  landsWithin,
  type DiscreteState,
  type Fit,
  type Move,
  type Outcome,
  type Reason,
  type Requirement,
  type Semantics,
  type Update,
} from '../semantics';
import { EVERYWHERE, NOWHERE, complement, intersection, union, type Valuations } from '../valuations';
import { byChannels } from './channels';
import { EvaluationFault, toInt } from './operators';
import { compilePredicate, fixedSet, type Extension } from './predicate';
import { ProgramCompiler, memoryOf, type Effector } from './program';
import { byEvents, type GuardOf, type Synchronisation } from './synchronisation';

const VALUES_SHOWN = 12;

function* initialDiscretes(network: Network): Generator<DiscreteState> {
  const options = network.processes.map(({ locations }) => [...locations.keys()].filter((at) => locations[at].initial));
  if (options.some((initials) => initials.length === 0)) return;
  const integers = network.integers.map(({ initial }) => toInt(initial));
  const picks = options.map(() => 0);
  for (;;) {
    yield [...picks.map((pick, process) => options[process][pick]), ...integers];
    const turning = picks.findIndex((pick, process) => pick + 1 < options[process].length);
    if (turning < 0) return;
    picks[turning]++;
    picks.fill(0, 0, turning);
  }
}

/** Says where a fault lies, and with what values. Other errors pass through. */
function located(error: unknown, network: Network, discrete: DiscreteState, place: string, line: number): unknown {
  if (!(error instanceof EvaluationFault)) return error;
  const { integers, processes } = network;
  const values = integers
    .slice(0, VALUES_SHOWN)
    .map(({ name }, index) => `${name} = ${discrete[processes.length + index]}`);
  const shown = values.join(', ') + (integers.length > VALUES_SHOWN ? ', …' : '');
  return new ModelFault(`In ${place}, ${error.message}${shown && ` (before it, ${shown})`}.`, line, error.site);
}

/** The semantics of a network. Guards and updates are compiled when they are first needed. */
export class NetworkSemantics implements Semantics {
  readonly registers: readonly string[];
  readonly timed = true;
  readonly movesFitting: Semantics['movesFitting'];
  private readonly synchronisation: Synchronisation;
  private readonly guards: Extension[] = [];
  private readonly channels: ((discrete: DiscreteState) => number)[] = [];
  private readonly effects: Effector[] = [];
  private readonly refusals: Reason[] = [];
  private readonly invariants: Extension[][];
  /** Those that read no data, and the processes that have any invariant at all. */
  private readonly fixedInvariants: (Valuations | undefined)[][];
  private readonly guarded: readonly number[];
  private readonly hasPriorities: boolean;
  /** The processes that have a committed location, and those that have one that stops time. */
  private readonly committing: readonly number[];
  private readonly hurried: readonly number[];
  /** A guard is asked for several times in one discrete state. */
  private readonly lastGuards: { discrete: DiscreteState | undefined; set: Valuations }[];

  constructor(
    private readonly network: Network,
    budget: Pick<Budget, 'tick'>,
    private readonly compiler = new ProgramCompiler(memoryOf(network), budget),
  ) {
    this.registers = network.clocks;
    this.invariants = network.processes.map(() => []);
    this.hasPriorities = hasPriorities(network);
    const having = (wanted: (location: NetworkLocation) => boolean): number[] =>
      network.processes.flatMap(({ locations }, process) => (locations.some(wanted) ? process : []));
    this.fixedInvariants = network.processes.map(({ locations }) =>
      locations.map(({ invariant }) => fixedSet(invariant.predicate)),
    );
    this.guarded = having(({ invariant }) => fixedSet(invariant.predicate) !== EVERYWHERE);
    this.committing = having(({ committed }) => committed);
    this.hurried = having(({ committed, urgent }) => committed || urgent);
    this.lastGuards = network.edges.map(() => ({ discrete: undefined, set: NOWHERE }));
    const guardOf: GuardOf = (discrete, edge) => this.edgeGuard(discrete, edge);
    this.synchronisation =
      network.dialect === 'TChecker'
        ? byEvents(network, guardOf, budget)
        : byChannels(network, guardOf, (discrete, edge) => this.channelOf(discrete, edge), budget);
    this.movesFitting = this.synchronisation.hasChoices ? (discrete, fit) => this.movesAt(discrete, fit) : undefined;
  }

  starts(): Iterable<DiscreteState> {
    return initialDiscretes(this.network);
  }

  readonly moves = lastResult((discrete: DiscreteState): Move[] => this.movesAt(discrete));

  guard(discrete: DiscreteState, move: Move): Requirement {
    const plain = this.guardWithoutPriorities(discrete, move);
    if (typeof plain === 'string' || !this.hasPriorities) return plain;
    const [channel, process] = this.priorityOf(discrete, move);
    const higher = this.rivalsAt(discrete).filter(
      ({ priority }) => (priority[0] - channel || priority[1] - process) > 0,
    );
    const allowed = intersection(plain, complement(union(higher.map(({ enabled }) => enabled))));
    return allowed === NOWHERE ? 'a move of higher priority is enabled' : allowed;
  }

  outcome(discrete: DiscreteState, move: Move): Outcome {
    const to = discrete.slice();
    const updates: Update[] = [];
    for (const edge of move) {
      const { process, to: location, statements } = this.network.edges[edge];
      to[process] = location;
      if (statements.length === 0) continue;
      try {
        (this.effects[edge] ??= this.compiler.statements(statements))(to, updates);
      } catch (error) {
        throw this.onEdge(error, discrete, edge);
      }
    }
    return { to, updates };
  }

  invariant(discrete: DiscreteState): Conjunction | Reason {
    const all: Constraint[] = [];
    for (let index = 0; index < this.guarded.length; index++) {
      const process = this.guarded[index];
      const invariant =
        this.fixedInvariants[process][discrete[process] as number] ?? this.invariantOf(discrete, process);
      if (invariant === NOWHERE) return `the invariant ${this.locationIn(discrete, process).invariant.text} is false`;
      // The readers refuse an invariant that could be a union of zones.
      for (let test = 0; test < invariant.length; test++) all.push(invariant[test] as Constraint);
    }
    return all.length > 0 ? all : EVERYWHERE;
  }

  mayWait(discrete: DiscreteState): boolean {
    for (const process of this.hurried) {
      const { urgent, committed } = this.locationIn(discrete, process);
      if (urgent || committed) return false;
    }
    return !this.synchronisation.isUrgent(discrete);
  }

  goal(discrete: DiscreteState, question: Question): Requirement {
    if (question.kind !== 'labels') return 'a network has no targets';
    for (const { places, missed } of this.labelled(question))
      if (!places.some(({ process, location }) => discrete[process] === location)) return missed;
    return EVERYWHERE;
  }

  /** The guard of one edge by itself, whichever others move with it. Throws `ModelFault`. */
  edgeGuard(discrete: DiscreteState, edge: number): Valuations {
    const last = this.lastGuards[edge];
    if (last.discrete === discrete) return last.set;
    try {
      this.guards[edge] ??= compilePredicate(this.network.edges[edge].guard.predicate, this.compiler);
      last.set = this.guards[edge](discrete);
      last.discrete = discrete;
      return last.set;
    } catch (error) {
      throw this.onEdge(error, discrete, edge);
    }
  }

  /** The invariant of one process's current location. Throws `ModelFault`. */
  invariantOf(discrete: DiscreteState, process: number): Valuations {
    const { name, line, invariant } = this.locationIn(discrete, process);
    const compiled = this.invariants[process];
    try {
      return (compiled[discrete[process] as number] ??= compilePredicate(invariant.predicate, this.compiler))(discrete);
    } catch (error) {
      const place = `the invariant of ${this.network.processes[process].name}: ${name}`;
      throw located(error, this.network, discrete, place, line);
    }
  }

  /** The channel that an edge names in this discrete state, or -1 if it has none. Throws `ModelFault`. */
  channelOf(discrete: DiscreteState, edge: number): number {
    const { sync } = this.network.edges[edge];
    try {
      return sync ? (this.channels[edge] ??= this.compiler.address(sync.channel))(discrete) : -1;
    } catch (error) {
      throw this.onEdge(error, discrete, edge);
    }
  }

  guardWithoutPriorities(discrete: DiscreteState, move: Move): Requirement {
    let all: Valuations = EVERYWHERE;
    for (const edge of move) {
      const edgeGuard = this.edgeGuard(discrete, edge);
      if (edgeGuard === NOWHERE)
        return (this.refusals[edge] ??= `the guard ${this.network.edges[edge].guard.text} is false`);
      all = intersection(all, edgeGuard);
    }
    return intersection(all, this.synchronisation.absence(discrete, move));
  }

  /** While any process is committed, a move must take one of them out of its location. */
  private movesAt(discrete: DiscreteState, fit?: Fit): Move[] {
    const { committing, synchronisation } = this;
    let index = 0;
    while (index < committing.length && !this.locationIn(discrete, committing[index]).committed) index++;
    if (index === committing.length) return synchronisation.moves(discrete, undefined, fit);
    const { edges } = this.network;
    const isCommitted = (process: number): boolean => this.locationIn(discrete, process).committed;
    return synchronisation
      .moves(discrete, isCommitted, fit)
      .filter((move) => move.some((edge) => isCommitted(edges[edge].process)));
  }

  /** The channel's priority decides, and on a tie that of the highest process that takes part. */
  private priorityOf(discrete: DiscreteState, move: Move): [channel: number, process: number] {
    const { channels, processes, edges } = this.network;
    const channel = this.channelOf(discrete, move[0]);
    return [
      channel < 0 ? 0 : channels[channel].priority,
      Math.max(...move.map((edge) => processes[edges[edge].process].priority ?? 0)),
    ];
  }

  private readonly labelled = lastResult(({ labels }: LabelsQuestion) =>
    labels.map((label) => ({
      places: placesLabelled(this.network, label),
      missed: `no current location has the label ${label}`,
    })),
  );

  private readonly rivalsAt = lastResult((discrete: DiscreteState) =>
    this.moves(discrete).flatMap((move) => {
      const enabled = landsWithin(this, discrete, move, this.guardWithoutPriorities(discrete, move));
      return enabled === NOWHERE ? [] : { enabled, priority: this.priorityOf(discrete, move) };
    }),
  );

  private locationIn(discrete: DiscreteState, process: number): NetworkLocation {
    return this.network.processes[process].locations[discrete[process] as number];
  }

  private onEdge(error: unknown, discrete: DiscreteState, edge: number): unknown {
    const faulty = this.network.edges[edge];
    return located(error, this.network, discrete, `the edge ${edgeName(this.network, faulty)}`, faulty.line);
  }
}
