import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 64;
const MOST_COMPARED = 20_000;

const sortedLetters = (word: string): string => [...word].sort().join('');

/** The candidate that `word` is most likely a slip for, if any is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  let best = { candidate: undefined as string | undefined, slips: 1 + Math.max(1, Math.floor(word.length / 3)) };
  let compared = 0;
  for (const candidate of candidates) {
    if (compared++ === MOST_COMPARED) break;
    if (Math.abs(candidate.length - word.length) >= best.slips) continue;
    let slips = distance(word.toLowerCase(), candidate.toLowerCase());
    // Two letters in the wrong order are one slip.
    if (slips === 2 && sortedLetters(word) === sortedLetters(candidate)) slips = 1;
    if (slips < best.slips) best = { candidate, slips };
  }
  return best.candidate;
}
