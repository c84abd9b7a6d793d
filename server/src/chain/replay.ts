import { PROVED, isCheckedWhole, type Assurance } from '../check/assurance';
import { checkVerdict } from '../check/check';
import { excludedBy } from '../check/claim';
import type { CheckedWitness, Evidence } from '../check/evidence';
import { findDeclaration, type Level } from '../check/links';
import type { Proof } from '../check/proof';
import { isQbfOrGame, type Declaration, type Machine } from '../model/models';
import type { Question } from '../model/question';
import type { Budget } from '../util/budget';
import { carryDown } from './carry';
import { findBounds, lineageOf } from './lineage';
import { withoutProof, type Result } from './result';

export interface Replayed {
  readonly levels: readonly Level[];
  readonly evidence?: CheckedWitness;
  readonly assurance: Assurance;
  /** The proof that holds, with the machine that it is about and what it rules out there. */
  readonly proved?: { readonly machine: Machine; readonly excluded: Question; readonly proof: Proof };
}

/**
 * Only a proof carries a packed stack's bounds, and the first release wrote none. Where they are missing they are found
 * again here, and the checker checks them like any others.
 */
function evidenceOf(declarations: readonly Declaration[], result: Result, budget: Budget): Evidence {
  const { name, witness, furtherRuns, proof, source } = result.isProofChecked ? withoutProof(result) : result;
  const lacksBounds = source && !source.bounds && (source.witness ?? source.proof ?? source.refutation);
  return {
    witness,
    furtherRuns,
    proof,
    source: lacksBounds ? { ...source, bounds: findBounds({ name, declarations }, budget) } : source,
  };
}

function provedBy(result: Result, levels: readonly Level[]): Replayed['proved'] {
  const [proof, excluded] = [result.proof ?? result.source?.proof, excludedBy(result.question, result)];
  const { model } = (result.proof ? levels.at(-1) : levels.find(({ name }) => name === result.source?.name)) ?? {};
  return proof && excluded && model && !isQbfOrGame(model) ? { machine: model, excluded, proof } : undefined;
}

/** Has the checker accept a result, and makes it ready to be read. Throws as `checkVerdict` does. */
export function replayResult(declarations: readonly Declaration[], result: Result, budget: Budget): Replayed {
  const { name, question, verdict } = result;
  const linked = { name, declarations };
  const { assurance, witness, source } = checkVerdict(
    linked,
    question,
    result,
    evidenceOf(declarations, result, budget),
    budget,
  );
  const levels =
    source?.levels ?? (question.kind === 'query' ? [findDeclaration(declarations, name)] : lineageOf(linked, budget));
  // Our own `unknown` may have the run to a fault. That of a file is a saved simulation, which the simulator takes up.
  if (verdict === 'unknown') return { levels, assurance, evidence: result.claimed ? undefined : witness };
  const above = levels.slice(levels.findIndex((level) => level.name === result.source?.name));
  const needsSource = source?.witness && question.kind === 'target' && !(witness && isCheckedWhole(witness.assurance));
  return {
    levels,
    evidence: needsSource ? carryDown(above, source.witness, question, budget) : witness,
    assurance: result.isProofChecked ? PROVED : assurance,
    proved: provedBy(result, levels),
  };
}
