import { LIMITS, grouped } from '../../util/limits';
import type { Field } from '../json-field';

const [DIGITS, SPACE, TIMES] = ['0123456789abcdef', ' ', '*'].map((text) => new TextEncoder().encode(text));
/** Eight digits and a space. A repeated word takes less for each of its turns. */
const LONGEST_ITEM = 9;

/** Long lists of 32-bit words are written as hexadecimal text, in which `w*n` is the word `w`, `n` times over. */
export function wordsText(words: Int32Array): string {
  // Millions of small strings would take longer than the search did.
  const bytes = new Uint8Array(LONGEST_ITEM * words.length);
  let length = 0;
  const write = (before: Uint8Array, word: number): void => {
    bytes[length++] = before[0];
    for (let shift = (31 - Math.clz32(word | 1)) & ~3; shift >= 0; shift -= 4)
      bytes[length++] = DIGITS[(word >>> shift) & 15];
  };
  for (let first = 0, end = 1; first < words.length; first = end++) {
    while (end < words.length && words[end] === words[first]) end++;
    write(SPACE, words[first]);
    if (end - first > 1) write(TIMES, end - first);
  }
  return new TextDecoder().decode(bytes.subarray(1, length));
}

/** Reads the lists of one proof. A short text may stand for a long list, so their total length is limited. */
export class WordReader {
  private room: number = LIMITS.proofNumbers;

  read(field: Field): Int32Array {
    const [text, item] = [field.text(), /([\da-f]{1,8})(?:\*([\da-f]{1,8}))?(?: |$)/y];
    const [words, counts]: number[][] = [[], []];
    const before = this.room;
    while (item.lastIndex < text.length) {
      const [, word, count = '1'] = item.exec(text) ?? field.fail('must be hexadecimal words, each as w or w*n');
      words.push(parseInt(word, 16) | 0);
      counts.push(parseInt(count, 16));
      if ((this.room -= counts[counts.length - 1]) < 0)
        field.fail(`takes the proof past ${grouped(LIMITS.proofNumbers)} numbers`);
    }
    const all = new Int32Array(before - this.room);
    let end = 0;
    words.forEach((word, at) => all.fill(word, end, (end += counts[at])));
    return all;
  }
}
