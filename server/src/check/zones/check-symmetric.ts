import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import type { DiscreteState } from '../../semantics/semantics';
import type { Scalarset } from '../../model/symmetry';
import type { Budget } from '../../util/budget';
import { BadProof } from '../../util/errors';
import { withoutForgottenHolders } from '../forgetting/symmetric';
import { Automorphisms } from '../symmetry/automorphism';
import { Representatives } from '../symmetry/representative';
import { shown } from '../wording';
import { checkZones } from './check-zones';
import type { ZoneProof } from './zone-proof';

/**
 * As `checkZones`, for a certificate in which a listed state stands for all its images under permutations of the
 * scalarsets. That is sound if they change neither the model nor the question [HBLNV03], which is checked first.
 */
export function checkSymmetricZones(
  machine: TimedMachine,
  excluded: Question,
  proof: ZoneProof,
  budget: Budget,
  forget: (discrete: DiscreteState) => DiscreteState,
): void {
  if (machine.kind !== 'network') throw new BadProof('it permutes processes, and the model has none');
  const refusedBy = (automorphisms: Automorphisms): Scalarset | undefined =>
    proof.scalarsets.find((scalarset) => !automorphisms.allows(scalarset));
  const broken = refusedBy(new Automorphisms(machine, [excluded], budget));
  if (broken && refusedBy(new Automorphisms(machine, [excluded], budget, true))) {
    const names = broken.members.map(({ processes: [first] }) => machine.processes[first]?.name ?? '?');
    throw new BadProof(`it permutes the processes ${shown(names)}, and the model or the question tells them apart`);
  }
  const representatives = new Representatives(
    withoutForgottenHolders(proof.scalarsets, proof.forgetting),
    machine.processes.length,
  );
  checkZones(machine, excluded, proof, budget, (reached, zone, certificate) => {
    const discrete = forget(reached);
    const simulation = certificate.simulationAt(discrete);
    const arrangement = representatives.sorting(discrete, zone, (clock) => (simulation.isTested(clock) ? clock : 0));
    if (!arrangement) return { discrete };
    const sources = representatives.clockSources(zone.size, arrangement);
    return { discrete: representatives.discrete(discrete, arrangement), sources };
  });
}
