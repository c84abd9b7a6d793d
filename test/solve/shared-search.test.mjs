// What a query gains and loses by being asked with others. Work is counted, so none of this depends on the clock.
import { expect, test } from 'vitest';
import { takeTurn } from '../../server/src/chain/answer';
import { Budget } from '../../server/src/util/budget';
import { OutOfBudget } from '../../server/src/util/errors';
import { opened } from '../support/agreement.mjs';
import { fischerXta } from '../support/xta-families.mjs';

/** The first query's turn, with the others watching. The budget runs out after `mostStates`. */
function firstTurn(text, queries, { mostStates = Infinity, freeBytes = Infinity, failed, symmetry } = {}) {
  const { declaration, asked } = opened(
    'uppaal',
    text,
    queries.map((query) => ({ text: query })),
  );
  const [question, ...later] = asked.map(({ read }) => read);
  const poll = ({ states }) => {
    if (states > mostStates) throw new OutOfBudget('too many states');
  };
  const reserve = (bytes) => {
    if (bytes > freeBytes) throw new OutOfBudget('too much memory');
  };
  const budget = Budget.of(120, { poll, reserve }, { symmetry });
  const heard = [];
  const answered = (result) =>
    heard.push({ ...result, query: result.question.text, work: budget.work + budget.workAside });
  const turn = { declarations: [declaration], inquiry: { name: declaration.name, question }, later, failed };
  const failure = takeTurn(turn, { answered }, budget);
  return { heard, failure, first: heard.find(({ query }) => query === queries[0]) };
}

const EXCLUSION = 'A[] forall (i : id_t) forall (j : id_t) P(i).critical && P(j).critical imply i == j';
const costly = (bound) => `A[] (sum (i : id_t) sum (j : id_t) sum (k : id_t) P(i).idle * P(j).idle * k) < ${bound}`;

test.each([
  ['names one process', 9, true, ['A[] P(1).critical imply turn == 1', 'A[] P(2).critical imply turn == 2']],
  ['tests every clock', 6, false, ['A[] forall (i : id_t) P(i).x > 40 imply not P(i).asking']],
  ['is about liveness', 7, false, Array.from({ length: 20 }, (_, at) => `turn == ${at} --> turn == 0`)],
  ['is costly to evaluate', 6, false, Array.from({ length: 12 }, (_, at) => costly(1_000 + at))],
])('a later query that %s at most doubles the work of the first', (_, count, symmetry, later) => {
  const [alone, together] = [[], later].map(
    (others) => firstTurn(fischerXta(count), [EXCLUSION, ...others], { symmetry }).first,
  );
  expect([alone.verdict, together.verdict]).toEqual(['true', 'true']);
  expect(together.work).toBeLessThan(2 * alone.work + 60_000);
});

test('one search answers the later queries that it can, each as soon as it is known', () => {
  const later = [
    'A[] turn <= 5',
    'E<> P(1).critical',
    'sup: turn',
    'A[] P(1).waiting imply P(1).x < 11 || turn >= 0',
    'E<> P(1).critical && P(1).x == 3',
  ];
  const { heard } = firstTurn(fischerXta(5), [EXCLUSION, ...later], { symmetry: false });
  // The last has a clock test that this search does not keep, so it has to wait for its own turn.
  expect(heard.map(({ query, verdict }) => [query, verdict])).toEqual([
    [later[1], 'true'],
    [EXCLUSION, 'true'],
    [later[0], 'true'],
    [later[2], 'value'],
    [later[3], 'true'],
  ]);
});

test('one search answers the later liveness queries that have no run', () => {
  const later = ['P(1).asking --> P(1).waiting', 'P(1).asking --> P(1).critical', 'E[] turn == 9', 'A<> P(1).x > 3'];
  const { heard } = firstTurn(fischerXta(6), [EXCLUSION, ...later], { symmetry: false });
  expect(heard.map(({ query, verdict }) => [query, verdict])).toEqual([
    [EXCLUSION, 'true'],
    [later[0], 'true'],
    [later[2], 'false'],
  ]);
});

// Too wide to exhaust, with a goal that only a probe gets to.
const TOWER = `int[0, 300] height; int[0, 40] dial[4];
  process Climb() { state up; init up; trans up -> up { guard height < 300; assign height++; }; }
  process Dial(const int[0, 3] i) { state on; init on; trans on -> on { guard dial[i] < 25 + 5 * i && height < 3; assign dial[i]++; }; }
  system Dial, Climb;`;
const SAFE = [0, 1, 2].map((dial) => `A[] dial[${dial}] <= 40`);

test('a deep goal is not starved by the queries before it, and a search that failed is not made again', () => {
  const alone = firstTurn(TOWER, ['E<> height == 300']).first;
  const { heard, failure } = firstTurn(TOWER, [...SAFE, 'E<> height == 300'], {
    mostStates: 2 * alone.states + 50_000,
  });
  expect(heard.map(({ verdict }) => verdict)).toEqual(['true', 'unknown']);
  expect(heard[1].states).toBeGreaterThan(2 * alone.states);
  expect(failure.later).toEqual([0, 1]);

  const { first } = firstTurn(TOWER, [SAFE[1]], { failed: failure });
  expect(first).toMatchObject({ verdict: 'unknown', reason: 'too many states' });
});

