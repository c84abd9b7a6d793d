import type { Conjunction } from '../../model/constraint';
import { deadlockAt, isUpperBound, pastOf } from '../../semantics/deadlock';
import { meetingCase } from '../../semantics/parts';
import { NOWHERE, complement, intersection } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import { OutOfBudget } from '../../util/errors';
import type { Growth } from '../../util/growth';
import { grouped } from '../../util/limits';
import { IntList } from '../int-list';
import type { ActiveZone } from '../timed/active-zone';
import { censusOf } from '../timed/census';
import { StateSteps, type StateVisitor, type StepRules } from '../timed/state-steps';
import { StateTable } from '../timed/state-table';
import { stateTestsFor, type StateTests } from '../timed/state-tests';
import { Zone } from '../timed/zone';
import { ZonePool } from '../timed/zone-pool';
import { NONE, ZoneStore } from '../timed/zone-store';
import type { CellSteps } from './cell-steps';
import { FAILS, OPEN, type GoalFilter } from './goal-filter';
import type { MaximalPath } from './lasso';

/** A maximal path, by the ordinals of its steps after the root. With no loop, it ends at a moment at which `last` holds. */
export interface MaximalWay {
  readonly kind: MaximalPath['kind'];
  readonly stem: readonly number[];
  readonly loop: readonly number[];
  readonly last?: Conjunction;
}

interface RootedWay {
  readonly root: number;
  readonly way: MaximalWay;
}

interface Node {
  readonly state: number;
  /** Its number in the pool. */
  readonly zone: number;
  /** Among the successors of the node before it. */
  readonly ordinal: number;
  readonly magnitude: number;
}

interface Frame {
  readonly node: Node;
  /** Its successors that have not been opened, with the next one last. */
  readonly waiting: Node[];
  /** The depth of the nearest frame before it that has the same discrete state. */
  readonly previous: number;
}

const DEEPEST = 500_000;
/** The search for `-->` runs within another. It is the one to report on once it has gone this far from one trigger. */
const NODES_TO_REPORT = 1_000;

/**
 * Depth-first search for a maximal path that keeps to a condition. A zone that a finished one simulates has none either.
 * A zone that simulates one on the stack closes a loop, since the same steps can then be taken again. Being simulated
 * by one on the stack shows nothing: such a cycle need not be a run.
 */
export class MaximalSearch {
  /**
   * A dead end is possible in a cell that was entered, though not in its zone. A zone that was covered might have one, unless
   * regions are kept.
   */
  isInDoubt = false;
  readonly steps: StateSteps;
  private readonly tests: StateTests;
  private readonly states: StateTable;
  private readonly zones: ZonePool;
  private readonly finished: ZoneStore;
  private readonly stack: Frame[] = [];
  /** For each discrete state, its greatest depth on the stack. */
  private readonly depths = new IntList();
  private readonly earlier: Zone;
  private expanded = 0;
  private expandedBeforeRoots = 0;
  /** Discrete states from this number on are not entered. */
  private stateLimit = Infinity;

  /**
   * If the condition is about data alone, the `rules` may be those of the machine's plain steps, and `kept` then picks among
   * their successors. Otherwise they take the steps of `cells`.
   */
  constructor(
    rules: StepRules,
    readonly cells: CellSteps,
    private readonly kept: GoalFilter,
    private readonly budget: Budget,
  ) {
    const { arithmetic } = rules.activity;
    this.steps = new StateSteps(rules, budget);
    this.tests = stateTestsFor(rules);
    this.states = new StateTable(rules.compiled.packingOf(rules.isPlainOnly));
    this.zones = new ZonePool(arithmetic);
    this.finished = new ZoneStore(arithmetic, false);
    this.earlier = new Zone(arithmetic, 0);
  }

  /**
   * Looks from each state that `enumerate` visits, and gives the ordinal of the first that has a maximal path. It changes the
   * workspace.
   */
  fromAny(enumerate: (visit: StateVisitor) => boolean): RootedWay | undefined {
    return this.fromRoots(this.nodesOf(enumerate));
  }

  /** The same for a new search, which from then on enters only the discrete states that `enumerate` has visited. */
  amongRoots(enumerate: (visit: StateVisitor) => boolean): RootedWay | undefined {
    const roots = this.nodesOf(enumerate);
    this.stateLimit = this.states.count;
    return this.fromRoots(roots);
  }

  private fromRoots(roots: readonly Node[]): RootedWay | undefined {
    const { stack, finished, depths } = this;
    this.expandedBeforeRoots = this.expanded;
    for (const root of roots) {
      let way = this.open(root);
      while (!way && stack.length > 0) {
        const { node, waiting, previous } = stack[stack.length - 1];
        const next = waiting.pop();
        if (next) {
          way = this.open(next);
          continue;
        }
        stack.pop();
        depths.data[node.state] = previous;
        const { zone, active } = this.load(node);
        finished.add(zone, node.state, 0, active);
        this.zones.release(node.zone);
      }
      if (way) return { root: root.ordinal, way };
    }
    return undefined;
  }

  private readonly census = (): Omit<Growth, 'statesPerSecond'> => ({
    largest: censusOf(this.steps.rules, this.states, this.zonesOnStack()),
  });

