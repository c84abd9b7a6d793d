import type { ZoneProof } from '../../check/zones/zone-proof';
import type { Conjunction } from '../../model/constraint';
import type { DiscreteState } from '../../semantics/semantics';
import { EVERYWHERE } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import type { Growth } from '../../util/growth';
import type { Path } from '../../witness/schedule';
import { IntList } from '../int-list';
import type { ActiveZone } from './active-zone';
import { censusOf } from './census';
import type { Bounds } from './bound';
import { zoneProofOf, type StoredZones } from './proof';
import type { SearchTree } from './retrace';
import type { StateSteps, StateVisitor } from './state-steps';
import { StateTable } from './state-table';
import { pathAlong } from './trail';
import { Visit } from './visit';
import type { Waiting } from './waiting';
import { NONE, ZoneStore } from './zone-store';
import type { GraphListener, ZoneOutcome, ZoneTask } from './zone-task';

/** The report on how a search grows samples the zones of this many of the newest nodes. */
const LATEST_NODES = 100_000;
/** How many nodes `expandBatch` takes together. */
const BATCH = 24;

/**
 * The states of a forward search of exact zones: those that have been stored, and those among them that still wait to be
 * expanded. A zone that a stored one simulates is dropped, which keeps the graph finite [HSW12]. Without zones, a node is
 * just a discrete state, and has its number.
 */
export class ZoneGraph implements SearchTree {
  /** How many nodes have been taken from the waiting list. */
  expanded = 0;
  readonly states: StateTable;
  private readonly zones: ZoneStore | undefined;
  /** For each node, in the order found. */
  private readonly parent = new IntList();
  private readonly ordinal = new IntList();
  private readonly state = new IntList();
  private readonly slot = new IntList();
  private readonly stagedParents = new IntList();
  private readonly stagedOrdinals = new IntList();
  private readonly isBatching: boolean;
  private expanding = NONE;
  private nextOrdinal = 0;
  private readonly visit: Visit;
  private readonly listener: GraphListener | undefined;

  constructor(
    readonly steps: StateSteps,
    private readonly task: ZoneTask,
    private readonly waiting: Waiting,
    private readonly budget: Budget,
  ) {
    const { compiled, activity, isPlainOnly } = steps.rules;
    this.states = new StateTable(compiled.packingOf(isPlainOnly));
    this.zones = steps.hasZones ? new ZoneStore(activity.arithmetic) : undefined;
    this.isBatching = !steps.hasZones && !task.shortest && !task.fired && !task.newWaiting;
    this.visit = new Visit(steps, (node) => this.ordinalsTo(node), budget);
    this.listener = task.newListener?.(this);
  }

  /** Stores the initial states. True if a visit has ended the search. */
  addStarts(): boolean {
    return this.steps.starts(this.addUnlessCovered);
  }

  /** The search itself. It pauses, and gives undefined, once `size` nodes have been stored. */
  searchUntil(size: number): ZoneOutcome | undefined {
    while (this.size < size) {
      if (this.isBatching && this.waiting.count > BATCH) {
        if (this.expandBatch()) return 'ended';
        continue;
      }
      const node = this.takeNode();
      if (node === NONE) return 'exhausted';
      if (this.expand(node)) return 'ended';
    }
    return undefined;
  }

  /**
   * Takes the next waiting node that is still stored, or gives `NONE`. Its discrete state is then in the workspace, and
   * its zone is the source of the steps.
   */
  takeNode(): number {
    const { waiting, zones, budget } = this;
    let node = waiting.take();
    while (node !== NONE && !this.isStored(node)) node = waiting.take();
    if (node === NONE) return node;
    this.states.load(zones === undefined ? node : this.state.data[node]);
    zones?.copyTo(this.steps.source.zone, this.slot.data[node]);
    if (!budget.means.proof) zones?.release(this.slot.data[node]);
    budget.meter.waiting = waiting.count;
    this.expanded++;
    return node;
  }

  /** Stores each successor of the node that is in place, unless a stored zone covers it. True if a visit has ended the search. */
  expand(node: number): boolean {
    this.expanding = node;
    this.nextOrdinal = 0;
    return this.steps.successors(this.addUnlessCovered);
  }

  /** How many nodes have been stored, counting those that were covered later. */
  get size(): number {
    return this.parent.length;
  }

  parentOf(node: number): number {
    return this.parent.data[node];
  }

  ordinalOf(node: number): number {
    return this.ordinal.data[node];
  }

  /** The way to the move that was being made when the model faulted. Undefined if that was at the start. */
  pathToFault(): Path | undefined {
    const { rules } = this.steps;
    const guard: Conjunction = rules.plain.attempt?.guard ?? EVERYWHERE;
    return this.expanding === NONE ? undefined : pathAlong(rules, this.ordinalsTo(this.expanding), guard, this.budget);
  }

  get waitingCount(): number {
    return this.waiting.count;
  }

  /** False once a later zone has covered the node's. */
  isStored(node: number): boolean {
    return this.zones === undefined || this.zones.holds(this.slot.data[node], node);
  }

  /**
   * Stores a successor that another thread has computed, unless it is covered. It is the `ordinal`th successor of `parent`,
   * and its discrete state is in the workspace. From `at` on, `bounds` holds its profile and then its DBM. True if the
   * search is over.
   */
  offer(parent: number, ordinal: number, bounds: Bounds, at: number, profileLength: number): boolean {
    const { zones, steps } = this;
    const number = this.states.numberOfState();
    const covering = zones ? zones.nodeCoveringProfile(bounds, at, profileLength, number) : this.nodeOfState(number);
    if (covering !== NONE) return this.noteCovered(parent, covering);
    const { active, zone } = steps.reached;
    active.fill(steps.workspace.state);
    zone.resize(active.size);
    zone.load(bounds, at + profileLength);
    return this.store(number, parent, ordinal);
  }

