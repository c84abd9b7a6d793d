import type { Forgetting } from '../../model/forgetting';
import type { TimedMachine } from '../../model/models';
import type { Scalarset } from '../../model/symmetry';
import type { Precision } from '../timed/abstraction';
import type { Bounds } from '../timed/bound';
import type { Zone } from '../timed/zone';

/**
 * A batch of nodes on its way to another thread, and their successors on the way back, in shared memory. Only the side
 * that `signals[STATE]` names may write to it.
 */
export interface Batch {
  readonly signals: Int32Array;
  /** For each node: its discrete state and the size of its zone, and then that zone. */
  readonly states: Int32Array;
  readonly zones: Bounds;
  /** For each node, the number of its successors, or `RETURNED`. */
  readonly counts: Int32Array;
  /** For each successor: its discrete state, the length of its profile and the size of its zone, and then those two. */
  readonly nextStates: Int32Array;
  readonly nextBounds: Bounds;
}

export const [STATE, NODES] = [0, 1];
export const [EMPTY, ORDERED, TAKEN, READY] = [0, 1, 2, 3];
/** The node needs something that only the search's own thread can do, such as reporting a fault. */
export const RETURNED = -1;

/** All that a thread needs to take the same steps as the search. Plain data. */
export interface WorkerSetup {
  readonly machine: TimedMachine;
  readonly precision: Precision;
  readonly scalarsets: readonly Scalarset[];
  readonly forgetting: Forgetting | undefined;
  readonly learned: ReadonlyMap<number, bigint>;
  /** Its place in `ARITHMETICS`. */
  readonly arithmetic: number;
  readonly batches: readonly Batch[];
  /** Counts the orders, so that a thread can sleep on it. It is `STOPPED` once the search is over. */
  readonly wakeSignal: Int32Array;
}

export const STOPPED = -1;

/** Where a reader or a writer has come to in a list of discrete states and in a list of bounds. */
export class Cursor {
  stateAt = 0;
  boundAt = 0;

  constructor(
    readonly states: Int32Array,
    readonly bounds: Bounds,
  ) {}

  /** Whether there is room for a discrete state with its two numbers, and for so many bounds. */
  hasRoom(state: Int32Array, boundCount: number): boolean {
    return this.stateAt + state.length + 2 <= this.states.length && this.boundAt + boundCount <= this.bounds.length;
  }

  writeState(state: Int32Array): void {
    this.states.set(state, this.stateAt);
    this.stateAt += state.length;
  }

  readState(state: Int32Array): void {
    const { states, stateAt } = this;
    for (let cell = 0; cell < state.length; cell++) state[cell] = states[stateAt + cell];
    this.stateAt += state.length;
  }

  writeNumber(number: number): void {
    this.states[this.stateAt++] = number;
  }

  readNumber(): number {
    return this.states[this.stateAt++];
  }

  writeZone(zone: Zone): void {
    this.writeNumber(zone.size);
    zone.save(this.bounds, this.boundAt);
    this.boundAt += zone.size ** 2;
  }

  readZone(zone: Zone): void {
    zone.resize(this.readNumber());
    zone.load(this.bounds, this.boundAt);
    this.boundAt += zone.size ** 2;
  }
}