  private *zonesOnStack(): Generator<ActiveZone> {
    for (const { node } of this.stack.toReversed()) yield this.load(node);
  }

  /** The states that `enumerate` visits, but for those that break the condition or are known to have no maximal path. */
  private nodesOf(enumerate: (visit: StateVisitor) => boolean): Node[] {
    const { steps, states, zones, depths } = this;
    const { state } = steps.workspace;
    const nodes: Node[] = [];
    let ordinal = -1;
    enumerate(() => {
      ordinal++;
      if (!this.keepsCondition()) return false;
      const number = states.numberOfState();
      if (number >= this.stateLimit) return false;
      if (number === depths.length) depths.push(NONE);
      if (this.isFinished(number, steps.reached)) return false;
      let magnitude = 0;
      for (let cell = 0; !steps.hasZones && cell < state.length; cell++) magnitude += Math.abs(state[cell]);
      nodes.push({ state: number, zone: zones.keep(steps.reached.zone), ordinal, magnitude });
      return false;
    });
    return nodes;
  }

  private isFinished(state: number, { zone, active }: ActiveZone): boolean {
    return this.finished.hasZonesOf(state) && this.finished.covers(zone, state, active);
  }

  private keepsCondition(): boolean {
    const { rules, workspace } = this.steps;
    if (rules.plain === this.cells) return true;
    const outcome = this.kept.onData();
    return outcome === OPEN
      ? this.cells.allowed(rules.compiled.layout.read(workspace.state)) !== NOWHERE
      : outcome !== FAILS;
  }

  /** Makes the node the source of the steps. */
  private load(node: Node): ActiveZone {
    const { source, workspace } = this.steps;
    this.states.load(node.state);
    this.zones.copyTo(source.zone, node.zone);
    source.active.fill(workspace.state);
    return source;
  }

  private open(node: Node): MaximalWay | undefined {
    const { steps, stack, depths, budget } = this;
    const { zone, active } = this.load(node);
    if (this.isFinished(node.state, steps.source)) return void this.zones.release(node.zone);
    const previous = depths.data[node.state];
    let repeated = previous;
    for (; repeated !== NONE; repeated = stack[repeated].previous) {
      budget.tick(1 / 8);
      this.zones.copyTo(this.earlier, stack[repeated].node.zone);
      if (zone.isSimulated(this.earlier.bounds, 0, zone.bounds, 0, active)) break;
    }
    steps.rules.plain.restartIfDue(this.expanded, repeated !== NONE);
    const end = repeated === NONE ? this.endInSource() : undefined;
    if (repeated !== NONE || end) {
      const ordinals = [...stack.map((frame) => frame.node.ordinal), node.ordinal].slice(1);
      return end
        ? { ...end, stem: ordinals, loop: [] }
        : { kind: 'loop', stem: ordinals.slice(0, repeated), loop: ordinals.slice(repeated) };
    }
    if (stack.length === DEEPEST)
      throw new OutOfBudget(`a path of ${grouped(DEEPEST)} steps has neither ended nor repeated`);
    budget.countStates();
    if (++this.expanded - this.expandedBeforeRoots === NODES_TO_REPORT) budget.meter.census = this.census;
    const waiting = this.nodesOf((visit) => steps.successors(visit)).reverse();
    // Without clocks, small values come first, so that a counter is not chased up to its bound before a loop is tried.
    if (!steps.hasZones) waiting.sort((a, b) => b.magnitude - a.magnitude);
    depths.data[node.state] = stack.push({ node, waiting, previous }) - 1;
    return undefined;
  }

  /** A run may stop where the condition holds for all the waiting that is left, if that is endless or allows no move. */
  private endInSource(): Pick<MaximalWay, 'kind' | 'last'> | undefined {
    const { steps, cells, budget } = this;
    const { rules, source, workspace } = steps;
    // The zone of a cell is not closed under delay.
    const isZoneEnough = rules.plain !== cells && (this.isInDoubt || cells.learner.precision.regions);
    if (this.tests.hasNoDeadlock(isZoneEnough ? source : undefined, true)) return undefined;
    const { semantics } = cells;
    const [discrete, zone] = [rules.compiled.layout.read(workspace.state), source.expandInto(cells.newZone())];
    const [invariant, mayWait, cell] = [
      cells.invariantAt(discrete),
      semantics.mayWait(discrete),
      cells.cellOf(discrete, zone),
    ];
    const isEndless = mayWait && !invariant.some(isUpperBound);
    const stuck = isEndless ? [] : deadlockAt(semantics, discrete, budget);
    if (stuck === NOWHERE) return undefined;
    const final = intersection(
      stuck,
      complement(pastOf(complement(cells.allowed(discrete)), invariant, mayWait, budget)),
    );
    const met = meetingCase(zone, final, budget);
    if (met) return { kind: isEndless ? 'endless wait' : 'dead end', last: [...cell, ...met] };
    this.isInDoubt ||= !isEndless && !cells.learner.precision.regions && cells.couldMeet(discrete, [...cell, ...final]);
    return undefined;
  }
}
