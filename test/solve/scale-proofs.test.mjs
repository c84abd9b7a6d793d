import { expect, test } from 'vitest';
import { excludedBy } from '../../server/src/check/claim';
import { proofJson } from '../../server/src/formats/proofs/index';
import { forLabels, forTarget } from '../../server/src/model/question';
import { solveBySlices } from '../../server/src/solve/slices/solve';
import { finish } from '../../server/src/solve/engine';
import { solveOnTwoClocks } from '../../server/src/solve/timed/difference';
import { BadProof } from '../../server/src/util/errors';
import { factsOf } from '../../server/src/view/explanation/index';
import { opened } from '../support/agreement.mjs';
import { answer } from '../support/answer.mjs';
import { checkProof } from '../support/checker.mjs';
import { budget, declarationsOf, example, modelOf, tally } from '../support/models.mjs';
import { answerOf } from '../support/oracle/answers.mjs';
import { tcaOf, tckOf } from '../support/oracle/print-plain.mjs';
import { regionsOf } from '../support/oracle/regions.mjs';
import { mutated, randomSlowModel } from '../support/oracle/slow-clock.mjs';
import { expectProved } from '../support/proofs.mjs';
import { forAll } from '../support/random.mjs';
import { pollers, relay } from '../support/time-scales.mjs';

function passes(model, excluded, proof) {
  try {
    checkProof(model, excluded, proof);
    return true;
  } catch (error) {
    if (error instanceof BadProof) return false;
    throw error;
  }
}

/** The same data with one number moved, or one item of a list left out. */
function damaged(roll, data) {
  if (typeof data === 'bigint') return data + BigInt(roll.pick([-1, 1, 2]));
  if (typeof data === 'number') return Math.max(0, data + roll.pick([-2, -1, 1, 2]));
  if (typeof data !== 'object' || data === null || Object.keys(data).length === 0) return data;
  const key = roll.pick(Object.keys(data));
  if (!Array.isArray(data)) return ArrayBuffer.isView(data) ? data : { ...data, [key]: damaged(roll, data[key]) };
  return roll.chance(0.15) ? data.toSpliced(key, 1) : data.with(key, damaged(roll, data[key]));
}

test('no proof passes for a changed model in which the region graph has the goal', () => {
  const seen = tally();
  forAll(16, (roll) => {
    const [language, print] = roll.chance(0.7) ? ['twoclock', tcaOf] : ['tchecker', tckOf];
    const { network, questions } = randomSlowModel(roll, language, 12, 20);
    const { declaration, asked } = opened(language, print(network), questions);
    const [proofs, pass] = [[], { unit: 1n, merges: roll.pick([undefined, undefined, 'overlapping', 'all']) }];
    const keep = (query, finding) =>
      finding?.holds === false && proofs.push({ at: queries.indexOf(query), proof: finding.prove(budget()) });
    const queries = asked.map(({ read }) => read);
    const slicing = { clock: 0, length: BigInt(roll.int(2, 4)) };
    for (const query of queries) keep(query, solveBySlices(declaration.model, slicing, query, budget(), [pass]));
    for (const query of queries) keep(query, finish(solveOnTwoClocks(declaration.model, query, budget())));
    for (let changes = 0; changes < 4; changes++) {
      const other = mutated(roll, network);
      const graph = regionsOf(other, { most: 2_000 });
      const changed = graph && opened(language, print(other), questions);
      for (const { at, proof } of graph ? proofs : []) {
        const { query, expected, read, text } = changed.asked[at];
        if (answerOf(query, graph).verdict === expected.verdict) continue;
        for (const own of [proof, damaged(roll, proof), damaged(roll, damaged(roll, proof))])
          expect(passes(changed.declaration.model, excludedBy(read, expected), own), `${text}\n${changed.text}`).toBe(
            false,
          );
        seen.add(proof.kind);
      }
    }
  });
  seen.expectAtLeast(5, 'slices', 'difference');
});

const N = 10n ** 18n;
const late = forLabels(['late']);

function proved(model, question) {
  const declarations = [{ name: 'M', model }];
  const result = answer(declarations, { name: 'M', question }, { proof: true }, budget());
  expectProved(declarations, result);
  expect(JSON.stringify(proofJson(result.proof)).length).toBeLessThan(20_000);
  return result.proof;
}

test('a poll is explained by a residue', () => {
  const { model } = declarationsOf(example('gate.tca')).find(({ name }) => name === 'Poll');
  const proof = proved(model, forTarget(1));
  const { summary, locations } = factsOf(model, forTarget(1), proof, budget());
  expect(summary).toEqual([`In \`busy\`, \`y - x\` is 3 modulo 5, and \`x ≤ 2\`, for as long as \`y ≤ ${N + 4n}\`.`]);
  expect(locations.get(0)).toContain('y - x is a multiple of 5, and x ≤ 3');
  expect(passes(model, forTarget(0), proof)).toBe(false);
  expect(passes(model, forTarget(1), { ...proof, values: { ...proof.values, sets: [] } })).toBe(false);
});

test('a proof about renamed clocks names the step that escapes it', () => {
  const text = relay(6, 4, 600, N + 1n);
  const proof = proved(modelOf(text), forTarget(0));
  expect(factsOf(modelOf(text), forTarget(0), proof, budget()).summary[0]).toMatch(
    /^In `b`, `y - v` is a multiple of 4/,
  );
  expect(() => checkProof(modelOf(text.replace('v == 4', 'v == 3')), forTarget(0), proof)).toThrow(
    /the step b → b \(edge 2\) leads to b with [vy] - [vy] = /,
  );
});

test('slices are explained by residues, and hold only for the constants that they fit', () => {
  const model = (timeout, periods = [3, 4, 6]) => modelOf(pollers(periods, timeout), 'tchecker');
  const proof = proved(model(12n * N + 6n), late);
  const { locations } = factsOf(model(12n * N + 6n), late, proof, budget());
  expect(locations.get(3)).toContain('y - x1 is 3 modulo 4');
  const failure = (other, own = proof) => expect(() => checkProof(other, late, own));
  failure(model(12n * N - 1200n)).toThrow(/a test of y near 11999999999999998\d+ tells them apart/);
  failure(model(12n * N + 6n, [3, 3, 6])).toThrow(/with y from 0 to 6, the s.* escapes it/);
  const emptied = { ...proof, parts: proof.parts.map((part) => ({ ...part, states: [] })) };
  failure(model(12n * N + 6n), emptied).toThrow(/the start escapes it/);
  failure(model(12n * N + 6n), { ...proof, sweeps: [] }).toThrow(/every slice/);
  failure(model(12n * N + 6n), { ...proof, sweeps: [proof.sweeps[0].slice(0, 1)] }).toThrow(BadProof);
});
