import { IntList } from '../int-list';
import { RowTable } from '../row-table';
import type { Packing } from './packing';
import type { GuardListener, Lister } from './program';
import type { Workspace } from './workspace';

/** The cost of the guards, or the use of the cache, is judged after each so many calls. */
const CALLS_PER_TRIAL = 256;
/** The cache is used where the guards make this many steps a call, and so many more for each cell that they read. */
const [FEWEST_STEPS, STEPS_PER_CELL] = [24, 1 / 4];
/** It is given up if it has so many entries and most calls still miss, and emptied once its keys have so many words. */
const [FEWEST_TO_GIVE_UP, MOST_WORDS] = [8_192, 1 << 20];

/**
 * Remembers what costly guards gave, by the values of the integers that they read. Where processes interleave, most steps of the
 * others leave those as they are.
 */
export class GuardCache implements GuardListener {
  private mode: 'on trial' | 'on' | 'off' = 'on trial';
  private calls = 0;
  /** On trial, the steps of the calls so far, and later their misses. */
  private cost = 0;
  private key: Packing | undefined;
  private keys = new RowTable(0);
  /** For each key, where its results begin. For each edge they have its number, the length of its tests, and those. */
  private readonly starts = new IntList();
  private readonly results = new IntList();

  /** `keyOf` packs the integers that the guards may read. */
  constructor(
    private readonly evaluate: Lister,
    private readonly keyOf: () => Packing,
    private readonly workspace: Workspace,
  ) {}

  readonly list: Lister = (listener) => {
    if (this.mode === 'off') return this.evaluate(listener);
    if (this.mode === 'on') this.recall(this.key as Packing, listener);
    else this.cost += this.workspace.stepsOf(this.evaluate, listener);
    if (++this.calls === CALLS_PER_TRIAL) this.judge();
  };

  addSingle(edge: number): void {
    this.addTested(edge, this.workspace.tests.length);
  }

  addTested(edge: number, firstTest: number): void {
    const { results } = this;
    const { tests } = this.workspace;
    results.push(edge);
    results.push(tests.length - firstTest);
    for (let at = firstTest; at < tests.length; at++) results.push(tests.data[at]);
    tests.length = firstTest;
  }

  private recall(key: Packing, listener: GuardListener): void {
    const { starts, results, workspace } = this;
    const { tests } = workspace;
    key.pack();
    workspace.countSteps(STEPS_PER_CELL * key.cellCount);
    const number = this.keys.numberOf(key.words, 0);
    if (number + 1 >= starts.length) this.learn();
    for (let at = starts.data[number]; at < starts.data[number + 1];) {
      const edge = results.data[at++];
      const first = tests.length;
      for (let left = results.data[at++]; left > 0; left--) tests.push(results.data[at++]);
      listener.addTested(edge, first);
    }
  }

  private learn(): void {
    this.cost++;
    try {
      this.evaluate(this);
    } catch (error) {
      // The key has been stored, and has no results.
      this.empty();
      throw error;
    }
    this.starts.push(this.results.length);
  }

  private judge(): void {
    const average = this.cost / this.calls;
    this.cost = this.calls = 0;
    if (this.mode === 'on') {
      const { count, width } = this.keys;
      if (count > FEWEST_TO_GIVE_UP && average > 2 / 3) this.mode = 'off';
      if (this.mode === 'off' || count * width > MOST_WORDS) this.empty();
    } else if (
      average > FEWEST_STEPS &&
      average > FEWEST_STEPS + STEPS_PER_CELL * (this.key ??= this.keyOf()).cellCount
    ) {
      this.mode = 'on';
      this.empty();
    }
  }

  private empty(): void {
    this.keys = new RowTable(this.key?.words.length ?? 0);
    this.starts.length = this.results.length = 0;
    this.starts.push(0);
  }
}
