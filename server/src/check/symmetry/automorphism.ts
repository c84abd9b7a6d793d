import { placesLabelled, type Network, type NetworkEdge, type Participant } from '../../model/network';
import { termsOfPredicate, type Library, type Predicate, type Statement, type Term } from '../../model/program';
import { measuresOf, type Property, type Query, type Question } from '../../model/question';
import { PARTS, type Scalarset } from '../../model/symmetry';
import type { Budget } from '../../util/budget';
import { groupedBy, lazily, memoized } from '../../util/data';
import { unless } from '../../util/errors';
import { Numbering } from '../../util/graph';
import { isIndex } from '../indices';
import { Code } from './code';
import { Harm } from './footprint';
import { broadcastClashes, clashesAmong, keepsOrder } from './joint-updates';
import { Asymmetry, NormalForms } from './normal-form';
import { invariantBounds } from './ranges';
import { Renaming } from './renaming';
import { codeOf, evaluating } from './touches';

/** A loop is unrolled if it could be one over members: it has no more turns than this, or than twice the processes. */
const FEW_TURNS = 16;

const eventKey = ({ process, event }: Participant | NetworkEdge): string => `${process} ${event}`;
const sorted = (texts: readonly string[]): string => texts.toSorted().join(';');
const holds = (test: () => boolean): boolean => unless(Asymmetry, test) ?? false;

/** The renaming that changes nothing, and then one transposition and one rotation, which generate all permutations. */
function renamingsOf(scalarset: Scalarset): Renaming[] {
  const { length } = scalarset.members;
  return [(at: number) => at, (at: number) => (at < 2 ? 1 - at : at), (at: number) => (at + 1) % length]
    .slice(0, length)
    .map((imageOf) => new Renaming(scalarset, imageOf));
}

function isUnchanged<T>([plain, ...others]: readonly T[], describe: (under: T) => string): boolean {
  return holds(() => {
    const text = describe(plain);
    return others.every((other) => describe(other) === text);
  });
}

const conditionsOf = (property: Property): Predicate[] => [
  ...('condition' in property ? [property.condition] : []),
  ...('response' in property ? [property.response] : []),
];
const measuredTerms = (property: Property): Term[] =>
  measuresOf(property).flatMap((measure) => (measure.kind === 'integer' ? measure.term : []));

/**
 * Tells whether the permutations of a scalarset are automorphisms of a network and its questions [HBLNV03]. It compares
 * normal forms of the code, so it may refuse a true symmetry, but allows no false one.
 *
 * It speaks of the states whose integers lie within `bounds`. The start does, and steps and permutations keep them there.
 * A permutation may change which member a holder names at the start: a state and its image still have the same runs.
 */
export class Automorphisms {
  private readonly texts = new Numbering<string>(String);
  private readonly bounds = lazily(() =>
    this.isAsWritten ? this.network.integers : invariantBounds(this.network, this.budget),
  );
  private readonly code = lazily(() => this.codeIn(this.network.library, codeOf(this.network)));
  private readonly codeOfQuery = memoized(({ property, library }: Query) =>
    this.codeIn(
      library,
      [...conditionsOf(property).flatMap(termsOfPredicate), ...measuredTerms(property)].map(evaluating),
    ),
  );
  private readonly edgesOf: (participant: Participant) => readonly NetworkEdge[];
  /** The edges of each process that are in no `sync` line. */
  private readonly freeEdges: ReadonlyMap<number, readonly NetworkEdge[]>;
  /** Updates run in the order of the processes, which a renaming changes. */
  private readonly isInAnyOrder = memoized((line: readonly Participant[]) => {
    const { edge, footprints } = this.code();
    return clashesAmong(line.flatMap(this.edgesOf).map(edge), footprints).length === 0;
  });
  private readonly clashes = lazily(() => broadcastClashes(this.network, this.code(), this.budget));

  /**
   * `isAsWritten` compares the code without specialising it. That allows fewer symmetries on the whole, but among them
   * all that older proofs hold. Scalarsets can be used together only if they were allowed in the same way.
   */
  constructor(
    private readonly network: Network,
    private readonly questions: readonly Question[],
    private readonly budget: Pick<Budget, 'tick'>,
    private readonly isAsWritten = false,
  ) {
    const byEvent = groupedBy(network.edges, eventKey);
    this.edgesOf = (participant) => byEvent.get(eventKey(participant)) ?? [];
    const synchronised = new Set(network.syncs.flat().map(eventKey));
    const free = network.edges.filter((edge) => !synchronised.has(eventKey(edge)));
    this.freeEdges = groupedBy(free, ({ process }) => process);
  }

  /** Whether the scalarset is well formed, and each permutation leaves the network and the questions unchanged. */
  allows(scalarset: Scalarset): boolean {
    if (!this.isWellFormed(scalarset)) return false;
    const renamings = renamingsOf(scalarset);
    return (
      isUnchanged(renamings, (renaming) => this.declarationsText(scalarset, renaming)) &&
      this.keepsQuestions(scalarset) &&
      this.keepsCode(scalarset, renamings) &&
      renamings.every((renaming) =>
        this.clashes().every((clash) => keepsOrder(clash, (process) => renaming.of('processes', process))),
      )
    );
  }

  /** Whether each permutation leaves the questions unchanged. The scalarset must be well formed. */
  keepsQuestions({ members, holders }: Scalarset): boolean {
    // A query has locals of its own, which stay where they are.
    const renamings = renamingsOf({
      members: members.map((member) => ({ ...member, locals: [] })),
      holders: { ...holders, locals: [] },
    });
    return this.questions.every((question) =>
      isUnchanged(renamings, (renaming) => this.questionText(question, renaming)),
    );
  }

