import { describe, expect, test } from 'vitest';
import { answerText, testOutcome } from '../../server/src/chain/expectation';
import { replayResult } from '../../server/src/chain/replay';
import { excludedBy } from '../../server/src/check/claim';
import { writeResults } from '../../server/src/formats/result-writer';
import { readQueries, readSource } from '../../server/src/language/read';
import { notesOn } from '../../server/src/view/notes';
import { standingOf } from '../../server/src/view/standing';
import { opened, resultOf } from '../support/agreement.mjs';
import { budget, modelOf as automatonOf, tally } from '../support/models.mjs';
import { randomModel, randomQuestions } from '../support/oracle/cases.mjs';
import { counterVocabulary, statesOf } from '../support/oracle/counters.mjs';
import { tcaOf, tckOf } from '../support/oracle/print-plain.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { reopened } from '../support/proofs.mjs';
import { marksIn, modelOf } from '../support/queries.mjs';
import { forAll, randomCounter } from '../support/random.mjs';

const KINDS = ['bounds', 'bounds', 'bounds', 'bounds'];

function expectIntervals(model, seen) {
  for (const question of model.asked) {
    const { intervals } = question.expected;
    // With infinitely many intervals there is no answer to give.
    if (intervals.includes(undefined)) continue;
    const [result, context] = [resultOf(model, question, { proof: true }), `${question.text}\n${model.text}`];
    expect({ intervals: result.intervals, reason: result.reason ?? result.unproved }, context).toEqual({ intervals });
    const { assurance } = replayResult([model.declaration], reopened(result), budget());
    expect(assurance.kind, context).toBe(excludedBy(result.question, result) ? 'proved' : 'replayed');
    for (const list of intervals) seen.add(['none', 'one', 'several'][Math.min(list.length, 2)]);
    for (const { high, lowStrict, highStrict } of intervals.flat())
      seen.add(high === 'infinity' ? high : lowStrict || highStrict ? 'open' : 'closed');
  }
}

describe.each([
  ['a UPPAAL model', 'uppaal', xtaOf],
  ['a TChecker model', 'tchecker', tckOf],
  ['a timed automaton', 'twoclock', tcaOf],
])('on %s', (_, language, print) => {
  test('the intervals agree with the region graph, and are proved', () => {
    const seen = tally();
    forAll(60, (roll) => {
      const drawn = randomModel(roll, language);
      expectIntervals(opened(language, print(drawn.network), randomQuestions(roll, drawn, KINDS)), seen);
    });
    seen.expectAtLeast(2, 'none', 'one', 'several', 'infinity', 'open', 'closed');
  });
});

test('on a counter automaton they agree with a plain search', () => {
  const seen = tally();
  forAll(40, (roll) => {
    const text = randomCounter(roll, { bounds: [3, 12, 40, 100] });
    const automaton = automatonOf(text);
    const drawn = { graph: statesOf('C', automaton, 'c'), vocabulary: counterVocabulary(roll, 'C', automaton, 'c') };
    expectIntervals(opened('twoclock', text, randomQuestions(roll, drawn, KINDS)), seen);
  });
  seen.expectAtLeast(3, 'one', 'several');
});

const FERRY = `clock t; int[0, 9] n, bounds = 4;
  process Ferry() { state sea { t <= 9 }, port; urgent port; init sea;
    trans sea -> port { guard t >= 1 && t < 3; assign n = 2; }, sea -> port { guard t >= 7; assign n = 5; }; }
  system Ferry;`;
const ferry = modelOf(FERRY);

/** A round takes from `least` to `most`, and `t` is never set. */
const rounds = (least, most) =>
  modelOf(`clock t, x; process P() { state busy { x <= ${most} }, done; urgent done; init busy;
    trans busy -> done { guard x >= ${least}; assign x = 0; }, done -> busy { }; } system P;`);

test.each([
  ['bounds{Ferry.port}: t', '[1, 3), [7, 9]'],
  ['bounds{Ferry.port && t > 1}: t - 2, n', '(-1, 1), [5, 7]; [2, 2], [5, 5]'],
  ['bounds: bounds', '[4, 4]'],
  ['bounds{n == 1}: t, n', 'no state meets the condition'],
  ['bounds == 4 --> bounds > 0', 'true'],
  ['sup{Ferry.port && n == 2}: t + 1', '4 (not attained)'],
  ['inf{Ferry.port}: t - 5, 2 + t', '-4, 3'],
])('%s is %s, with a proof', (query, text) => {
  const result = ferry.result(query, { proof: true });
  expect(answerText(result)).toBe(text);
  if (result.verdict === 'value')
    expect(replayResult([ferry.declaration], reopened(result), budget()).assurance.kind).toBe('proved');
});

test.each(['bounds: 5 - t', 'sup: t + n', 'inf: t - t'])('%s is refused', (query) => {
  expect(ferry.ask(query)).toMatch(/one fixed clock plus or minus a constant/);
});

test('a clock that grows with a loop has intervals until they run together', () => {
  expect(rounds(5, 5).ask('bounds: t')).toBe('[0, infinity)');
  expect(rounds(5, 6).ask('bounds{P.done}: t')).toBe('[5, 6], [10, 12], [15, 18], [20, 24], [25, infinity)');
  expect(rounds(100, 101).result('bounds{P.done}: t').intervals[0].at(-1)).toMatchObject({
    low: 10_000n,
    high: 'infinity',
  });
  expect(rounds(5, 5).ask('bounds{P.done}: t')).toMatch(/more than 1,000 intervals/);
  expect(rounds(5, 5).ask('bounds{P.done && t < 12}: t')).toBe('[5, 5], [10, 10]');
});

