// Random models with queries and their right answers. Nothing in this folder shares code with the product.
//
// Most random networks are stuck at once, and most random queries are settled by the first state. Both are drawn
// again until the oracle finds something in them.
import { answerOf } from './answers.mjs';
import { evaluate } from './expressions.mjs';
import { queryText } from './print-expressions.mjs';
import { randomNetwork } from './random-network.mjs';
import { randomQuery, vocabularyOf } from './random-query.mjs';
import { regionsOf } from './regions.mjs';

const MOST_REGIONS = 4000;
const MOST_CONTROLS_LISTED = 60;

/** The share of its locations that a network reaches. */
function liveliness({ nodes, scope }) {
  const locations = Object.values(scope).filter(({ holds }) => holds);
  return locations.filter(({ holds }) => nodes.some(holds)).length / locations.length;
}

/** `{ network, graph, vocabulary }`. With `timed`, the graph also tells the least time. */
export function randomModel(roll, language, { timed, ...fixed } = {}) {
  const least = roll.pick([0, 0.7, 0.7, 0.8, 0.8, 0.8, 1, 1, 1, 1]);
  const clocks = roll.pick([1, 2, 2, 2, 3]);
  for (;;) {
    const network = randomNetwork(roll, language, { clocks, ...fixed });
    const graph = regionsOf(network, { most: MOST_REGIONS, timed });
    if (graph && liveliness(graph) >= least) return { network, graph, vocabulary: vocabularyOf(roll, network, graph) };
  }
}

function isTelling({ kind, condition, response }, { verdict, values, intervals }, graph, wanted) {
  if (intervals) return intervals.some((list) => list?.length > 1 || list?.[0]?.low > 0n);
  if (values) return values.some(({ value }) => value !== 'infinity' && value > (kind === 'sup' ? 2n : 0n));
  if (verdict !== wanted) return false;
  if (kind === '-->')
    return answerOf({ kind: 'E<>', condition: ['&&', condition, ['!', response]] }, graph).verdict === 'true';
  if (kind === 'E<>' || kind === 'A[]') return true;
  return graph.starts.some((start) => Boolean(evaluate(condition, graph.scope, start)) === (kind === 'E[]'));
}

const questionOf = (query, graph) => ({ query, text: queryText(query), expected: answerOf(query, graph) });

/** Questions that pin down the locations and data that are reached: some of them one by one, and that there are no more. */
export function controlQuestions(roll, { graph, vocabulary: { discretes } }) {
  const some = roll.shuffled(discretes).slice(0, 4);
  const queries = some.map((condition) => ({ kind: 'E<>', condition }));
  if (discretes.length <= MOST_CONTROLS_LISTED)
    queries.push({ kind: 'A[]', condition: discretes.reduce((all, own) => ['||', all, own], false) });
  return queries.map((query) => questionOf(query, graph));
}

/** One `{ query, text, expected }` for each of `kinds`. */
export function randomQuestions(roll, { graph, vocabulary }, kinds) {
  return kinds.map((kind) => {
    const wanted = String(roll.chance(0.5));
    for (let tries = roll.pick([1, 4, 8, 8]); ; tries--) {
      const question = questionOf(randomQuery(roll, vocabulary, kind), graph);
      if (tries === 1 || isTelling(question.query, question.expected, graph, wanted)) return question;
    }
  });
}
