import { firstLocations, hasPriorities, type Network } from '../../model/network';
import type { Predicate } from '../../model/program';
import { fixedCell } from '../../semantics/network/operators';
import type { CompiledCondition, CompiledProgram } from './program';
import type { StateLayout } from './state-layout';
import type { Workspace } from './workspace';

/** Lists of numbers, end to end. List `i` runs from `starts[i]` to `starts[i + 1]` in `items`. */
export class Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;

  /** `listOf` gives the list that an item belongs to, or a negative number for none. */
  constructor(count: number, items: Iterable<number>, listOf: (item: number) => number) {
    const lists = Array.from({ length: count }, (): number[] => []);
    for (const item of items) lists[listOf(item)]?.push(item);
    this.starts = new Int32Array(count + 1);
    lists.forEach(({ length }, list) => (this.starts[list + 1] = this.starts[list] + length));
    this.items = Int32Array.from(lists.flat());
  }
}

const isTrivial = (predicate: Predicate): boolean => predicate.kind === 'all' && predicate.parts.length === 0;

/** Functions that are compiled when they are first called. There is none where nothing needs doing. */
export function compiledOnDemand<Item, Result, Input = void>(
  items: readonly (Item | undefined)[],
  compile: (item: Item) => (input: Input) => Result,
): (((input: Input) => Result) | undefined)[] {
  const functions = items.map((item, index): ((input: Input) => Result) | undefined =>
    item === undefined ? undefined : (input) => (functions[index] = compile(item))(input),
  );
  return functions;
}

export const [URGENT, COMMITTED] = [1, 2];

/**
 * A network as tables and compiled functions, which read the state in the workspace. A place is a location, numbered
 * through all the processes. Any method that runs code may throw `BailOut`.
 */
export class CompiledNetwork {
  readonly hasPriorities: boolean;
  /** The first place of each process. */
  readonly firstPlaces: Int32Array;
  /** For each edge. */
  readonly processes: Int32Array;
  readonly sources: Int32Array;
  readonly guards: (CompiledCondition | undefined)[];
  private readonly targets: Int32Array;
  private readonly updates: ((() => void) | undefined)[];
  /** Its channel, or -1 if it has none or that depends on the data. */
  readonly fixedChannels: Int32Array;
  readonly channels: ((() => number) | undefined)[];
  /** For each place. */
  readonly haste: Int32Array;
  private readonly invariants: (CompiledCondition | undefined)[];
  /** The processes that have an invariant somewhere, and those that have a location which stops time. */
  private readonly guarded: Int32Array;
  private readonly hurried: Int32Array;

  constructor(
    readonly network: Network,
    readonly program: CompiledProgram,
    readonly workspace: Workspace,
    readonly layout: StateLayout,
  ) {
    const { edges, processes } = network;
    const places = processes.flatMap(({ locations }) => locations);
    const conditions = (predicates: readonly Predicate[]): (CompiledCondition | undefined)[] =>
      compiledOnDemand(
        predicates.map((predicate) => (isTrivial(predicate) ? undefined : predicate)),
        (predicate) => program.condition(predicate),
      );
    const having = (wanted: (place: (typeof places)[number]) => boolean): Int32Array =>
      Int32Array.from(processes.keys()).filter((process) => processes[process].locations.some(wanted));
    this.hasPriorities = hasPriorities(network);
    this.firstPlaces = Int32Array.from(firstLocations(network));
    this.processes = Int32Array.from(edges, ({ process }) => process);
    this.sources = Int32Array.from(edges, ({ from }) => from);
    this.targets = Int32Array.from(edges, ({ to }) => to);
    this.guards = conditions(edges.map(({ guard }) => guard.predicate));
    this.updates = compiledOnDemand(
      edges.map(({ statements }) => (statements.length > 0 ? statements : undefined)),
      (statements) => program.update(statements),
    );
    this.fixedChannels = Int32Array.from(edges, ({ sync }) => (sync && fixedCell(sync.channel)) ?? -1);
    this.channels = compiledOnDemand(
      edges.map(({ sync }, edge) => (this.fixedChannels[edge] < 0 ? sync?.channel : undefined)),
      (channel) => program.address(channel),
    );
    this.haste = Int32Array.from(places, ({ urgent, committed }) => (committed ? COMMITTED : urgent ? URGENT : 0));
    this.invariants = conditions(places.map(({ invariant }) => invariant.predicate));
    this.guarded = having(({ invariant }) => !isTrivial(invariant.predicate));
    this.hurried = having(({ urgent, committed }) => urgent || committed);
  }

  /** The place that an edge leaves. */
  placeOf(edge: number): number {
    return this.firstPlaces[this.processes[edge]] + this.sources[edge];
  }

  /** `COMMITTED` if some process is, or else `URGENT` if some process is, or else 0. */
  greatestHaste(): number {
    const { hurried, haste, firstPlaces } = this;
    const { state } = this.workspace;
    let greatest = 0;
    for (let at = 0; at < hurried.length; at++) greatest |= haste[firstPlaces[hurried[at]] + state[hurried[at]]];
    return greatest & COMMITTED || greatest;
  }

  /** Takes the edges from `start` to `end` of a list. The workspace then holds the new state and the updates of clocks. */
  take(edges: Int32Array, start: number, end: number): void {
    const { workspace, processes, targets, updates } = this;
    workspace.clearClockUpdates();
    for (let at = start; at < end; at++) {
      const edge = edges[at];
      workspace.state[processes[edge]] = targets[edge];
      const update = updates[edge];
      if (update !== undefined) update();
    }
  }

  /** False if the data break an invariant. Otherwise it adds the clock tests of all the invariants to the workspace. */
  testInvariants(): boolean {
    const { guarded, invariants, firstPlaces } = this;
    const { state } = this.workspace;
    for (let at = 0; at < guarded.length; at++) {
      const invariant = invariants[firstPlaces[guarded[at]] + state[guarded[at]]];
      if (invariant !== undefined && !invariant()) return false;
    }
    return true;
  }
}
