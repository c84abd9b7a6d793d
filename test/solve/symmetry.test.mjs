import { expect, test } from 'vitest';
import { checkedFor } from '../../server/src/chain/carry';
import { forLabels, keptConditionOf, verdictOfQuery } from '../../server/src/model/question';
import { semanticsOf } from '../../server/src/semantics/machines';
import { goalFor } from '../../server/src/solve/query/goal';
import { findMaximalRun } from '../../server/src/solve/query/liveness';
import { runAlong } from '../../server/src/solve/timed/run';
import { searchZones } from '../../server/src/solve/timed/zone-search';
import { opened, resultOf } from '../support/agreement.mjs';
import { networkReaches, networkStates } from '../support/brute.mjs';
import { checkAnswer, checkProof } from '../support/checker.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { expectProved } from '../support/proofs.mjs';
import { forAll } from '../support/random.mjs';
import { restlessXta, scalarsetsOf, symmetricTck, symmetricXta } from '../support/symmetric.mjs';
import { fischerXta } from '../support/xta-families.mjs';

/** The search of orbits alone: no quick search and no probe comes before it. A proof is checked, a run is given. */
function searchOrbits(network, question, seen) {
  const scalarsets = scalarsetsOf(network, [question], budget());
  const goal = goalFor(network, question, budget());
  let path, prove;
  const visit = ({ discrete, zone, steps, pathTo }) => {
    const met = steps.meets(zone, goal.at(discrete));
    return (path = met && pathTo(met)) !== undefined;
  };
  const task = { scalarsets, visit, precision: { everywhere: goal.tests }, exhausted: (own) => (prove = own) };
  searchZones(network, task, budget().with({ proof: true }));
  if (!path) checkProof(network, question, prove(budget()));
  seen.add(`${scalarsets.length > 0 ? 'symmetric' : 'plain'} ${path !== undefined}`);
  return path && runAlong(network, path, budget());
}

const OUTCOMES = ['symmetric true', 'symmetric false', 'plain true', 'plain false'];

test('orbits of a TChecker model agree with the region graph', () => {
  const seen = tally();
  forAll(100, (roll) => {
    const { text, labels } = symmetricTck(roll);
    const network = modelOf(text, 'tchecker');
    const witness = searchOrbits(network, forLabels(labels), seen);
    expect(witness !== undefined, `${labels}\n${text}`).toBe(networkReaches(semanticsOf(network, budget()), labels, 2));
    if (witness) checkedFor(network, forLabels(labels), witness, budget());
  });
  seen.expectAtLeast(5, ...OUTCOMES);
});

/** Each goal as a query, and as a test of the members' locations. */
const goalsFor = (a, b) => [
  [`forall (i : id_t) P(i).l${a}`, (at) => at.every((own) => own === a)],
  [
    `exists (i : id_t) exists (j : id_t) i != j && P(i).l${a} && P(j).l${b}`,
    (at) => at.some((own, i) => own === a && at.some((other, j) => i !== j && other === b)),
  ],
  [`P(1).l${a} && P(2).l${a}`, (at) => at[0] === a && at[1] === a],
  [`P(1).l${a} && P(2).l${b}`, (at) => at[0] === a && at[1] === b],
  [`(sum (i : id_t) P(i).l${b}) == 2`, (at) => at.filter((own) => own === b).length === 2],
];

test('orbits of a UPPAAL model agree with the region graph', () => {
  const seen = tally();
  forAll(40, (roll) => {
    const { text, count } = symmetricXta(roll);
    const goals = goalsFor(roll.int(1, 2), roll.int(0, 2));
    const { declaration, asked } = opened(
      'uppaal',
      text,
      goals.map(([goal]) => ({ text: `E<> ${goal}` })),
    );
    const { states } = networkStates(semanticsOf(declaration.model, budget()), 2);
    asked.forEach(({ read }, index) => {
      const witness = searchOrbits(declaration.model, read, seen);
      const holds = states.some(({ location }) => goals[index][1](location.slice(0, count)));
      expect(witness !== undefined, `${read.text}\n${text}`).toBe(holds);
      if (witness) checkAnswer(declaration.model, read, { verdict: 'true', witness });
    });
  });
  seen.expectAtLeast(10, ...OUTCOMES);
});

const EXCLUSION = 'A[] forall (i : id_t) forall (j : id_t) P(i).critical && P(j).critical imply i == j';
const sizes = (text, query) => {
  const { declaration, asked } = opened('uppaal', text, [{ text: query }]);
  return scalarsetsOf(declaration.model, [asked[0].read], budget()).map(({ members }) => members.length);
};

test('the question and the text decide who is alike', () => {
  expect(sizes(fischerXta(6), EXCLUSION)).toEqual([6]);
  expect(sizes(fischerXta(6), 'E<> P(1).critical && P(2).critical')).toEqual([4, 2]);
  expect(sizes(fischerXta(6), 'E<> P(1).critical && P(2).x > 3')).toEqual([4]);
  expect(sizes(fischerXta(6), 'sup: turn')).toEqual([]);
  expect(sizes(fischerXta(6).replace('turn == id;', 'turn >= id;'), EXCLUSION)).toEqual([]);
  expect(sizes(fischerXta(6).replace('] turn;', '] turn = 3;'), EXCLUSION)).toEqual([6]);
});

