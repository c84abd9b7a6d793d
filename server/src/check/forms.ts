import { BadProof, BadWitness } from '../util/errors';
import { ownerOf, type Witness } from '../witness/witness';
import type { Claim } from './claim';
import type { Evidence, StatedVerdict } from './evidence';
import type { Proof } from './proof';

/** The places in a result where evidence can stand. */
export type Slot =
  'witness' | 'further witness' | 'proof' | 'source witness' | 'source proof' | 'source refutation' | 'source bounds';

export type EvidenceForm =
  | 'run'
  | 'cut run'
  | 'maximal run'
  | 'maximal run after a trigger'
  | 'run with a growing clock'
  | 'run with a trigger'
  | 'strategy for ∃'
  | 'strategy for ∀'
  | 'proof of bounds'
  | Proof['kind'];

const RUNS: readonly EvidenceForm[] = ['run', 'cut run'];
const VALUE_RUNS: readonly EvidenceForm[] = ['run', 'run with a growing clock'];
const BOUNDS: readonly EvidenceForm[] = ['proof of bounds'];
const TIMED_PROOFS: readonly EvidenceForm[] = ['zones', 'slices', 'difference'];
const COUNTER_PROOFS: readonly EvidenceForm[] = ['progressions', 'bits', 'rotation', 'digits'];
const STACK_PROOFS: readonly EvidenceForm[] = ['states', 'refinement'];
/** Each is an inductive invariant that misses a goal. `checkInvariant` matches it with the kind of model. */
const INVARIANTS: readonly EvidenceForm[] = [...TIMED_PROOFS, ...COUNTER_PROOFS, ...STACK_PROOFS];

/**
 * Which forms of evidence can support which claim, and in which slot. Anything else is rejected. Only targets and games
 * take evidence about a source, since the reductions keep no other verdict.
 */
export const SUPPORT: Readonly<Record<Claim, Readonly<Partial<Record<Slot, readonly EvidenceForm[]>>>>> = {
  won: { witness: ['strategy for ∃'], 'source witness': ['strategy for ∃'] },
  lost: { witness: ['strategy for ∀'], 'source witness': ['strategy for ∀'] },
  'target reached': { witness: RUNS, 'source witness': [...RUNS, 'strategy for ∃'], 'source bounds': BOUNDS },
  'target not reached': {
    proof: INVARIANTS,
    'source proof': INVARIANTS,
    'source witness': ['strategy for ∀'],
    'source refutation': ['strategy for ∀'],
    'source bounds': BOUNDS,
  },
  'state reached': { witness: RUNS },
  'state not reached': { proof: INVARIANTS },
  'maximal run': { witness: ['maximal run', 'cut run'] },
  'maximal run after a trigger': { witness: ['maximal run after a trigger', 'maximal run', 'cut run'] },
  'no maximal run': {},
  extremes: { witness: VALUE_RUNS, proof: INVARIANTS },
  intervals: { witness: VALUE_RUNS, 'further witness': VALUE_RUNS, proof: INVARIANTS },
  // A saved simulation is such a run.
  nothing: { witness: RUNS },
};

function formOf(witness: Witness): EvidenceForm {
  if (witness.kind !== 'run') return ownerOf(witness) === 'exists' ? 'strategy for ∃' : 'strategy for ∀';
  const { cut, ending, trigger } = witness;
  if (cut) return 'cut run';
  if (ending && ending.kind !== 'growth') return trigger === undefined ? 'maximal run' : 'maximal run after a trigger';
  if (trigger !== undefined) return 'run with a trigger';
  return ending ? 'run with a growing clock' : 'run';
}

/** Throws `BadWitness` or `BadProof` unless `SUPPORT` allows each piece of the evidence where it stands. */
export function checkForms(claim: Claim, stated: StatedVerdict, evidence: Evidence): void {
  const { witness, furtherRuns = [], proof, source } = evidence;
  const { verdict, values = [], fastest } = stated;
  if (values.at(0)?.witness ?? fastest?.witness)
    throw new BadWitness('the run for the first value, or for the least time, must be the `witness` itself');
  const witnesses = [witness, ...values.map((value) => value.witness)];
  const pieces: (readonly [Slot, EvidenceForm | undefined])[] = [
    ...witnesses.map((piece) => ['witness', piece && formOf(piece)] as const),
    ...furtherRuns.map((run) => ['further witness', formOf(run)] as const),
    ['source witness', source?.witness && formOf(source.witness)],
    ['proof', proof?.kind],
    ['source proof', source?.proof?.kind],
    ['source refutation', source?.refutation && formOf(source.refutation)],
    ['source bounds', source?.bounds && 'proof of bounds'],
  ];
  for (const [slot, form] of pieces) {
    if (form === undefined || SUPPORT[claim][slot]?.includes(form)) continue;
    const piece = INVARIANTS.includes(form) ? `a proof by ${form}` : `a ${form}`;
    const problem = `${piece}, given as the ${slot}, cannot support the verdict \`${verdict}\` on this question`;
    throw slot.endsWith('witness') ? new BadWitness(problem) : new BadProof(problem);
  }
}