test('the JSON has only the ends, and says which are strict', () => {
  const jsonOf = (result) => JSON.parse(writeResults([result])).results[0].intervals;
  expect(jsonOf(ferry.result('bounds{Ferry.port}: t'))).toEqual([
    [
      { low: '1', high: '3', highStrict: true },
      { low: '7', high: '9' },
    ],
  ]);
  expect(jsonOf(rounds(1, 2).result('bounds{t > 1}: t'))).toEqual([
    [{ low: '1', high: 'infinity', lowStrict: true, highStrict: true }],
  ]);
  expect(jsonOf(ferry.result('bounds{n == 1}: t, n'))).toEqual([[], []]);
});

describe('a saved result', () => {
  const proved = ferry.result('bounds{Ferry.port}: t', { proof: true });
  const changed = (changes, result = proved) =>
    reopened(result, ({ results: [json], ...root }) => ({ ...root, results: [{ ...json, ...changes }] }));
  const replaying =
    (changes, { declaration } = ferry, result = proved) =>
    () =>
      replayResult([declaration], changed(changes, result), budget());

  test.each([
    [
      'a gap is filled',
      { intervals: [[{ low: '1', high: '9' }]] },
      'the runs show [1, 3), [7, 9], and it claims [1, 9]',
    ],
    [
      'an open end is closed',
      {
        intervals: [
          [
            { low: '1', high: '3' },
            { low: '7', high: '9' },
          ],
        ],
      },
      'it claims [1, 3], [7, 9]',
    ],
    ['a run is missing', { furtherRuns: undefined }, 'the runs show [7, 9]'],
    [
      'an interval is dropped with its run',
      { intervals: [[{ low: '7', high: '9' }]], furtherRuns: undefined },
      'meets the goal',
    ],
    [
      'it claims that there is no state',
      { intervals: [[]], witness: undefined, furtherRuns: undefined },
      'meets the goal',
    ],
    ['it has no intervals', { intervals: undefined }, 'a list of intervals for each expression'],
    ['it has values', { values: [{ value: '9', attained: true }] }, 'has no values'],
    ['a run is cut', { furtherRuns: [{ run: [], truncated: true }] }, 'a cut run, given as the further witness'],
  ])('fails if %s', (_, changes, message) => expect(replaying(changes)).toThrow(message));

  test('fails if its loop leaves gaps', () => {
    const endless = rounds(5, 6).result('bounds{P.done && t >= 25}: t');
    const exact = rounds(5, 5);
    const question = readQueries(exact.file, 'bounds{P.done && t >= 25}: t').queries[0].query;
    const run = [
      { repeat: '6', run: [{ delay: '5', edge: 0 }, { edge: 1 }] },
      { delay: '5', edge: 0 },
    ];
    const changes = { witness: { run, ending: { kind: 'growth', from: '9', to: '11' } }, furtherRuns: undefined };
    expect(replaying(changes, rounds(5, 6), endless)).not.toThrow();
    expect(replaying(changes, exact, { ...endless, question })).toThrow('repeating its stretch');
  });

  test('of another query takes no intervals and no further runs', () => {
    const greatest = ferry.result('sup: t');
    expect(replaying({ intervals: [[]] }, ferry, greatest)).toThrow('has no intervals');
    expect(replaying({ furtherRuns: [{ run: [] }] }, ferry, greatest)).toThrow('given as the further witness');
  });

  test('is called proved only with its proof', () => {
    const notesOf = (result) => {
      const replayed = replayResult([ferry.declaration], result, budget());
      return notesOn(result, replayed, 0n, standingOf(result, replayed.assurance)).join(' ');
    };
    expect(notesOf(proved)).toContain('A proof that there are no other values was checked.');
    expect(notesOf(ferry.result('bounds{Ferry.port}: t'))).toContain('That there are no other values is unchecked');
    expect(notesOf(changed({ proof: undefined }))).toContain('Nothing in the file proves its claim');
  });
});

test('intervals can be expected in a query file, in XML and in an automaton', () => {
  const outcomeOf = (mark) => {
    const [{ expected }] = readQueries(ferry.file, `bounds{Ferry.port}: t, n ${mark}`).queries;
    return testOutcome({ ...ferry.result('bounds{Ferry.port}: t, n'), expected });
  };
  const marks = [
    '',
    '/* EXPECT:[1,3) [7,9]; [2,2] [5,5] */',
    '// EXPECT:[1, 3), [7, 9]; [2, 2], [5, 5]',
    '// EXPECT:[1, 9]; [2, 5]',
    '// EXPECT:9',
    '// EXPECT:[1..3)',
    '// EXPECT:[]',
  ];
  expect(marks.map(outcomeOf)).toEqual(['passed', 'passed', 'passed', 'failed', 'failed', 'failed', 'failed']);
  expect(testOutcome({ ...ferry.result('bounds{false}: t'), expected: '[]' })).toBe('passed');

  const expectedIn = (language, text) => readSource(language, text).queries.map(({ expected }) => expected);
  const xml = `<nta><declaration>clock t;</declaration><template><name>P</name><location id="a"/><init ref="a"/></template>
    <system>system P;</system><queries><query><formula>bounds: t</formula><expect outcome="success" value="[0, infinity)"/></query></queries></nta>`;
  expect(expectedIn('uppaal-xml', xml)).toEqual(['[0, infinity)']);
  const tca = (queries) => `timed automaton T {\n clocks x\n locations a\n initial a\n ${queries}\n}`;
  expect(expectedIn('twoclock', tca('query bounds: x\n query bounds: x // EXPECT:(0, 2]'))).toEqual([
    undefined,
    '(0, 2]',
  ]);
  expect(marksIn(tca('query bounds: x expect 3'), 'twoclock')).toEqual([expect.stringMatching(/^type/)]);
});
