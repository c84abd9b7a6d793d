// A network without templates or functions as a TChecker model, and one of a single process as a timed automaton.
import { printed } from './print-expressions.mjs';

const eventOf = (sync) => (sync ? `${sync.channel}_${sync.direction === '!' ? 'out' : 'in'}` : 'tau');
const attributes = (...pairs) => `{${pairs.filter(Boolean).join(' : ')}}`;

function variableLine({ name, type, initial }) {
  const cells = [initial].flat();
  return type === 'clock' ? `clock:1:${name}` : `int:${cells.length}:0:2:${cells[0]}:${name}`;
}

function processLines({ name, locations, edges }) {
  const location = ({ name: own, kind, invariant, label }, at) =>
    `location:${name}:${own}` +
    attributes(
      at === 0 && 'initial:',
      kind && `${kind}:`,
      invariant && `invariant:${printed(invariant)}`,
      `labels:${label}`,
    );
  const edge = ({ from, to, sync, guard, updates }) =>
    `edge:${name}:${locations[from].name}:${locations[to].name}:${eventOf(sync)}` +
    attributes(
      guard && `provided:${printed(guard)}`,
      updates.length > 0 && `do:${updates.map((update) => printed(update)).join('; ')}`,
    );
  return [`process:${name}`, ...locations.map(location), ...edges.map(edge)];
}

/** Only the first process sends. A broadcast is one `sync` with weak receivers, and a handshake is one for each pair. */
function syncLines({ name, broadcast }, [sender, ...receivers]) {
  const parts = receivers.map((receiver) => `:${receiver.name}@${name}_in${broadcast ? '?' : ''}`);
  return (broadcast ? [parts.join('')] : parts).map((rest) => `sync:${sender.name}@${name}_out${rest}`);
}

export function tckOf({ variables, channels, templates }) {
  return [
    'system:N',
    'event:tau',
    ...channels.flatMap(({ name }) => [`event:${name}_out`, `event:${name}_in`]),
    ...variables.map(variableLine),
    ...templates.flatMap(processLines),
    ...channels.flatMap((channel) => syncLines(channel, templates)),
    '',
  ].join('\n');
}

/** `targets` are `{ location, guard }`. */
export function tcaOf({ variables, templates: [{ name, locations, edges }] }, targets = []) {
  const names = (items) => items.map((own) => own.name).join(', ');
  const when = (guard) => (guard ? ` when ${printed(guard)}` : '');
  const edge = ({ from, to, guard, updates }) => {
    const resets = [...new Set(updates.map(([, clock]) => clock))].join(', ');
    return `${locations[from].name} -> ${locations[to].name}${when(guard)}${resets && ` do reset ${resets}`}`;
  };
  return [
    `timed automaton ${name} {`,
    `clocks ${names(variables)}`,
    `locations ${names(locations)}`,
    `initial ${locations[0].name}`,
    ...locations.flatMap((own) => (own.invariant ? `invariant ${own.name}: ${printed(own.invariant)}` : [])),
    ...edges.map(edge),
    ...targets.map(({ location, guard }) => `target ${location}${when(guard)}`),
    '}\n',
  ].join('\n');
}
