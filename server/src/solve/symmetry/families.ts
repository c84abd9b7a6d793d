import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Family, Member } from '../../model/symmetry';
import { type Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import { Automorphisms } from '../../witness/symmetry/automorphism';
import { FamilyGuess } from './guess';

/** Members that have started this many groups of their own are not alike after all. */
const MOST_STRANGERS = 8;

/** Processes with the same graph. */
function lookAlikes({ processes, edges }: Network): number[][] {
  const edgesOf = groupedBy(edges, ({ process }) => process);
  const shapeOf = (process: number): string =>
    `${processes[process].locations.length} ${edgesOf.get(process)?.map(({ from, to }) => `${from}-${to}`)}`;
  return [...groupedBy(processes.keys(), shapeOf).values()].filter(({ length }) => length > 1);
}

/** Work that can be put down between its parts. It says each time whether it has found an exchange yet. */
type Looking = Generator<boolean, Family[]>;

/** Where the whole family cannot be exchanged, as when the question names two members, its parts may be. */
function* exchangeable(family: Family, automorphisms: Automorphisms): Looking {
  if (automorphisms.allows(family)) return [family];
  const groups: Member[][] = [];
  for (const member of family.members.length > 2 ? family.members.toReversed() : []) {
    let home: Member[] | undefined;
    for (const group of groups) {
      yield groups[0].length > 1;
      if (!automorphisms.allows({ ...family, members: [group[0], member] })) continue;
      home = group;
      break;
    }
    if (home) home.push(member);
    else if (groups.push([member]) > MOST_STRANGERS) break;
    groups.sort((a, b) => b.length - a.length);
  }
  return groups.map((members) => ({ ...family, members: members.reverse() })).filter((own) => own.members.length > 1);
}

/** Looks for families of processes whose exchange changes neither the network nor the questions. */
export function* lookForFamilies(network: Network, questions: readonly Question[], budget: Budget): Looking {
  const found: Family[] = [];
  const automorphisms = new Automorphisms(network, questions, budget);
  function* among(classes: readonly number[][]): Looking {
    yield found.length > 0;
    const groups = classes[0].map((_, member) => classes.map((own) => own[member]));
    return yield* exchangeable(new FamilyGuess(network, groups, budget).family(), automorphisms);
  }
  for (const classes of groupedBy(lookAlikes(network), ({ length }) => length).values()) {
    const before = found.length;
    for (const own of classes) found.push(...(yield* among([own])));
    // Several processes may make one member, as a client and its timer do.
    if (found.length === before && classes.length > 1) found.push(...(yield* among(classes)));
  }
  return found;
}
