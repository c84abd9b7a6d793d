import { LIMITS, grouped } from '../../util/limits';
import type { Field } from '../json-field';

/** Long lists of 32-bit words are written as hexadecimal text, in which `w*n` is the word `w`, `n` times over. */
export function wordsText(words: Int32Array): string {
  const items: string[] = [];
  for (let first = 0, end = 1; first < words.length; first = end++) {
    while (end < words.length && words[end] === words[first]) end++;
    const word = (words[first] >>> 0).toString(16);
    items.push(end - first > 1 ? `${word}*${(end - first).toString(16)}` : word);
  }
  return items.join(' ');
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
