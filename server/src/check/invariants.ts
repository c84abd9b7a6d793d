import { isTimed, type Model, type TimedMachine } from '../model/models';
import type { Question } from '../model/question';
import { EvaluationFault } from '../semantics/network/operators';
import type { Budget } from '../util/budget';
import { BadProof, ModelFault, QueryFault, Unsupported } from '../util/errors';
import { checkCounterProof } from './counter/check-counter';
import { isRangeProof } from './counter/range-proof';
import { checkedForgetting } from './forgetting/check-forgetting';
import type { Proof } from './proof';
import { checkStackProof } from './stack/check-stack';
import { isStackProof } from './stack/stack-proof';
import { checkDifference } from './zones/check-difference';
import { checkSlices } from './zones/check-slices';
import { checkSymmetricZones } from './zones/check-symmetric';
import { checkZones } from './zones/check-zones';
import type { ZoneProof } from './zones/zone-proof';

function checkReducedZones(machine: TimedMachine, excluded: Question, proof: ZoneProof, budget: Budget): void {
  const forget = checkedForgetting(machine, excluded, proof.forgetting, budget);
  if (proof.scalarsets.length > 0) checkSymmetricZones(machine, excluded, proof, budget, forget);
  else checkZones(machine, excluded, proof, budget, (discrete) => ({ discrete: forget(discrete) }));
}

function checkByKind(model: Model, excluded: Question, proof: Proof, budget: Budget): void {
  if (proof.kind === 'zones' && isTimed(model)) return checkReducedZones(model, excluded, proof, budget);
  if (proof.kind === 'slices' && isTimed(model)) return checkSlices(model, excluded, proof, budget);
  if (proof.kind === 'difference' && isTimed(model)) return checkDifference(model, excluded, proof, budget);
  if (isRangeProof(proof) && model.kind === 'counter') return checkCounterProof(model, excluded, proof, budget);
  if (isStackProof(proof) && model.kind === 'stack') return checkStackProof(model, excluded, proof, budget);
  throw new BadProof('it is a proof for another kind of model');
}

/**
 * Checks that the certificate is an inductive invariant of the model, and misses what `excluded` asks for: a target,
 * labels, or the goal of an `E<>`. Throws `BadProof` if it is not, or if the model or the query faults in one of its
 * states.
 */
export function checkInvariant(model: Model, excluded: Question, proof: Proof, budget: Budget): void {
  try {
    checkByKind(model, excluded, proof, budget);
  } catch (error) {
    if (error instanceof ModelFault) throw new BadProof(`it holds a state that faults. ${error.message}`);
    if (error instanceof QueryFault) throw new BadProof('it holds a state in which the query faults');
    // These two come of the proof's own numbers.
    if (error instanceof EvaluationFault || error instanceof Unsupported)
      throw new BadProof(`in checking it, ${error.message}`);
    throw error;
  }
}
