import { expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import { expectAnswersTogether, expectEachAnswer, opened, resultOf } from '../support/agreement.mjs';
import { budget, tally } from '../support/models.mjs';
import { controlQuestions, randomModel, randomQuestions } from '../support/oracle/cases.mjs';
import { xmlOf, xtaOf } from '../support/oracle/print-uppaal.mjs';
import { forAll } from '../support/random.mjs';

const VERDICTS = ['E<> true', 'E<> false', 'A[] true', 'A[] false'];

const questionsOn = (roll, drawn) => [
  ...randomQuestions(roll, drawn, ['E<>', 'E<>', 'E<>', 'A[]', 'A[]', 'A[]']),
  ...controlQuestions(roll, drawn),
];

test.each([
  ['XTA', 'uppaal', xtaOf],
  ['XML', 'uppaal-xml', xmlOf],
])('networks in %s agree with the region graph, query by query and in one exploration', (_, language, print) => {
  const [alone, together, features] = [tally(), tally(), tally()];
  let names;
  forAll(80, (roll) => {
    const drawn = randomModel(roll, 'uppaal');
    const model = opened(language, print(drawn.network), questionsOn(roll, drawn));
    expectEachAnswer(model, alone);
    expectAnswersTogether(model, together);
    names = Object.keys(drawn.network.has);
    for (const name of names) if (drawn.network.has[name]) features.add(name);
  });
  alone.expectAtLeast(30, ...VERDICTS, 'deadlock shown', 'deadlock ruled out', 'E<> proved', 'A[] proved');
  together.expectAtLeast(30, ...VERDICTS);
  features.expectAtLeast(5, ...names);
});

// Random networks seldom come to this.
test('an urgent channel stops time even where an invariant forbids the step', () => {
  const text = `clock x; int i; urgent chan c;
    process P() { state a, b; init a; trans a -> b { sync c!; }; }
    process Q() { state a, b { i == 1 }; init a; trans a -> b { sync c?; }; }
    system P, Q;`;
  const model = opened('uppaal', text, [{ text: 'A[] x == 0 && deadlock' }]);
  expect(resultOf(model, model.asked[0]).verdict).toBe('true');
});

const TO_XML = { format: 'uppaal', language: 'uppaal-xml' };
const TO_XTA = { format: 'xta', language: 'uppaal' };

test.each([
  ['XTA to XML and back', 'uppaal', xtaOf, [TO_XML, TO_XTA]],
  ['XML to XTA and back', 'uppaal-xml', xmlOf, [TO_XTA, TO_XML]],
])('each conversion keeps the answers: %s', async (_, first, print, conversions) => {
  const seen = tally();
  const cases = [];
  forAll(20, (roll) => {
    const drawn = randomModel(roll, 'uppaal');
    cases.push({ source: print(drawn.network), questions: questionsOn(roll, drawn) });
  });
  for (const { source, questions } of cases) {
    let model = opened(first, source, questions);
    for (const { format, language } of conversions) {
      const { text } = await exportAs(model.declaration, format, undefined, budget());
      expect(text, source).toMatch(/^process P\(|<template>/m);
      model = opened(language, text, questions);
      expectEachAnswer(model, seen);
    }
  }
  seen.expectAtLeast(10, ...VERDICTS);
});

test('a broadcast to forty timed receivers does not try each subset of them', () => {
  const text = `typedef int[1, 40] id_t; broadcast chan go; clock x;
    process S() { state a { x <= 20 }, b; init a; trans a -> b { guard x == 20; sync go!; }; }
    process R(const id_t id) { state a, b; init a; trans a -> b { guard x >= id; sync go?; }; }
    system S, R;`;
  const model = opened('uppaal', text, [{ text: 'A[] S.b imply R(20).b && R(21).a' }]);
  const result = resultOf(model, model.asked[0], { proof: true });
  expect(result).toMatchObject({ verdict: 'true', proof: { kind: 'zones' } });
});
