import { checkVerdict } from '../check/check';
import { excludedBy } from '../check/claim';
import { standingAlone } from '../check/evidence';
import type { Proof } from '../check/proof';
import type { Model } from '../model/models';
import { keptConditionOf, type Question } from '../model/question';
import type { Finding } from '../solve/engine';
import { search } from '../solve/solve';
import type { Budget } from '../util/budget';
import { BadProof, InternalError, NoAnswer, Unsupported } from '../util/errors';
import type { Result } from './result';

/** Each of the queries that one search has answered would otherwise write its proof down again. */
const written = new WeakMap<NonNullable<Finding['prove']>, Proof>();

/** Throws `NoAnswer` if there is no proof to be had. */
function proofFor(model: Model, excluded: Question, result: Result, given: Finding['prove'], budget: Budget): Proof {
  // Values may have been found in many searches. One more asks for a state beyond them.
  const { prove, witness } =
    given || result.verdict !== 'value' ? { prove: given, witness: undefined } : search(model, excluded, budget);
  if (witness) throw new BadProof('a run goes beyond the value');
  if (!prove) throw new Unsupported(`its engine, ${result.engine}, gives no proof`);
  const proof = written.get(prove) ?? prove(budget);
  written.set(prove, proof);
  return proof;
}

/**
 * Gives a result that needs one a checked proof, or the reason why it has none. `prove` is its engine's way to a proof,
 * and the budget must be one that asks for proofs. Throws `InternalError` if the proof fails.
 */
export function withProof(model: Model, result: Result, prove: Finding['prove'], budget: Budget): Result {
  const { question, witness, engine } = result;
  if (question.kind === 'query' && keptConditionOf(question.property) && !witness)
    return { ...result, unproved: 'there is no form of proof for what all maximal runs do' };
  const excluded = excludedBy(question, result);
  if (!excluded) return result;
  try {
    const proved = { ...result, proof: proofFor(model, excluded, result, prove, budget), isProofChecked: true };
    checkVerdict(standingAlone(model), question, proved, proved, budget);
    return proved;
  } catch (error) {
    if (error instanceof NoAnswer) return { ...result, unproved: error.message };
    throw error instanceof BadProof
      ? InternalError.from(error, `a verdict was found by ${engine}, but its proof failed: `)
      : error;
  }
}
