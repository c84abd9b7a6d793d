// A network in UPPAAL's two formats.
import { FUNCTIONS } from './expressions.mjs';
import { printed } from './print-expressions.mjs';

const lines = (...items) => items.flat().filter(Boolean).join('\n');
const inLevels = (levels) => levels.map((level) => level.join(', ')).join(' < ');
const channelType = ({ urgent, broadcast }) => `${urgent ? 'urgent ' : ''}${broadcast ? 'broadcast ' : ''}chan`;

function variableText({ name, type, initial }) {
  if (Array.isArray(initial)) return `${type} ${name}[id_t] = { ${initial.join(', ')} };`;
  return `${type} ${name}${initial ? ` = ${initial}` : ''};`;
}

function globalsText({ variables, channels, channelOrder, has }) {
  const functions = Object.entries(FUNCTIONS).filter(([name]) => has.functions && (has.arrays || name !== 'total'));
  return lines(
    'const int N = 2;',
    'typedef int[0, N - 1] id_t;',
    'typedef int[0, N] small_t;',
    variables.map(variableText),
    channels.map((channel) => `${channelType(channel)} ${channel.name}${channel.isArray ? '[N]' : ''};`),
    channelOrder && `chan priority ${inLevels(channelOrder)};`,
    functions.map(([, { text }]) => text),
  );
}

function parametersText({ parameters }) {
  const text = ({ name, type, channel, passing }) =>
    `${passing === 'constant' ? 'const ' : ''}${channel ? channelType(channel) : type} ${passing === 'reference' ? '&' : ''}${name}`;
  return parameters.map(text).join(', ');
}

function systemText({ system }) {
  const instance = ({ name, template, free, operands }) =>
    free
      ? `${name}(const id_t n) = ${template}(${['n', ...operands].join(', ')});`
      : `${name} = ${template}(${operands.join(', ')});`;
  const instances = system.flat().filter(({ name, template }) => name !== template);
  return lines(instances.map(instance), `system ${inLevels(system.map((level) => level.map(({ name }) => name)))};`);
}

/** The labels that an edge has, each with its word in XTA and its kind in XML. */
function labelsOf({ select, guard, sync, updates }) {
  const index = sync?.index === undefined ? '' : `[${printed(sync.index)}]`;
  return [
    { word: 'select', kind: 'select', text: select && `${select} : id_t` },
    { word: 'guard', kind: 'guard', text: guard && printed(guard) },
    { word: 'sync', kind: 'synchronisation', text: sync && sync.channel + index + sync.direction },
    { word: 'assign', kind: 'assignment', text: updates.map((update) => printed(update)).join(', ') },
  ].filter(({ text }) => text);
}

function processText(template) {
  const { name, variables, locations, edges } = template;
  const list = (word, items, separator = ', ') => items.length > 0 && `${word} ${items.join(separator)};`;
  const ofKind = (kind) => locations.filter((own) => own.kind === kind).map((own) => own.name);
  const state = (own) => (own.invariant ? `${own.name} { ${printed(own.invariant)} }` : own.name);
  const transition = (edge) => {
    const labels = labelsOf(edge).map(({ word, text }) => `${word} ${text}; `);
    return `${locations[edge.from].name} -> ${locations[edge.to].name} { ${labels.join('')}}`;
  };
  return lines(
    `process ${name}(${parametersText(template)}) {`,
    variables.map(variableText),
    list('state', locations.map(state)),
    list('commit', ofKind('committed')),
    list('urgent', ofKind('urgent')),
    `init ${locations[0].name};`,
    list('trans', edges.map(transition), ',\n  '),
    '}',
  );
}

export const xtaOf = (network) =>
  lines(globalsText(network), network.templates.map(processText), `${systemText(network)}\n`);

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const element = (tag, text) => `<${tag}>${escaped(text)}</${tag}>`;
const label = ({ kind, text }) => `<label kind="${kind}">${escaped(text)}</label>`;

function templateXml(template) {
  const id = (at) => `id${template.name}${at}`;
  const location = ({ name, kind, invariant }, at) =>
    lines(
      `<location id="${id(at)}" x="${150 * at}" y="0">`,
      element('name', name),
      invariant && label({ kind: 'invariant', text: printed(invariant) }),
      kind && `<${kind}/>`,
      '</location>',
    );
  const transition = (edge) =>
    lines(
      `<transition><source ref="${id(edge.from)}"/><target ref="${id(edge.to)}"/>`,
      labelsOf(edge).map(label),
      '</transition>',
    );
  return lines(
    '<template>',
    element('name', template.name),
    template.parameters.length > 0 && element('parameter', parametersText(template)),
    element('declaration', lines(template.variables.map(variableText))),
    template.locations.map(location),
    `<init ref="${id(0)}"/>`,
    template.edges.map(transition),
    '</template>',
  );
}

export const xmlOf = (network) =>
  lines(
    '<?xml version="1.0" encoding="utf-8"?>',
    '<nta>',
    element('declaration', globalsText(network)),
    network.templates.map(templateXml),
    element('system', systemText(network)),
    '</nta>\n',
  );
