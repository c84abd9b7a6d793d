import type { TimedAutomaton } from '../../model/automata';
import type { Conjunction } from '../../model/constraint';
import type { Network } from '../../model/network';
import type { Family } from '../../model/symmetry';
import { semanticsOf } from '../../semantics/machines';
import type { Control, Move, Requirement, Semantics } from '../../semantics/semantics';
import { EVERYWHERE } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { ModelFault } from '../../util/errors';
import type { ZoneProof } from '../../witness/proof/zone-proof';
import type { Path } from '../../witness/schedule';
import { IntList } from '../int-list';
import { stepsFor } from '../symmetry/symmetric-steps';
import { AbstractionLearner, type Precision } from './abstraction';
import { ControlTable } from './control-table';
import { topologicalOrder } from './orders';
import { zoneProofOf, type Exploration } from './proof';
import { BREADTH_FIRST, Waiting, type Order } from './waiting';
import type { Zone } from './zone';
import { meetingCase } from '../../semantics/parts';
import {
  AbstractionOutdated,
  LEARNING_NODES,
  type ZoneSteps,
  withRestarts,
  type Successor,
  type SuccessorVisitor,
} from './zone-steps';
import { NONE, ZoneStore } from './zone-store';

/** A zone that has just been stored. It is valid only during the visit. */
export interface Visit {
  readonly control: Control;
  readonly zone: Zone;
  /** The way there, and then a moment at which `last` holds. It may be asked for after the visit. */
  pathTo(last: Conjunction): Path;
  /** The part of the zone where a requirement of the question holds, if there is one. */
  meets(required: Requirement): Conjunction | undefined;
  /** Whether it holds anywhere in this control, reachable or not. */
  couldMeet(required: Requirement): boolean;
  readonly steps: ZoneSteps;
}

export interface ZoneTask {
  readonly precision?: Precision;
  /** The machine's, if the caller has them compiled already. */
  readonly semantics?: Semantics;
  /** One state of each orbit is stored. Whatever the visits look for must be the same on the whole orbit. */
  readonly families?: readonly Family[];
  readonly nodeLimit?: number;
  /** Keep waiting nodes that a deeper one covers, so that each path has the fewest moves. */
  readonly shortest?: boolean;
  /** By default a network's is topological, unless the paths must be `shortest`. */
  readonly order?: Order;
  /** Called whenever the number of nodes has doubled. True ends the search. */
  interlude?(nodes: number): boolean;
  /** True ends the search. A search may start again, so a zone can be seen twice. */
  visit?(visit: Visit): boolean;
  /** If the budget asks for a proof: hears that every state has been seen, with the way to a proof of it. */
  exhausted?(prove: (budget: Budget) => ZoneProof): void;
  fired?(move: Move): void;
  /** Hears of a `ModelFault` before it is thrown, with the way to the moment at which it happens. */
  faulted?(path: Path): void;
}

/** `ended` by a visit; `exhausted` with every reachable state covered; or `cut off` at the limit on nodes. */
export type ZoneOutcome = 'ended' | 'exhausted' | 'cut off';

/** A search of exact zones. A zone that another one simulates is dropped, which keeps the graph finite. */
class ZoneGraph {
  private readonly keys = new ControlTable();
  private readonly zones: ZoneStore;
  /** For each node, in the order found. */
  private readonly key = new IntList();
  private readonly parent = new IntList();
  private readonly ordinal = new IntList();
  private readonly slot = new IntList();
  private controlLength = 0;

  constructor(
    private readonly steps: ZoneSteps,
    private readonly task: ZoneTask,
    private readonly waiting: Waiting,
    private readonly budget: Budget,
  ) {
    this.zones = new ZoneStore(steps.newZone());
  }

