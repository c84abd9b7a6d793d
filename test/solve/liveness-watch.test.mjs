import { expect, test } from 'vitest';
import { keptConditionOf } from '../../server/src/model/question';
import { LivenessWatch, livenessQuery } from '../../server/src/solve/query/liveness-watch';
import { findMaximalRun } from '../../server/src/solve/query/liveness';
import { searchZones } from '../../server/src/solve/timed/zone-search';
import { opened } from '../support/agreement.mjs';
import { budget, tally } from '../support/models.mjs';
import { answerOf } from '../support/oracle/answers.mjs';
import { randomModel } from '../support/oracle/cases.mjs';
import { queryText } from '../support/oracle/print-expressions.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { poolThat } from '../support/pool.mjs';
import { forAll } from '../support/random.mjs';
import { restlessXta, scalarsetsOf } from '../support/symmetric.mjs';

function read(text, lines) {
  const { declaration, asked } = opened(
    'uppaal',
    text,
    lines.map((line) => ({ text: line })),
  );
  return { network: declaration.model, queries: asked.map((question) => question.read) };
}

/** For each query, whether watching a search of all the states rules out a maximal run. */
function ruledOut({ network, queries }, { pool, ...task } = {}) {
  const limit = budget().with({ pool });
  const watched = queries.map((query) => livenessQuery(network, query, keptConditionOf(query.property), limit));
  let watch;
  const newListener = (tree) => (watch = new LivenessWatch(watched, tree, limit));
  searchZones(network, { ...task, isShared: true, newListener }, limit);
  return watched.map((query) => watch.rulesOutRun(query));
}

const randomSearch = (roll) => ({
  precision: { regions: roll.chance(0.3) },
  shortest: roll.chance(0.2),
  pool: roll.chance(0.3) ? poolThat((expander) => expander.serveOrders()) : undefined,
});

/** States are taken out of the condition until it has no run. The last two queries differ in one state, and in their verdict. */
function nearMisses(roll, { graph, vocabulary }) {
  const states = roll.shuffled(vocabulary.discretes);
  const trigger = roll.chance(0.6) && states[0];
  const queryKeeping = (count) => {
    const kept = states.slice(0, count).reduce((all, own) => ['||', all, own], false);
    return trigger
      ? { kind: '-->', condition: trigger, response: ['!', kept] }
      : { kind: 'A<>', condition: ['!', kept] };
  };
  let count = 0;
  while (count < states.length && answerOf(queryKeeping(count + 1), graph).verdict === 'true') count++;
  return [count, count + 1].map((kept) => ({ query: queryKeeping(kept), hasRun: kept > count }));
}

test('a maximal run of the region graph is never ruled out', () => {
  const seen = tally();
  forAll(120, (roll) => {
    const drawn = randomModel(roll, 'uppaal');
    if (drawn.vocabulary.discretes.length === 0 || drawn.vocabulary.discretes.length > 30) return;
    const cases = roll.list(4, 4, () => nearMisses(roll, drawn)).flat();
    const [text, lines] = [xtaOf(drawn.network), cases.map(({ query }) => queryText(query))];
    ruledOut(read(text, lines), randomSearch(roll)).forEach((isRuledOut, at) => {
      expect(isRuledOut && cases[at].hasRun, `${lines[at]}\n${text}`).toBe(false);
      seen.add(cases[at].hasRun ? 'a run' : isRuledOut ? 'ruled out' : 'left open');
    });
  });
  seen.expectAtLeast(200, 'a run', 'ruled out');
});

/** Whether members can loop until a deadline, or for ever, depends on their clocks. */
const withDeadline = (roll) =>
  restlessXta(roll)
    .replace('int[1, 3] id_t', 'int[1, 2] id_t')
    .replace(
      'system P;',
      `process Deadline() { clock y; state early { y <= ${roll.int(1, 4)} }, late { y <= 2 }; init early;
      trans early -> late { guard y >= 1; assign y = 0; }, late -> early { guard y >= ${roll.int(0, 2)}; assign y = 0; }; }
    system P, Deadline;`,
    );

test('among members that keep moving, what is ruled out agrees with the search for a run', () => {
  const seen = tally();
  forAll(40, (roll) => {
    const text = withDeadline(roll);
    const some = () => `(exists (i : id_t) P(i).l${roll.int(0, 2)})`;
    const lines = ['A<> Deadline.late', 'Deadline.late --> Deadline.early', `${some()} --> ${some()}`, `E[] ${some()}`];
    const model = read(text, lines);
    const scalarsets = roll.chance(0.4) ? scalarsetsOf(model.network, model.queries, budget()) : [];
    ruledOut(model, { ...randomSearch(roll), scalarsets }).forEach((isRuledOut, at) => {
      const query = model.queries[at];
      const { holds } = findMaximalRun(model.network, query, keptConditionOf(query.property), budget(), []);
      expect(isRuledOut && holds, `${lines[at]}\n${text}`).toBe(false);
      seen.add(holds ? 'a run' : isRuledOut ? `ruled out, ${scalarsets.length > 0 ? 'symmetric' : 'plain'}` : 'open');
    });
  });
  seen.expectAtLeast(4, 'a run', 'ruled out, symmetric', 'ruled out, plain');
});

const process = (states, edges, declarations = 'clock x, y;') =>
  `${declarations} process P() { state ${states}; init a; trans ${edges}; } system P;`;

test.each([
  [
    'a cycle through a covering zone, which the deadline stops',
    process(
      'a { x <= 3 && y <= 3 }, b { x <= 1 && y <= 3 }, done',
      'a -> b { assign x = 0; }, b -> b { guard x == 1; assign x = 0; }, b -> done { }',
    ),
    true,
  ],
  [
    'a loop that only a zone which is covered before its turn leads to',
    process(
      'a { x <= 2 }, b { x <= 2 }, c { x <= 2 }, done',
      'a -> b { guard x == 2; }, a -> done { }, done -> b { assign x = 0; }, b -> c { guard x == 2; }, c -> c { }',
    ),
    false,
  ],
  [
    'a dead end that only a covered zone has',
    process(
      'a { x <= 2 }, b { y <= 0 }, done',
      'a -> b { guard x == 0; assign y = 0; }, a -> b { guard x == 2; assign y = 0; }, b -> done { guard x <= 1; }',
    ),
    false,
  ],
  ['an endless wait', process('a, done', 'a -> done { guard x >= 1; }'), false],
  [
    'a wide graph without clocks',
    process(
      'a, done; commit a',
      'a -> a { select i : int[0, 2]; guard n[i] < 9; assign n[i]++; }, a -> done { }',
      'int[0, 9] n[3];',
    ),
    true,
  ],
  [
    'a wide graph without clocks, with one step back',
    process(
      'a, done; commit a',
      `a -> a { select i : int[0, 2]; guard n[i] < 9; assign n[i]++; }, a -> done { },
        a -> a { guard n[0] == 5 && n[1] == 5 && n[2] == 5; assign n[0] = 4; }`,
      'int[0, 9] n[3];',
    ),
    false,
  ],
])('`A<> P.done` with %s', (_, text, holds) => {
  const model = read(text, ['A<> P.done']);
  const [query] = model.queries;
  expect(findMaximalRun(model.network, query, keptConditionOf(query.property), budget()).holds).toBe(!holds);
  expect(ruledOut(model)).toEqual([holds]);
});
