import type { Library, Store } from '../../model/program';
import { LEAST, MOST, hullOf, rangeOf, type Range } from './integer-code';
import { bail, fixedWords } from './workspace';

/** One store of cells, with the range of each. Cell 0 lies at `values[first]`. */
class Cells {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  private readonly spans = new Map<string, { hull: Range; common: Range }>();

  constructor(
    readonly values: Int32Array,
    readonly first: number,
    ranges: readonly Range[],
  ) {
    this.lows = Float64Array.from(ranges, ({ low }) => low);
    this.highs = Float64Array.from(ranges, ({ high }) => high);
  }

  /** The values that some of `count` cells may hold, and those that all of them may. */
  span(start: number, count: number): { hull: Range; common: Range } {
    const key = `${start} ${count}`;
    let span = this.spans.get(key);
    if (span) return span;
    const [lows, highs] = [this.lows, this.highs].map((ends) => ends.subarray(start, start + count));
    const [least, most] = [Math.min, Math.max].map((pick) => (ends: Float64Array) => ends.reduce((a, b) => pick(a, b)));
    span = { hull: { low: least(lows), high: most(highs) }, common: { low: most(lows), high: least(highs) } };
    this.spans.set(key, span);
    return span;
  }
}

export const ANY_VALUE: Range = { low: LEAST, high: MOST };

/** The cells that the compiled code of one library works on. The state is shared with that of other libraries. */
export class Memory {
  /** What generated text may name. */
  readonly bindings: Readonly<Record<string, unknown>>;
  private readonly stores: Partial<Record<Store, Cells>>;

  /** `integers` has the values that compiled code may store in each cell of the state. */
  constructor(
    state: Int32Array,
    readonly processCount: number,
    integers: readonly Range[],
    readonly library: Library,
    localCount: number,
  ) {
    const localRanges = Array.from({ length: localCount }, (_, cell) =>
      cell < library.locals.length ? rangeOf(library.locals[cell]) : ANY_VALUE,
    );
    const exactly = (value: bigint): Range => ({ low: Number(value), high: Number(value) });
    const locals = fixedWords(localCount);
    const constants = fixedWords(library.constants.length);
    constants.set(library.constants.map(Number));
    const stores = (this.stores = {
      integers: new Cells(state, processCount, integers),
      locals: new Cells(locals, 0, localRanges),
      constants: new Cells(constants, 0, library.constants.map(exactly)),
    });
    const ranges = Object.entries(stores).map(([store, cells]) => [`${store}Ranges`, cells]);
    this.bindings = { memory: this, locals, constants, ...Object.fromEntries(ranges) };
  }

  /** What any of `count` cells may hold. Undefined if that is a constant beyond 32 bits. */
  readable(store: Store, start: number, count: number): Range | undefined {
    const { hull } = this.cellsOf(store).span(start, count);
    if (hull.low < LEAST || hull.high > MOST) return undefined;
    // A local cell holds 0 until it is first written.
    return store === 'locals' ? hullOf(hull, { low: 0, high: 0 }) : hull;
  }

  /** What may be stored in every one of `count` cells. */
  writable(store: Store, start: number, count: number): Range {
    return this.cellsOf(store).span(start, count).common;
  }

  /** Whether all the cells from `low` to `high` have the same range. */
  areAlike(store: Store, { low, high }: Range): boolean {
    const { hull, common } = this.cellsOf(store).span(low, high - low + 1);
    return hull.low === common.low && hull.high === common.high;
  }

  /** Whether a copy of `length` cells needs no test of their ranges. False unless `to` and `from` each fix where it begins. */
  alwaysFits(target: Store, to: Range, source: Store, from: Range, length: number): boolean {
    if (to.low !== to.high || from.low !== from.high) return false;
    const targets = this.cellsOf(target);
    const sources = this.cellsOf(source);
    for (let cell = 0; cell < length; cell++) {
      const written = to.low + cell;
      const read = from.low + cell;
      if (sources.lows[read] < targets.lows[written] || sources.highs[read] > targets.highs[written]) return false;
    }
    return true;
  }

  copy(target: Cells, to: number, source: Cells, from: number, length: number): void {
    const targets = target.values;
    const sources = source.values;
    const written = target.first + to;
    const read = source.first + from;
    for (let cell = 0; cell < length; cell++) targets[written + cell] = sources[read + cell];
  }

  copyChecked(target: Cells, to: number, source: Cells, from: number, length: number): void {
    const { values, first, lows, highs } = target;
    for (let cell = 0; cell < length; cell++) {
      const value = source.values[source.first + from + cell];
      if (value < lows[to + cell] || value > highs[to + cell]) bail();
      values[first + to + cell] = value;
    }
  }

  private cellsOf(store: Store): Cells {
    return this.stores[store] as Cells;
  }
}
