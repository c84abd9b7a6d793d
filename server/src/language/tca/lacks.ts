import { quoted } from '../../formats/problem';
import type { Automaton } from '../../model/automata';
import { KIND_NAMES } from '../../model/models';

type Kind = Automaton['kind'];

const NETWORK_LANGUAGES = 'UPPAAL (`.xta`) and TChecker (`.tck`) models';

/** Says that a kind of automaton does not have something, and which languages do. */
export const lacks = (kind: Kind, what: string, them = 'them'): string =>
  `A ${KIND_NAMES[kind]} has ${what}. ${NETWORK_LANGUAGES} have ${them}.`;

/** The updates that this kind of automaton allows. */
export function updateHint(kind: Kind, name: string): string {
  const [added, taken, reset] = [`${name} += 1`, `${name} -= 1`, `reset ${name}`].map(quoted);
  if (kind === 'timed') return `A clock's only update is ${reset}.`;
  return kind === 'counter'
    ? `An update is written ${added} or ${taken}.`
    : `An update is written ${added} or, under a test, ${reset}.`;
}
