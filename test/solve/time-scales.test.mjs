import { describe, expect, test } from 'vitest';
import { excludedBy } from '../../server/src/check/claim';
import { forLabels, forTarget, verdictOfQuery } from '../../server/src/model/question';
import { isRepeat, runLength, writtenSize } from '../../server/src/semantics/runs/run';
import { solveBySlices } from '../../server/src/solve/slices/solve';
import { finish } from '../../server/src/solve/engine';
import { solveOnTwoClocks } from '../../server/src/solve/timed/difference';
import { timedPlan } from '../../server/src/solve/timed/plan';
import { factsOf } from '../../server/src/view/explanation/index';
import { opened } from '../support/agreement.mjs';
import { answerInTurn } from '../support/answer.mjs';
import { timedStates, verdicts } from '../support/brute.mjs';
import { checkAnswer, checkProof } from '../support/checker.mjs';
import { budget, expectFinding, modelOf, solved, tally } from '../support/models.mjs';
import { fischer, tokenRing } from '../support/networks.mjs';
import { tcaOf, tckOf } from '../support/oracle/print-plain.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { randomSlowModel } from '../support/oracle/slow-clock.mjs';
import { forAll, randomTimed } from '../support/random.mjs';
import { pollers, relay, watchdog } from '../support/time-scales.mjs';

const N = 10n ** 18n;
const EXACT_PASSES = [{ unit: 1n }, { unit: 4n }, { unit: 32n }];

function expectProof(model, excluded, finding, context) {
  const proof = finding.prove(budget());
  expect(() => checkProof(model, excluded, proof), context).not.toThrow();
  const facts = factsOf(model, excluded, proof, budget());
  expect(facts.summary, context).not.toEqual([]);
  return facts;
}

describe.each([
  ['a UPPAAL model', 'uppaal', xtaOf],
  ['a TChecker model', 'tchecker', tckOf],
  ['a timed automaton', 'twoclock', tcaOf],
])('on %s with a slow clock', (_, language, print) => {
  test('time slices and the clock difference each agree with the region graph', () => {
    const seen = tally();
    forAll(10, (roll) => {
      const { network, questions } = randomSlowModel(roll, language, 8, 48);
      const { declaration, asked, text } = opened(language, print(network), questions);
      const { model } = declaration;
      const expectRight = (engine, { read, expected, text: query }, finding) => {
        const verdict = verdictOfQuery(read.property, finding.holds);
        expect(verdict, `${engine}: ${query}\n${text}`).toBe(expected.verdict);
        checkAnswer(model, read, { ...finding, verdict });
        if (!finding.holds) expectProof(model, excludedBy(read, { verdict }), finding, `${engine}: ${query}\n${text}`);
        seen.add(`${engine} ${finding.holds}`);
        if (finding.witness?.run.some(isRepeat)) seen.add(`${engine} folded`);
        if (query.includes('deadlock')) seen.add(`${engine} deadlock`);
      };
      const slicing = { clock: 0, length: BigInt(roll.int(1, 4)) };
      for (const question of asked) {
        const by = (passes) => solveBySlices(model, slicing, question.read, budget(), passes);
        const finding = by(EXACT_PASSES);
        expect(finding, `${slicing.length}: ${question.text}\n${text}`).toBeDefined();
        expectRight('slices', question, finding);
        for (const [engine, pass] of [
          ['merged', { unit: 1n, merges: 'overlapping' }],
          ['merged', { unit: 1n, merges: 'all' }],
          ['narrow', { unit: 1n, isNarrow: true, mostZones: 500 }],
        ]) {
          const found = by([pass]);
          if (found) expectRight(engine, question, found);
        }
      }
      for (const question of asked.slice(0, 2)) {
        // Flattening can take exponential time where priorities meet committed locations.
        const limit = budget();
        const finding = limit.attempt(2_000_000, () => finish(solveOnTwoClocks(model, question.read, limit)));
        if (finding) expectRight('difference', question, finding);
      }
    });
    seen.expectAtLeast(10, 'slices true', 'slices false', 'narrow true', 'merged true', 'merged false');
    seen.expectAtLeast(3, 'slices folded', 'merged folded', 'slices deadlock', 'difference true', 'difference false');
  });
});

