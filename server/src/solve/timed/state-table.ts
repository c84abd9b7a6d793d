import type { Packing } from '../compiled/packing';
import { RowTable } from './row-table';

/** A longer row is cut into pieces of `PIECE` words. */
const [LONGEST_ROW, PIECE] = [8, 6];

/**
 * Numbers the rows of one length. A step changes little of a long state, so a long row is stored as the numbers of its
 * pieces, and that row of numbers in the same way [LPW11]. Pieces that equal those of the row that was last read need no lookup.
 */
class TreeTable {
  private readonly pieces: RowTable[] = [];
  private readonly whole: RowTable | undefined;
  private readonly upper: TreeTable | undefined;
  private readonly numbers: Int32Array;
  private readonly lastWords: Int32Array;
  private readonly lastNumbers: Int32Array;

  /** It takes rows from `words`, and reads them back into it. */
  constructor(private readonly words: Int32Array) {
    const { length } = words;
    for (let start = 0; length > LONGEST_ROW && start < length; start += PIECE)
      this.pieces.push(new RowTable(Math.min(PIECE, length - start)));
    this.numbers = new Int32Array(this.pieces.length);
    this.lastNumbers = new Int32Array(this.pieces.length).fill(-1);
    this.lastWords = new Int32Array(length);
    if (this.pieces.length > 0) this.upper = new TreeTable(this.numbers);
    else this.whole = new RowTable(length);
  }

  numberOf(): number {
    const { words, pieces, numbers, lastWords, lastNumbers, upper } = this;
    if (upper === undefined) return (this.whole as RowTable).numberOf(words, 0);
    for (let piece = 0, start = 0; piece < pieces.length; piece++, start += PIECE) {
      const end = Math.min(start + PIECE, words.length);
      let word = start;
      while (word < end && words[word] === lastWords[word]) word++;
      numbers[piece] =
        word === end && lastNumbers[piece] >= 0 ? lastNumbers[piece] : pieces[piece].numberOf(words, start);
    }
    return upper.numberOf();
  }

  read(number: number): void {
    const { words, pieces, numbers, lastWords, lastNumbers, upper } = this;
    if (upper === undefined) return (this.whole as RowTable).read(number, words, 0);
    upper.read(number);
    for (let piece = 0; piece < pieces.length; piece++)
      if (numbers[piece] !== lastNumbers[piece])
        pieces[piece].read((lastNumbers[piece] = numbers[piece]), lastWords, piece * PIECE);
    words.set(lastWords);
  }
}

/** Numbers the states of a workspace from 0, in the order in which they are first seen, and keeps them packed. */
export class StateTable {
  count = 0;
  private readonly rows: TreeTable;

  constructor(private readonly packing: Packing) {
    this.rows = new TreeTable(packing.words);
  }

  /** The number of the state that is in the workspace. */
  numberOfState(): number {
    this.packing.pack();
    const number = this.rows.numberOf();
    if (number === this.count) this.count++;
    return number;
  }

  /** Puts a state into the workspace. */
  load(number: number): void {
    this.rows.read(number);
    this.packing.unpack();
  }
}
