import type { ActiveZone } from './active-zone';
import type { Bound } from './bound';
import { RankedWaiting, type Order, type Waiting } from './waiting';
import { NONE } from './zone-store';
import { firstIndex } from '../../util/arithmetic';
import { IntList } from '../int-list';

/** The nodes that have the same earliest arrival. */
interface Layer {
  /** A bound on minus the time, so greater is earlier. */
  readonly bound: Bound;
  readonly waiting: RankedWaiting;
  readonly nodes: IntList;
}

/**
 * Takes first the zone from which a goal might be reached the earliest, as the algorithm A* does [BFHLPRV01]. The order
 * breaks ties. Once no zone that waits can be earlier than a goal that has been found, the search is over.
 */
export class EarliestFirst implements Waiting {
  count = 0;
  /** The bound of the best goal so far. */
  best: Bound = -Infinity;
  private added = 0;
  /** The earliest last. */
  private readonly layers: Layer[] = [];

  /** `arrival` gives a bound on minus the time, which holds whenever a run from the zone gets to the goal. */
  constructor(
    private readonly arrival: (state: Int32Array, zone: ActiveZone) => Bound,
    private readonly order: Order,
  ) {}

  add(state: Int32Array, zone: ActiveZone): void {
    const { layers } = this;
    const bound = this.arrival(state, zone);
    const node = this.added++;
    if (bound <= this.best) return;
    const at = firstIndex(layers.length, (index) => layers[index].bound >= bound);
    if (layers.at(at)?.bound !== bound)
      layers.splice(at, 0, { bound, waiting: new RankedWaiting(this.order), nodes: new IntList() });
    layers[at].waiting.add(state);
    layers[at].nodes.push(node);
    this.count++;
  }

  take(): number {
    const { layers } = this;
    while (layers.at(-1)?.waiting.count === 0) layers.pop();
    const layer = layers.at(-1);
    if (!layer || layer.bound <= this.best) return NONE;
    this.count--;
    return layer.nodes.data[layer.waiting.take()];
  }
}
