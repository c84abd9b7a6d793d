import { describe, expect, test } from 'vitest';
import { forTarget } from '../../server/src/model/question';
import { Budget } from '../../server/src/util/budget';
import { excludedBy } from '../../server/src/check/claim';
import { expectAnswer, expectAnswersTogether, expectEachAnswer, opened, resultOf } from '../support/agreement.mjs';
import { verdicts } from '../support/brute.mjs';
import { modelOf, reduced, solved, tally } from '../support/models.mjs';
import { answerOf, leastTimeOf } from '../support/oracle/answers.mjs';
import { controlQuestions, randomModel, randomQuestions } from '../support/oracle/cases.mjs';
import { ENDLESS, counterVocabulary, statesOf } from '../support/oracle/counters.mjs';
import { tcaOf, tckOf } from '../support/oracle/print-plain.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { conjunction, randomGuard } from '../support/oracle/random-expressions.mjs';
import { expectProved } from '../support/proofs.mjs';
import { forAll, randomCounter, randomStack } from '../support/random.mjs';

const REACHABILITY = ['E<>', 'A[]'];
const LIVENESS = ['E[]', 'A<>', '-->'];
const EXTREMES = ['sup', 'inf'];
const ALL_KINDS = [...REACHABILITY, ...LIVENESS, ...EXTREMES];

const bothVerdicts = (kinds) => kinds.flatMap((kind) => [`${kind} true`, `${kind} false`]);

describe.each([
  ['a UPPAAL model', 'uppaal', xtaOf],
  ['a TChecker model', 'tchecker', tckOf],
  ['a timed automaton', 'twoclock', tcaOf],
])('on %s', (_, language, print) => {
  test('every kind of query agrees with the region graph', () => {
    const [seen, together] = [tally(), tally()];
    forAll(30, (roll) => {
      const drawn = randomModel(roll, language);
      const model = opened(language, print(drawn.network), randomQuestions(roll, drawn, [...ALL_KINDS, ...ALL_KINDS]));
      expectEachAnswer(model, seen);
      expectAnswersTogether(model, together);
    });
    seen.expectAtLeast(5, ...bothVerdicts([...REACHABILITY, ...LIVENESS]), 'deadlock shown', 'deadlock ruled out');
    seen.expectAtLeast(3, 'loop', 'endless wait', 'dead end', 'sup attained', 'sup infinity', 'inf attained');
    seen.expectAtLeast(1, 'sup approached', 'inf approached', 'sup of nothing', 'inf of nothing');
    together.expectAtLeast(5, ...bothVerdicts(REACHABILITY));
  });

  test('the least time agrees with the region graph of one more clock', () => {
    const seen = tally();
    forAll(30, (roll) => {
      const drawn = randomModel(roll, language, { timed: true });
      // Goals that name each location are the ones for which the search foresees a wait.
      const questions = [
        ...randomQuestions(roll, drawn, [...REACHABILITY, ...REACHABILITY, ...REACHABILITY]),
        ...controlQuestions(roll, drawn),
      ];
      const model = opened(language, print(drawn.network), questions);
      for (const question of model.asked) {
        const result = resultOf(model, question, { fastest: true });
        const least = leastTimeOf(question.query, drawn.graph);
        expectAnswer(result, question, model, seen);
        expect(result.fastest, `${question.text}\n${model.text}`).toEqual(least);
        if (least?.value > 0n) seen.add(least.attained ? 'attained' : 'approached');
      }
    });
    seen.expectAtLeast(1, 'attained', 'approached', ...bothVerdicts(REACHABILITY));
  });
});

