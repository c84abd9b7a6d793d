import type { Conjunction } from '../../model/constraint';
import type { Arrangement, Representatives } from '../../check/symmetry/representative';
import { meetingCase } from '../../semantics/parts';
import { isConvex, type Valuations } from '../../semantics/valuations';
import type { Budget } from '../../util/budget';
import type { Leg } from '../../witness/schedule';
import type { CompiledMachine } from '../compiled/machine';
import type { MoveList } from '../compiled/move-list';
import type { CompiledNetwork } from '../compiled/network';
import { BailOut, type Workspace } from '../compiled/workspace';
import type { ActivityTable } from './active-clocks';
import { ALL_PASS, ActiveZone, NONE_PASS } from './active-zone';
import { Zone } from './zone';
import type { Successor, ZoneSteps } from './zone-steps';

/** Is called with a successor in the workspace, and its zone in `StateSteps.reached`. True ends the visits. */
export type StateVisitor = () => boolean;

/** A discrete state as the workspace holds it, with a zone of its active clocks. */
export interface SymbolicState {
  readonly state: Int32Array;
  readonly zone: Zone;
}

/** What one search makes of a machine's steps. It is fixed for the length of the search. */
export interface StepRules {
  readonly compiled: CompiledMachine;
  readonly activity: ActivityTable;
  /** The same steps by the interpreter, on zones of all the clocks. */
  readonly plain: ZoneSteps;
  /** Compiled code cannot take these steps, as where zones are cut along diagonals. */
  readonly isPlainOnly: boolean;
  /** Sets the dead variables of the workspace's state to fixed values. */
  readonly forget?: () => void;
  readonly representatives?: Representatives;
}

/** What a move costs by itself, for each process, for each cell of the state, and for each entry of a zone. */
const [WORK_PER_MOVE, WORK_PER_PROCESS, WORK_PER_CELL, WORK_PER_ENTRY] = [1 / 12, 1 / 64, 1 / 512, 1 / 128];
/** Up to this length, a loop copies a vector faster than a call does. */
const SHORT_VECTOR = 32;

const NO_STEP = { edges: [], guard: [] };

export function copyVector(from: Int32Array, to: Int32Array): void {
  if (from.length > SHORT_VECTOR) to.set(from);
  else for (let cell = 0; cell < from.length; cell++) to[cell] = from[cell];
}

/**
 * The steps of a search, from a state in the workspace and a zone of its active clocks. Compiled code takes them where it
 * can, and allocates nothing. Where it bails out, the interpreter takes all the steps of that state, so some may be visited
 * twice. A state's successors always come in the same order, so a path can be kept as their ordinals.
 */
export class StateSteps {
  readonly workspace: Workspace;
  /** The caller puts the zone that is to be expanded into `source.zone`. */
  readonly source: ActiveZone;
  /** During a visit: the successor's zone, and the permutation that has been applied to the successor. */
  reached: ActiveZone;
  arrangement: Arrangement | undefined;
  /** Without an active clock anywhere, every zone is the same and none is computed. */
  readonly hasZones: boolean;
  private readonly network: CompiledNetwork | undefined;
  private readonly moves: MoveList | undefined;
  private readonly sourceState: Int32Array;
  private readonly guarded: Zone;
  private readonly workPerMove: number;
  private spare: ActiveZone;
  /** During a visit: the step, as the interpreter gave it or by its place among the `moves`. */
  private step: Pick<Successor, 'edges' | 'guard' | 'legs'> | number = NO_STEP;

  constructor(
    readonly rules: StepRules,
    private readonly budget: Budget,
  ) {
    const { compiled, activity, isPlainOnly } = rules;
    this.workspace = compiled.workspace;
    this.hasZones = !activity.isEmpty;
    this.source = new ActiveZone(activity);
    this.reached = new ActiveZone(activity);
    this.spare = new ActiveZone(activity);
    this.guarded = new Zone(activity.arithmetic, 0);
    this.sourceState = new Int32Array(compiled.layout.length);
    this.workPerMove =
      WORK_PER_MOVE + WORK_PER_PROCESS * compiled.layout.processCount + WORK_PER_CELL * compiled.layout.length;
    this.network = isPlainOnly || compiled.network?.hasPriorities ? undefined : compiled.network;
    this.moves =
      this.network && compiled.newMoveList(this.network, (tests, start, end) => this.source.compare(tests, start, end));
  }

  /** Visits the initial states. True if a visit ended that. */
  starts(visit: StateVisitor): boolean {
    const { plain } = this.rules;
    return plain.starts((successor) => this.adopt(successor, visit), plain.newZone());
  }

  /** Visits what each move leads to. A visit may change the workspace. True if a visit ended that. May throw `ModelFault`. */
  successors(visit: StateVisitor): boolean {
    const { network, moves, workspace, sourceState, source, rules } = this;
    copyVector(workspace.state, sourceState);
    if (this.hasZones) source.active.fill(sourceState);
    if (network !== undefined && moves !== undefined && rules.compiled.layout.isPlain(sourceState)) {
      try {
        this.budget.tick(workspace.refuel());
        moves.fill();
        if (!moves.isUndecided) return this.takeEach(network, moves, visit);
      } catch (error) {
        if (!(error instanceof BailOut)) throw error;
      }
    }
    const { plain } = rules;
    const discrete = rules.compiled.layout.read(sourceState);
    const zone = source.expandInto(plain.newZone());
    return plain.successors(discrete, zone, (successor) => this.adopt(successor, visit), plain.newZone());
  }

