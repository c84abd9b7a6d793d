// What one step of a network does, straight from UPPAAL's definitions.
import { IDS, evaluate, placeOf, scopeWith } from './expressions.mjs';

/** The processes in the order of the `system` line. An entry that is `free` stands for one process for each id. */
export function processesOf({ system, templates }) {
  return system.flatMap((level, priority) =>
    level.flatMap(({ name, template: templateName, free, operands }) => {
      const template = templates.find((own) => own.name === templateName);
      if (!free) return { name, template, priority, operands };
      return IDS.map((id) => ({ name: `${name}(${id})`, template, priority, operands: [id, ...operands] }));
    }),
  );
}

/** Gives every variable its place. The first cells of `data` are the processes' locations. */
function layOut(network) {
  const listed = processesOf(network);
  const start = { data: listed.map(() => 0), clocks: [] };
  const declare = ({ type, initial = 0 }) => {
    const store = type === 'clock' ? 'clocks' : 'data';
    const at = start[store].length;
    start[store].push(...[initial].flat().map(Number));
    return { store, at };
  };
  const declared = (variables) => Object.fromEntries(variables.map((own) => [own.name, declare(own)]));
  const globals = declared(network.variables);
  globals.globals = globals;
  for (const channel of network.channels) globals[channel.name] = { channel };

  const bind = ({ type, passing }, operand) => {
    if (passing === 'constant') return { value: operand };
    return passing === 'reference' ? placeOf(operand, globals, start) : declare({ type, initial: operand });
  };
  const visible = scopeWith(globals, {});
  const processes = listed.map(({ name, template, priority, operands }, index) => {
    const own = {
      ...Object.fromEntries(
        template.parameters.map((parameter, at) => [parameter.name, bind(parameter, operands[at])]),
      ),
      ...declared(template.variables),
    };
    for (const [local, place] of Object.entries(own)) visible[`${name}.${local}`] = place;
    template.locations.forEach((location, at) => {
      const test = { holds: ({ data }) => data[index] === at };
      visible[`${name}.${location.name}`] = test;
      if (location.label) visible[location.label] = test;
    });
    const scope = scopeWith(globals, own);
    const edges = template.edges.flatMap((edge) =>
      (edge.select ? IDS.map((value) => scopeWith(scope, { [edge.select]: { value } })) : [scope]).map((inner) => ({
        ...edge,
        scope: inner,
        process: index,
      })),
    );
    return { priority, scope, edges, locations: template.locations };
  });
  return { start, processes, visible };
}

/** The edges whose guards hold, each with the channel that it names in the old state. */
function offersOf(processes, state) {
  return processes
    .flatMap(({ edges }, at) => edges.filter(({ from }) => from === state.data[at]))
    .filter(({ guard = true, scope }) => evaluate(guard, scope, state))
    .map((edge) => {
      if (!edge.sync) return { edge };
      const { channel } = edge.scope[edge.sync.channel];
      const index = edge.sync.index === undefined ? '' : `[${evaluate(edge.sync.index, edge.scope, state)}]`;
      return { edge, channel, cell: channel.name + index };
    });
}

/** The sets of edges that the guards let move together, with the sender first. */
function teamsOf(processes, state) {
  const offers = offersOf(processes, state);
  return offers.flatMap(({ edge, channel, cell }) => {
    if (!channel) return { edges: [edge] };
    if (edge.sync.direction === '?') return [];
    const listeners = offers
      .filter((own) => own.cell === cell && own.edge.sync.direction === '?' && own.edge.process !== edge.process)
      .map((own) => own.edge);
    if (!channel.broadcast) return listeners.map((listener) => ({ channel, cell, edges: [edge, listener] }));
    return processes
      .map((_, at) => listeners.filter(({ process }) => process === at))
      .filter((choices) => choices.length > 0)
      .reduce((teams, choices) => teams.flatMap((team) => choices.map((choice) => [...team, choice])), [[edge]])
      .map((edges) => ({ channel, cell, edges }));
  });
}

function fire(edges, { data, clocks }) {
  const state = { data: [...data], clocks: [...clocks], origins: [...clocks.keys()] };
  for (const { updates, scope, process, to } of edges) {
    for (const update of updates) evaluate(update, scope, state);
    state.data[process] = to;
  }
  return state;
}

export function stepsOf(network) {
  const { start, processes, visible } = layOut(network);
  const locationOf = (at, { data }) => processes[at].locations[data[at]];
  const allows = (state) =>
    processes.every(({ scope }, at) => evaluate(locationOf(at, state).invariant ?? true, scope, state));

  const levelOf = (...names) => network.channelOrder?.findIndex((level) => names.some((own) => level.includes(own)));
  const rankOf = ({ channel, cell, edges }) => {
    const listed = levelOf(cell, channel?.name) ?? 0;
    const highest = Math.max(...edges.map(({ process }) => processes[process].priority));
    return (listed < 0 ? levelOf('default') : listed) * processes.length + highest;
  };

  /** The states that one action leads to, and whether time may pass. */
  function options(state) {
    const teams = teamsOf(processes, state);
    const kinds = processes.map((_, at) => locationOf(at, state).kind);
    const possible = teams
      .filter(
        ({ edges }) => !kinds.includes('committed') || edges.some(({ process }) => kinds[process] === 'committed'),
      )
      .map((team) => ({ rank: rankOf(team), next: fire(team.edges, state) }))
      .filter(({ next }) => allows(next));
    const highest = Math.max(...possible.map(({ rank }) => rank));
    return {
      moves: possible.filter(({ rank }) => rank === highest).map(({ next }) => next),
      mayWait: !kinds.some(Boolean) && !teams.some(({ channel }) => channel?.urgent),
    };
  }

  return { start, visible, allows, options };
}