test('with every constant 10^20 times as large, verdicts stay and extremes grow alike', () => {
  const seen = tally();
  const scaled = (text) => text.replace(/(?<=[<>=] -?)\d+/g, '$& * 10^20');
  const grown = ({ value, attained }) => ({ value: value === 'infinity' ? value : value * 10n ** 20n, attained });
  forAll(30, (roll) => {
    const drawn = randomModel(roll, 'twoclock');
    const questions = randomQuestions(roll, drawn, ALL_KINDS).map(({ query, text, expected }) => ({
      query,
      text: scaled(text),
      expected: { ...expected, values: expected.values?.map(grown) },
    }));
    expectEachAnswer(opened('twoclock', scaled(tcaOf(drawn.network)), questions), seen);
  });
  seen.expectAtLeast(2, ...bothVerdicts([...REACHABILITY, ...LIVENESS]), 'sup attained', 'inf attained');
  seen.expectAtLeast(3, ...[...REACHABILITY, ...EXTREMES].map((kind) => `${kind} proved`));
});

test('two clocks with diagonals keep their verdicts as one counter', () => {
  const seen = tally();
  forAll(60, (roll) => {
    const { network, graph } = randomModel(roll, 'twoclock', { clocks: 2, diagonals: true });
    const context = { ...network, roll, clocks: ['x', 'y'] };
    const targets = network.templates[0].locations.map(({ name }) => ({
      location: name,
      guard: randomGuard(context, { readsClocks: true }),
    }));
    const expected = targets.map(({ location, guard = true }) => {
      const condition = conjunction([`P.${location}`, guard]);
      return answerOf({ kind: 'E<>', condition }, graph).verdict === 'true';
    });
    const text = tcaOf(network, targets);
    expect(verdicts(reduced(text, 'counter')), text).toEqual(expected);
    const timed = modelOf(text);
    expected.forEach((holds, target) => {
      expect(solved(timed, forTarget(target)).verdict, text).toBe(holds ? 'reachable' : 'unreachable');
      seen.add(holds);
    });
  });
  seen.expectAtLeast(20, true, false);
});

function counterCase(roll, name, text) {
  const automaton = modelOf(text);
  const measured = automaton.counter ?? roll.pick(automaton.counters).name;
  const graph = statesOf(name, automaton, measured);
  const vocabulary = counterVocabulary(roll, name, automaton, measured);
  return { graph, model: opened('twoclock', text, randomQuestions(roll, { graph, vocabulary }, ALL_KINDS)) };
}

test('queries on a counter automaton agree with a plain search', () => {
  const seen = tally();
  forAll(50, (roll) => expectEachAnswer(counterCase(roll, 'C', randomCounter(roll)).model, seen));
  seen.expectAtLeast(3, ...bothVerdicts([...REACHABILITY, ...LIVENESS]), 'deadlock shown', 'deadlock ruled out');
  seen.expectAtLeast(3, 'loop', 'dead end', 'sup attained', 'inf attained');
  seen.expectAtLeast(3, ...[...REACHABILITY, ...EXTREMES].map((kind) => `${kind} proved`));
});

test('queries on a stack automaton agree with a plain search, and only endless counters excuse an answer', () => {
  const seen = tally();
  const unbounded = (own) => (own.value === ENDLESS ? { value: 'infinity', attained: false } : own);
  forAll(40, (roll) => {
    const { graph, model } = counterCase(roll, 'S', randomStack(roll));
    if (graph.isExact) return expectEachAnswer(model, seen);
    for (const question of model.asked) {
      // A search through endless counters would take seconds to give up.
      const result = resultOf(model, question, {}, Budget.of(0.02));
      const expected = { ...question.expected, values: question.expected.values?.map(unbounded) };
      if (result.verdict === 'unknown') expect(result.reason).toBeTruthy();
      else expectAnswer(result, { ...question, expected }, model, seen);
      if (excludedBy(question.read, result))
        expectProved([model.declaration], resultOf(model, question, { proof: true }), question.text + model.text);
    }
  });
  seen.expectAtLeast(3, ...bothVerdicts([...REACHABILITY, ...LIVENESS]), 'sup attained', 'inf attained');
});

