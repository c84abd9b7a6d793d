// Random queries, as plain data: `{ kind, condition, response, measures }`.
import { evaluate } from './expressions.mjs';
import { SIGNS, conjunction, oneOf, randomClockTest, randomDataTest, randomTerm } from './random-expressions.mjs';
import { processesOf } from './steps.mjs';

/** The makers of atoms and measures for a network. Each of `discretes` is the locations and data of a reachable state. */
export function vocabularyOf(roll, network, { nodes, scope }) {
  const processes = processesOf(network);
  const named = (type) => [
    ...network.variables.filter((own) => own.type === type && !Array.isArray(own.initial)).map(({ name }) => name),
    ...processes.flatMap(({ name, template }) =>
      template.variables.filter((own) => own.type === type).map((own) => `${name}.${own.name}`),
    ),
  ];
  const locations = processes.flatMap(({ name, template }) =>
    template.locations.map((own) => (own.label && roll.chance(0.3) ? own.label : `${name}.${own.name}`)),
  );
  const has = { ...network.has, strict: true };
  const context = { roll, has, limits: network.limits, clocks: named('clock'), integers: named('small_t') };
  const describe = (node) =>
    conjunction([
      ...locations.filter((name) => evaluate(name, scope, node)),
      ...context.integers.map((name) => ['==', name, evaluate(name, scope, node)]),
    ]);
  const discretes = [...new Map(nodes.map((node) => [String(node.data), node])).values()].map(describe);
  return {
    discretes,
    location: () => roll.pick(locations),
    discrete: () => roll.pick(discretes) ?? true,
    dataTest: has.data && (() => randomDataTest(context)),
    clockTest: () => randomClockTest(context, [...SIGNS, '!=']),
    measure: () =>
      has.data && roll.chance(0.25)
        ? ['-', randomTerm(context), roll.pick([0, ...context.integers])]
        : roll.pick(context.clocks),
  };
}

function randomCondition(roll, atom, depth) {
  if (depth === 0) return roll.chance(0.25) ? [roll.pick(['!', 'not']), atom()] : atom();
  const operator = roll.pick(['&&', '&&', '&&', 'and', '||', '||', 'or', 'imply']);
  const both = [operator, randomCondition(roll, atom, depth - 1), randomCondition(roll, atom, roll.int(0, depth - 1))];
  return roll.chance(0.15) ? ['!', both] : both;
}

export function randomQuery(roll, { location, discrete, dataTest, clockTest, measure }, kind) {
  const readsClocks = roll.chance(0.65) && clockTest;
  const atom = (extra) => () => oneOf(roll, location, location, dataTest, readsClocks, readsClocks, extra);
  const wide = (extra) => randomCondition(roll, atom(extra), roll.int(0, 2));
  // A narrow condition tells a slightly wrong set of states from the right one, where a wide one is met in both.
  const place = () => oneOf(roll, location, discrete);
  const narrow = () => conjunction([place(), ...roll.list(0, 3, () => oneOf(roll, clockTest ?? dataTest))]);
  const condition = () => oneOf(roll, wide, narrow);
  switch (kind) {
    case '-->':
      return { kind, condition: condition(), response: oneOf(roll, wide, wide, narrow) };
    case 'E[]':
      return { kind, condition: oneOf(roll, wide, () => ['!', narrow()]) };
    case 'A<>':
      return { kind, condition: condition() };
    case 'sup':
    case 'inf':
    case 'bounds':
      return { kind, condition: oneOf(roll, () => undefined, place, condition), measures: roll.list(1, 2, measure) };
    default: {
      const goal = oneOf(
        roll,
        condition,
        narrow,
        narrow,
        () => wide(() => 'deadlock'),
        () => roll.pick(['deadlock', ['&&', place(), 'deadlock']]),
        () => ['&&', narrow(), roll.pick(['deadlock', ['not', 'deadlock']])],
      );
      return { kind, condition: kind === 'A[]' ? ['not', goal] : goal };
    }
  }
}
