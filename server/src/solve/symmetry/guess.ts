import type { Network, NetworkEdge } from '../../model/network';
import type { Store } from '../../model/program';
import { PARTS, type Scalarset, type Part } from '../../model/symmetry';
import { fixedCell } from '../../semantics/network/operators';
import type { Budget } from '../../util/budget';
import { groupedBy } from '../../util/data';
import { elementsOf, indexingOf, type Element } from '../../check/symmetry/indexing';
import { Mentions, cellsAccessed, type Cells, type Mention } from './mentions';

const LARGEST_NAME = 1_000_000;
const isDistinct = (values: readonly unknown[]): boolean => new Set(values).size === values.length;

/** The cells that a mention names, unless it is a link. */
const cellsIn = (mention: Mention): Cells[] =>
  mention.kind === 'link' ? [] : [mention.kind === 'cells' ? mention : cellsAccessed(mention.access)];

/** The mentions that stand at the same place in each piece of code. None if the pieces do not run alike. */
const aligned = (pieces: readonly Mentions[]): Mention[][] =>
  pieces.some(({ all }) => all.length !== pieces[0].all.length)
    ? []
    : pieces[0].all.map((_, at) => pieces.map(({ all }) => all[at]));

/** Cells that are linked to a constant, which is another one for each member. */
interface Naming {
  readonly values: readonly bigint[];
  readonly linked: readonly Cells[];
}

function namingIn(alike: readonly Mention[]): Naming | undefined {
  const links = alike.flatMap((mention) => (mention.kind === 'link' && mention.linked.length > 0 ? mention : []));
  const values = links.flatMap(({ value }) => value ?? []);
  const isNaming = values.length === alike.length && isDistinct(values);
  return isNaming ? { values, linked: links.flatMap(({ linked }) => linked) } : undefined;
}

/** The copies that a `select` makes of an edge, by the value of one of its names, with the other names fixed. */
function selections(edges: readonly NetworkEdge[]): Map<string, NetworkEdge>[] {
  const copies = edges.flatMap((edge) =>
    (edge.selection?.split(', ') ?? []).map((choice, at, choices) => {
      const [name, value] = choice.split(' = ');
      return { edge, value, key: `${edge.process} ${edge.origins} ${choices.with(at, name)}` };
    }),
  );
  return [...groupedBy(copies, ({ key }) => key).values()].map(
    (group) => new Map(group.map(({ value, edge }) => [value, edge])),
  );
}

/**
 * Guesses what each of some look-alike processes owns, and the value that names it, from where their texts differ. A
 * wrong guess costs nothing but the symmetry, since `Automorphisms` has the last word.
 */
export class ScalarsetGuess {
  private readonly members: Record<Part, number[]>[];
  private readonly owners = new Map<string, number>();
  private readonly holders = new Map<string, { store: string; cell: number }>();
  private readonly selections: Set<ReadonlyMap<string, NetworkEdge>>;
  /** The accesses that this round of inference has looked at. Many are alike. */
  private readonly inferred = new Set<string>();
  private names: readonly bigint[] | undefined;
  /** Constants that may not be names, such as where an argument lies that is passed by reference. They count last. */
  private readonly doubtful: Naming[] = [];

  /** `groups` has the processes of each member. The network is specialised, with its loops left as they are. */
  constructor(
    private readonly network: Network,
    private readonly groups: readonly (readonly number[])[],
    private readonly budget: Budget,
  ) {
    this.selections = new Set(selections(network.edges));
    this.members = groups.map((processes) => ({
      processes: [...processes],
      clocks: [],
      integers: [],
      channels: [],
      locals: [],
    }));
  }

  scalarset(): Scalarset {
    const { network, groups, members } = this;
    const edgesOf = groupedBy(network.edges, ({ process }) => process);
    groups[0].forEach((process, at) => {
      for (const location of network.processes[process].locations.keys())
        this.compare(
          groups.map((group) =>
            new Mentions(network).predicate(network.processes[group[at]].locations[location].invariant.predicate),
          ),
        );
      this.compareEdges(groups.map((group) => edgesOf.get(group[at]) ?? []));
    });
    this.compareEdges(this.partnerEdges());
    const everything = new Mentions(network);
    for (const edge of network.edges) everything.edge(edge);
    for (const { invariant } of network.processes.flatMap(({ locations }) => locations))
      everything.predicate(invariant.predicate);
    this.inferAll(everything);
    for (const at of members[0].integers.keys()) {
      const cells = members.map(({ integers }) => integers[at]);
      const values = cells.map((cell) => network.integers[cell].initial);
      this.doubtful.push({ values, linked: [{ store: 'integers', cells }] });
    }
    for (const { values, linked } of this.doubtful) if (this.areNames(values)) this.hold(linked);
    this.inferAll(everything);
    const holdersIn = (wanted: string): number[] =>
      [...this.holders.values()].flatMap(({ store, cell }) => (store === wanted ? cell : []));
    return {
      members: members.map((member, at) => ({ ...member, name: this.names && Number(this.names[at]) })),
      holders: { integers: holdersIn('integers'), locals: holdersIn('locals') },
    };
  }

  /** For each member, the edges of other processes that move with it alone. */
  private partnerEdges(): NetworkEdge[][] {
    const { edges, syncs } = this.network;
    const memberOf = new Map(this.groups.flatMap((group, member) => group.map((process) => [process, member])));
    const ownerOfEvent = new Map<string, number>();
    for (const line of syncs) {
      const owners = new Set(line.flatMap(({ process }) => memberOf.get(process) ?? []));
      if (owners.size === 1)
        for (const { process, event } of line) ownerOfEvent.set(`${process} ${event}`, [...owners][0]);
    }
    const partners = groupedBy(
      edges.filter(({ process }) => !memberOf.has(process)),
      ({ process, event, sync }) =>
        sync ? this.owners.get(`channels ${fixedCell(sync.channel)}`) : ownerOfEvent.get(`${process} ${event}`),
    );
    return this.groups.map((_, member) => partners.get(member) ?? []);
  }

