// Random models with one more clock, `s`, whose constants are far above those of the others.
import { answerOf } from './answers.mjs';
import { queryText } from './print-expressions.mjs';
import { SIGNS, conjunction } from './random-expressions.mjs';
import { randomNetwork } from './random-network.mjs';
import { randomQuery, vocabularyOf } from './random-query.mjs';
import { regionsOf } from './regions.mjs';

const REGIONS_PER_UNIT = 100;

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

function withSlowClock(roll, network, slow, constant) {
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
  return { ...network, templates, variables, limits: { ...network.limits, slow } };
}

/** `{ network, questions }`, in which `s` is clock 0. Its constants go up to `slow`, and time gets far towards that. */
export function randomSlowModel(roll, language, count, slow) {
  for (;;) {
    const fast = randomNetwork(roll, language, { clocks: roll.pick([1, 2, 2]), locals: false });
    const constants = roll.list(1, 3, () => roll.int(roll.pick([2, slow / 2, slow - 10]), slow));
    const network = withSlowClock(roll, fast, slow, () => roll.pick(constants));
    const graph = regionsOf(network, { most: REGIONS_PER_UNIT * slow });
    if (!graph?.nodes.some(({ clocks }) => clocks[0] > slow / 2)) continue;
    const vocabulary = vocabularyOf(roll, fast, graph);
    const questions = roll.list(count, count, () => {
      const { condition } = randomQuery(roll, vocabulary, 'E<>');
      const moment = [
        roll.pick([...SIGNS, '==', '==', '==']),
        's',
        roll.pick([...constants, roll.int(slow / 2, slow)]),
      ];
      const phase = and(vocabulary.location(), ['==', 'x', roll.int(0, 1)]);
      const goal = roll.pick([condition, and(condition, moment), and(phase, moment), and(phase, moment)]);
      const query = roll.chance(0.5) ? { kind: 'E<>', condition: goal } : { kind: 'A[]', condition: ['not', goal] };
      return { query, text: queryText(query), expected: answerOf(query, graph) };
    });
    return { network, questions };
  }
}

/** The network with some guards and invariants dropped, or their constants lowered. */
export function mutated(roll, network) {
  const changed = (test) => {
    if (test[0] === '&&') return test.map((part, at) => (at > 0 && roll.chance(0.7) ? changed(part) : part));
    if (typeof test[1] !== 'string' || typeof test[2] !== 'number' || test[2] < 2) return test;
    return test.with(2, test[2] - roll.int(1, Math.ceil(test[2] / 4)));
  };
  const maybe = (test) => (!test || roll.chance(0.7) ? test : roll.chance(0.4) ? undefined : changed(test));
  const templates = network.templates.map((template) => ({
    ...template,
    locations: template.locations.map((own) => ({ ...own, invariant: maybe(own.invariant) })),
    edges: template.edges.map((own) => ({ ...own, guard: maybe(own.guard) })),
  }));
  return { ...network, templates };
}
