// Small random networks, as plain data. Each uses only some features, so that those meet often and the graph is small.
import { conjunction, randomGuard, randomIndex, randomInvariant, randomUpdate } from './random-expressions.mjs';

const CLOCKS = { strict: 0.75, diagonals: 0.35, paced: 0.25 };
const NETWORKS = {
  ...CLOCKS,
  data: 1,
  arrays: 0.25,
  variableBounds: 0.35,
  clockValues: 0.3,
  copies: 0.25,
  channels: 0.75,
  broadcast: 0.55,
  stops: 0.45,
};

/** For each language, the chance that a model has each feature. */
const CHANCES = {
  twoclock: { ...CLOCKS, diagonals: 0.6 },
  tchecker: { ...NETWORKS, diagonals: 0.5, copies: 0.5, negations: 0.5, labels: 1, firstSends: 1 },
  uppaal: {
    ...NETWORKS,
    booleans: 0.4,
    operators: 0.4,
    functions: 0.3,
    mixedGuards: 0.35,
    select: 0.35,
    channelArrays: 0.4,
    urgentChannels: 0.35,
    channelPriorities: 0.25,
    processPriorities: 0.25,
    parameters: 0.45,
    locals: 0.35,
    talkative: 0.4,
  },
};

function randomVariables({ roll, has }, clocks) {
  const initial = () => (roll.chance(0.7) ? 0 : roll.int(1, 2));
  return [
    ...clocks.map((name) => ({ name, type: 'clock' })),
    ...(has.data ? ['i', 'j'] : []).map((name) => ({ name, type: 'small_t', initial: initial() })),
    has.arrays && { name: 'a', type: 'small_t', initial: Array(2).fill(initial()) },
    has.booleans && { name: 'b', type: 'bool', initial: roll.chance(0.5) },
  ].filter(Boolean);
}

function randomChannels({ roll, has }) {
  if (!has.channels) return [];
  return roll.list(1, 2, (at) => ({
    name: 'cd'[at],
    isArray: has.channelArrays && roll.chance(0.6),
    broadcast: has.broadcast && roll.chance(0.7),
    urgent: has.urgentChannels && roll.chance(0.5),
  }));
}

function randomChannelOrder({ roll, channels }) {
  const names = channels.flatMap(({ name, isArray }) =>
    isArray && roll.chance(0.5) ? [`${name}[0]`, `${name}[1]`] : name,
  );
  return inLevels(roll, roll.shuffled(['default', ...names.filter(() => roll.chance(0.85))]), 0.8);
}

/** Cuts a list into rising levels of priority. */
function inLevels(roll, items, chanceOfRise) {
  const levels = [];
  for (const item of items) {
    if (levels.length === 0 || roll.chance(chanceOfRise)) levels.push([]);
    levels.at(-1).push(item);
  }
  return levels;
}

function randomEdge(outer, from, to) {
  const { roll, has, channels, direction } = outer;
  // A selected `j` hides the global one.
  const select = has.select && roll.chance(0.4) ? roll.pick(['e', 'j']) : undefined;
  const context = !select
    ? outer
    : {
        ...outer,
        ids: [...outer.ids, select],
        integers: [...outer.integers, select, select],
        variables: outer.variables.filter((name) => name !== select),
      };
  const channel = channels.length > 0 && roll.chance(0.55) ? roll.pick(channels) : undefined;
  const sync = channel && {
    channel: channel.name,
    index: channel.isArray ? randomIndex(context) : undefined,
    direction: direction(),
  };
  const guard = randomGuard(context, { readsClocks: !channel?.urgent });
  const updates = roll.list(0, roll.pick([1, 2, 3]), () => randomUpdate(context));
  return { from, to, select, guard, sync, updates };
}

