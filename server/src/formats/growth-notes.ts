import type { Contributor, Growth } from '../util/growth';
import { grouped } from '../util/limits';
import { counted, quoted } from './problem';

const HEADINGS: Readonly<Record<Contributor['kind'], string>> = {
  variable: 'Variables with the most values',
  clock: 'Clocks with the most ranges',
  process: 'Processes with the most locations',
};

/** Two digits say all that a rate can. */
const roughly = (rate: number): string => grouped(Number(rate.toPrecision(2)));

function sizeNote(states: number, { statesPerSecond, waiting }: Growth): string {
  const rate = statesPerSecond > 0 ? `, and was still adding about ${roughly(statesPerSecond)} a second` : '';
  const unexpanded = waiting ? ` The successors of ${grouped(waiting)} were yet to be found.` : '';
  return `The search had stored ${counted(states, 'state')}${rate}.${unexpanded}`;
}

function countingNote(counters: readonly Contributor[]): string {
  const names = counters.map(({ name }) => quoted(name));
  const [subject, each] =
    names.length === 1
      ? [`${names[0]} was`, 'it']
      : [`${names.slice(0, -1).join(', ')} and ${names.at(-1)} were`, 'each'];
  return `${subject} still counting up, and every new value makes new states. If the exact count does not matter, remove ${each}, or let ${each} stop at a small bound.`;
}

/** What to tell someone whose search ran out of time or memory: how large it had become, and what made it so. */
export function growthNotes({ states, growth }: { readonly states?: number; readonly growth?: Growth }): string[] {
  if (!states) return [];
  if (!growth) return [`The search had stored ${counted(states, 'state')}.`];
  const lists = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const named = growth.largest.filter((contributor) => contributor.kind === kind);
    const items = named.map(({ name, values }) => `${quoted(name)} (${grouped(values)})`);
    return items.length > 0 ? `${heading}, in a sample: ${items.join(', ')}.` : [];
  });
  const counters = growth.largest.filter(({ countsUp }) => countsUp);
  return [sizeNote(states, growth), ...lists, ...(counters.length > 0 ? [countingNote(counters)] : [])];
}
