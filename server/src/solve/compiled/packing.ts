import type { Range } from './integer-code';
import { fixedWords, inTurn, type Workspace } from './workspace';

/** Node optimises only functions up to a certain length. */
const WORDS_PER_FUNCTION = 24;

interface Field {
  readonly cell: number;
  readonly low: number;
  readonly shift: number;
  readonly bits: number;
}

/** Each cell gets the bits that its range needs, all in one word. */
function fieldsByWord(ranges: readonly Range[], cells: readonly number[]): Field[][] {
  const words: Field[][] = [[]];
  let used = 0;
  for (const cell of cells) {
    const { low, high } = ranges[cell];
    const bits = 32 - Math.clz32(high - low);
    if (used + bits > 32) [used] = [0, words.push([])];
    words[words.length - 1].push({ cell, low, shift: used, bits });
    used += bits;
  }
  return words;
}

const packed = ({ cell, low, shift }: Field): string => `((state[${cell}] - (${low})) << ${shift})`;
const unpacked = ({ cell, low, shift, bits }: Field): string =>
  `state[${cell}] = ((word >> ${shift}) & ${(2 ** bits - 1) | 0}) + (${low});`;

/** Generated code that packs the state of a workspace, or some `cells` of it, into `words`, and unpacks it from there. */
export class Packing {
  readonly words: Int32Array;
  readonly pack: () => void;
  readonly unpack: () => void;
  readonly cellCount: number;

  constructor(ranges: readonly Range[], workspace: Workspace, cells = [...ranges.keys()]) {
    const fields = fieldsByWord(ranges, cells);
    this.cellCount = cells.length;
    const words = (this.words = fixedWords(fields.length));
    const compiled = (textOf: (inWord: Field[], word: number) => string): (() => void) => {
      const texts = fields.map(textOf);
      const parts: (() => void)[] = [];
      for (let first = 0; first < texts.length; first += WORDS_PER_FUNCTION) {
        const body = texts.slice(first, first + WORDS_PER_FUNCTION).join(' ');
        parts.push(workspace.compile(`function () { let word = 0; ${body} }`, { words }));
      }
      return inTurn(parts);
    };
    this.pack = compiled(
      (inWord, word) => `words[${word}] = ${[0, ...inWord.filter(({ bits }) => bits > 0).map(packed)].join(' | ')};`,
    );
    this.unpack = compiled((inWord, word) => `word = words[${word}]; ${inWord.map(unpacked).join(' ')}`);
  }
}
