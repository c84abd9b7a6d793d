import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Family, Member } from '../../model/symmetry';
import { withinBudget, type Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import { Automorphisms } from '../../witness/symmetry/automorphism';
import { FamilyGuess } from './guess';

const MILLISECONDS = 1_500;
/** Members that have started this many groups of their own are not alike after all. */
const MOST_STRANGERS = 8;

/** Processes with the same graph. */
function lookAlikes({ processes, edges }: Network): number[][] {
  const edgesOf = groupedBy(edges, ({ process }) => process);
  const shapeOf = (process: number): string =>
    `${processes[process].locations.length} ${edgesOf.get(process)?.map(({ from, to }) => `${from}-${to}`)}`;
  return [...groupedBy(processes.keys(), shapeOf).values()].filter(({ length }) => length > 1);
}

/** Where the whole family cannot be exchanged, as when the question names two members, its parts may be. */
function exchangeable(family: Family, automorphisms: Automorphisms): Family[] {
  if (automorphisms.allows(family)) return [family];
  const groups: Member[][] = [];
  for (const member of family.members.toReversed()) {
    const group = groups.find(([first]) => automorphisms.allows({ ...family, members: [first, member] }));
    if (group) group.push(member);
    else if (groups.push([member]) > MOST_STRANGERS) break;
    groups.sort((a, b) => b.length - a.length);
  }
  return groups.map((members) => ({ ...family, members: members.reverse() })).filter((own) => own.members.length > 1);
}

/** Families of processes whose exchange changes neither the network nor the questions. Nothing need declare them. */
export function familiesOf(network: Network, questions: readonly Question[], whole: Budget): Family[] {
  const budget = whole.share(MILLISECONDS);
  const found: Family[] = [];
  withinBudget(() => {
    const automorphisms = new Automorphisms(network, questions, budget);
    const among = (classes: readonly number[][]): Family[] => {
      const groups = classes[0].map((_, member) => classes.map((own) => own[member]));
      return exchangeable(new FamilyGuess(network, groups, budget).family(), automorphisms);
    };
    for (const classes of groupedBy(lookAlikes(network), ({ length }) => length).values()) {
      const alone = classes.flatMap((own) => among([own]));
      // Several processes may make one member, as a client and its timer do.
      found.push(...(alone.length === 0 && classes.length > 1 ? among(classes) : alone));
    }
  });
  whole.check();
  return found;
}
