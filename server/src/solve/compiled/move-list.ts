import { IntList } from '../int-list';
import type { LoneEdges } from './lone-edges';
import type { GuardListener } from './program';
import { COMMITTED, type CompiledNetwork } from './network';
import { TEST_LENGTH } from './workspace';

/** Whether an edge that joins a move only if it can, such as the receiver of a broadcast, does so for the caller's clocks. */
export const [JOINS, STAYS_OUT, UNDECIDED] = [0, 1, 2];
export type Decider = (tests: Int32Array, start: number, end: number) => number;

const NOT_EVALUATED = 0;
const RULED_OUT = -1;

/**
 * The moves of one state whose guards the data allow, in the order of `Semantics.moves`, with their clock tests. It is
 * filled anew for each state, and allocates nothing once it has grown.
 */
export abstract class MoveList implements GuardListener {
  /** The edges of all the moves. Move `i` has those from `starts.data[i]` to `starts.data[i + 1]`. */
  readonly edges = new IntList();
  readonly starts = new IntList();
  /** The tests of all the guards that were evaluated. Those of an edge run from its `testStarts` to its `testEnds`. */
  readonly tests = new IntList();
  readonly testStarts: Int32Array;
  readonly testEnds: Int32Array;
  /** The list is incomplete, since the clocks do not settle who joins some move. */
  isUndecided = false;
  protected isCommitted = false;
  /** For each edge, the round in which its guard was last evaluated. */
  private readonly rounds: Float64Array;
  private round = NOT_EVALUATED;
  /** A move that is being put together: for each process in it, the edges that it can choose from. */
  private readonly options = new IntList();
  private readonly optionEnds = new IntList();
  private readonly picks = new IntList();

  constructor(
    protected readonly network: CompiledNetwork,
    private readonly alone: LoneEdges,
    private readonly decide: Decider,
  ) {
    const { length } = network.processes;
    this.testStarts = new Int32Array(length);
    this.testEnds = new Int32Array(length);
    this.rounds = new Float64Array(length);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Lists the moves of the state in the workspace. May throw `BailOut`. */
  fill(): void {
    this.round++;
    this.edges.length = this.starts.length = this.tests.length = this.options.length = this.optionEnds.length = 0;
    this.starts.push(0);
    this.isUndecided = false;
    this.isCommitted = this.network.greatestHaste() === COMMITTED;
    const { firstPlaces, haste, workspace } = this.network;
    const { processes, listers } = this.alone;
    const made = workspace.tests;
    made.length = 0;
    for (let index = 0; index < processes.length; index++) {
      const place = firstPlaces[processes[index]] + workspace.state[processes[index]];
      const list = listers[place];
      if (list !== undefined && (!this.isCommitted || haste[place] === COMMITTED)) list(this);
    }
    workspace.countSteps(processes.length);
    this.addJointMoves();
    for (let at = 0; at < made.length; at++) this.tests.push(made.data[at]);
  }

  addSingle(edge: number): void {
    this.starts.push(this.edges.push(edge) + 1);
  }

  addTested(edge: number, firstTest: number): void {
    this.testStarts[edge] = firstTest;
    this.testEnds[edge] = this.network.workspace.tests.length;
    this.addSingle(edge);
  }

  /** Whether an urgent synchronisation is possible in the state in the workspace. It leaves the list alone. */
  abstract isUrgent(): boolean;

  protected abstract addJointMoves(): void;

  /** Whether the data allow the edge's guard. */
  protected allows(edge: number): boolean {
    const guard = this.network.guards[edge];
    if (guard === undefined) return true;
    if (this.rounds[edge] === this.round) return this.testEnds[edge] !== RULED_OUT;
    const { workspace } = this.network;
    const first = workspace.tests.length;
    workspace.countSteps(2);
    const holds = guard();
    if (!holds) workspace.tests.length = first;
    this.rounds[edge] = this.round;
    this.testStarts[edge] = first;
    this.testEnds[edge] = holds ? workspace.tests.length : RULED_OUT;
    return holds;
  }

  /** For an edge that the data allow, and that must join a move wherever its guard holds. */
  protected joins(edge: number): boolean {
    const start = this.testStarts[edge];
    const end = this.testEnds[edge];
    const decision = end - start < TEST_LENGTH ? JOINS : this.decide(this.network.workspace.tests.data, start, end);
    this.isUndecided ||= decision === UNDECIDED;
    return decision === JOINS;
  }

  protected isLeavingCommitted(edge: number): boolean {
    return this.network.haste[this.network.placeOf(edge)] === COMMITTED;
  }

  protected addPair(first: number, second: number): void {
    if (this.isCommitted && !this.isLeavingCommitted(first) && !this.isLeavingCommitted(second)) return;
    this.edges.push(first);
    this.addSingle(second);
  }

  /** Offers an edge for the move that is being put together. The edges of one process must be offered in a row. */
  protected offer(edge: number): void {
    const { options, optionEnds } = this;
    const { processes } = this.network;
    if (options.length > 0 && processes[options.data[options.length - 1]] === processes[edge]) optionEnds.length--;
    optionEnds.push(options.push(edge) + 1);
  }

  protected dropOffers(): void {
    this.options.length = this.optionEnds.length = 0;
  }

  /** Adds a move for each way to pick one offered edge of each process. */
  protected addOffered(): void {
    const { options, optionEnds, picks, edges, starts } = this;
    const ends = optionEnds.data;
    const count = optionEnds.length;
    let isAllowed = !this.isCommitted;
    picks.length = 0;
    for (let group = 0; group < count; group++) {
      const first = group === 0 ? 0 : ends[group - 1];
      picks.push(first);
      isAllowed ||= this.isLeavingCommitted(options.data[first]);
    }
    for (let turning = isAllowed ? count - 1 : -1; turning >= 0;) {
      for (let group = 0; group < count; group++) edges.push(options.data[picks.data[group]]);
      starts.push(edges.length);
      this.network.workspace.countSteps(count);
      for (turning = count - 1; turning >= 0 && ++picks.data[turning] === ends[turning]; turning--)
        picks.data[turning] = turning === 0 ? 0 : ends[turning - 1];
    }
    this.dropOffers();
  }
}
