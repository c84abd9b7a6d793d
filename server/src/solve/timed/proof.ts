import type { Constraint } from '../../model/constraint';
import type { Forgetting } from '../../model/forgetting';
import type { Scalarset } from '../../model/symmetry';
import { toInt } from '../../semantics/network/operators';
import type { DiscreteState, Int } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { limitProof } from '../../util/limits';
import type { Entry, ZoneProof } from '../../check/zones/zone-proof';
import { DiscreteTable } from './discrete-table';
import type { Zone } from './zone';

/** What a search holds once it has seen every state. */
export interface StoredZones {
  readonly tests: Constraint[][][];
  readonly scalarsets: readonly Scalarset[];
  readonly forgetting?: Forgetting;
  /** The zone is valid only during the visit. */
  forEachZone(visit: (discrete: DiscreteState, zone: Zone) => void): void;
}

/** Exact bounds as integers alone: the odd ones stand for none. */
const finiteCode = (bound: Int): Int => (bound === Infinity ? 1 : toInt(2n * BigInt(bound)));

/** Writes down the zones that no other covers. Zones differ in few of their rows, so each row is written once. */
export function zoneProofOf({ tests, scalarsets, forgetting, forEachZone }: StoredZones, budget: Budget): ZoneProof {
  const numbers = new DiscreteTable();
  const rows: Entry[][] = [];
  const states: Int[] = [];
  const row: Int[] = [];
  let width = 0;
  forEachZone((discrete, { bounds, size, arithmetic: { infinity } }) => {
    width = discrete.length;
    for (const value of discrete) states.push(value);
    for (let at = 0; at < bounds.length;) {
      for (let column = 0; column < size; column++) row[column] = bounds[at++];
      const number = numbers.numberOf(infinity === Infinity ? row.map(finiteCode) : row);
      if (number === rows.length)
        rows.push(row.map((bound) => (bound === infinity ? null : typeof bound === 'number' ? bound : toInt(bound))));
      states.push(number);
    }
    budget.tick(1 + (bounds.length >> 7));
    limitProof(states.length + rows.length * size);
  });
  return { kind: 'zones', tests, rows, width, states, scalarsets, ...(forgetting && { forgetting }) };
}
