import type { Conjunction } from '../../model/constraint';
import type { DiscreteState, Move, Update } from '../../semantics/semantics';
import type { Slice } from '../../semantics/slice';
import { EVERYWHERE, complement } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { OutOfBudget } from '../../util/errors';
import { grouped } from '../../util/limits';
import type { Abstraction, AbstractionLearner } from '../timed/abstraction';
import type { BoundArithmetic } from '../timed/bound';
import type { DiscreteTable } from '../timed/discrete-table';
import type { Zone } from '../timed/zone';
import { ZoneSteps, type Successor } from '../timed/zone-steps';
import { NONE, ZoneStore } from '../timed/zone-store';
import { extrapolate } from './extrapolate';
import { wholePointIn } from './zone-algebra';

/** Many slices are needed before any repeats, so a larger one leaves the question to other engines. */
const MOST_NODES = 300_000;

/**
 * How a zone was reached. With a `parent`, by a move from there. With an `entry`, it was handed on by the slice before,
 * as the zone of that number (see `Boundary`). With neither, it is an initial state.
 */
export interface Predecessor {
  readonly parent?: SliceNode;
  readonly edges: Move;
  readonly guard: Conjunction;
  readonly entry?: number;
}

/** The link of a zone that the slice before has handed on. */
export const handedOn = (entry = 0): Predecessor => ({ entry, edges: [], guard: EVERYWHERE });

/**
 * The slow clock reads the time since its slice began, so this update takes the end of one slice to the start of the
 * next.
 */
export const rewinding = ({ slicing }: Slice): Update[] => [{ register: slicing.clock, sets: true, value: 0n }];

/** A zone that has been stored. The zone itself stays with the search. */
export interface SliceNode extends Predecessor {
  readonly slice: Slice;
  readonly discrete: DiscreteState;
  /** Its number in `Shared.keys`. Only zones with the same key are compared. */
  readonly key: number;
}

/** What the searches of all slices share. */
export interface Shared {
  readonly learner: AbstractionLearner;
  readonly arithmetic: BoundArithmetic;
  readonly abstraction: Abstraction;
  readonly keys: DiscreteTable;
  readonly budget: Budget;
  /** Which zones of one discrete state are replaced by their hull. By default none are. */
  readonly merges?: 'all' | 'overlapping';
  /** Each slice hands on only the first and the last zone that get to its end, and of each just one point if it can. */
  readonly isNarrow?: boolean;
}

export interface SliceHooks {
  /** Sees each zone that is stored. */
  stored(node: SliceNode, zone: Zone, search: SliceSearch): void;
  /** Sees each move that sets the slow clock, in a slice after the first. */
  restarted(discrete: DiscreteState, zone: Zone, link: Predecessor): void;
}

export const NO_HOOKS: SliceHooks = { stored: () => undefined, restarted: () => undefined };

/** A breadth-first search of the zones of one slice. More can be entered later, and only what they add is searched. */
export class SliceSearch extends ZoneSteps {
  private readonly nodes: SliceNode[] = [];
  private readonly slots: number[] = [];
  protected readonly zones = new ZoneStore(this.arithmetic);
  private readonly ends = new ZoneStore(this.arithmetic);
  private expanded = 0;

  constructor(
    readonly slice: Slice,
    protected readonly shared: Shared,
    private readonly hooks: SliceHooks,
  ) {
    super(slice, shared.learner, shared.arithmetic, shared.budget, shared.abstraction);
  }

  get isDone(): boolean {
    return this.expanded === this.nodes.length;
  }

  /** Stores the model's initial states, to be expanded later. */
  enterStarts(): void {
    this.starts((successor) => this.store(successor, successor));
  }

  /** Stores a zone and its delays, to be expanded later. `zone` is left as it is. */
  enter(discrete: DiscreteState, zone: Zone, link: Predecessor): void {
    this.work.load(zone.bounds, 0);
    this.arrive(discrete, this.work, [], EVERYWHERE, (successor) => this.store(successor, link));
  }

