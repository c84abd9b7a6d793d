import type { RangeEdge, RangeProblem } from '../../reduce/range';
import { bitLength } from '../../util/arithmetic';
import type { Budget } from '../../util/budget';
import { arcsBy } from '../../util/graph';
import { clip, members, point, sizeOf, type Progression } from '../../util/progression';
import type { Run } from '../../semantics/runs/run';
import { edgeImage, loopImage, poolImage, type Image } from './images';
import { isSmallest, withLoop } from './loops';
import { ProgressionSet } from './progression-set';
import { isLoop, joined, type Loop, type Word } from './word';

/** Values known to be reachable at a location, and how. */
interface Piece {
  readonly location: number;
  readonly set: Progression;
  readonly origin?: { readonly parent: Piece; readonly image: Image };
}

interface Task {
  done: boolean;
  readonly work: () => void;
}

/** Takes the oldest task and the one with the most values in turn: large sets subsume most, and none starves. */
class Agenda {
  private readonly byAge: Task[] = [];
  private readonly bySize: Task[][] = [];
  private oldest = 0;
  private turn = 0;

  add(size: bigint, work: () => void): void {
    const task = { done: false, work };
    this.byAge.push(task);
    if (size > 1n) (this.bySize[bitLength(size)] ??= []).push(task);
  }

  /** False if there was nothing left. */
  runNext(): boolean {
    const largeFirst = this.turn++ % 4 !== 0;
    while (this.oldest < this.byAge.length) {
      while (this.bySize.length > 0 && !this.bySize.at(-1)?.length) this.bySize.pop();
      const task = (largeFirst && this.bySize.at(-1)?.pop()) || this.byAge[this.oldest++];
      if (task.done) continue;
      task.done = true;
      task.work();
      return true;
    }
    return false;
  }
}

/** So small a set is subsumed more often point by point. */
const SPLIT_SIZE = 3n;
const LOOKBACK = 400;
const RETURNS_TRIED = 3;

export type Reachability = { readonly kind: 'reached'; readonly run: Run } | { readonly kind: 'unreachable' };

export interface Observer {
  reached?(location: number, set: Progression): void;
  fired?(edge: RangeEdge): void;
}

/**
 * Computes the reachable values as unions of progressions. Edges are applied exactly, and that alone makes the result
 * complete; loops, found by looking back along the way that led to a piece, only add reachable values sooner.
 */
export class Accelerator {
  private readonly agenda = new Agenda();
  private readonly leaving: number[][];
  private readonly places: { known: ProgressionSet; loops: readonly Loop[]; visits: number }[];
  private arrival: { piece: Piece; value: bigint } | undefined;

  constructor(
    private readonly problem: RangeProblem,
    private readonly budget: Budget,
    private readonly observer: Observer = {},
  ) {
    this.leaving = arcsBy('from', problem.locationCount, problem.edges);
    this.places = this.leaving.map(() => ({ known: new ProgressionSet(), loops: [], visits: 0 }));
  }

  /** Undefined if `taskLimit` tasks were not enough. */
  search(taskLimit = Infinity): Reachability | undefined {
    const { start } = this.problem;
    if (start.low <= start.high) this.offer({ location: start.location, set: { ...start, stride: 1n } });
    for (let tasks = 0; !this.arrival; tasks++) {
      if (tasks > taskLimit) return undefined;
      if (!this.agenda.runNext()) return { kind: 'unreachable' };
    }
    const words = [...this.wordsBack(this.arrival.piece, this.arrival.value)].map(({ word }) => word);
    return { kind: 'reached', run: joined(words.reverse()).run };
  }

  /** The values found so far at each location. */
  reached(): Progression[][] {
    return this.places.map(({ known }) => [...known.parts()]);
  }

  private *wordsBack(piece: Piece, value: bigint): Generator<{ word: Word; from: number }> {
    for (let { origin } = piece; origin; origin = origin.parent.origin) {
      const word = origin.image.wordTo(value);
      value -= word.delta;
      yield { word, from: origin.parent.location };
    }
  }

  /** Returns whether any of the set may have been new. */
  private offer({ location, set, origin }: Piece): boolean {
    const { known } = this.places[location];
    this.budget.tick(3 * (1 + known.strideCount));
    const parts = known.missingParts(set);
    for (const part of parts) {
      const size = sizeOf(part);
      if (size > 1n && size <= SPLIT_SIZE) {
        for (const value of members(part)) this.offer({ location, set: point(value), origin });
        continue;
      }
      const piece = { location, set: part, origin };
      known.add(part);
      this.budget.countStates();
      this.observer.reached?.(location, part);
      const hit = location === this.problem.goal.location && clip(part, this.problem.goal);
      if (hit) this.arrival ??= { piece, value: hit.low };
      this.agenda.add(size, () => this.expand(piece));
    }
    return parts.length > 0;
  }

  /** The image of an `edge` must be poured whole. That of a loop is given up as soon as a set adds nothing. */
  private pour(parent: Piece, location: number, image: Image | undefined, edge?: RangeEdge): void {
    if (!image) return;
    const sets = image.sets[Symbol.iterator]();
    const pourNext = (): void => {
      const next = sets.next();
      this.budget.tick();
      if (next.done) return;
      if (next.value && edge) this.observer.fired?.(edge);
      const wasNew = next.value !== undefined && this.offer({ location, set: next.value, origin: { parent, image } });
      if (!image.hull || (!wasNew && !edge)) return;
      if (!next.value || this.places[location].known.missingParts(image.hull).length > 0) this.agenda.add(1n, pourNext);
    };
    pourNext();
  }

  private expand(piece: Piece): void {
    const { location, set } = piece;
    const place = this.places[location];
    if (place.visits++ < 64 || place.visits % 16 === 0) {
      for (const end of new Set([set.low, set.high])) this.findLoops(piece, end);
    }
    for (const up of place.loops.filter(({ delta }) => delta > 0n)) {
      for (const down of place.loops) if (down.delta < 0n) this.pour(piece, location, poolImage(set, up, down));
    }
    const { goal } = this.problem;
    const wanted = location === goal.location && goal.low <= goal.high ? goal.low : undefined;
    for (const loop of place.loops)
      this.pour(piece, location, loopImage(set, loop, isSmallest(place.loops, loop), wanted));
    this.budget.tick(place.loops.length ** 2);
    for (const edge of this.leaving[location].map((index) => this.problem.edges[index])) {
      this.pour(piece, edge.to, edgeImage(set, edge), edge);
    }
  }

  private findLoops(piece: Piece, value: bigint): void {
    const place = this.places[piece.location];
    const words: Word[] = [];
    let returns = 0;
    for (const { word, from } of this.wordsBack(piece, value)) {
      this.budget.tick();
      if (words.unshift(word) > LOOKBACK) return;
      if (from !== piece.location) continue;
      const loop = joined(words);
      if (isLoop(loop)) place.loops = withLoop(place.loops, loop, returns === 0);
      if (++returns === RETURNS_TRIED) return;
    }
  }
}
