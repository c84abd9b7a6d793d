import type { Model } from '../model/models';
import type { Question } from '../model/question';
import type { Budget } from '../util/budget';
import { BadProof, BadWitness } from '../util/errors';
import { AT_SOURCE, PREFIX, PROVED, UNCHECKED, isCheckedWhole, type Assurance } from './assurance';
import { claimOf, excludedBy } from './claim';
import type { CheckedWitness, Evidence, LinkedModel, SourceEvidence, StatedVerdict } from './evidence';
import { SUPPORT, checkForms } from './forms';
import { checkInvariant } from './invariants';
import { findDeclaration, linkedLevels, type Level } from './links';
import type { Proof } from './proof';
import { checkWitness, checkWitnesses } from './witnesses';

/** What has been accepted. */
export interface Checked {
  readonly assurance: Assurance;
  readonly witness?: CheckedWitness;
  /** If there is evidence about a source: the links that hold, and the source's witness if its link is among them. */
  readonly source?: { readonly levels: readonly Level[]; readonly witness?: CheckedWitness };
}

function checkProof(model: Model, question: Question, stated: StatedVerdict, proof: Proof, budget: Budget): void {
  const excluded = excludedBy(question, stated);
  if (!excluded) throw new BadProof('the runs show all that the verdict says, so there is nothing for it to prove');
  checkInvariant(model, excluded, proof, budget);
}

/**
 * Checks the evidence about a source. If the model no longer derives from that source, a certificate or refutation
 * throws `BadProof`, and a witness is ignored.
 */
function checkSource(
  linked: LinkedModel,
  question: Question,
  stated: StatedVerdict,
  { name, witness, proof, refutation, bounds }: SourceEvidence,
  budget: Budget,
): Required<Checked>['source'] {
  const levels = linkedLevels(linked, bounds, budget);
  const model = levels.find((level) => level.name === name)?.model;
  if (!model && (proof ?? refutation))
    throw new BadProof(`it is about \`${name}\`, from which the model no longer derives`);
  if (!model) return { levels };
  if (proof) checkProof(model, question, stated, proof, budget);
  if (refutation) checkWitness(model, question, refutation, budget);
  return { levels, witness: witness && checkWitness(model, question, witness, budget) };
}

/**
 * The one way in which a run, a strategy or a certificate is accepted. It searches for nothing.
 *
 * Returns how much of the verdict the evidence shows, which is nothing for a verdict that needs a certificate and has
 * none. Throws `BadWitness` or `BadProof` if any piece is of a form that cannot support the verdict, or does not hold;
 * another `UserError` if the model has no such name or label, or faults during a run; and `OutOfBudget` if the check
 * was not finished.
 */
export function checkVerdict(
  linked: LinkedModel,
  question: Question,
  stated: StatedVerdict,
  evidence: Evidence,
  budget: Budget,
): Checked {
  const declaration = findDeclaration(linked.declarations, linked.name);
  const { model } = declaration;
  const claim = claimOf(declaration, question, stated);
  checkForms(claim, stated, evidence);

  const witness = checkWitnesses(model, question, stated, evidence, budget);
  if (claim === 'nothing') return { assurance: UNCHECKED, witness };
  if (evidence.proof) checkProof(model, question, stated, evidence.proof, budget);
  const above = evidence.source;
  const isAboutSource = above?.witness ?? above?.proof ?? above?.refutation;
  const source = above && isAboutSource && checkSource(linked, question, stated, above, budget);
  const accepted = (assurance: Assurance): Checked => ({ assurance, witness, source });

  if (evidence.proof ?? above?.proof ?? above?.refutation) return accepted(PROVED);
  if (witness && isCheckedWhole(witness.assurance)) return accepted(witness.assurance);
  // A run at the source says nothing about time, so a result with `fastest` is not checked whole.
  if (source?.witness)
    return accepted(isCheckedWhole(source.witness.assurance) && !stated.fastest ? AT_SOURCE : PREFIX);
  if (above?.witness) throw new BadWitness(`its witness is for \`${above.name}\`, from which it no longer derives`);
  if (witness) return accepted(witness.assurance);
  // A `sup`, `inf` or `bounds` over no states is the one verdict that can have a witness and need none.
  if (SUPPORT[claim].witness && claim !== 'extremes' && claim !== 'intervals')
    throw new BadWitness(`the verdict \`${stated.verdict}\` comes without a witness`);
  return accepted(UNCHECKED);
}
