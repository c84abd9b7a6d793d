import { groupedBy, memoized } from '../../util/data';
import { LoneEdges } from './lone-edges';
import { MoveList, type Decider } from './move-list';
import { Lists, type CompiledNetwork } from './network';

/** A process in a `sync` line, with its edges of that event by their locations. */
interface Participant {
  readonly process: number;
  readonly weak: boolean;
  readonly edges: Lists;
}

const eventKey = ({ process, event }: { process: number; event: string }): string => `${process}@${event}`;

/** The edges of a network by the `sync` lines that they take part in. */
export class EventTables {
  readonly alone: LoneEdges;
  readonly lines: readonly (readonly Participant[])[];
  /** For each place, a bit for each line that needs its process and has no edge of it there. */
  readonly blocked: Int32Array;
  readonly words: number;

  constructor(compiled: CompiledNetwork) {
    const { network, firstPlaces, sources } = compiled;
    const { edges, syncs, processes } = network;
    const [placeCount, synchronised] = [firstPlaces[processes.length], new Set(syncs.flat().map(eventKey))];
    const byEvent = groupedBy(edges.keys(), (edge) => eventKey(edges[edge]));
    const listsOf = memoized((process: number) =>
      memoized(
        (key: string) =>
          new Lists(processes[process].locations.length, byEvent.get(key) ?? [], (edge) => sources[edge]),
      ),
    );
    this.alone = new LoneEdges(compiled, (edge) => !synchronised.has(eventKey(edges[edge])));
    this.lines = syncs.map((line) =>
      line.map(({ process, event, weak }) => ({
        process,
        weak,
        edges: listsOf(process)(eventKey({ process, event })),
      })),
    );
    this.words = Math.ceil(syncs.length / 32);
    this.blocked = new Int32Array(placeCount * this.words);
    this.lines.forEach((participants, line) => {
      for (const {
        process,
        edges: { starts },
      } of participants.filter(({ weak }) => !weak))
        for (let location = 0; location + 1 < starts.length; location++)
          if (starts[location] === starts[location + 1])
            this.blocked[(firstPlaces[process] + location) * this.words + (line >> 5)] |= 1 << line;
    });
  }
}

/** TChecker's rule, as in `byEvents`. */
export class EventMoves extends MoveList {
  constructor(
    network: CompiledNetwork,
    private readonly tables: EventTables,
    decide: Decider,
  ) {
    super(network, tables.alone, decide);
  }

  isUrgent(): boolean {
    return false;
  }

  protected addJointMoves(): void {
    const { firstPlaces } = this.network;
    const { state } = this.network.workspace;
    const { lines, blocked, words } = this.tables;
    const processCount = firstPlaces.length - 1;
    this.network.workspace.countSteps(processCount * words);
    for (let word = 0; word < words; word++) {
      let open = -1 >>> Math.max(0, 32 * (word + 1) - lines.length);
      for (let process = 0; process < processCount; process++)
        open &= ~blocked[(firstPlaces[process] + state[process]) * words + word];
      for (; open !== 0; open &= open - 1) this.addLine(lines[32 * word + 31 - Math.clz32(open & -open)]);
    }
  }

  private addLine(participants: readonly Participant[]): void {
    const { state } = this.network.workspace;
    let isPossible = true;
    for (let index = 0; index < participants.length; index++) {
      const { process, weak, edges } = participants[index];
      // A guard is evaluated only if those before it hold, unless it decides who joins.
      if (!weak && !isPossible) continue;
      let hasEdge = weak;
      for (let at = edges.starts[state[process]]; at < edges.starts[state[process] + 1]; at++) {
        if (!this.allows(edges.items[at]) || (weak && !this.joins(edges.items[at]))) continue;
        this.offer(edges.items[at]);
        hasEdge = true;
      }
      isPossible &&= hasEdge;
    }
    if (isPossible) this.addOffered();
    else this.dropOffers();
  }
}
