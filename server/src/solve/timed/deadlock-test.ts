import type { MoveList } from '../compiled/move-list';
import type { CompiledNetwork } from '../compiled/network';
import { TEST_LENGTH } from '../compiled/workspace';
import { IntList } from '../int-list';
import type { ActiveZone } from './active-zone';
import { copyVector, type StepRules } from './state-steps';

/** In place of a face's row: the valuations after a wait of any length. */
const FAR_FUTURE = -1;
const AT_MOST_ZERO = 1;

const sum = (a: number, b: number): number => a + b - ((a | b) & 1);

/**
 * A quick test that a zone holds no deadlock. Each of its points can wait until a bound `x <= c` of the invariant is
 * reached, and is then on the face of the zone where `x = c`. So there is no deadlock if each face has a move that can be made
 * on all of it. The zone itself is the only face if time cannot pass, and the far future is if nothing bounds the wait.
 */
export class DeadlockTest {
  private readonly moves: MoveList;
  private readonly saved: Int32Array;
  /** For each face that has no move yet: the row of its clock, and the bound on minus that clock. */
  private readonly faces = new IntList();
  private readonly needs = new IntList();
  private zone: ActiveZone | undefined;

  constructor(
    { compiled }: StepRules,
    private readonly network: CompiledNetwork,
  ) {
    this.moves = compiled.newMoveList(network, (tests, start, end) =>
      (this.zone as ActiveZone).compare(tests, start, end),
    );
    this.saved = new Int32Array(compiled.layout.length);
  }

  /**
   * True only if no point of the zone is a deadlock, and with `needsEnd` none can wait for ever either. The zone is of the
   * workspace's state, has machine integers as bounds, and is closed under delay. May throw `BailOut`.
   */
  isFree(zone: ActiveZone, needsEnd: boolean): boolean {
    const { network, moves, faces, saved } = this;
    const { state } = network.workspace;
    this.zone = zone;
    this.findFaces(zone);
    if (needsEnd && faces.data[0] === FAR_FUTURE) return false;
    moves.fill();
    if (moves.isUndecided) return false;
    copyVector(state, saved);
    try {
      for (let move = 0; move < moves.count && faces.length > 0; move++) this.serveFaces(zone, move);
    } finally {
      copyVector(saved, state);
    }
    return faces.length === 0;
  }

  private findFaces({ zone, active }: ActiveZone): void {
    const { network, faces } = this;
    const { tests } = network.workspace;
    const mayWait = network.greatestHaste() === 0 && !this.moves.isUrgent();
    let isWhole = !mayWait;
    tests.length = faces.length = 0;
    if (mayWait) network.testInvariants();
    for (let at = 0; at < tests.length; at += TEST_LENGTH) {
      const row = active.rows[tests.data[at]];
      const ceiling = tests.data[at + 2];
      if (row <= 0 || tests.data[at + 1] !== 0 || zone.bounds[row * zone.size] < ceiling) continue;
      // A strict bound is never reached.
      isWhole ||= (ceiling & 1) === 0;
      faces.push(row);
      faces.push(2 - ceiling);
    }
    if (!isWhole && faces.length > 0) return;
    faces.length = 0;
    faces.push(isWhole ? 0 : FAR_FUTURE);
    faces.push(AT_MOST_ZERO);
  }

  /** Takes out the faces on all of which the move can be made. */
  private serveFaces(zone: ActiveZone, move: number): void {
    const { network, moves, faces, needs } = this;
    const { workspace } = network;
    const start = moves.starts.data[move];
    const end = moves.starts.data[move + 1];
    needs.length = 0;
    for (let index = start; index < end; index++) {
      const edge = moves.edges.data[index];
      for (let at = moves.testStarts[edge]; at < moves.testEnds[edge]; at++) needs.push(moves.tests.data[at]);
    }
    let face = 0;
    while (face < faces.length && !this.isMetOn(zone, face)) face += 2;
    if (face === faces.length) return;
    copyVector(this.saved, workspace.state);
    network.take(moves.edges.data, start, end);
    const { tests, origins, offsets } = workspace;
    tests.length = 0;
    if (!network.testInvariants()) return;
    for (let at = 0; at < tests.length; at += TEST_LENGTH) {
      const left = tests.data[at];
      const right = tests.data[at + 1];
      if (left < 0) return;
      needs.push(origins[left]);
      needs.push(origins[right]);
      needs.push(tests.data[at + 2] - 2 * offsets[left] + 2 * offsets[right]);
    }
    let kept = face;
    for (; face < faces.length; face += 2) {
      if (this.isMetOn(zone, face)) continue;
      faces.data[kept++] = faces.data[face];
      faces.data[kept++] = faces.data[face + 1];
    }
    faces.length = kept;
  }

  /** Whether each point of a face passes all the `needs`. */
  private isMetOn(zone: ActiveZone, face: number): boolean {
    const { needs, faces } = this;
    const { size, arithmetic } = zone.zone;
    const bounds = zone.zone.bounds as Int32Array;
    const row = faces.data[face];
    for (let at = 0; at < needs.length; at += TEST_LENGTH) {
      const left = zone.rowOf(needs.data[at]);
      const right = zone.rowOf(needs.data[at + 1]);
      const bound = needs.data[at + 2];
      const direct = bounds[left * size + right];
      if (direct !== arithmetic.infinity && direct <= bound) continue;
      if (row === FAR_FUTURE) {
        if (left === 0 && right !== 0) continue;
        return false;
      }
      // The face has one more bound than the zone, and a shorter way through the DBM uses it once.
      const before = bounds[left * size];
      const after = bounds[row * size + right];
      if (before === arithmetic.infinity || after === arithmetic.infinity) return false;
      if (sum(sum(before, faces.data[face + 1]), after) > bound) return false;
    }
    return true;
  }
}
