import type { Budget, WorkerPool } from '../../util/budget';
import { ARITHMETICS, type BoundArithmetic } from '../timed/bound';
import type { ZoneGraph } from '../timed/zone-graph';
import { NONE } from '../timed/zone-store';
import type { ZoneOutcome } from '../timed/zone-task';
import {
  Cursor,
  EMPTY,
  NODES,
  ORDERED,
  READY,
  RETURNED,
  STATE,
  STOPPED,
  type Batch,
  type WorkerSetup,
} from './batches';

const BATCHES_EACH = 3;
const MOST_NODES = 64;
const SPARE_ZONES = 16;
const BATCH_ENTRIES = 1 << 18;
/** A thread that holds a batch for this long is taken to be lost. */
const [WAIT_MILLISECONDS, MOST_WAITS] = [20, 100];

const sharedWords = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

interface Task {
  readonly batch: Batch;
  readonly nodes: number[];
  readonly signal: () => void;
}

/**
 * Hands waiting nodes to other threads, and takes their successors back in the order in which the search would have
 * found them. Every node is stored and judged by the search itself, so the threads change only the order of its work.
 */
export class ParallelExpansion {
  private tasks: Task[] = [];
  private readonly wakeSignals: Int32Array[] = [];
  private batchSize: number;
  private waits = 0;

  constructor(
    private readonly pool: WorkerPool,
    common: Omit<WorkerSetup, 'batches' | 'wakeSignal' | 'arithmetic'>,
    private readonly search: ZoneGraph,
    private readonly budget: Budget,
  ) {
    const { source, workspace } = search.steps;
    const { arithmetic } = source.zone;
    const allocate = arithmetic.allocateShared as Required<BoundArithmetic>['allocateShared'];
    // The zone in hand is taken to be of a usual size. A node or a successor that does not fit is left to the search.
    const [cells, entries] = [workspace.state.length + 2, 2 * source.zone.size ** 2];
    const successors = Math.max(256, Math.floor(BATCH_ENTRIES / (2 * entries + cells)));
    this.batchSize = Math.min(MOST_NODES, successors >> 3, pool.threshold.waiting);
    for (let started = 0; started < pool.size(); started++) {
      const batches = Array.from({ length: BATCHES_EACH }, (): Batch => ({
        signals: sharedWords(2),
        states: sharedWords(this.batchSize * cells),
        zones: allocate((this.batchSize + SPARE_ZONES) * entries),
        counts: sharedWords(this.batchSize),
        nextStates: sharedWords(successors * cells),
        nextBounds: allocate(successors * 2 * entries),
      }));
      const wakeSignal = sharedWords(1);
      const setup: WorkerSetup = { ...common, arithmetic: ARITHMETICS.indexOf(arithmetic), batches, wakeSignal };
      const wake = pool.startWorker(setup);
      const signal = (): void => (Atomics.add(wakeSignal, 0, 1), wake());
      this.wakeSignals.push(wakeSignal);
      this.tasks.push(...batches.map((batch) => ({ batch, nodes: [], signal })));
    }
  }

  /** As `ZoneGraph.searchUntil`, with some of the nodes expanded by the pool. */
  searchUntil(size: number): ZoneOutcome | undefined {
    const { search } = this;
    while (search.size < size) {
      if (this.transferBatches()) return 'ended';
      const node = search.takeNode();
      if (node === NONE && this.tasks.every(({ nodes }) => nodes.length === 0)) return 'exhausted';
      if (node === NONE ? this.catchUp() : search.expand(node)) return 'ended';
    }
    return undefined;
  }

  /** Takes in what is ready, and orders more. True if the search is over. */
  private transferBatches(): boolean {
    for (const task of this.tasks) {
      if (task.nodes.length > 0 && Atomics.load(task.batch.signals, STATE) === READY && this.collect(task, true))
        return true;
      if (task.nodes.length === 0 && this.search.waitingCount >= this.pool.threshold.waiting && this.order(task))
        return true;
    }
    return false;
  }

  /** For a search with nothing else to do: takes back a batch that no thread has begun, or waits for one that it has. */
  private catchUp(): boolean {
    const busy = this.tasks.filter(({ nodes }) => nodes.length > 0);
    const untouched = busy.find(
      ({ batch }) => Atomics.compareExchange(batch.signals, STATE, ORDERED, EMPTY) === ORDERED,
    );
    if (untouched) return this.collect(untouched, false);
    const [task] = busy;
    const { signals } = task.batch;
    const state = Atomics.load(signals, STATE);
    if (state === READY || Atomics.wait(signals, STATE, state, WAIT_MILLISECONDS) !== 'timed-out')
      return this.transferBatches();
    this.budget.check();
    if (++this.waits < MOST_WAITS) return false;
    this.tasks = this.tasks.filter((other) => other !== task);
    return this.collect(task, false);
  }

  stop(): void {
    for (const wakeSignal of this.wakeSignals) {
      Atomics.store(wakeSignal, 0, STOPPED);
      Atomics.notify(wakeSignal, 0);
    }
  }

  private order({ batch, nodes, signal }: Task): boolean {
    const { search } = this;
    const { source, workspace, rules } = search.steps;
    const output = new Cursor(batch.states, batch.zones);
    while (nodes.length < this.batchSize) {
      const node = search.takeNode();
      if (node === NONE) break;
      if (!output.hasRoom(workspace.state, source.zone.size ** 2) || !rules.compiled.layout.isPlain(workspace.state)) {
        if (search.expand(node)) return true;
        break;
      }
      output.writeState(workspace.state);
      output.writeZone(source.zone);
      nodes.push(node);
    }
    if (nodes.length === 0) return false;
    batch.signals[NODES] = nodes.length;
    Atomics.store(batch.signals, STATE, ORDERED);
    signal();
    return false;
  }

  private collect({ batch, nodes }: Task, isServed: boolean): boolean {
    const { search } = this;
    const { source, workspace } = search.steps;
    const [ordered, served] = [new Cursor(batch.states, batch.zones), new Cursor(batch.nextStates, batch.nextBounds)];
    let returned = 0;
    this.waits = 0;
    for (let index = 0; index < nodes.length; index++) {
      const count = isServed ? batch.counts[index] : RETURNED;
      // A node that has been covered since needs no successors.
      const isWanted = search.isStored(nodes[index]);
      if (count === RETURNED && isWanted) {
        returned++;
        ordered.readState(workspace.state);
        ordered.readZone(source.zone);
        if (search.expand(nodes[index])) return true;
      } else {
        ordered.stateAt += workspace.state.length;
        ordered.boundAt += ordered.readNumber() ** 2;
      }
      for (let ordinal = 0; ordinal < count; ordinal++) {
        served.readState(workspace.state);
        const [length, size] = [served.readNumber(), served.readNumber()];
        if (isWanted && search.offer(nodes[index], ordinal, served.bounds, served.boundAt, length)) return true;
        served.boundAt += length + size * size;
      }
      this.budget.tick(1 + Math.max(0, count));
    }
    // Most likely the batch was too small for their successors.
    if (isServed && 4 * returned > nodes.length) this.batchSize = Math.max(1, this.batchSize >> 1);
    nodes.length = 0;
    return false;
  }
}
