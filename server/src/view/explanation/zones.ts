import { counted } from '../../formats/problem';
import type { TimedMachine } from '../../model/models';
import { firstLocations } from '../../model/network';
import type { Question } from '../../model/question';
import type { Budget } from '../../util/budget';
import { zoneCount, type ZoneProof } from '../../witness/proof/zone-proof';
import type { Facts } from './facts';

export function zoneFacts(machine: TimedMachine, _excluded: Question, proof: ZoneProof, budget: Budget): Facts {
  const count = machine.kind === 'network' ? (firstLocations(machine).at(-1) ?? 0) : machine.locations.length;
  budget.tick(count);
  return {
    summary: [`The proof lists ${counted(zoneCount(proof, machine.clocks.length), 'zone')}.`],
    locations: new Map(Array.from({ length: count }, (_, location) => [location, ''])),
  };
}