  /** Stores all that the stored zones lead to within the slice. */
  expand(): void {
    const zone = this.newZone();
    while (!this.isDone) {
      const parent = this.nodes[this.expanded];
      if (!this.copy(this.expanded++, zone)) continue;
      this.successors(parent.discrete, zone, (successor) => {
        const link = { parent, edges: successor.edges, guard: successor.guard };
        if (!this.slice.isRestart(successor.discrete)) return this.store(successor, link);
        this.hooks.restarted(successor.discrete, successor.zone, link);
        return false;
      });
    }
  }

  /**
   * Expands, and then shows `visit` the zones that this adds to the start of the next slice, each with the node that it
   * comes from. A zone is valid only during its visit.
   */
  run(visit: (node: SliceNode, zone: Zone) => void): void {
    const { nodes, slice, ends, abstraction } = this;
    const [from, zone] = [this.expanded, this.newZone()];
    this.expand();
    const added: [slot: number, node: number][] = [];
    for (let node = from; node < nodes.length; node++) {
      const { discrete, key } = nodes[node];
      if (!this.copy(node, zone) || !zone.intersect(slice.end)) continue;
      zone.update(rewinding(slice));
      const sides = abstraction.cutsAt?.(discrete).flatMap((cut) => (zone.implies(cut) ? cut : complement([cut])));
      extrapolate(zone, abstraction.boundsAt(discrete));
      if (sides) zone.intersect(sides);
      const slot = ends.add(zone, key, node, abstraction.boundsAt(discrete));
      this.charge(ends);
      if (slot !== NONE) added.push([slot, node]);
    }
    const held = added.filter(([slot, node]) => ends.holds(slot, node));
    const { isNarrow } = this.shared;
    for (const [slot, node] of isNarrow ? held.toSpliced(1, held.length - 2) : held) {
      ends.copyTo(zone, slot);
      const point = isNarrow && wholePointIn(zone);
      if (point) extrapolate(point, abstraction.boundsAt(nodes[node].discrete));
      visit(nodes[node], point || zone);
    }
  }

  /** Visits the zones that no other covers. */
  forEachZone(visit: (discrete: DiscreteState, zone: Zone) => void): void {
    const zone = this.newZone();
    for (const [node, { discrete }] of this.nodes.entries()) if (this.copy(node, zone)) visit(discrete, zone);
  }

  /** Loads a node's zone into `zone`. False if a later one has covered it. */
  private copy(node: number, zone: Zone): boolean {
    const isHeld = this.zones.holds(this.slots[node], node);
    if (isHeld) this.zones.copyTo(zone, this.slots[node]);
    return isHeld;
  }

  private charge(store: ZoneStore): void {
    this.budget.tick(1 + (store.work >> 5));
    store.work = 0;
  }

  /** May enlarge a zone that is about to be stored. False if it need not be. */
  protected prepare?(successor: Successor, key: number, link: Predecessor): boolean;

  protected stored(node: SliceNode, zone: Zone): void {
    this.hooks.stored(node, zone, this);
  }

  private store(successor: Successor, link: Predecessor): false {
    const { nodes, zones, slice } = this;
    const [{ discrete, zone }, { parent, edges, guard, entry }] = [successor, link];
    const key = this.shared.keys.numberOf(successor.key);
    if (this.prepare?.(successor, key, link) === false) return false;
    const slot = zones.add(zone, key, nodes.length, this.abstraction.boundsAt(discrete));
    this.charge(zones);
    if (slot === NONE) return false;
    const node = { parent, edges, guard, entry, slice, discrete, key };
    this.slots.push(slot);
    if (nodes.push(node) > MOST_NODES)
      throw new OutOfBudget(`one slice of the slow clock has more than ${grouped(MOST_NODES)} zones`);
    this.budget.countStates();
    this.stored(node, zone);
    return false;
  }
}