/** Each parameter comes with a way to make an `operand` for it. */
function randomParameters({ roll, has, clocks, channels }, isTwice) {
  if (!has.parameters) return [];
  const channel = channels.find(({ isArray }) => !isArray);
  const optional = [
    { name: 'v', type: 'small_t', passing: 'value', operand: () => roll.int(0, 2) },
    { name: 'r', type: 'small_t', passing: 'reference', operand: () => roll.pick(['i', 'j']) },
    clocks.length > 0 && { name: 't', type: 'clock', passing: 'reference', operand: () => roll.pick(clocks) },
    channel && { name: 'h', type: 'chan', channel, passing: 'reference', operand: () => channel.name },
  ];
  return [
    isTwice && { name: 'id', type: 'id_t', passing: 'constant' },
    ...optional.filter(() => roll.chance(0.3)),
  ].filter(Boolean);
}

/**
 * Gives `x` a deadline in every location and lets the process go back only a few times. The other clocks then have
 * greatest values that are finite, and far above every constant.
 */
function paced({ roll, has, limits }, { locations, edges }) {
  const and = (...parts) => conjunction(parts.filter(Boolean));
  const deadline = () => [has.strict && roll.chance(0.3) ? '<' : '<=', 'x', roll.int(2, limits.largest)];
  const counted = (edge) => ({
    ...edge,
    guard: and(edge.guard, ['<', 'i', 2]),
    updates: [['=', 'i', ['%', ['+', 'i', 1], 3]]],
  });
  return {
    locations: locations.map((location) => ({ ...location, invariant: deadline() })),
    edges: edges
      .flatMap((edge) => (edge.from < edge.to ? edge : has.data ? counted(edge) : []))
      .map((edge) => ({ ...edge, updates: [...edge.updates, ['=', 'x', 0]] })),
  };
}

/** Passes one growing value to and fro between `x` and `y`, while the other of the two times the stay. */
function relayed({ roll, limits }, { locations, edges }) {
  const [keeper, timer] = [(at) => 'xy'[at % 2], (at) => 'yx'[at % 2]];
  const handOver = ({ from, to }) => [
    ['=', keeper(to), keeper(from)],
    ['=', timer(to), 0],
  ];
  return {
    locations: locations.map((own, at) => ({ ...own, invariant: ['<=', timer(at), roll.int(1, limits.largest)] })),
    edges: edges.map((edge) => ({ ...edge, updates: [...edge.updates.slice(0, 1), ...handOver(edge)] })),
  };
}

/**
 * Synchronises on nearly every edge, with updates whose order matters. It never goes back, since loops would soon give
 * the integers all their values, in whatever order they were updated.
 */
function talkative({ roll, channels: [channel], direction, variables }, { locations, edges }) {
  const stir = (name) => ['=', name, ['%', ['+', ['*', name, 2], roll.int(0, 2)], 3]];
  const sync = () => ({ channel: channel.name, index: channel.isArray ? 0 : undefined, direction: direction() });
  const talk = (edge) => ({
    ...edge,
    guard: channel.urgent || roll.chance(0.6) ? undefined : edge.guard,
    sync: sync(),
    updates: [...edge.updates.slice(0, 1), stir(variables[0])],
  });
  return {
    locations: locations.map((own, at) =>
      at > 0 && roll.chance(0.3) ? { ...own, invariant: ['!=', 'i', roll.int(0, 2)] } : own,
    ),
    edges: edges.filter(({ from, to }) => from < to).map((edge) => (roll.chance(0.85) ? talk(edge) : edge)),
  };
}

/** Shapes that chance alone would hardly ever make. */
function shaped(context, graph, isFirst) {
  const { roll, has, clocks } = context;
  if (has.talkative) return talkative(context, graph);
  if (!isFirst) return graph;
  if (has.copies && clocks.includes('y') && roll.chance(0.3)) return relayed(context, graph);
  return has.paced ? paced(context, graph) : graph;
}

