import type { ZoneProof } from '../../check/zones/zone-proof';
import type { Conjunction } from '../../model/constraint';
import type { DiscreteState } from '../../semantics/semantics';
import { EVERYWHERE } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import type { Path } from '../../witness/schedule';
import { IntList } from '../int-list';
import type { Bounds } from './bound';
import { DiscreteTable } from './discrete-table';
import { zoneProofOf, type StoredZones } from './proof';
import type { Waiting } from './waiting';
import type { Zone } from './zone';
import type { SuccessorVisitor, ZoneSteps } from './zone-steps';
import { NONE, ZoneStore } from './zone-store';
import type { ZoneOutcome, ZoneTask } from './zone-task';

/**
 * The states of a forward search of exact zones: those that have been stored, and those among them that still wait to be
 * expanded. A zone that a stored one simulates is dropped, which keeps the graph finite [HSW12].
 */
export class ZoneGraph {
  /** How many nodes have been taken from the waiting list. */
  expanded = 0;
  discreteLength = 0;
  private readonly keys = new DiscreteTable();
  private readonly zones: ZoneStore;
  /** For each node, in the order found. */
  private readonly key = new IntList();
  private readonly parent = new IntList();
  private readonly ordinal = new IntList();
  private readonly slot = new IntList();
  private expanding = NONE;
  private nextOrdinal = 0;
  private readonly source: Zone;
  private readonly offered: Zone;

  constructor(
    private readonly steps: ZoneSteps,
    private readonly task: ZoneTask,
    private readonly waiting: Waiting,
    private readonly budget: Budget,
  ) {
    this.source = steps.newZone();
    this.offered = steps.newZone();
    this.zones = new ZoneStore(this.offered);
  }

  /** Stores the initial states. True if a visit has ended the search. */
  addStarts(): boolean {
    return this.steps.starts(this.addUnlessCovered);
  }

  /** The search itself. It pauses, and gives undefined, once `size` nodes have been stored. */
  searchUntil(size: number): ZoneOutcome | undefined {
    while (this.size < size) {
      const next = this.takeNode(this.source);
      if (!next) return 'exhausted';
      if (this.expand(next.node, next.discrete, this.source)) return 'ended';
    }
    return undefined;
  }

  /** Stores each successor of a node, unless a stored zone covers it. True if a visit has ended the search. */
  expand(node: number, discrete: DiscreteState, zone: Zone): boolean {
    this.expanding = node;
    this.nextOrdinal = 0;
    return this.steps.successors(discrete, zone, this.addUnlessCovered);
  }

  /** How many nodes have been stored, counting those that were covered later. */
  get size(): number {
    return this.slot.length;
  }

  /** The way to the move that was being made when the model faulted. Undefined if that was at the start. */
  pathToFault(): Path | undefined {
    return this.expanding === NONE ? undefined : this.pathTo(this.expanding, this.steps.attempt?.guard ?? EVERYWHERE);
  }

  get waitingCount(): number {
    return this.waiting.count;
  }

  /** False once a later zone has covered the node's. */
  isStored(node: number): boolean {
    return this.zones.holds(this.slot.data[node], node);
  }

  /**
   * Takes the next waiting node that is still stored, and copies its zone into `zone`. Undefined if none is waiting.
   */
  takeNode(zone: Zone): { node: number; discrete: DiscreteState } | undefined {
    const { waiting, zones, budget } = this;
    let node = waiting.take();
    while (node !== NONE && !this.isStored(node)) node = waiting.take();
    if (node === NONE) return undefined;
    zones.copyTo(zone, this.slot.data[node]);
    if (!budget.means.proof) zones.release(this.slot.data[node]);
    budget.meter.waiting = waiting.count;
    this.expanded++;
    return { node, discrete: this.keys.discreteOf(this.key.data[node], this.discreteLength) };
  }

  /**
   * Stores a successor that another thread has computed, unless it is covered. It is the `ordinal`th successor of
   * `parent`, and `bounds` holds its profile from `at` on, and then its DBM. `discrete` may be reused after the call.
   * True if the search is over.
   */
  offer(
    parent: number,
    ordinal: number,
    discrete: DiscreteState,
    bounds: Bounds,
    at: number,
    profileLength: number,
  ): boolean {
    const { offered } = this;
    const key = this.keys.numberOf(discrete);
    if (this.zones.coversProfile(bounds, at, profileLength, key)) return false;
    offered.load(bounds, at + profileLength);
    return this.store(discrete.slice(), offered, key, parent, ordinal);
  }

  /** Only for a search that has seen every state, and whose budget asked for a proof. */
  proof(budget: Budget): ZoneProof {
    const { steps, zones, slot } = this;
    const forEachZone: StoredZones['forEachZone'] = (visit) => {
      const zone = steps.newZone();
      for (let node = 0; node < slot.length; node++) {
        if (!this.isStored(node)) continue;
        const discrete = this.keys.discreteOf(this.key.data[node], this.discreteLength);
        zones.copyTo(zone, slot.data[node]);
        zone.freeDeadClocks(steps.abstraction.boundsAt(discrete));
        visit(discrete, zone);
      }
    };
    return zoneProofOf({ tests: steps.learner.keptTests(), scalarsets: steps.learner.scalarsets, forEachZone }, budget);
  }

  private readonly addUnlessCovered: SuccessorVisitor = ({ discrete, zone, key, edges }) => {
    const ordinal = this.nextOrdinal++;
    this.task.fired?.(edges);
    const number = this.keys.numberOf(key);
    if (this.zones.covers(zone, number, this.steps.abstraction.boundsAt(discrete))) return false;
    return this.store(discrete, zone, number, this.expanding, ordinal);
  };

  /** For a zone that has just been found not to be covered. True if the search is over. */
  private store(discrete: DiscreteState, zone: Zone, number: number, parent: number, ordinal: number): boolean {
    const { zones, steps, task, budget } = this;
    const node = this.slot.length;
    const slot = zones.addUncovered(zone, number, node, !task.shortest);
    budget.tick((zones.work >> 5) * steps.arithmetic.cost);
    zones.work = 0;
    this.discreteLength = discrete.length;
    this.key.push(number);
    this.parent.push(parent);
    this.ordinal.push(ordinal);
    this.slot.push(slot);
    this.waiting.add(discrete);
    budget.countStates();
    return task.visit?.({ discrete, zone, steps, pathTo: (last) => this.pathTo(node, last) }) ?? false;
  }

  private pathTo(node: number, last: Conjunction): Path {
    // Under bounds that are too low a path is still a real one, but a shorter one may have been covered away.
    if (this.task.shortest) this.steps.learner.restartIfOutdated();
    const ordinals: number[] = [];
    for (let at = node; at !== NONE; at = this.parent.data[at]) ordinals.push(this.ordinal.data[at]);
    return this.steps.follow(ordinals.reverse(), last);
  }
}
