// Random models with one more clock, `s`, whose constants are far above those of the others.
import { answerOf } from './answers.mjs';
import { queryText } from './print-expressions.mjs';
import { SIGNS, conjunction } from './random-expressions.mjs';
import { randomNetwork } from './random-network.mjs';
import { randomQuery, vocabularyOf } from './random-query.mjs';
import { regionsOf } from './regions.mjs';

const SLOW = 60;
const MOST_REGIONS = 9_000;

const and = (...parts) => conjunction(parts.filter(Boolean));

/** A process that goes round for ever, so that where it is depends on the time. */
function polling(roll, { has, limits }, { locations, edges }) {
  const phases = locations.map(() => {
    const length = roll.int(1, limits.largest);
    if (roll.chance(0.6)) return { guard: ['==', 'x', length], invariant: ['<=', 'x', length] };
    const [above, below] = [roll.pick(['>=', '>']), roll.pick(['<=', '<'])].map((sign) =>
      has.strict ? sign : `${sign[0]}=`,
    );
    return { guard: [above, 'x', length - 1], invariant: [below, 'x', length] };
  });
  const round = phases.map(({ guard }, from) => ({
    from,
    to: (from + 1) % phases.length,
    guard,
    updates: [['=', 'x', 0]],
  }));
  return {
    locations: locations.map((own, at) => ({ ...own, kind: undefined, invariant: phases[at].invariant })),
    edges: [...edges.filter(() => roll.chance(0.4)), ...round.map((edge) => ({ ...edge, isPoll: true }))],
  };
}

function withSlowClock(roll, network, constant) {
  const { has, channels } = network;
  const isUrgent = ({ sync }) => sync && channels.some(({ urgent }) => urgent);
  const bound = () => (has.variableBounds && roll.chance(0.3) ? ['-', constant(), 'i'] : constant());
  const slowed = (edge) => {
    if (isUrgent(edge) || roll.chance(edge.isPoll ? 0.95 : 0.3)) return edge;
    const reset = ['=', 's', has.clockValues && roll.chance(0.3) ? 1 : 0];
    return {
      ...edge,
      guard: and(edge.guard, [roll.pick([...SIGNS, '==', '>=']), 's', bound()]),
      updates: roll.chance(0.35) ? [...edge.updates, reset] : edge.updates,
    };
  };
  const templates = network.templates.map((template, at) => {
    const { locations, edges } = at === 0 && roll.chance(0.8) ? polling(roll, network, template) : template;
    const limited = (own) => ({ ...own, invariant: and(own.invariant, [roll.pick(['<=', '<=', '<']), 's', bound()]) });
    return {
      ...template,
      locations: locations.map((own) => (roll.chance(0.12) ? limited(own) : own)),
      edges: edges.map(slowed),
    };
  });
  const variables = [{ name: 's', type: 'clock' }, ...network.variables];
  return { ...network, templates, variables, limits: { ...network.limits, slow: SLOW } };
}

/** `{ network, questions }`, in which `s` is clock 0, and time gets far enough for its constants to matter. */
export function randomSlowModel(roll, language, count) {
  for (;;) {
    const fast = randomNetwork(roll, language, { clocks: roll.pick([1, 2, 2]), locals: false });
    const constants = roll.list(1, 3, () => roll.int(roll.pick([2, 30, 45]), SLOW));
    const network = withSlowClock(roll, fast, () => roll.pick(constants));
    const graph = regionsOf(network, { most: MOST_REGIONS });
    if (!graph?.nodes.some(({ clocks }) => clocks[0] > SLOW / 2)) continue;
    const vocabulary = vocabularyOf(roll, fast, graph);
    const questions = roll.list(count, count, () => {
      const { condition } = randomQuery(roll, vocabulary, 'E<>');
      const moment = [roll.pick([...SIGNS, '==', '==', '==']), 's', roll.pick([...constants, roll.int(30, SLOW)])];
      const phase = and(vocabulary.location(), ['==', 'x', roll.int(0, 1)]);
      const goal = roll.pick([condition, and(condition, moment), and(phase, moment), and(phase, moment)]);
      const query = roll.chance(0.5) ? { kind: 'E<>', condition: goal } : { kind: 'A[]', condition: ['not', goal] };
      return { query, text: queryText(query), expected: answerOf(query, graph) };
    });
    return { network, questions };
  }
}