  private compareEdges(lists: readonly (readonly NetworkEdge[])[]): void {
    if (lists.some(({ length }) => length !== lists[0].length)) return;
    for (const at of lists[0].keys()) this.compare(lists.map((list) => new Mentions(this.network).edge(list[at])));
  }

  private compare(pieces: readonly Mentions[]): void {
    for (const alike of aligned(pieces)) {
      const used = alike.flatMap(cellsIn);
      this.budget.tick(pieces.length * (1 + ((used.at(0)?.cells.length ?? 0) >> 3)));
      if (used.length === alike.length) this.share(used);
      const naming = namingIn(alike);
      if (naming?.linked.every(({ store }) => store === 'locals')) this.doubtful.push(naming);
      else if (naming && this.areNames(naming.values)) this.hold(naming.linked);
    }
  }

  /** Compares the copies of an edge that select each member's name, if they are seen to use it as one. */
  private compareSelected(copies: ReadonlyMap<string, NetworkEdge>): boolean {
    const edges = this.names?.flatMap((name) => copies.get(`${name}`) ?? []) ?? [];
    if (edges.length < this.members.length) return false;
    const pieces = edges.map((edge) => new Mentions(this.network).edge(edge));
    const isOwn = (mention: Mention, member: number): boolean =>
      cellsIn(mention).some(({ store, cells }) => this.owners.get(`${store} ${cells[0]}`) === member);
    this.budget.tick(pieces.length * pieces[0].all.length);
    const isOverMembers = aligned(pieces).some(
      (alike) => alike.every(isOwn) || this.holdsName(namingIn(alike)?.linked ?? []),
    );
    if (isOverMembers) this.compare(pieces);
    return isOverMembers;
  }

  /** Gives each member its cells, where they are all different and nobody's yet. */
  private share(used: readonly Cells[]): void {
    const [{ store, cells }] = used;
    const part = PARTS.find((part) => part === store);
    if (!part || used.some((other) => other.store !== store || other.cells.length !== cells.length)) return;
    for (const at of cells.keys()) {
      const column = used.map((mention) => mention.cells[at]);
      if (!isDistinct(column) || column.some((cell) => this.owners.has(`${store} ${cell}`))) continue;
      column.forEach(
        (cell, member) => (this.members[member][part].push(cell), this.owners.set(`${store} ${cell}`, member)),
      );
    }
  }

  private areNames(values: readonly bigint[]): boolean {
    if (!isDistinct(values) || values.some((value) => value > LARGEST_NAME || value < -LARGEST_NAME)) return false;
    return `${(this.names ??= values)}` === `${values}`;
  }

  private hold(linked: readonly Cells[]): void {
    for (const { store, cells } of linked)
      for (const cell of cells) this.holders.set(`${store} ${cell}`, { store, cell });
  }

  private holdsName(linked: readonly Cells[]): boolean {
    return linked.some(({ store, cells }) => cells.some((cell) => this.holders.has(`${store} ${cell}`)));
  }

  private inferAll({ all }: Mentions): void {
    for (let known = -1; known < this.holders.size + this.owners.size;) {
      known = this.holders.size + this.owners.size;
      this.inferred.clear();
      for (const mention of all) this.infer(mention);
      for (const copies of this.selections) if (this.compareSelected(copies)) this.selections.delete(copies);
    }
  }

  /** What is linked to a holder is one. So is the index of an array with a cell for each member, and the other way round. */
  private infer(mention: Mention): void {
    this.budget.tick();
    if (mention.kind === 'link' && this.holdsName(mention.linked)) this.hold(mention.linked);
    if (mention.kind !== 'access' || fixedCell(mention.access) !== undefined) return;
    const indexing = indexingOf(mention.access);
    const shape = indexing.keys.flatMap(({ values, stride }) => [values.low, values.high, stride]);
    const sources = mention.sources.map((key) => key.map(({ store, cells }) => `${store} ${cells[0]} ${cells.length}`));
    const text = `${[mention.access.store, indexing.first, shape, sources.join(';')]}`;
    if (this.inferred.has(text)) return;
    this.inferred.add(text);
    const elements = elementsOf(indexing);
    this.budget.tick(2 * elements.length);
    mention.sources.forEach((sources, key) => {
      for (const line of groupedBy(elements, ({ values }) => `${values.toSpliced(key, 1)}`).values())
        this.inferAlong(line, key, mention.access.store, sources);
    });
  }

  /** The elements of `line` differ in one `key`, which takes its value from `sources`. */
  private inferAlong(line: readonly Element[], key: number, store: Store, sources: readonly Cells[]): void {
    const byOwner = new Map(
      line.toReversed().map(({ values, cell }) => [this.owners.get(`${store} ${cell}`), values[key]]),
    );
    const values = this.members.flatMap((_, member) => byOwner.get(member) ?? []);
    if (values.length === this.members.length && this.areNames(values)) this.hold(sources);
    if (!this.names || !this.holdsName(sources)) return;
    const byValue = new Map(line.map(({ values, cell }) => [values[key], cell]));
    const cells = this.names.flatMap((name) => byValue.get(name) ?? []);
    if (cells.length === this.members.length) this.share(cells.map((cell) => ({ store, cells: [cell] })));
  }
}