  search(): ZoneOutcome {
    const { steps, task } = this;
    const { nodeLimit = Infinity } = task;
    const source = steps.newZone();
    let [node, ordinal, expanded, restartAt, pauseAt] = [NONE, 0, 0, Infinity, 1];
    const store: SuccessorVisitor = (successor) => this.store(successor, node, ordinal++);
    try {
      if (steps.starts(store)) return 'ended';
      while ((node = this.waiting.take()) !== NONE) {
        const slot = this.slot.data[node];
        if (!this.zones.holds(slot, node)) continue;
        if (steps.learner.isOutdated) restartAt = Math.min(restartAt, 2 * expanded + LEARNING_NODES);
        if (expanded++ > restartAt) break;
        if (this.slot.length >= pauseAt && task.interlude?.((pauseAt *= 2) / 2)) return 'ended';
        if (this.slot.length > nodeLimit) return 'cut off';
        this.zones.copyTo(source, slot);
        if (!this.budget.means.proof) this.zones.release(slot);
        this.budget.meter.waiting = this.waiting.count;
        ordinal = 0;
        if (steps.successors(this.keys.controlOf(this.key.data[node], this.controlLength), source, store))
          return 'ended';
      }
    } catch (error) {
      if (error instanceof ModelFault && node !== NONE)
        task.faulted?.(this.pathTo(node, steps.attempt?.guard ?? EVERYWHERE));
      throw error;
    }
    if (steps.learner.isOutdated) throw new AbstractionOutdated();
    return 'exhausted';
  }

  /** Only for a search that has seen every state, and whose budget asked for a proof. */
  proof(budget: Budget): ZoneProof {
    const { steps, zones, slot } = this;
    const forEachZone: Exploration['forEachZone'] = (visit) => {
      const zone = steps.newZone();
      for (let node = 0; node < slot.length; node++) {
        if (!zones.holds(slot.data[node], node)) continue;
        const control = this.keys.controlOf(this.key.data[node], this.controlLength);
        zones.copyTo(zone, slot.data[node]);
        zone.freeDeadClocks(steps.abstraction.boundsAt(control));
        visit(control, zone);
      }
    };
    return zoneProofOf({ tests: steps.learner.keptTests(), families: steps.learner.families, forEachZone }, budget);
  }

  /** True if the search is over. */
  private store({ control, zone, key, edges }: Successor, parent: number, ordinal: number): boolean {
    const { zones, steps, task, budget } = this;
    const { abstraction, learner } = steps;
    task.fired?.(edges);
    const [number, node] = [this.keys.numberOf(key), this.slot.length];
    const slot = zones.add(zone, number, node, abstraction.boundsAt(control), !task.shortest);
    budget.tick(zones.work >> 5);
    zones.work = 0;
    if (slot === NONE) return false;
    this.controlLength = control.length;
    this.key.push(number);
    this.parent.push(parent);
    this.ordinal.push(ordinal);
    this.slot.push(slot);
    this.waiting.add(control);
    budget.countStates();
    const meets = (required: Requirement): Conjunction | undefined => {
      if (learner.learns && typeof required !== 'string') learner.observe(required);
      return meetingCase(zone, required, budget);
    };
    const couldMeet = (required: Requirement): boolean => steps.couldMeet(control, required);
    return task.visit?.({ control, zone, steps, meets, couldMeet, pathTo: (last) => this.pathTo(node, last) }) ?? false;
  }

  private pathTo(node: number, last: Conjunction): Path {
    // Under bounds that are too low a path is still a real one, but a shorter one may have been covered away.
    if (this.task.shortest && this.steps.learner.isOutdated) throw new AbstractionOutdated();
    const ordinals: number[] = [];
    for (let at = node; at !== NONE; at = this.parent.data[at]) ordinals.push(this.ordinal.data[at]);
    return this.steps.follow(ordinals.reverse(), last);
  }
}

/** Uses machine integers while every bound fits, and exact ones otherwise. May throw `ModelFault`. */
export function searchZones(machine: TimedAutomaton | Network, task: ZoneTask, budget: Budget): ZoneOutcome {
  const semantics = task.semantics ?? semanticsOf(machine, budget);
  const learner = new AbstractionLearner(machine, task.precision, task.families);
  const order =
    task.order ?? (machine.kind === 'network' && !task.shortest ? topologicalOrder(machine) : BREADTH_FIRST);
  try {
    return withRestarts((arithmetic) => {
      const graph = new ZoneGraph(
        stepsFor(machine, semantics, learner, arithmetic, budget),
        task,
        new Waiting(order),
        budget,
      );
      const outcome = graph.search();
      if (outcome === 'exhausted' && budget.means.proof) task.exhausted?.((own) => graph.proof(own));
      return outcome;
    });
  } finally {
    budget.meter.waiting = 0;
  }
}