test('a question about maximal runs keeps those alike that its condition and its response both do', () => {
  const some = (place) => `(exists (i : id_t) P(i).${place})`;
  expect(sizes(fischerXta(4), `A<> ${some('critical')}`)).toEqual([4]);
  expect(sizes(fischerXta(4), `E[] not ${some('critical')}`)).toEqual([4]);
  expect(sizes(fischerXta(4), `turn != 0 --> ${some('critical')}`)).toEqual([4]);
  expect(sizes(fischerXta(4), 'turn != 0 --> P(1).critical')).toEqual([3]);
  expect(sizes(fischerXta(4), 'P(1).critical --> P(2).critical')).toEqual([2]);
});

test('receivers of a broadcast that write one variable are not alike, since the last one wins', () => {
  const text = (update) => `typedef int[1, 3] id_t; int[0, 3] last; bool heard[id_t]; broadcast chan go;
    process P(const id_t id) { state a, b; init a; trans a -> b { sync go?; assign ${update}; }; }
    process S() { state a; init a; trans a -> a { sync go!; }; }
    system P, S;`;
  expect(sizes(text('heard[id] = true'), 'A[] not deadlock')).toEqual([3]);
  expect(sizes(text('last = id'), 'A[] not deadlock')).toEqual([]);
});

/** In each, one clock is reset at time 1 or 3, and compared with the variable `age` at time 10. */
const GRID = `clock x[id_t][id_t];
  process Row(const id_t i) { state idle, look; urgent look; init idle;
    trans idle -> look { guard phase == 2 && now == 10; assign phase = 3; },
      look -> idle { select j : id_t; guard x[i][j] == age; assign phase = 4; }; }
  process Column(const id_t j) { state idle, set, rest; init idle;
    trans idle -> set { select i : id_t, t : id_t; guard phase == 0 && now == 1 + 2 * t; assign phase = 1, x[i][j] = 0; },
      set -> rest { guard now == 5; assign phase = 2; }; }
  system Row, Column;`;
const BESIDE_A_COPY = `clock x[id_t][id_t], apart; id_t row;
  process P(clock &own) { state look, idle, set, rest; urgent look; init idle;
    trans idle -> set { select t : id_t; guard phase == 0 && now == 1 + 2 * t; assign phase = 1, own = 0; },
      set -> rest { guard now == 5; }, rest -> look { guard now == 10; },
      look -> idle { guard own == age; assign phase = 4; }; }
  process Copier() { state a; init a; trans a -> a { guard phase == 4; assign x[row][0] = now; }; }
  First = P(x[0][1]); Second = P(apart);
  system First, Second, Copier;`;

test.each([
  ['has an owner in two families', GRID, [2, 2]],
  ['shares its array with one that is copied to', BESIDE_A_COPY, [2]],
])('a learned bound holds for the whole orbit of a clock that %s', (_, body, scalarsets) => {
  const [textFor, text] = [
    (age) => `typedef int[0, 1] id_t; clock now; int age = ${age}, phase; ${body}`,
    'E<> phase == 4',
  ];
  expect(sizes(textFor(7), text)).toEqual(scalarsets);
  const reached = [6, 7, 8, 9].filter((age) => {
    const { declaration, asked } = opened('uppaal', textFor(age), [{ text }]);
    const witness = searchOrbits(declaration.model, asked[0].read, tally());
    if (witness) checkAnswer(declaration.model, asked[0].read, { verdict: 'true', witness });
    return witness;
  });
  expect(reached).toEqual([7, 9]);
});

test('twenty processes are proved to exclude each other, and the proof fails once one of them differs', () => {
  const model = opened('uppaal', fischerXta(20), [{ text: EXCLUSION }]);
  const result = resultOf(model, model.asked[0], { proof: true });
  expect(result.verdict).toBe('true');
  expectProved([model.declaration], result);
  const hasty = opened('uppaal', fischerXta(20).replace('x > K', 'x > (id == 20 ? 1 : K)'), [{ text: EXCLUSION }]);
  expect(() => expectProved([hasty.declaration], result)).toThrow(/permutes the processes P\(1\).*tells them apart/);
});

test('without symmetry the verdict is the same, from more states', () => {
  const model = opened('uppaal', fischerXta(8), [{ text: EXCLUSION }]);
  const [on, off] = [true, false].map((symmetry) => resultOf(model, model.asked[0], {}, budget().with({ symmetry })));
  expect([on.verdict, off.verdict]).toEqual(['true', 'true']);
  expect(off.states).toBeGreaterThan(2 * on.states);
});

test('liveness among orbits agrees with liveness without symmetry, and its loops bring each member back', () => {
  const seen = tally();
  forAll(80, (roll) => {
    const text = roll.chance(0.7) ? restlessXta(roll) : symmetricXta(roll).text;
    const goals = goalsFor(roll.int(1, 2), roll.int(0, 2)).map(([goal]) => `(${goal})`);
    const goal = () => `${roll.pick(['', '!'])}${roll.pick(goals)}`;
    const queries = [`A<> ${goal()}`, `E[] ${goal()}`, `${goal()} --> ${goal()}`, `${goal()} --> ${goal()}`];
    const model = opened(
      'uppaal',
      text,
      queries.map((query) => ({ text: query })),
    );
    const network = model.declaration.model;
    for (const question of model.asked) {
      const { read } = question;
      const scalarsets = scalarsetsOf(network, [read], budget());
      if (scalarsets.length === 0) continue;
      const { holds, witness } = findMaximalRun(network, read, keptConditionOf(read.property), budget(), scalarsets);
      const { verdict } = resultOf(model, question, {}, budget().with({ symmetry: false }));
      expect(verdictOfQuery(read.property, holds), `${read.text}\n${text}`).toBe(verdict);
      if (witness) checkAnswer(network, read, { verdict, witness });
      seen.add(witness?.ending.kind ?? 'none');
    }
  });
  seen.expectAtLeast(5, 'none', 'loop', 'endless wait');
});