  /** It goes process by process, and the members' own come first, since those are the likeliest to differ. */
  private keepsCode({ members }: Scalarset, renamings: readonly Renaming[]): boolean {
    const { processes, syncs } = this.network;
    const forms = renamings.map((renaming) => this.formsUnder(renaming, this.code()));
    const [plain, ...others] = forms;
    const plainText = memoized((process: number) => this.processText(process, plain));
    const isKept = (process: number): boolean =>
      others.every((other) => this.processText(process, other) === plainText(other.renaming.of('processes', process)));
    return (
      holds(() =>
        [...new Set([...members.flatMap((member) => member.processes), ...processes.keys()])].every(isKept),
      ) && isUnchanged(forms, (renamed) => sorted(syncs.map((line) => this.lineText(line, renamed))))
    );
  }

  private isWellFormed({ members, holders }: Scalarset): boolean {
    const { processes, clocks, integers, channels, library } = this.network;
    const lists = { processes, clocks, integers, channels, locals: { length: library.locals.length || Infinity } };
    const isDistinct = (numbers: readonly unknown[]): boolean => new Set(numbers).size === numbers.length;
    const names = members.flatMap(({ name }) => name ?? []);
    return (
      members.length >= 2 &&
      (names.length === 0 || (names.length === members.length && isDistinct(names))) &&
      holders.integers.every((cell) => isIndex(cell, integers.length)) &&
      PARTS.every((part) => {
        const all = members.flatMap((member) => member[part]);
        return (
          members.every((member) => member[part].length === members[0][part].length) &&
          isDistinct(all) &&
          all.every((number) => isIndex(number, lists[part].length))
        );
      })
    );
  }

  private codeIn(library: Library, outside: readonly Statement[]): Code {
    const { network, isAsWritten, budget } = this;
    const mostTurns = Math.max(FEW_TURNS, 2 * network.processes.length);
    return new Code(network.integers, library, outside, { bounds: this.bounds(), mostTurns, isAsWritten }, budget);
  }

  private formsUnder(renaming: Renaming, code: Code): NormalForms {
    return new NormalForms(code, renaming, (text) => this.texts.numberOf(text), this.budget);
  }

  private questionText(question: Question, renaming: Renaming): string {
    if (question.kind === 'labels') {
      const placesOf = (label: string): string[] =>
        placesLabelled(this.network, label).map(
          ({ process, location }) => `${renaming.of('processes', process)} ${location}`,
        );
      return sorted([...new Set(question.labels.map((label) => `(${sorted(placesOf(label))})`))]);
    }
    if (question.kind !== 'query' || question.property.kind === 'unanswered') throw new Asymmetry();
    const [{ property }, code] = [question, this.codeOfQuery(question)];
    const forms = this.formsUnder(renaming, code);
    return `${[
      ...conditionsOf(property).map((condition) => forms.predicate(code.predicate(condition)).number),
      ...measuredTerms(property).map((term) => forms.term(code.term(term)).number),
      ...measuresOf(property).flatMap((measure) =>
        measure.kind === 'clock' ? renaming.of('clocks', measure.clock) : [],
      ),
    ]}`;
  }

  /** The image of each integer, with its bounds and its first value, and of each channel. */
  private declarationsText({ members }: Scalarset, renaming: Renaming): string {
    const { integers, channels } = this.network;
    const names = new Set(members.flatMap(({ name }) => (name === undefined ? [] : BigInt(name))));
    const valuesText = (cell: number): string => {
      const [{ initial }, { low, high }] = [integers[cell], this.bounds()[cell]];
      if (!renaming.holdsName('integers', cell)) return `number ${[low, high, initial]}`;
      if (low === high) return `name ${renaming.ofName(initial)}`;
      if (!renaming.keepsRange({ low, high })) throw new Asymmetry();
      return `holder ${[low, high, names.has(initial) || initial]}`;
    };
    this.budget.tick(integers.length + channels.length);
    return sorted([
      ...integers.map((_, cell) => `integer ${renaming.of('integers', cell)} ${valuesText(cell)}`),
      ...channels.map(({ priority }, channel) => `channel ${[renaming.of('channels', channel), priority]}`),
    ]);
  }

  private edgeText(edge: NetworkEdge, forms: NormalForms): string {
    const { from, to, guard, statements, sync } = this.code().edge(edge);
    const channel = sync ? [forms.access(sync.channel).number, sync.sends, sync.broadcast, sync.urgent] : [];
    return `${[from, to, forms.predicate(guard.predicate).number, forms.body(statements).number, ...channel]}`;
  }

  private processText(process: number, forms: NormalForms): string {
    const { locations, priority = 0 } = this.network.processes[process];
    const places = locations.map(({ initial, committed, urgent, invariant }) => {
      const { number } = forms.predicate(this.code().predicate(invariant.predicate));
      return `${[initial, committed, urgent, number]}`;
    });
    const edges = (this.freeEdges.get(process) ?? []).map((edge) => this.edgeText(edge, forms));
    return `${priority} (${places.join(';')}) ${sorted(edges)}`;
  }

  private lineText(line: readonly Participant[], forms: NormalForms): string {
    const parts = line.map((participant) => {
      const choices = this.texts.numberOf(sorted(this.edgesOf(participant).map((edge) => this.edgeText(edge, forms))));
      return `${forms.renaming.of('processes', participant.process)} ${participant.weak} ${choices}`;
    });
    // A guard is evaluated only if those before it hold, so one that could fault must keep its place too.
    const isSafe = line
      .flatMap(this.edgesOf)
      .every((edge) => forms.predicate(this.code().edge(edge).guard.predicate).harm === Harm.None);
    return `${isSafe && this.isInAnyOrder(line) ? parts.sort() : parts}`;
  }
}
