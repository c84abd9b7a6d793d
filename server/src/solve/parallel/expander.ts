import type { Budget } from '../../util/budget';
import { searchSemanticsOf } from '../compiled/semantics';
import { AbstractionLearner } from '../timed/abstraction';
import { ARITHMETICS } from '../timed/bound';
import { StateSteps } from '../timed/state-steps';
import { rulesFor } from '../timed/step-rules';
import { Zone } from '../timed/zone';
import { ZoneSteps } from '../timed/zone-steps';
import {
  Cursor,
  STOPPED,
  NODES,
  ORDERED,
  READY,
  RETURNED,
  STATE,
  TAKEN,
  type WorkerSetup,
  type Batch,
} from './batches';

/** Computes successors for a search on another thread. It stores nothing and decides nothing. */
export class Expander {
  private readonly steps: StateSteps;
  /** Only its room is used. */
  private readonly profile: Zone;

  constructor(
    private readonly setup: WorkerSetup,
    budget: Budget,
  ) {
    const { machine, precision, scalarsets, forgetting, learned } = setup;
    const learner = new AbstractionLearner(machine, precision, scalarsets);
    learner.adopt(learned);
    const plain = new ZoneSteps(searchSemanticsOf(machine, budget), learner, ARITHMETICS[setup.arithmetic], budget);
    this.steps = new StateSteps(rulesFor(plain, forgetting), budget);
    this.profile = new Zone(plain.arithmetic, 0);
  }

  /** Works until it is stopped. */
  serve(): void {
    const { wakeSignal } = this.setup;
    for (let signalled = Atomics.load(wakeSignal, 0); signalled !== STOPPED; signalled = Atomics.load(wakeSignal, 0))
      if (!this.serveOrders()) Atomics.wait(wakeSignal, 0, signalled);
  }

  /** False if there were none. */
  serveOrders(): boolean {
    let hasServed = false;
    for (const batch of this.setup.batches) {
      if (Atomics.compareExchange(batch.signals, STATE, ORDERED, TAKEN) !== ORDERED) continue;
      this.fill(batch);
      Atomics.store(batch.signals, STATE, READY);
      Atomics.notify(batch.signals, STATE);
      hasServed = true;
    }
    return hasServed;
  }

  private fill({ signals, states, zones, counts, nextStates, nextBounds }: Batch): void {
    const { steps, profile } = this;
    const [{ state }, { compiled, plain }] = [steps.workspace, steps.rules];
    const [input, output] = [new Cursor(states, zones), new Cursor(nextStates, nextBounds)];
    let count = 0;
    /** True if the successor does not fit. Each thread numbers large values in its own way, so those cannot be passed on. */
    const write = (): boolean => {
      const { zone, active } = steps.reached;
      if (!output.hasRoom(state, 2 * zone.size ** 2) || !compiled.layout.isPlain(state)) return true;
      profile.resize(zone.size);
      const length = zone.writeProfile(active, profile.bounds);
      output.writeState(state);
      output.writeNumber(length);
      plain.arithmetic.copy(profile.bounds, 0, nextBounds, output.boundAt, length);
      output.boundAt += length;
      output.writeZone(zone);
      count++;
      return false;
    };
    for (let node = 0; node < signals[NODES]; node++) {
      const { stateAt, boundAt } = output;
      input.readState(state);
      input.readZone(steps.source.zone);
      count = 0;
      let isReturned = true;
      try {
        // The search must meet a new constant itself, and then it starts again.
        isReturned = steps.successors(write) || plain.learner.isOutdated;
      } catch {
        // It will meet the same fault or overflow, and knows what to do about it.
      }
      counts[node] = isReturned ? RETURNED : count;
      if (isReturned) Object.assign(output, { stateAt, boundAt });
    }
  }
}
