import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { Scalarset, Member } from '../../model/symmetry';
import type { Budget } from '../../util/budget';
import { groupedBy, lazily } from '../../util/data';
import { Automorphisms } from '../../check/symmetry/automorphism';
import { invariantBounds } from '../../check/symmetry/ranges';
import { Specialiser } from '../../check/symmetry/specialise';
import { ScalarsetGuess } from './guess';

/** Members that have started this many groups of their own are not alike after all. */
const MOST_STRANGERS = 8;

/** Processes with the same graph. */
function lookAlikes({ processes, edges }: Network): number[][] {
  const edgesOf = groupedBy(edges, ({ process }) => process);
  const shapeOf = (process: number): string =>
    `${processes[process].locations.length} ${edgesOf.get(process)?.map(({ from, to }) => `${from}-${to}`)}`;
  return [...groupedBy(processes.keys(), shapeOf).values()].filter(({ length }) => length > 1);
}

/** The network with each value that is known beforehand as a constant. Loops stay: a counter shows which arrays go together. */
function withConstants(network: Network, budget: Budget): Network {
  const specialiser = new Specialiser(network.library, invariantBounds(network, budget), 0, budget);
  const processes = network.processes.map((process) => ({
    ...process,
    locations: process.locations.map(({ invariant, ...location }) => ({
      ...location,
      invariant: { ...invariant, predicate: specialiser.predicate(invariant.predicate) },
    })),
  }));
  const edges = network.edges.map((edge) => specialiser.edge(edge));
  return { ...network, processes, edges, library: specialiser.library };
}

/** Work that can be put down between its parts. It says each time whether it has found a permutation yet. */
type Looking = Generator<boolean, Scalarset[]>;

/** Where the whole scalarset cannot be permuted, as when the question names two members, its parts may be. */
function* permutable(scalarset: Scalarset, automorphisms: Automorphisms): Looking {
  if (automorphisms.allows(scalarset)) return [scalarset];
  const groups: Member[][] = [];
  const rest = scalarset.members.length > 2 ? scalarset.members.toReversed() : [];
  // While members keep joining groups, twice as many are tried at once.
  for (let count = 1; rest.length > 0 && groups.length <= MOST_STRANGERS;) {
    let home: Member[] | undefined;
    for (const group of groups) {
      yield groups[0].length > 1;
      if (!automorphisms.allows({ ...scalarset, members: [group[0], ...rest.slice(0, count)] })) continue;
      home = group;
      break;
    }
    if (home) home.push(...rest.splice(0, count));
    else if (count === 1) groups.push(rest.splice(0, 1));
    count = home ? 2 * count : 1;
    groups.sort((a, b) => b.length - a.length);
  }
  return groups
    .map((members) => ({ ...scalarset, members: members.reverse() }))
    .filter((part) => part.members.length > 1);
}

/** Looks for scalarsets of processes whose permutation changes neither the network nor the questions. */
export function* detectScalarsets(network: Network, questions: readonly Question[], budget: Budget): Looking {
  const found: Scalarset[] = [];
  const automorphisms = new Automorphisms(network, questions, budget);
  const specialised = lazily(() => withConstants(network, budget));
  function* among(classes: readonly number[][]): Looking {
    yield found.length > 0;
    const groups = classes[0].map((_, member) => classes.map((lookAlike) => lookAlike[member]));
    return yield* permutable(new ScalarsetGuess(specialised(), groups, budget).scalarset(), automorphisms);
  }
  for (const classes of groupedBy(lookAlikes(network), ({ length }) => length).values()) {
    const before = found.length;
    for (const lookAlike of classes) found.push(...(yield* among([lookAlike])));
    // Several processes may make one member, as a client and its timer do.
    if (found.length === before && classes.length > 1) found.push(...(yield* among(classes)));
  }
  return found;
}
