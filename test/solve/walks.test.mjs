import { expect, test } from 'vitest';
import { stateQuestion } from '../../server/src/solve/query/watch';
import { randomWalks } from '../../server/src/solve/walks/random-walks';
import { opened, resultOf } from '../support/agreement.mjs';
import { checkAnswer } from '../support/checker.mjs';
import { budget, tally } from '../support/models.mjs';
import { randomModel, randomQuestions } from '../support/oracle/cases.mjs';
import { tckOf } from '../support/oracle/print-plain.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { forAll } from '../support/random.mjs';

function walked(network, question, work) {
  const limit = budget();
  const walks = randomWalks(stateQuestion(network, question, limit), limit);
  let step = walks.next();
  while (!step.done && limit.work < work) step = walks.next();
  return step.value;
}

test.each([
  ['UPPAAL', 'uppaal', xtaOf],
  ['TChecker', 'tchecker', tckOf],
])('random walks alone find only real runs of a %s model, and nearly all that there are', (_, language, print) => {
  const [seen, counts] = [tally(), { found: 0, missed: 0 }];
  forAll(120, (roll) => {
    const drawn = randomModel(roll, language);
    const { declaration, asked, text } = opened(
      language,
      print(drawn.network),
      randomQuestions(roll, drawn, ['E<>', 'E<>', 'A[]']),
    );
    for (const { read, query, expected } of asked) {
      const hasRun = (expected.verdict === 'true') === (query.kind === 'E<>');
      const finding = walked(declaration.model, read, hasRun ? 30_000 : 2_000);
      if (hasRun) counts[finding ? 'found' : 'missed']++;
      if (!finding) continue;
      expect(hasRun, `${read.text}\n${text}`).toBe(true);
      checkAnswer(declaration.model, read, { verdict: expected.verdict, witness: finding.witness });
      if (finding.witness.run.length > 1) seen.add(read.text.includes('deadlock') ? 'deadlock' : 'plain');
    }
  });
  seen.expectAtLeast(3, 'deadlock', 'plain');
  expect(counts.missed).toBeLessThan(counts.found / 10);
});

test('a goal that lies deep among many interleavings is found by a walk', () => {
  const text = `typedef int[0, 11] id_t; int[0, 3000] rounds;
    bool isDone() { return rounds / 100 == 25; }
    process P(const id_t id) { clock x; int[0, 9] n; state a { x <= 5 }; init a;
      trans a -> a { guard x >= 1 && n < 9; assign n++, x = 0; }, a -> a { guard x >= 2 && n == 9 && rounds < 3000; assign n = 0, x = 0, rounds++; }; }
    system P;`;
  const model = opened('uppaal', text, [{ text: 'E<> isDone()' }]);
  const finding = walked(model.declaration.model, model.asked[0].read, 5_000_000);
  checkAnswer(model.declaration.model, model.asked[0].read, { verdict: 'true', witness: finding.witness });
});

test('walks do not outlast a search that has given up', () => {
  const text = `int[-1, 1] at; bool deep[2];
    process Frog() { state bank, water; init bank; trans bank -> water { assign at = -1; }, bank -> water { assign at = 1; }; }
    system Frog;`;
  const model = opened('uppaal', text, [{ text: 'E<> Frog.water && !deep[at]' }, { text: 'E<> deep[at]' }]);
  expect(resultOf(model, model.asked[0]).verdict).toBe('true');
  expect(resultOf(model, model.asked[1])).toMatchObject({
    verdict: 'unknown',
    reason: 'the query faults in a reachable state: deep[-1] is used, but its indices are 0..1',
    witness: { run: [{ edges: [0] }] },
  });
});

test('a fault of a query has its run also where the search has just met a new clock bound', () => {
  const text = `int n = 5, zero; process P() { clock x; state a, b; init a; trans a -> b { guard x > n; }; } system P;`;
  const model = opened('uppaal', text, [{ text: 'sup{P.b}: 1 / zero' }]);
  expect(resultOf(model, model.asked[0])).toMatchObject({
    verdict: 'unknown',
    reason: 'the query faults in a reachable state: 1 is divided by zero',
    witness: { run: [{ edges: [0] }] },
  });
});