test.each([
  [
    'have long witnesses',
    'int[0, 3000] n; clock x; process P() { state a { x <= 2 }; init a; trans a -> a { guard n < 3000 && x >= 1; assign n++, x = 0; }; } system P;',
    ['E<> n == 3000', ...Array.from({ length: 40 }, (_, at) => `E<> n == ${2_500 + at}`)],
  ],
  [
    'never finish a look',
    `int[0, 5] n; bool spin() { int i = 0; while (i >= 0) { i = 1 - i; } return true; }
      process P() { state a; init a; trans a -> a { guard n < 5; assign n++; }; } system P;`,
    ['A[] n <= 5', ...Array.from({ length: 5 }, (_, at) => `E<> spin() && n == ${at}`)],
  ],
])('later queries that %s at most double the work of the first', (_, text, queries) => {
  const [alone, together] = [queries.slice(0, 1), queries].map((asked) => firstTurn(text, asked));
  expect([alone.first.verdict, together.first.verdict]).toEqual(['true', 'true']);
  expect(together.first.work).toBeLessThan(2 * alone.first.work + 60_000);
});

test('a run is not called shortest if a shorter one may have been covered away', () => {
  const text = `clock x, y; process P() { state a, m, b { y <= 0 }, c { y <= 0 }; init a;
    trans a -> b { guard x <= 1; assign y = 0; }, a -> b { guard x >= 5; assign y = 0; },
      a -> m { }, m -> c { guard x >= 5; assign y = 0; }; } system P;`;
  const late = 'E<> (P.b || P.c) && x >= 5';
  expect(firstTurn(text, ['A[] true', late]).heard.map(({ query }) => query)).toEqual(['A[] true']);
  expect(firstTurn(text, [late]).first).toMatchObject({ shortest: true, witness: { run: [{ edges: [1] }] } });
});

test('a search that failed says nothing about a query whose clock tests it has ignored', () => {
  const text = `int[0, 30000] n, m; clock x, y; process P() { state a, b { y <= 0 }; init a;
    trans a -> a { guard n < 30000; assign n++; }, a -> a { guard m < 30000; assign m++; },
      a -> b { guard n == 200 && m == 20 && x <= 1; assign y = 0; },
      a -> b { guard n == 200 && m == 20 && x >= 5; assign y = 0; }; } system P;`;
  const { failure } = firstTurn(text, ['A[] n >= 0', 'E<> P.b && x >= 5', 'A[] m >= 0'], { mostStates: 100_000 });
  expect(failure.later).toEqual([1]);
});

test('a search that failed for want of symmetry says nothing about a query that has it', () => {
  const named = 'A[] forall (i : id_t) P(i).critical imply turn * turn == i * i';
  const { first, failure } = firstTurn(fischerXta(12), [named, EXCLUSION], { mostStates: 60_000 });
  expect([first.verdict, failure.later]).toEqual(['unknown', []]);
});

test('a search that failed for a variable says nothing about a query that can forget it', () => {
  const text = `int[0, 1000000000] served; process P() { state a, b; init a;
    trans a -> b { assign served = (served + 1) % 1000000000; }, b -> a { }; } system P;`;
  const { failure } = firstTurn(text, ['A[] served >= 0', 'A[] not deadlock'], { mostStates: 50_000 });
  expect(firstTurn(text, ['A[] not deadlock'], { failed: failure }).first.verdict).toBe('true');
});

test('a liveness query whose trigger faults is left to its own turn', () => {
  const text = `int[0, 3] i; int[0, 1] v[2]; clock x;
    process P() { state a { x <= 1 }, done; init a; trans a -> done { assign i = 2; }; } system P;`;
  expect(firstTurn(text, ['A[] i <= 2', 'v[i] == 0 --> P.done']).heard).toHaveLength(1);
  expect(firstTurn(text, ['A[] i <= 2', 'v[0] == 0 --> P.done']).heard).toHaveLength(2);
});

const grid = (size, declarations = '', update = '') => `int[0, ${size}] i, j; clock x; ${declarations}
  process P() { state a { x <= 1 }; init a; trans a -> a { guard x == 1 && i < ${size}; assign x = 0, i++${update}; },
    a -> a { guard x == 1 && j < ${size}; assign x = 0, j++${update}; }; } system P;`;

test.each(['A<> m > 2', 'E<> m == 10 && i == 60'])(
  'the `meta` variable of `%s` does not make an earlier query fault',
  (later) => {
    const text = grid(60, 'meta int[0, 10] m;', ', m++');
    expect(firstTurn(text, ['A[] i + j <= 120', later]).first.verdict).toBe('true');
  },
);

test('a liveness query stops watching before memory is short', () => {
  const verdicts = (freeBytes) =>
    firstTurn(grid(200), ['A[] i + j <= 400', 'A<> i + j == 400'], { freeBytes }).heard.map(({ verdict }) => verdict);
  expect([verdicts(2 ** 30), verdicts(2 ** 20)]).toEqual([['true', 'true'], ['true']]);
});
