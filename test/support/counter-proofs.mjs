// Checks the proofs of counter and stack engines.
import { expect } from 'vitest';
import { checkProof } from '../../server/src/chain/proofs';
import { Field } from '../../server/src/formats/json-field';
import { proofJson, readProof } from '../../server/src/formats/proofs';
import { budget } from './models.mjs';

export const jsonOf = (proof) => JSON.parse(JSON.stringify(proofJson(proof)));
export const fromJson = (json) => readProof(new Field(json));

/** The finding's proof, which has been through JSON and then through the checker. */
export function provedBy(finding, model, question, context) {
  expect(finding.prove, context).toBeDefined();
  const proof = fromJson(jsonOf(finding.prove(budget())));
  try {
    checkProof(model, [question], proof, budget());
  } catch (error) {
    throw new Error(`${error.message}\n${context}`, { cause: error });
  }
  return proof;
}