test.each([
  ['copied at the last moment', 'state a, b; urgent b; init a; trans a -> b { assign x = y; };'],
  ['copied to itself', 'state a, b; urgent b; init a; trans a -> b { assign x = x; };'],
  [
    'handed to and fro',
    'state b { y <= 1 }, a { x <= 1 }; init b; trans b -> a { assign y = x, x = 0; }, a -> b { assign x = y, y = 0; };',
  ],
])('a value that grows without end still does when it is %s', (_, body) => {
  const model = opened('uppaal', `clock x, y; process P() { ${body} } system P;`, [{ text: 'sup{P.b}: x' }]);
  expect(resultOf(model, model.asked[0]).values).toMatchObject([{ value: 'infinity' }]);
});

// Bouyer's automaton. In `l6` the differences `x2 - x1` and `x4 - x3` are equal, but only through bounds that grow with
// each turn of the loop. Widening forgets those, whatever its constant, and then `error` seems reachable.
const bouyer = (last) => `timed automaton B {
  clocks x1, x2, x3, x4
  locations l0, l1, l2, l3, l4, l5, l6, error
  initial l0
  l0 -> l1 when x3 <= 3 do reset x1, x3
  l1 -> l2 when x2 == 3 do reset x2
  l2 -> l3 when x1 == 2 do reset x1
  l3 -> l2 when x2 == 2 do reset x2
  l2 -> l4 when x1 == 2 do reset x1
  l4 -> l5 when x2 == 2 do reset x2
  l5 -> l6 when x1 == 3 do reset x1
  l6 -> error when x2 - x1 > 2 && ${last}
  target error
}`;

test.each([
  ['x4 - x3 < 2', false],
  ['x4 - x3 <= 2', false],
  ['x4 - x3 < 3', true],
])('the four clocks of Bouyer, with %s on the last edge', (last, holds) => {
  const model = opened('twoclock', bouyer(last), [
    { text: 'E<> B.error' },
    { text: `E<> B.l6 && x2 - x1 > 2 && ${last}` },
    { text: 'A[] not B.error' },
  ]);
  expect(model.asked.map((question) => resultOf(model, question).verdict)).toEqual([holds, holds, !holds].map(String));
  expect(solved(model.declaration.model).verdict).toBe(holds ? 'reachable' : 'unreachable');
});

test("the run to a query's fault in a counter automaton has no delays", () => {
  const text = `counter automaton Jugs {
  counter litres <= 8
  locations pour
  initial pour
  pour -> pour do litres += 5
  pour -> pour do litres -= 3
  target pour when litres == 1
}`;
  const model = opened('twoclock', text, [
    { text: 'E<> 100 / (litres - 7) == 1000' },
    { text: 'E<> litres * litres == 49' },
  ]);
  const [faulting, reaching] = model.asked.map((question) => resultOf(model, question));
  expect([faulting.verdict, reaching.verdict]).toEqual(['unknown', 'true']);
  expect([faulting.witness.start, faulting.witness.run]).toEqual([undefined, reaching.witness.run]);
});

test('a condition that is compiled in several parts keeps its value and its faults', () => {
  const text = `typedef int[0, 39] id_t; bool on[id_t]; int[0, 40] last = 38; int[0, 2] step;
    process P(const id_t id) { state a, b; init a;
      trans a -> b { guard id >= 38 && step < 2; assign on[id] = true, step++, last++; }; } system P;`;
  const pairs = (test) => `forall (i : id_t) forall (j : id_t) P(i).b && P(j).b imply ${test}`;
  const queries = [pairs('i == j'), pairs('on[i] && on[j]'), pairs('i == j || on[last]')].map((all) => `A[] ${all}`);
  const model = opened(
    'uppaal',
    text,
    queries.map((query) => ({ text: query })),
  );
  const results = model.asked.map((question) => resultOf(model, question));
  expect(results.map(({ verdict }) => verdict)).toEqual(['false', 'true', 'unknown']);
  expect(results[2].reason).toContain('faults');
});