function randomTemplate(outer, name, { parameters, hasClock, size }) {
  const { roll, has } = outer;
  const variables = [
    hasClock && { name: 'w', type: 'clock' },
    // A local `i` hides the global one.
    has.locals && roll.chance(0.5) && { name: roll.pick(['u', 'i']), type: 'small_t', initial: roll.int(0, 2) },
  ].filter(Boolean);
  const own = (type) => [...parameters, ...variables].filter((item) => item.type === type).map((item) => item.name);
  const context = {
    ...outer,
    ids: own('id_t'),
    clocks: [...outer.clocks, ...own('clock')],
    integers: [...outer.integers, ...own('small_t'), ...own('id_t')],
    variables: [...outer.integers, ...own('small_t')],
    channels: [...outer.channels, ...parameters.flatMap(({ channel }) => (channel ? { ...channel, name: 'h' } : []))],
  };
  const locations = roll.list(2, size, (at) => ({
    name: `l${at}`,
    label: has.labels ? `${name}_${at}` : undefined,
    kind: has.stops && roll.chance(at === 0 ? 0.1 : 0.35) ? roll.pick(['urgent', 'committed']) : undefined,
    invariant: roll.chance(outer.haste) ? randomInvariant(context) : undefined,
  }));
  const count = locations.length;
  const edges = roll.list(count - 1, count + 3, (at) =>
    at < count
      ? randomEdge(context, at, (at + 1) % count)
      : randomEdge(context, roll.int(0, count - 1), roll.int(0, count - 1)),
  );
  const graph = { locations, edges };
  return { name, parameters, variables, ...shaped(context, graph, name === 'P') };
}

/** The entries of the `system` line for a template. One that is `free` leaves the id open. */
function randomEntries(roll, { name: template, parameters }) {
  const operands = () => parameters.flatMap(({ operand }) => operand?.() ?? []);
  if (parameters.length === 0) return [{ name: template, template, operands: [] }];
  if (parameters[0].name !== 'id') return [{ name: `${template}1`, template, operands: operands() }];
  if (roll.chance(0.4)) return [0, 1].map((id) => ({ name: template + id, template, operands: [id, ...operands()] }));
  return [{ name: parameters.length === 1 ? template : `${template}s`, template, free: true, operands: operands() }];
}

/** A network that `language` can express. `fixed` decides features that would be left to chance. */
export function randomNetwork(roll, language, { clocks: clockCount = roll.pick([1, 2, 2, 2, 3]), ...fixed } = {}) {
  const has = {
    ...Object.fromEntries(Object.entries(CHANCES[language]).map(([name, chance]) => [name, roll.chance(chance)])),
    ...fixed,
  };
  has.channels ||= Boolean(has.talkative);
  const limits = {
    largest: clockCount > 2 ? 2 : roll.int(2, 4),
    largestSet: has.clockValues ? 2 : 0,
    largestDifference: has.diagonals ? roll.int(1, 2) : undefined,
  };
  const isTwice = has.parameters && roll.chance(0.7);
  const copies = isTwice ? 2 : 1;
  const hasClock = has.locals && clockCount > copies;
  const clocks = ['x', 'y', 'z'].slice(0, clockCount - (hasClock ? copies : 0));
  const context = { roll, has, limits, clocks, integers: has.data ? ['i', 'j'] : [] };
  Object.assign(context, { channels: randomChannels(context), haste: roll.pick([0.15, 0.4, 0.8]) });

  const most = isTwice ? 2 : 3;
  const count = language === 'twoclock' ? 1 : roll.int(has.talkative ? most : has.channels ? most - 1 : 1, most);
  const templates = roll.list(count, count, (at) => {
    // TChecker runs statements in the order of the processes, which is UPPAAL's order if the first one sends.
    const direction = () =>
      has.firstSends ? '!?'[Math.sign(at)] : roll.pick(has.talkative ? ['!', '?', '?'] : ['!', '?']);
    return randomTemplate({ ...context, direction }, 'PQR'[at], {
      parameters: randomParameters(context, isTwice && at === 0),
      hasClock: hasClock && at === 0,
      size: count === 1 ? 5 : 3,
    });
  });
  const entries = templates.flatMap((template) => randomEntries(roll, template));
  return {
    has,
    limits,
    variables: randomVariables(context, clocks),
    channels: context.channels,
    channelOrder: has.channelPriorities && has.channels ? randomChannelOrder(context) : undefined,
    templates,
    system: inLevels(roll, has.firstSends ? entries : roll.shuffled(entries), has.processPriorities ? 0.7 : 0),
  };
}
