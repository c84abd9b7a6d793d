import type { Packing } from '../compiled/packing';
import { IntList } from '../int-list';
import { RowTable } from '../row-table';

/** A longer row is cut into pieces of `PIECE` words. */
const [LONGEST_ROW, PIECE] = [8, 6];

/**
 * Shortens a row of words to the numbers of its pieces. A step changes little of a long state, so there are far fewer pieces
 * than states [LPW11]. Pieces that equal those of the row that was last restored need no lookup.
 */
class Pieces {
  readonly numbers: Int32Array;
  private readonly tables: RowTable[] = [];
  private readonly lastWords: Int32Array;
  private readonly lastNumbers: Int32Array;

  constructor(private readonly words: Int32Array) {
    for (let start = 0; start < words.length; start += PIECE)
      this.tables.push(new RowTable(Math.min(PIECE, words.length - start)));
    this.numbers = new Int32Array(this.tables.length);
    this.lastNumbers = new Int32Array(this.tables.length).fill(-1);
    this.lastWords = new Int32Array(words.length);
  }

  /** Makes the `numbers` from the words. */
  shorten(): void {
    const { words, tables, numbers, lastWords, lastNumbers } = this;
    for (let piece = 0, start = 0; piece < tables.length; piece++, start += PIECE) {
      const end = Math.min(start + PIECE, words.length);
      let word = start;
      while (word < end && words[word] === lastWords[word]) word++;
      numbers[piece] =
        word === end && lastNumbers[piece] >= 0 ? lastNumbers[piece] : tables[piece].numberOf(words, start);
    }
  }

  /** Makes the words from the `numbers`. */
  restore(): void {
    const { words, tables, numbers, lastWords, lastNumbers } = this;
    for (let piece = 0; piece < tables.length; piece++)
      if (numbers[piece] !== lastNumbers[piece])
        tables[piece].read((lastNumbers[piece] = numbers[piece]), lastWords, piece * PIECE);
    words.set(lastWords);
  }
}

/** Numbers the states of a workspace from 0, in the order in which they are first seen, and keeps them packed. */
export class StateTable {
  /** Each shortens the result of the one before it, and the last gives the `row` that is stored. */
  private readonly levels: Pieces[] = [];
  private readonly row: Int32Array;
  private readonly rows: RowTable;
  /** The states that wait for their numbers. */
  private readonly staged = new IntList();
  private readonly hashes = new IntList();

  constructor(private readonly packing: Packing) {
    let row = packing.words;
    while (row.length > LONGEST_ROW) row = this.levels[this.levels.push(new Pieces(row)) - 1].numbers;
    this.row = row;
    this.rows = new RowTable(row.length);
  }

  get count(): number {
    return this.rows.count;
  }

  /** The number of the state that is in the workspace. */
  numberOfState(): number {
    this.makeRow();
    return this.rows.numberOf(this.row, 0);
  }

  /** Puts a state into the workspace. */
  load(number: number): void {
    this.rows.read(number, this.row, 0);
    for (let level = this.levels.length - 1; level >= 0; level--) this.levels[level].restore();
    this.packing.unpack();
  }

  /** Keeps the state that is in the workspace, to be numbered with others. In a large table that is faster than one by one. */
  stage(): void {
    const { row, staged } = this;
    this.makeRow();
    for (let word = 0; word < row.length; word++) staged.push(row[word]);
    this.hashes.push(this.rows.hashOf(row, 0));
  }

  /** Numbers the staged states in order, and shows each to `visit` by its place among them. True if a visit ended that. */
  numberStaged(visit: (place: number, number: number) => boolean): boolean {
    const { rows, staged, hashes } = this;
    const { length } = hashes;
    rows.prefetch(hashes);
    staged.length = hashes.length = 0;
    for (let place = 0; place < length; place++)
      if (visit(place, rows.numberOf(staged.data, place * rows.width, hashes.data[place]))) return true;
    return false;
  }

  private makeRow(): void {
    this.packing.pack();
    for (let level = 0; level < this.levels.length; level++) this.levels[level].shorten();
  }
}