  /** What makes the graph large. Its zones are sampled from the latest, since earlier ones may have been let go. */
  readonly census = (): Omit<Growth, 'statesPerSecond'> => ({
    waiting: this.waiting.count,
    largest: censusOf(this.steps.rules, this.states, this.latestZones()),
  });

  private *latestZones(): Generator<ActiveZone> {
    const { zones, steps } = this;
    for (let node = this.size - 1; zones && node >= Math.max(0, this.size - LATEST_NODES); node--) {
      if (!this.isStored(node) || !zones.canCopy(this.slot.data[node])) continue;
      this.states.load(this.state.data[node]);
      steps.source.active.fill(steps.workspace.state);
      zones.copyTo(steps.source.zone, this.slot.data[node]);
      yield steps.source;
    }
  }

  /** Only for a search that has seen every state, and whose budget asked for a proof. */
  proof(budget: Budget): ZoneProof {
    const { steps, zones } = this;
    const { plain, compiled } = steps.rules;
    const forEachZone: StoredZones['forEachZone'] = (visit) => {
      const [{ source, workspace }, whole, saved] = [steps, plain.newZone(), steps.workspace.state.slice()];
      try {
        for (let node = 0; node < this.size; node++) {
          if (!this.isStored(node)) continue;
          this.states.load(zones ? this.state.data[node] : node);
          const discrete: DiscreteState = compiled.layout.read(workspace.state);
          source.active.fill(workspace.state);
          zones?.copyTo(source.zone, this.slot.data[node]);
          source.expandInto(whole).freeDeadClocks(plain.abstraction.boundsAt(discrete));
          visit(discrete, whole);
        }
      } finally {
        workspace.state.set(saved);
      }
    };
    const { learner } = plain;
    const { forgetting } = this.task;
    return zoneProofOf({ tests: learner.keptTests(), scalarsets: learner.scalarsets, forgetting, forEachZone }, budget);
  }

  /** Without zones, most of the time goes into looking up states. This looks up the successors of several nodes together. */
  private expandBatch(): boolean {
    this.stagedParents.length = this.stagedOrdinals.length = 0;
    for (let count = 0; count < BATCH; count++) {
      this.expanding = this.takeNode();
      this.nextOrdinal = 0;
      this.steps.successors(this.stage);
    }
    return this.states.numberStaged(this.storeStaged);
  }

  private readonly stage: StateVisitor = () => {
    this.states.stage();
    this.stagedParents.push(this.expanding);
    this.stagedOrdinals.push(this.nextOrdinal++);
    return false;
  };

  private readonly storeStaged = (place: number, number: number): boolean => {
    const parent = this.stagedParents.data[place];
    if (number < this.size) return this.noteCovered(parent, number);
    this.states.load(number);
    return this.store(number, parent, this.stagedOrdinals.data[place]);
  };

  private readonly addUnlessCovered: StateVisitor = () => {
    const { steps, zones } = this;
    const ordinal = this.nextOrdinal++;
    this.task.fired?.(steps.edges);
    const number = this.states.numberOfState();
    const { reached } = steps;
    const covering =
      zones === undefined ? this.nodeOfState(number) : zones.nodeCovering(reached.zone, number, reached.active);
    return covering === NONE ? this.store(number, this.expanding, ordinal) : this.noteCovered(this.expanding, covering);
  };

  /** For a search without zones. */
  private nodeOfState(number: number): number {
    return number < this.size ? number : NONE;
  }

  /** For a successor that is covered. The search goes on. */
  private noteCovered(parent: number, covering: number): false {
    this.listener?.addStep(parent, covering);
    return false;
  }

  /** For a successor that has just been found not to be covered. True if the search is over. */
  private store(number: number, parent: number, ordinal: number): boolean {
    const { zones, steps, task, budget } = this;
    const node = this.parent.push(parent);
    this.ordinal.push(ordinal);
    if (zones !== undefined) {
      const { zone } = steps.reached;
      this.state.push(number);
      this.slot.push(zones.addUncovered(zone, number, node, !task.shortest));
      budget.tick((zones.work >> 5) * zone.arithmetic.cost);
      zones.work = 0;
    }
    this.waiting.add(steps.workspace.state, steps.reached);
    budget.countStates();
    if (this.listener !== undefined) this.report(this.listener, parent, node);
    if (task.visit === undefined) return false;
    // A visit may run the model's code too.
    const { expanding } = this;
    this.expanding = node;
    const isOver = task.visit(this.visit.of(node, this.states.count));
    this.expanding = expanding;
    return isOver;
  }

  private report(listener: GraphListener, parent: number, node: number): void {
    const dropped = this.zones?.dropped;
    listener.addNode();
    listener.addStep(parent, node);
    for (let at = 0; dropped && at < dropped.length; at++) listener.replace(dropped.data[at], node);
  }

  private ordinalsTo(node: number): number[] {
    // Under bounds that are too low a path is still a real one, but a shorter one may have been covered away.
    if (this.task.shortest) this.steps.rules.plain.learner.restartIfOutdated();
    const ordinals: number[] = [];
    for (let at = node; at !== NONE; at = this.parent.data[at]) ordinals.push(this.ordinal.data[at]);
    return ordinals.reverse();
  }
}