  /** As `successors`, from a copy that `copyReached` has made. */
  successorsOf({ state, zone }: SymbolicState, visit: StateVisitor): boolean {
    this.workspace.state.set(state);
    this.source.zone.copyFrom(zone);
    return this.successors(visit);
  }

  /** During a visit: a copy of the successor, which outlasts the visit. */
  copyReached(): SymbolicState {
    return { state: this.workspace.state.slice(), zone: this.reached.zone.clone() };
  }

  /** Visits a state that the interpreter has reached. */
  adopt(successor: Successor, visit: StateVisitor): boolean {
    const { state } = this.workspace;
    this.step = successor;
    this.rules.compiled.layout.write(successor.key, state);
    this.reached.setToProjection(successor.zone, state);
    return this.visitReduced(visit);
  }

  /** Visits a state that is stored already, as a step that does nothing. */
  stay(state: Int32Array, zone: Zone, visit: StateVisitor): boolean {
    copyVector(state, this.workspace.state);
    this.reached.active.fill(state);
    this.reached.zone.copyFrom(zone);
    this.step = NO_STEP;
    this.arrangement = undefined;
    return visit();
  }

  /** During a visit: the edges of the step. */
  get edges(): readonly number[] {
    const { step, moves } = this;
    if (typeof step !== 'number') return step.edges;
    return moves ? [...moves.edges.data.subarray(moves.starts.data[step], moves.starts.data[step + 1])] : [];
  }

  /** During a visit: the step as part of a path. */
  get legs(): readonly Leg[] {
    const { step, edges } = this;
    if (typeof step !== 'number') return step.legs ?? (edges.length > 0 ? [{ edges, guard: step.guard }] : []);
    const { plain, compiled } = this.rules;
    const guard = plain.semantics.guard(compiled.layout.read(this.sourceState), edges) as Valuations;
    // It may also say who stays out of a broadcast, and the whole zone lies in one case of that.
    const met = isConvex(guard) ? guard : meetingCase(this.source.expandInto(plain.newZone()), guard, this.budget);
    return [{ edges, guard: met as Conjunction }];
  }

  private takeEach(network: CompiledNetwork, moves: MoveList, visit: StateVisitor): boolean {
    const { workspace, sourceState, hasZones } = this;
    const { learner } = this.rules.plain;
    const { count, edges, starts } = moves;
    const size = this.source.zone.size;
    this.rules.plain.attempt = undefined;
    this.budget.tick(WORK_PER_ENTRY * size * size + count * (this.workPerMove + WORK_PER_ENTRY * size * size));
    if (learner.learns) learner.observeEncoded(moves.tests);
    for (let move = 0, isChanged = false; move < count; move++) {
      const start = starts.data[move];
      const end = starts.data[move + 1];
      const zone = hasZones ? this.zoneWithinGuards(moves, start, end) : this.guarded;
      if (zone === undefined) continue;
      if (isChanged) copyVector(sourceState, workspace.state);
      isChanged = true;
      // Whether a move bails out must not depend on what ran before it, or a retraced path would have other ordinals.
      this.budget.tick(workspace.refuel());
      network.take(edges.data, start, end);
      workspace.tests.length = 0;
      if (!network.testInvariants() || (hasZones && !this.arrive(zone, network, moves))) continue;
      this.step = move;
      if (this.visitReduced(visit)) return true;
    }
    return false;
  }

  /** The part of the source zone in which the edges from `start` to `end` of the list can be taken, if there is any. */
  private zoneWithinGuards(
    { edges, tests, testStarts, testEnds }: MoveList,
    start: number,
    end: number,
  ): Zone | undefined {
    const { source, guarded } = this;
    let { zone } = source;
    for (let at = start; at < end; at++) {
      const first = testStarts[edges.data[at]];
      const last = testEnds[edges.data[at]];
      const outcome = source.compare(tests.data, first, last);
      if (outcome === NONE_PASS) return undefined;
      if (outcome === ALL_PASS) continue;
      if (zone !== guarded) (zone = guarded).copyFrom(source.zone);
      if (!source.constrain(zone, tests.data, first, last)) return undefined;
    }
    return zone;
  }

  /** Makes the zone that a move leads to, with its delays. The workspace has the updates and the invariant. False if it is empty. */
  private arrive(zone: Zone, network: CompiledNetwork, moves: MoveList): boolean {
    const { workspace, reached } = this;
    const { tests } = workspace;
    const { learner } = this.rules.plain;
    if (learner.learns) learner.observeEncoded(tests);
    reached.setToUpdated(zone, this.source, workspace);
    if (!reached.constrain(reached.zone, tests.data, 0, tests.length)) return false;
    if (network.greatestHaste() === 0 && !moves.isUrgent()) reached.delayWithin(tests);
    return true;
  }

  private visitReduced(visit: StateVisitor): boolean {
    const { forget, representatives } = this.rules;
    if (forget !== undefined) forget();
    if (representatives !== undefined) this.sort(representatives);
    return visit();
  }

  /** Replaces the successor by the representative of its orbit. */
  private sort(representatives: Representatives): void {
    const { reached, spare } = this;
    const { state } = this.workspace;
    const { layout, machine } = this.rules.compiled;
    const values = layout.isPlain(state) ? state : layout.read(state);
    const arrangement = (this.arrangement = representatives.sorting(values, reached.zone, reached.active.testedRow));
    if (!arrangement) return;
    representatives.permute(state, arrangement);
    if (!this.hasZones) return;
    spare.setToPermuted(reached, representatives.clockSources(machine.clocks.length + 1, arrangement), state);
    this.reached = spare;
    this.spare = reached;
  }
}
