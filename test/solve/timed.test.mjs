import { expect, test } from 'vitest';
import { forLabels, forTarget } from '../../server/src/model/question';
import { flatten } from '../../server/src/reduce/flatten';
import { TimedToCounter } from '../../server/src/reduce/timed-to-counter';
import { semanticsOf } from '../../server/src/semantics/machines';
import { runLength, writtenSize } from '../../server/src/semantics/runs/run';
import { counterEngines } from '../../server/src/solve/counter/plan';
import { finish } from '../../server/src/solve/engine';
import { exploreShortest, exploreStates } from '../../server/src/solve/query/explore';
import { solveByDifference, solveOnTwoClocks } from '../../server/src/solve/timed/difference';
import { timedPlan } from '../../server/src/solve/timed/plan';
import { surveyTimed } from '../../server/src/solve/timed/survey';
import { formatRational } from '../../server/src/util/rational';
import { networkReaches, timedStates, verdicts } from '../support/brute.mjs';
import { poll } from '../support/families.mjs';
import { budget, declarationsOf, example, expectFinding, modelOf, solved, tally } from '../support/models.mjs';
import { forAll, randomNetwork, randomTimed } from '../support/random.mjs';

test('zones agree with the region graph, in machine integers and beyond them', () => {
  const seen = tally();
  forAll(600, (roll) => {
    const text = randomTimed(roll, { clocks: roll.int(1, 3) });
    const models = [
      text,
      text.replace(/(?<=[<>=] )(\d+)/g, roll.pick(['$1 * 3000', '$1 * 10^8'])),
      text.replace(/(?<=[<>=] )(\d+)/g, '$1 * 10^30'),
    ].map((own) => modelOf(own));
    verdicts(models[0]).forEach((holds, target) => {
      const question = forTarget(target);
      for (const model of models)
        expectFinding(
          roll.chance(0.3)
            ? exploreShortest(model, question, Infinity, budget())
            : finish(exploreStates(model, question, budget())),
          holds,
          model,
          question,
          text,
        );
      seen.add(holds);
    });
  });
  seen.expectAtLeast(150, true, false);
});

test('each counter engine alone agrees with the region graph on the difference of two clocks', () => {
  const seen = tally();
  forAll(600, (roll) => {
    const text = randomTimed(roll, { largest: roll.pick([2, 4, 12]) });
    const timed = modelOf(text);
    const reduction = new TimedToCounter(timed);
    verdicts(timed).forEach((holds, target) => {
      for (const { name, run } of counterEngines(reduction.problem(forTarget(target)))) {
        const finding = run(budget());
        const witness =
          finding?.witness && reduction.up(reduction.runFor(finding.witness.run), forTarget(target), budget());
        if (expectFinding(finding && { ...finding, witness }, holds, timed, forTarget(target), `${name}: ${text}`))
          seen.add(`${name} ${holds}`);
      }
    });
  });
  seen.expectAtLeast(150, 'progressions true', 'progressions false', 'backward progressions true', 'residues false');
});

test('the survey finds exactly the locations that the region graph does', () => {
  forAll(200, (roll) => {
    const timed = modelOf(randomTimed(roll));
    const { states } = timedStates(timed);
    const unreachable = [...timed.locations.keys()].filter((at) => !states.some(({ location }) => location === at));
    expect(surveyTimed(timed, Infinity, Infinity, budget()).unreachable).toEqual(unreachable);
  });
});

test('networks agree with the region graph, by zones, by the clock difference and when flattened', () => {
  const seen = tally();
  forAll(300, (roll) => {
    const { text, labels } = randomNetwork(roll);
    const network = modelOf(text, 'tchecker');
    const question = forLabels(labels);
    const holds = networkReaches(semanticsOf(network, budget()), labels, 3);
    // The plan leaves the clock difference out where a network's constants are as small as these.
    const difference = { name: 'clock difference', run: (limit) => finish(solveOnTwoClocks(network, question, limit)) };
    for (const { name, run } of [...timedPlan(network, question).thorough, difference]) {
      if (expectFinding(run(budget()), holds, network, question, `${name} ${labels}: ${text}`))
        seen.add(`${name} ${holds}`);
    }
    expect(verdicts(flatten(network, [labels], budget()).model), text).toEqual([holds]);
  });
  seen.expectAtLeast(50, 'zones true', 'zones false', 'clock difference true', 'clock difference false');
});

test('two moments strictly within one unit get thirds', () => {
  const { witness } = solved(declarationsOf(example('gate.tca'))[1].model);
  expect(witness.run.map(({ delay }) => formatRational(delay))).toEqual(['1/3', '1/3']);
});

const N = 10n ** 18n;

test.each([
  [poll(`p1 when x == 0 && y == ${N + 2n}`), true],
  [poll(`p1 when x == 0 && y == ${N + 3n}`), false],
  [poll(`p1 when x == 0 && y == ${N + 3n}`, { jitter: true }), true],
  [poll(`p1 when x > 1 && y == ${N}`, { jitter: true }), false],
  [poll(`p2 when 0 < x < 1 && y == ${N + 1n}`, { jitter: true }), true],
  [
    poll(`p0 when x == 0 && y == ${N + 1n}`)
      .replaceAll('x <= 2', 'x < 2')
      .replaceAll('x >= 2', 'x > 1'),
    true,
  ],
  [poll(`p0 when x == 0 && ${N} < y < ${N + 1n}`), false],
])('polling case %# near 10^18 is decided with a folded witness', (text, holds) => {
  const model = modelOf(text);
  const finding = finish(solveByDifference(model, forTarget(0), budget()));
  expect(expectFinding(finding, holds, model, forTarget(0))).toBe(true);
  if (!holds) return;
  expect(runLength(finding.witness.run)).toBeGreaterThan(N / 10n);
  expect(writtenSize(finding.witness.run)).toBeLessThan(500);
});
