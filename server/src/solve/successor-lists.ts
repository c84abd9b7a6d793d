import { IntList } from './int-list';

const END = -1;

/** The arcs of a growing graph, outside the garbage-collected heap. Each node's are linked from the last that was added. */
export class SuccessorLists {
  private readonly lastArcs = new IntList();
  private readonly earlierArcs = new IntList();
  private readonly targets = new IntList();

  /** Those that `clear` has removed still count, as their memory is not used again. */
  get arcCount(): number {
    return this.targets.length;
  }

  /** Nodes are numbered from 0, in the order in which they are added. */
  addNode(): void {
    this.lastArcs.push(END);
  }

  addArc(from: number, to: number): void {
    this.earlierArcs.push(this.lastArcs.data[from]);
    this.lastArcs.data[from] = this.targets.push(to);
  }

  /** Removes the arcs that leave a node. */
  clear(node: number): void {
    this.lastArcs.data[node] = END;
  }

  successorsOf(node: number): number[] {
    const found: number[] = [];
    for (let arc = this.lastArcs.data[node]; arc !== END; arc = this.earlierArcs.data[arc])
      found.push(this.targets.data[arc]);
    return found;
  }
}