test('three clocks that are renamed to two keep their verdicts', () => {
  const seen = tally();
  forAll(200, (roll) => {
    const text = randomTimed(roll, { clocks: 3, largest: 2 });
    const model = modelOf(text);
    verdicts(model).forEach((holds, target) => {
      const question = forTarget(target);
      const finding = finish(solveOnTwoClocks(model, question, budget()));
      seen.add(expectFinding(finding, holds, model, question, text) ? holds : 'no');
      if (!finding || holds) return;
      const { locations } = expectProof(model, question, finding, text);
      for (const { location } of timedStates(model).states) expect(locations.has(location), text).toBe(true);
    });
  });
  seen.expectAtLeast(50, true, false);
  seen.expectAtLeast(3, 'no');
});

const late = forLabels(['late']);
const handedOver = 1000003n * 999998n;

test.each([
  ['exact pollers', pollers([3, 5, 7], 105n * N), late, 'time slices', true],
  ['exact pollers out of step', pollers([3, 5, 7], 105n * N + 35n), late, 'time slices', false],
  ['pollers with jitter', pollers([3, 4, 5, 7], N + 1n, 'jitter'), late, 'time slices', true],
  ['pollers with strict tests', pollers([3, 5, 7], N + 1n, 'strict'), late, 'time slices', true],
  ['a relay', relay(1000003, 999983, 10 ** 12, handedOver + 999983n * N), forTarget(0), 'clock difference', true],
  ['a relay out of step', relay(1000003, 999983, 10 ** 12, handedOver + N), forTarget(0), 'clock difference', false],
])('%s beside a constant above 10^18 are decided', (_, text, question, engine, holds) => {
  const result = solved(modelOf(text, question === late ? 'tchecker' : 'twoclock'), question);
  expect(result.verdict).toBe(holds ? 'reachable' : 'unreachable');
  expect(result.engine).toContain(engine);
  if (!holds) return;
  expect(result.witness.cut).toBeUndefined();
  expect(runLength(result.witness.run)).toBeGreaterThan(N / 10n);
  expect(writtenSize(result.witness.run)).toBeLessThan(2_000);
});

test('a path whose strict tests make its delays drift is sought again on a grid', () => {
  const model = modelOf(pollers([3, 4], N + 1n, 'strict'), 'tchecker');
  const findingOn = (unit) => solveBySlices(model, { clock: 2, length: 3n }, late, budget(), [{ unit }]);
  expect(findingOn(1n)).toBeUndefined();
  expect(expectFinding(findingOn(4n), true, model, late)).toBe(true);
});

test('queries about a watchdog are answered by time slices', () => {
  const answers = {
    'E<> Dog.dead': 'true',
    'A[] not deadlock': 'true',
    'A[] Dog.dead imply Dog.y >= 3600001': 'true',
    'E<> Dog.bark && P1.x == 1 && P2.x == 0': 'false',
    'A[] Dog.y < 7200000': 'false',
  };
  const questions = Object.keys(answers).map((text) => ({ text }));
  const { declaration, asked } = opened('uppaal', watchdog([3, 4, 6], 3600001), questions);
  const queries = asked.map(({ read }) => read);
  const results = answerInTurn(declaration, queries, budget);
  expect(results.map(({ verdict }) => verdict)).toEqual(Object.values(answers));
  expect(new Set(results.map(({ engine }) => engine))).toEqual(new Set(['time slices']));
});

test.each([
  [fischer(4), 'cs1'],
  [tokenRing(5), 'done'],
  [fischer(4).replaceAll('10', '10000000'), 'cs1'],
])('a network with one time scale gets zones alone', (text, label) => {
  const { thorough } = timedPlan(modelOf(text, 'tchecker'), forLabels([label]));
  expect(thorough.map(({ name }) => name)).toEqual(['zones']);
});
