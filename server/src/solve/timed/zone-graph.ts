import type { TimedAutomaton } from '../../model/automata';
import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import { semanticsOf } from '../../semantics/machines';
import type { Control, Move, Semantics } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { IntList } from '../int-list';
import { ARITHMETICS, BoundOverflow, type BoundArithmetic } from './bound';
import { clockLimits } from './clock-limits';
import { ControlTable } from './control-table';
import { Zone, type ClockLimits } from './zone';
import { NONE, ZoneStore } from './zone-store';

export interface ZoneTask {
  /** Without one, the whole graph is explored. */
  readonly question?: Question;
  readonly nodeLimit?: number;
  /** Keep waiting nodes that a deeper one covers, so that the path found has the fewest moves. */
  readonly shortest?: boolean;
  stored?(control: Control, zone: Zone): void;
  fired?(move: Move): void;
}

export interface ZonePath {
  readonly start: Control;
  readonly moves: readonly Move[];
}

export type ZoneOutcome = ZonePath | 'exhausted' | 'stopped';

/** Breadth-first search of exact zones. A zone that another one simulates is dropped, which keeps the graph finite. */
class ZoneGraph {
  private readonly semantics: Semantics;
  private readonly limitsOf: (control: Control) => ClockLimits;
  private readonly zone: Zone;
  private readonly controls = new ControlTable();
  private readonly zones: ZoneStore;
  /** For each node, in the order found. */
  private readonly control = new IntList();
  private readonly parent = new IntList();
  private readonly moveIndex = new IntList();
  private readonly slot = new IntList();

  constructor(
    machine: TimedAutomaton | Network,
    private readonly arithmetic: BoundArithmetic,
    private readonly task: ZoneTask,
    private readonly budget: Budget,
  ) {
    this.semantics = semanticsOf(machine, budget);
    this.limitsOf = clockLimits(machine, arithmetic);
    this.zone = new Zone(arithmetic, machine.clocks.length);
    this.zones = new ZoneStore(this.zone);
  }

  search(): ZoneOutcome {
    const { semantics, zone, task } = this;
    const { nodeLimit = Infinity } = task;
    for (const start of semantics.starts()) {
      this.budget.tick();
      zone.setToOrigin();
      if (this.settle(start) && this.store(start, NONE, 0) && this.isGoal(start)) return this.newestPath();
    }
    const source = new Zone(this.arithmetic, zone.size - 1);
    const work = 1 + (zone.bounds.length >> 7);
    for (let node = 0; node < this.slot.length; node++) {
      const slot = this.slot.data[node];
      if (!this.zones.holds(slot, node)) continue;
      if (this.slot.length > nodeLimit) return 'stopped';
      this.zones.copyTo(source, slot);
      const control = this.controls.controlOf(this.control.data[node]);
      const moves = semantics.moves(control);
      this.budget.tick(work * moves.length);
      for (let index = 0; index < moves.length; index++) {
        const guard = semantics.guard(control, moves[index]);
        if (typeof guard === 'string') continue;
        zone.load(source.bounds, 0);
        if (!zone.raise(guard) || !zone.cap(guard)) continue;
        const { to, updates } = semantics.outcome(control, moves[index]);
        for (const { register, value } of updates) zone.assign(register, value);
        if (!this.settle(to)) continue;
        task.fired?.(moves[index]);
        if (this.store(to, node, index) && this.isGoal(to)) return this.newestPath();
      }
    }
    return 'exhausted';
  }

  /** Lets time pass within the invariant. An upper bound that holds after a delay held before it too. */
  private settle(control: Control): boolean {
    const invariant = this.semantics.invariant(control);
    if (typeof invariant === 'string' || !this.zone.raise(invariant)) return false;
    if (this.semantics.mayWait(control)) this.zone.elapse();
    return this.zone.cap(invariant);
  }

  private isGoal(control: Control): boolean {
    const { question } = this.task;
    const goal = question && this.semantics.goal(control, question);
    return typeof goal === 'object' && this.zone.raise(goal) && this.zone.cap(goal);
  }

  /** False if a stored zone already covers the current one. */
  private store(control: Control, parent: number, moveIndex: number): boolean {
    const { zones } = this;
    const number = this.controls.numberOf(control);
    const slot = zones.add(number, this.slot.length, this.limitsOf(control), !this.task.shortest);
    this.budget.tick(zones.work >> 5);
    zones.work = 0;
    if (slot === NONE) return false;
    this.control.push(number);
    this.parent.push(parent);
    this.moveIndex.push(moveIndex);
    this.slot.push(slot);
    this.budget.countStates();
    this.task.stored?.(control, this.zone);
    return true;
  }

  private newestPath(): ZonePath {
    const controlAt = (node: number): Control => this.controls.controlOf(this.control.data[node]);
    const moves: Move[] = [];
    let node = this.slot.length - 1;
    for (; this.parent.data[node] !== NONE; node = this.parent.data[node]) {
      moves.push(this.semantics.moves(controlAt(this.parent.data[node]))[this.moveIndex.data[node]]);
    }
    return { start: controlAt(node), moves: moves.reverse() };
  }
}

/** Uses machine integers while every bound fits, and exact ones otherwise. May throw `ModelFault`. */
export function searchZones(machine: TimedAutomaton | Network, task: ZoneTask, budget: Budget): ZoneOutcome {
  for (let width = 0; ; width++) {
    try {
      return new ZoneGraph(machine, ARITHMETICS[width], task, budget).search();
    } catch (error) {
      if (!(error instanceof BoundOverflow)) throw error;
    }
  }
}
